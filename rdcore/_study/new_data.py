"""New data under the manager's old words and assumptions.

`data` is a study just as it was read or typed. `earlier` is the data that it replaces, and `worked_on`
is that earlier study as the manager left it.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import accumulate
from typing import TypeVar

from rdcore._study.counts import ByArm
from rdcore._study.edits import with_fields, with_took_part
from rdcore._study.rules import MAX_CELLS
from rdcore._study.study import MAX_EARLIER, Study
from rdcore._study.wording import Branding

_Value = TypeVar("_Value")
# For each new arm or outcome, the position of the earlier one that it continues, if any.
Matches = list[int | None]
_IsSame = Callable[[int, int], bool]

_RULES_LIMIT = re.compile(r"(?<=^[<>])=?[ \d.,-]+$")
_LEAST_LIKENESS = 0.75
_MOST_LETTERS_ADDED = 2


def _matched(new: int, old: int, *tests: _IsSame) -> Matches:
    """The pairs that pass the first test, then those of the rest that pass the next, and so on."""
    matches: Matches = [None] * new
    for is_same in tests:
        for at in range(new):
            if matches[at] is None:
                free = (each for each in range(old) if each not in matches)
                matches[at] = next((each for each in free if is_same(at, each)), None)
    return matches


def _following(matches: Matches, kept: Iterable[_Value], blank: Iterable[_Value]) -> tuple[_Value, ...]:
    """For each new arm or outcome, the value kept for the one that it continues, or else its blank."""
    known = list(kept)
    return tuple(value if at is None else known[at] for at, value in zip(matches, blank, strict=True))


def arm_labels(data: Study) -> Sequence[str]:
    """Each arm's label in the file, or else its name."""
    labels = next(iter(data.recipe.names("arms")), ())
    return labels if len(labels) == data.evidence.arm_count else list(data.wording.arm_names)


def _arm_matches(data: Study, earlier: Study) -> Matches:
    """Arms matched by label, and then by role. A code such as 1 or 2 can mean either arm in the next file."""
    new, old = arm_labels(data), arm_labels(earlier)
    labels_are_names = any(data.wording.arm_names)

    def same_label(at: int, other: int) -> bool:
        return labels_are_names and bool(new[at]) and new[at].casefold() == old[other].casefold()

    def same_role(at: int, other: int) -> bool:
        both_compare = (at, other) == (len(new) - 1, len(old) - 1)
        return both_compare or (at == other and len(new) == len(old))

    return _matched(len(new), len(old), same_label, same_role)


def _arm_names(worked_on: Study, data: Study, earlier: Study, *, is_newer: bool) -> ByArm[str]:
    """The manager's own names stay. One that came from the earlier data gives way to the new data's."""
    matches, blank = _arm_matches(data, earlier), list(data.wording.arm_names)
    kept = _following(matches, worked_on.wording.arm_names, blank)
    as_read = _following(matches, earlier.wording.arm_names, blank)
    labels = _following(matches, arm_labels(earlier), blank)
    names = []
    for own, read, label, new in zip(kept, as_read, labels, blank, strict=True):
        came_from_data = own == read and (not is_newer or own.casefold() in label.casefold())
        gives_way = came_from_data and (new or not is_newer)
        names.append(new if gives_way or not own else own)
    return ByArm.of(names)


def _likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, one.casefold(), other.casefold()).ratio()


def _is_respelling(one: str, other: str) -> bool:
    """Whether two labels differ by a slip. "Employed" and "Unemployed" do not."""
    is_as_long = abs(len(one) - len(other)) <= _MOST_LETTERS_ADDED
    starts_alike = one[:1].casefold() == other[:1].casefold()
    return is_as_long and starts_alike and _likeness(one, other) >= _LEAST_LIKENESS


def _event_values(data: Study, at: int) -> set[str]:
    label = data.evidence.outcomes[at].label
    found = [names[1:] for names in data.recipe.names("event") if names[:1] == (label,)]
    # Another limit, or a window in place of any date, leaves the outcome what it was.
    values = (each for own in found if own != ("filled",) for each in own)
    return {_RULES_LIMIT.sub("", each).casefold() for each in values}


