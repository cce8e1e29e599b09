"""Looks up a sentence by its key and fills its slots.

A dotted key such as `lead.prevented` names one claim. Python picks it, and every language has every one.
Its entry is one template, or a table of grammatical forms keyed by tags joined with "-". The first form
whose tags all hold is used, and the last, `any`, always holds. `{Name}` is the slot `name`, capitalised.
"""

import datetime
import re
import string
import tomllib
from collections.abc import Iterator, Mapping, Sequence, Set
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

Forms = list[tuple[frozenset[str], str]]

# Marks bold text. Users' labels cannot hold control characters, so they cannot forge it.
STRONG = "\x02"

# The tags and slots that a catalogue may use. Any other is refused when the catalogue loads.
# A tag picks a noun or a grammatical form. None says what was found, or what caused it.
TAGS = frozenset(
    (
        *("known", "rate", "change", "before_only", "clusters", "series"),  # the kind of evidence
        *("published", "offer"),  # evidence from elsewhere; a study of an offer
        *("exposure", "good", "neutral"),  # what the study is about
        *("several", "grouped", "pooled", "clustered"),  # how it is laid out
        *("adjusted", "few_matched"),  # whom the result is about
        *("curve", "paired", "completers"),  # how they were followed
        *("named", "named_comparison", "named_outcome", "labelled", "district_named"),  # the manager's nouns
        *("period", "happened", "at"),  # the manager's phrases
        *("one", "two", "equal_arms", "one_year", "years", "billions", "vowel", "points"),  # number
        *("code", "dollar", "currency", "large"),  # how money is written
    )
)

_SLOTS = """
action after amount assumption at_level avoided axis bare_program baseline basis before best better bracket
c c0 c_cases case cases chance changes comparison comparison_clusters comparison_label comparison_risk
comparison_size cost currency day df direction district dropout each_year effect eligible events expected
first fixed for_per from_to gap gap_cases generic given group groups happened head high
horizon icc in_every in_program k kind label last level limit low lowered marked median method middle month
n n1 n_cases name names needed_unit net noun of_per one one_case p p0 p_cases page pages participants
people per per_person period places points power price program program_clusters program_group program_label
program_risk program_size q question range rate ratio rd rest risk risk_at rounded rows ruled_out same_group
se second served share short size span span_bracket terms text title total unit uptake value verdict version
when where both rates relative since p_rate c_rate with_c with_p within worse worst worth year years z
"""
SLOTS = frozenset(_SLOTS.split())


def when(**conditions: object) -> list[str]:
    """The tags whose conditions hold."""
    return [tag for tag, holds in conditions.items() if holds]


def capitalized(text: str) -> str:
    """The text with a capital, unless it starts with a name such as "iPad loans"."""
    first = text.split(" ", 1)[0]
    return text[:1].upper() + text[1:] if first == first.lower() else text


class _Slots(dict[str, str]):
    def __missing__(self, name: str) -> str:
        if name == name.lower():
            raise KeyError(name)
        return capitalized(self[name.lower()])


class CatalogueError(Exception):
    """A mistake in a catalogue file."""


def _forms(key: str, table: Mapping[str, str]) -> Forms:
    """An entry's forms, checked: a mistyped tag or slot would otherwise pass in silence."""
    forms: Forms = []
    for name, template in table.items():
        tags = frozenset(name.split("-")) - {"any"}
        slots = {slot.lower() for _, slot, _, _ in string.Formatter().parse(template) if slot is not None}
        if unknown := (tags - TAGS) | (slots - SLOTS):
            raise CatalogueError(f"{key}.{name} uses an unknown tag or slot: {sorted(unknown)}")
        if any(earlier <= tags for earlier, _ in forms):
            raise CatalogueError(f"{key}.{name} can never be used: an earlier form covers it")
        forms.append((tags, template.replace("**", STRONG)))
    return forms


def _entries(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Forms]]:
    for name, entry in table.items():
        key = prefix + name
        if isinstance(entry, str):
            yield key, _forms(key, {"any": entry})
        elif "any" in entry:
            yield key, _forms(key, entry)
        else:
            yield from _entries(entry, f"{key}.")


