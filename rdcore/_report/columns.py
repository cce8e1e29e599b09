"""A file's columns and levels, as they read in a sentence."""

import re
from collections.abc import Sequence

from rdcore._analysis.details import BreakdownResult, LevelResult
from rdcore._report.words import Words
from rdcore._study import Group
from rdcore._study.breakdown import Scale

_PROPER = (
    *("medicaid", "medicare", "english", "spanish"),
    *("black", "white", "hispanic", "latino", "asian", "native", "american"),
)
_VERBS = ("has", "had", "is", "was", "ever", "any", "did", "does", "lives", "tiene", "es")
_BANDS = {
    "under": re.compile(r"Under (?P<high>\S+)"),
    "to_under": re.compile(r"(?P<low>\S+) to under (?P<high>\S+)"),
    "to": re.compile(r"(?P<low>\S+) to (?P<high>\S+)"),
    "over": re.compile(r"(?P<low>\S+) and over"),
    "fiscal": re.compile(r"FY (?P<year>\d+)"),
}


def in_sentence(column: str) -> str:
    """A header without its underscores, and without the capitals that it has only as a header."""
    words = column.replace("_", " ").split()
    if "".join(words[:1]).lower() in _VERBS or column.endswith("?"):  # "Has insurance" is no noun
        return f"“{column}”"
    ordinary = {word for word in words if word.istitle() and len(word) > 1 and word.lower() not in _PROPER}
    return " ".join(word.lower() if word in ordinary else word for word in words)


def column_name(words: Words, column: str) -> str:
    return words.labels.brief(in_sentence(words.labels.shown(column)))


def column_names(words: Words, columns: Sequence[str], most: int = 6) -> str:
    """Such as "risk score, age and sex". One last name is no longer than "and 1 more"."""
    return words.names([column_name(words, each) for each in columns], most + (len(columns) == most + 1))


def translated(words: Words, scale: Scale, name: str) -> str:
    """We named the bands and the years, so those are translated. Any other name is the manager's."""
    for key, pattern in _BANDS.items() if scale != "categories" else ():
        if found := pattern.fullmatch(name):
            slots = {slot: words.labels.shown(n) for slot, n in found.groupdict().items()}
            return words.phrase(f"band.{key}", **slots)
    return words.labels.shown(name)


def whole_name(words: Words, scale: Scale, name: str, members: Sequence[str]) -> str:
    """A level's or a group's label, with every member of one that was combined."""
    if not members:
        return translated(words, scale, name)
    return words.say("other_groups_named", names=", ".join(translated(words, scale, x) for x in members))


def level_name(words: Words, breakdown: BreakdownResult, level: LevelResult) -> str:
    """A level's label, with the members of one that was combined if they are few."""
    if not words.labels.lists_members(Group(members=level.members)):
        return words.say("other_groups")
    name = whole_name(words, breakdown.scale, level.name, level.members) or words.say("not_recorded")
    return words.phrase("part_of_year", name=name) if level.is_partial else name