def _outcome_tests(data: Study, earlier: Study) -> list[_IsSame]:
    """Ways to know an outcome again. With another value in place of its event, it is another outcome."""
    new, old = data.evidence.outcomes, earlier.evidence.outcomes

    def same_event(at: int, other: int) -> bool:
        """But for values that only one of the two counts as well."""
        first, second = _event_values(data, at), _event_values(earlier, other)
        return first == second or (bool(first and second) and (first < second or second < first))

    def is_renamed(at: int, other: int) -> bool:
        label = old[other].label
        is_like = not label or _likeness(new[at].label, label) >= _LEAST_LIKENESS
        return is_like and replace(new[at], label=label) == old[other]

    return [
        lambda at, other: same_event(at, other) and new[at].label == old[other].label,
        lambda at, other: same_event(at, other) and is_renamed(at, other),
        lambda at, other: same_event(at, other) and _is_respelling(new[at].label, old[other].label),
    ]


def _group_noun(worked_on: Study, data: Study, earlier: Study, *, is_newer: bool) -> str:
    """The manager's own word for a group, unless the same file is now grouped by another column."""
    own, read, new = (each.wording.group_noun for each in (worked_on, earlier, data))
    if is_newer:
        return own if own and own != read else new or own
    return own if new == read else new


def _ready_for(worked_on: Study, data: Study) -> Study:
    """The study without the answers that cannot be about the new data.

    How a published study was run says nothing of local data, nor the other way round.
    """
    if worked_on.assumptions.took_part and data.why_no_offer:
        worked_on = with_took_part(worked_on, None)
    if bool(worked_on.evidence.published) == bool(data.evidence.published):
        return worked_on
    return with_fields(
        worked_on, design="unknown", exposure=False, equal_follow_up=None, picked_on_before=None
    )


def after_edition(study: Study, shared: Study) -> Study:
    """The study, remembering one that may have been shared, and as many before it as a file has room for."""
    if not shared.headline_outcome.kind.has_sizes:
        return replace(study, earlier=shared.earlier)
    bare = replace(shared, earlier=(), listed=None, address="", edition="", sender=None)
    editions = [with_fields(bare, branding=Branding(), reading=())]
    editions += [each for each in shared.earlier if each != editions[0]]
    sizes = accumulate(each.evidence.cell_count for each in editions)
    fitting = sum(size <= MAX_CELLS // 2 for size in sizes)
    return replace(study, earlier=tuple(editions[: min(max(fitting, 1), MAX_EARLIER)]))


def with_new_data(worked_on: Study, data: Study, earlier: Study, *, is_newer: bool = False) -> Study:
    """The manager's study with its evidence replaced. Names and costs follow their arm and outcome.

    `is_newer` marks another file about the same study, as against a correction of the same data.
    Clustering and clearance for release depend on the counts, so they are dropped.
    """
    arms, headline = _arm_matches(data, earlier), worked_on.assumptions.headline_program
    counts = len(data.evidence.outcomes), len(earlier.evidence.outcomes)
    tests, leading = _outcome_tests(data, earlier), worked_on.assumptions.headline_outcome
    sure = _matched(*counts, *tests)
    # The manager has said that newer data are about the same thing. The direction is still never guessed.
    likely = _matched(*counts, *tests, lambda at, other: is_newer and counts[0] == counts[1])
    words = _following(likely, worked_on.wording.outcome_words, data.wording.outcome_words)
    if data.recipe.window != earlier.recipe.window:  # the manager's period would now be untrue
        pairs = zip(words, data.wording.outcome_words, strict=True)
        words = tuple(replace(own, period=new.period) for own, new in pairs)
    # A window answers this question, and without it the question is open again.
    is_settled_anew = data.recipe.window or earlier.recipe.window or data.evidence.published
    costs = worked_on.scenario.costs_per_person
    if (data.evidence.arm_count, earlier.evidence.arm_count) != (2, 2):  # with one program, they stay with it
        costs = ByArm.of(_following(arms, costs, data.scenario.costs_per_person))
    ready = _ready_for(worked_on, data)
    return with_fields(
        after_edition(ready, worked_on) if is_newer else ready,
        outcomes=data.evidence.outcomes,
        groups=data.evidence.groups,
        notes=data.recipe.notes,
        reading=data.recipe.reading,
        equal_follow_up=(data if is_settled_anew else worked_on).assumptions.equal_follow_up,
        arm_names=_arm_names(worked_on, data, earlier, is_newer=is_newer),
        costs_per_person=costs,
        group_noun=_group_noun(worked_on, data, earlier, is_newer=is_newer),
        headline_program=arms.index(headline) if headline in arms[:-1] else 0,
        method="score" if data.evidence.published else worked_on.assumptions.method,
        clustering=None,
        cleared=False,
        outcome_words=words,
        costs_per_case=_following(likely, worked_on.scenario.costs_per_case, data.scenario.costs_per_case),
        goals=_following(sure, worked_on.assumptions.goals, data.assumptions.goals),
        headline_outcome=likely.index(leading) if leading in likely else 0,
    )
