"""Words for the study, from the file's own where they are fit to print."""

import re
from collections.abc import Sequence

from rdcore._recipe.column import Column
from rdcore._recipe.labels import uncoded, words, yes_or_no
from rdcore._study import MAX_LABEL
from rdcore._suggest import vocabulary as v
from rdcore._suggest.draft import Draft
from rdcore._suggest.wording import ARM_FILLER, names_arms

_GENERIC = {"comparison", "control", "controls", "comp", "ctrl", "untreated", "comparacion", "none"}
_UNITS = re.compile(r"(?i)^(?:sum of|count of|suma de) |,? ?\(?\bn ?(?:\(%\)|/ ?n(?: ?\(%\))?)\)?$")
_PUNCTUATION = " :,;-–"


def choose_names(draft: Draft) -> None:
    recipe, table = draft.recipe, draft.table
    if recipe.layout == "wide":
        _name_from_headers(draft)
    else:
        names = _arm_names([*(recipe.program or [""]), recipe.comparison or ""])
        are_files = recipe.added and recipe.arm == table.columns[0].name and len(names) == 2
        labels = list(map(_outcome_label, draft.columns("events") or draft.columns("percent", "risk")))
        draft.fill(arm_names=["", ""] if are_files else names, outcome_labels=labels)
    groups = draft.columns("group", "cluster")
    draft.fill(group_noun=_group_noun(groups[0]) if groups else None)


def _outcome_label(column: Column) -> str:
    """A column headed "Yes" is named by the caption over it."""
    says_yes = yes_or_no(column.name.removeprefix(column.caption).strip())
    return (column.caption if says_yes else _UNITS.sub("", column.name).strip()) or column.name


def _name_from_headers(draft: Draft) -> None:
    """With the arms side by side, what their headers share is the outcome, and the rest is the arm."""
    own = draft.recipe.named("program_events", "program_percent")
    others = draft.recipe.named("comparison_events", "comparison_percent")
    program, shared = _split_headers(own[0], others[0])
    comparison, _ = _split_headers(others[0], own[0])
    # Headers that share nothing, such as tpos and cpos, are codes.
    are_codes = not shared and draft.table[own[0]].kind != "fraction"
    labels = [
        _split_headers(name, other)[1] or ("" if names_arms([name, *others]) else name)
        for name, other in zip(own, others * len(own), strict=False)
    ]
    draft.fill(arm_names=["", ""] if are_codes else _arm_names([program, comparison]), outcome_labels=labels)


def _arm_names(labels: Sequence[str]) -> list[str]:
    """A name for each arm, with the comparison last. It is "" where the report should use its own word."""

    def printable(label: str) -> str:
        name = uncoded(label).replace("_", " ").strip(_PUNCTUATION)
        own = v.without(words(name), v.PROGRAM - {"vaccinated"}, _GENERIC, v.NEGATIONS, *ARM_FILLER)
        is_fit = yes_or_no(label) is None and any(len(word) > 1 and not word.isdigit() for word in own)
        return name[:MAX_LABEL] if is_fit else ""

    *programs, comparison = map(printable, labels)
    # Several programs must be told apart, even if only by their codes.
    if len(programs) > 1 and len(set(programs) - {"", comparison}) < len(programs):
        return [*(label[:MAX_LABEL] for label in labels[:-1]), comparison]
    return ["", ""] if programs == [comparison] else [*programs, comparison]


def _split_headers(header: str, other: str) -> tuple[str, str]:
    """What one arm's header has to itself, and what it shares with the other's at either end."""
    bare = (_UNITS.sub("", each).strip() for each in (header, other))
    own, others = (re.split(r"[\s_]+|(?<=\w)\.(?=\w)", each) for each in bare)
    start, end = 0, 0
    while end < min(len(own), len(others)) - 1 and own[-1 - end].casefold() == others[-1 - end].casefold():
        end += 1
    while start + end < min(len(own), len(others)) - 1 and own[start].casefold() == others[start].casefold():
        start += 1
    stop = len(own) - end
    apart, shared = " ".join(own[start:stop]), " ".join(own[:start] + own[stop:])
    return apart.strip(_PUNCTUATION + "()"), shared.strip(_PUNCTUATION)


def _group_noun(column: Column) -> str:
    """The word for one group, such as "county", if the header is one that we know."""
    noun = " ".join(column.name.replace("_", " ").lower().split()).removesuffix(" name")
    others = {"age group", "age band", "risk level", "year", "quarter", "month", "category", "type"}
    known = (v.PLACES - {"sheet", "zip", "fips"}) | v.ONE_EACH | others
    return noun if " ".join(words(noun)) in known else ""
