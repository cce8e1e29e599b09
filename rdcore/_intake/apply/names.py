"""Words for the Study, taken from the file only where they are fit to print."""

import re
from collections.abc import Sequence

from rdcore._intake import vocabulary as v
from rdcore._intake.table.model import Column
from rdcore._intake.words import has, label_side, uncoded, without, words, yes_or_no
from rdcore._study import MAX_LABEL

_UNITS = re.compile(r"^(?:sum of|count of|suma de) |,? ?\(?\bn ?(?:\(%\)|/ ?n)\)?$", re.IGNORECASE)
_GAPS = re.compile(r"[\s_]+|(?<=\w)\.(?=\w)")
_PUNCTUATION = " :,;-–"


def real_name(label: str) -> str:
    """A label such as "Home visits", or "" for one that is generic or a code."""
    name = uncoded(label).replace("_", " ").strip(_PUNCTUATION)
    generic = (v.PROGRAM, v.PLAIN_COMPARISON, v.ARM_FILLER, v.NEGATIONS, v.PEOPLE)
    own = [word for word in without(words(name), *generic) if len(word) > 1 and not word.isdigit()]
    telling = has(words(name), frozenset({"vaccinated", "vacunados"}))
    return name[:MAX_LABEL] if (own or telling) and yes_or_no(label) is None and own != ["none"] else ""


def arm_names(labels: Sequence[str]) -> list[str]:
    names = [real_name(label) for label in labels]
    if len(labels) > 2 and len(set(names[:-1]) - {"", names[-1]}) < len(labels) - 1:
        return [*(label[:MAX_LABEL] for label in labels[:-1]), names[-1]]
    return names if names[0] != names[-1] else [""] * len(names)


def _split_headers(header: str, other: str) -> tuple[str, str]:
    """What one arm's header has to itself, and what it shares with the other's at either end."""
    own, others = (_GAPS.split(_UNITS.sub("", each).strip()) for each in (header, other))
    shared: list[str] = []
    while len(own) > 1 and len(others) > 1 and own[-1].casefold() == others[-1].casefold():
        shared.insert(0, own.pop())
        others.pop()
    start = 0
    while start < min(len(own), len(others)) - 1 and own[start].casefold() == others[start].casefold():
        start += 1
    return " ".join(own[start:]).strip("()"), " ".join([*own[:start], *shared]).strip(_PUNCTUATION)


def wide_arm_names(program: Column, comparison: Column) -> list[str]:
    (first, shared), (second, _) = (
        _split_headers(a.name, b.name) for a, b in ((program, comparison), (comparison, program))
    )
    # Headers that share nothing, such as tpos and cpos, are codes.
    named = shared or program.shape == "fraction"
    return arm_names([first, second]) if named else ["", ""]


def outcome_label(column: Column, beside: Column | None = None) -> str:
    if beside:
        only_arms = label_side(beside.name) is not None
        return (_split_headers(column.name, beside.name)[1] or ("" if only_arms else column.name))[:MAX_LABEL]
    heading = column.heading
    says_yes = any(yes_or_no(alias) for alias in (heading.name, *heading.aliases[1:2]))
    label = heading.caption if says_yes else _UNITS.sub("", heading.name)
    return (label or heading.name)[:MAX_LABEL]


def group_noun(column: Column) -> str:
    said = " ".join(column.name.replace("_", " ").lower().split()).removesuffix(" name")
    return said if " ".join(words(said)) in v.PLACES | v.OTHER_GROUP_NOUNS else ""
