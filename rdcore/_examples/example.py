"""One bundled study: counts in two languages, or files that can be explored as an upload can."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from rdcore._study import Design, Entry, KindName, Language, Study, assemble
from rdcore._study.edits import with_arm, with_fields, with_outcome
from rdcore._study.fields import ArmFields, OutcomeFields

_MADE_UP = "Made-up data for illustration|Datos ficticios, a modo de ejemplo"
_MADE_UP_MARK = "A made-up example|Ejemplo ficticio"


@dataclass(frozen=True, kw_only=True)
class Example:
    """Its text is English, then "|" and Spanish. An outcome is unwanted unless it says otherwise."""

    label: str
    about: str
    entries: Sequence[Entry]
    title: str = ""
    source: str = _MADE_UP
    kind: KindName = "risk"
    design: Design = "randomized"
    exposure: bool = False
    arms: Sequence[str] = ("", "")
    outcomes: Sequence[OutcomeFields] = ({},)
    people: str = ""
    group_noun: str = ""
    cost_per_person: float | None = None
    populations: Sequence[int] = ()
    population: int | None = None
    uptake: float = 1.0
    years: int | None = None

    def study(self, language: Language = "en") -> Study:
        def said(text: str) -> str:
            return text.split("|")[-1 if language == "es" else 0]

        groups = dict.fromkeys(entry.group for entry in self.entries)
        populations = dict(zip(groups, self.populations, strict=False))
        arms = list(map(said, self.arms))
        study = assemble(self.entries, arms=arms, kind=self.kind, populations=populations)
        for at, outcome in enumerate(self.outcomes):
            words: Any = {name: said(text) for name, text in outcome.items() if isinstance(text, str)}
            study = with_outcome(study, at, **({"wanted": False} | outcome | words))
        return with_fields(
            with_arm(study, 0, cost_per_person=self.cost_per_person),
            people=said(self.people),
            group_noun=said(self.group_noun),
            language=language,
            title=said(self.title),
            source=said(self.source),
            organization=said(_MADE_UP_MARK) if self.source == _MADE_UP else "",
            design=self.design,
            exposure=self.exposure,
            population=self.population,
            uptake=self.uptake,
            years=self.years,
            cleared=True,
        )


@dataclass(frozen=True, kw_only=True)
class ExampleFiles:
    label: str
    about: str
    files: Callable[[], Mapping[str, bytes]]  # by name, the first file first
    choices: Mapping[str, object]  # about how they are read
    title: str
    people: str
    population: int
    program: ArmFields
    outcome: OutcomeFields

    def worded(self, study: Study) -> Study:
        """The files' study, with the words and costs that its manager would give it."""
        return with_fields(
            with_arm(with_outcome(study, 0, **self.outcome), 0, **self.program),
            people=self.people,
            title=self.title,
            source=_MADE_UP.partition("|")[0],
            organization=_MADE_UP_MARK.partition("|")[0],
            design="observational",
            population=self.population,
            years=1,
            cleared=True,
        )
