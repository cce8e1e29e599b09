"""Ordered lists of named rules. The first rule that has an answer decides.

A rule is a function from facts to an answer, or to None where it does not apply. Its docstring gives its
reason, and it comes with a sample table that no earlier rule may take. The tests try every sample.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from rdcore._intake.choices import Choices

Facts = TypeVar("Facts")
Answer = TypeVar("Answer")

_NO_CHOICES = Choices()


@dataclass(frozen=True)
class Rule(Generic[Facts, Answer]):
    apply: Callable[[Facts], Answer | None]
    sample: str  # CSV text
    gives: Answer  # for the sample
    choices: Choices  # what the user has said about the sample

    @property
    def name(self) -> str:
        return self.apply.__name__


@dataclass(frozen=True)
class RuleList(Generic[Facts, Answer]):
    rules: list[Rule[Facts, Answer]] = field(default_factory=list)

    def add(
        self, *, sample: str, gives: Answer, choices: Choices = _NO_CHOICES
    ) -> Callable[[Callable[[Facts], Answer | None]], Rule[Facts, Answer]]:
        """A decorator that appends a rule, so rules are tried in the order in which they are written."""

        def append(function: Callable[[Facts], Answer | None]) -> Rule[Facts, Answer]:
            rule = Rule(function, sample, gives, choices)
            self.rules.append(rule)
            return rule

        return append

    def decide(self, facts: Facts) -> Answer | None:
        """The answer of the first rule that applies, if any does."""
        for rule in self.rules:
            answer = rule.apply(facts)
            if answer is not None:
                return answer
        return None