class Catalogue:
    def __init__(self, source: str, like: "Catalogue | None" = None) -> None:
        """`source` is TOML. It must have the same keys as the catalogue `like`."""
        data = tomllib.loads(source)
        self._grammar = data.pop("grammar")
        self.says_billions: bool = self._grammar["says_billions"]
        self._contractions = list(self._grammar["contractions"].items())
        self._marks = str.maketrans(",.", self._grammar["thousands"] + self._grammar["decimal"])
        self.entries: dict[str, Forms] = dict(each for part in data.values() for each in _entries(part))
        if like and (unmatched := self.entries.keys() ^ like.entries.keys()):
            raise CatalogueError(f"Only one language has these keys: {sorted(unmatched)}")

    def phrase(self, key: str, /, *tags: str, **slots: str) -> str:
        """An entry that needs none of a finding's own tags or slots. Quick enough for long tables."""
        return self.say(key, frozenset(tags), slots)

    def say(self, key: str, tags: Set[str] = frozenset(), slots: Mapping[str, str] | None = None) -> str:
        template, given = next(form for needed, form in self.entries[key] if needed <= tags), slots or {}
        try:
            text = template.format_map(given)
        except KeyError:  # it asks for a capital, which few entries do
            text = template.format_map(_Slots(given))
        for long, short in self._contractions:
            if long in text and long not in "\n".join(given.values()):
                text = text.replace(long, short)
        return capitalized(text) if template.startswith("{given}") else text

    def number(self, value: Decimal | float) -> str:
        """The number with all its digits, and with no trailing zeros, exponent or negative zero."""
        size = abs(value if isinstance(value, int | Decimal) else Decimal(str(value)))
        text = f"{size:,}" if isinstance(size, int) else f"{size:,f}"
        if "." in text:
            text = text.rstrip("0").rstrip(".")
        return ("−" if value < 0 else "") + text.translate(self._marks)

    def fixed(self, value: Decimal) -> str:
        """The number with its trailing zeros."""
        return ("−" if value < 0 else "") + f"{abs(value):,f}".translate(self._marks)

    def listed(self, items: Sequence[str], more: int = 0) -> str:
        """Such as "A, B and C", or "A, B and 4 more"."""
        if more:
            return self.phrase("and_more", names=", ".join(items), n=self.number(more))
        if len(items) < 2:
            return "".join(items)
        return self.phrase("and", first=", ".join(items[:-1]), last=items[-1])

    def date(self, day: datetime.date) -> str:
        month = self._grammar["months"][day.month - 1]
        return self.phrase("date", day=str(day.day), month=month, year=str(day.year))

    def in_sentence(self, name: str) -> str:
        """The name without its capital, but only where its first word is surely no proper noun."""
        first, *rest = name.split(" ")
        ordinary = first.istitle() and first.lower() in self._grammar["common_words"].split()
        if ordinary and len(name) > 1 and all(word == word.lower() for word in rest):
            return name[0].lower() + name[1:]
        return name

    def without_article(self, name: str) -> str:
        return re.sub(self._grammar["article"], "", name)

    def noun(self, noun: str) -> str:
        """A common noun of the other language, such as a file's "county", in this one."""
        translated: str = self._grammar["nouns"].get(noun, noun)
        return translated

    def takes_at(self, noun: str) -> bool:
        return noun in self._grammar["places"]

    def _inflected(self, phrase: str, rules: str) -> str:
        head = re.search(self._grammar["head"], phrase)
        if head is None:
            return phrase
        for pattern, ending in self._grammar[rules]:
            word, changed = re.subn(pattern, ending, head[1], count=1)
            if changed:
                return phrase[: head.start(1)] + word + phrase[head.end(1) :]
        return phrase

    def singular(self, phrase: str) -> str:
        return self._inflected(phrase, "singular")

    def plural(self, phrase: str) -> str:
        return phrase if self.singular(phrase) != phrase else self._inflected(phrase, "plural")


def source_of(language: str) -> str:
    """One language's TOML, which its folder holds as a file for each topic."""
    files = sorted(Path(__file__).with_name(language).glob("*.toml"))
    return "\n".join(file.read_text(encoding="utf-8") for file in files)


@cache
def catalogue(language: str) -> Catalogue:
    """One language's catalogue, checked against the English one."""
    return Catalogue(source_of(language), like=None if language == "en" else catalogue("en"))


def said(key: str, language: str) -> str:
    """One of the dashboard's own labels."""
    return catalogue(language).say(f"screen.{key}")
