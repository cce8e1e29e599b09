"""Which column says who got the program, and which of its values is which."""

import re
from difflib import SequenceMatcher
from itertools import permutations

from rdcore._errors import InputError, listed, quoted
from rdcore._recipe.column import Column
from rdcore._recipe.filters import filters_by_column
from rdcore._recipe.labels import (
    by_label,
    commonest_spellings,
    is_one_letter_off,
    key,
    meaning,
    words,
    yes_or_no,
)
from rdcore._recipe.stacking import FILE
from rdcore._suggest import vocabulary as v
from rdcore._suggest.columns import labels_of
from rdcore._suggest.draft import Answer, Draft, choosing
from rdcore._suggest.vocabulary import has, only
from rdcore._suggest.wording import (
    comparison_among,
    is_non_answer,
    is_place,
    is_total,
    label_words,
    names_an_outcome,
    names_arms,
)

_MOST_ARMS = 50
_HEADER_FILLER = v.FILLER | {"study", "type", "status", "name", "cohort"}

# How like a column of arms a column is
NOT_ARMS = -1
FEW_VALUES = 0
WEAK_CONTRAST = 1  # its values are opposites, but it may be an outcome or a trait
CONTRAST = 2  # either its header or its values say so
PLAIN = 3  # both do
NAMED_ARMS = 4  # its values are words for arms


def _arm_labels(labels: list[str]) -> list[str]:
    """The first spelling of each label that could be an arm. "All controls" could, and "Total" could not."""
    found: dict[object, str] = {}
    for label in labels:
        is_sum = is_total(label) and ("total" in words(label) or not names_arms([label]))
        if not (is_sum or is_non_answer(label)):
            found.setdefault(meaning(label), label)
    return list(found.values())


def _is_headed_as_arms(column: Column) -> bool:
    return only(column.words, v.ARMS | v.TAKING_PART, _HEADER_FILLER)


def likeness_to_arms(column: Column) -> int:
    if column.distinct > _MOST_ARMS:
        return NOT_ARMS
    labels, said = _arm_labels(column.labels), column.words
    if not 0 < len(labels) <= 12 or column.kind not in ("text", "number"):
        return NOT_ARMS
    if names_arms(labels):
        return NAMED_ARMS
    is_marked = column.is_yes_no or (len(labels) == 1 and column.blanks > 0)
    if len(labels) == 1 and not is_marked:
        return NOT_ARMS
    if has(said, v.EARLIER) or (is_place(column) and not has(said, v.TAKING_PART)):
        return FEW_VALUES
    if is_marked and has(said, v.TAKING_PART, v.COMPARISON) and not has(said, v.DURING):
        return PLAIN
    is_headed = _is_headed_as_arms(column)
    if not comparison_among(labels):
        return CONTRAST if is_headed else FEW_VALUES
    if is_headed:
        return PLAIN
    if all(has(words(each), v.TRAITS) for each in labels):  # "married" and "not married"
        return FEW_VALUES
    is_outcome = all(names_an_outcome(words(each)) for each in labels)
    return WEAK_CONTRAST if is_outcome or has(said, v.OUTCOMES, v.TRAITS) else CONTRAST


def choose_arm_column(draft: Draft, *, may_lack: bool) -> None:
    """`may_lack` says that the table can be read with no arms, as before and after alone."""
    recipe = draft.recipe
    if recipe.arm is not None:
        return
    named = set(map(meaning, recipe.named("program", "comparison")))
    columns = [each for each in draft.free if named <= set(map(meaning, each.labels))] or draft.free
    if named and len(columns) == 1:
        draft.fill(arm=columns[0].name)
        return
    scores = {each: score for each in columns if (score := likeness_to_arms(each)) != NOT_ARMS}
    ranked = sorted(scores, key=scores.__getitem__, reverse=True)
    best = max(scores.values(), default=NOT_ARMS)
    rivals = [each for each in ranked if scores[each] >= (best if best == NAMED_ARMS else CONTRAST)]
    # A place called "Control Point" has a word for an arm, but its header and its other values have none.
    plainest = [each for each in rivals if all(names_arms([label]) for label in _arm_labels(each.labels))]
    if best == NAMED_ARMS and len(plainest) == 1:
        ranked = rivals = plainest
    question = "Which column says who got the program?"
    # Beside the outcome, a list may have several columns of two values, and any of them could be the arm.
    pairs = [each for each in ranked if len(_arm_labels(each.labels)) == 2]
    pairs = [each for each in pairs if not (is_place(each) or has(each.words, v.USUAL_TRAITS, v.EARLIER))]
    if len(rivals) == 1 and best == CONTRAST and len(pairs) > 2 and not _is_headed_as_arms(rivals[0]):
        draft.suggest(question, *choosing("arm", rivals + pairs))
    elif len(rivals) == 1:
        draft.fill(arm=ranked[0].name)
    elif rivals or (best == WEAK_CONTRAST and not may_lack):
        draft.suggest(question, *choosing("arm", rivals or ranked))
    elif recipe.added and not (may_lack or recipe.comparison_counts):  # as a roster and an eligible list
        draft.suggest(question, *choosing("arm", [draft.table.columns[0], *scores]))
    elif may_lack or recipe.comparison_counts:
        draft.fill(arm="")
    elif recipe.layout in (None, "people"):
        everybody = Answer("None: everybody in this file took part", {"arm": ""})
        draft.ask(question, [*choosing("arm", scores or draft.free), everybody])
    elif len(ranked) == 1:
        draft.fill(arm=ranked[0].name)
    else:
        draft.ask(question, choosing("arm", scores or draft.free))


def _sides(labels: list[str], program: str) -> Answer:
    other = labels[labels[0] == program]
    return Answer(f"{program}, against {other or 'the blanks'}", {"program": program, "comparison": other})


def _which_is_program(column: Column) -> str:
    return f"In column {quoted(column.name)}, which value marks those who got the program?"


def choose_comparison(draft: Draft) -> None:
    """The two sides of a column of arms. With none, and no earlier period, counts must be typed."""
    if draft.recipe.is_series:
        return
    if draft.recipe.arm:
        choose_sides(draft)
    if not draft.recipe.named("arm", "when", "before_events", "comparison_counts"):
        draft.fill(group="")
        said = "Everybody in this file took part, so there is no comparison."
        question = f"{said} What are the counts of a group like them, such as 120/400?"
        draft.ask(question, (), "comparison_counts")


def choose_sides(draft: Draft) -> None:
    recipe = draft.recipe
    column = draft.table[recipe.arm or ""]
    if column.distinct > _MOST_ARMS:
        problem = f"Column {column.title} has {column.distinct:,} different values, too many for arms."
        raise InputError(problem, field="arm")
    _merge_short_forms(draft, column)
    column = draft.table[column.name]
    sizes = labels_of(draft, column)
    labels = _arm_labels(list(filter(None, sizes)))
    spelt = {meaning(each): each for each in sizes}
    programs = [spelt.get(meaning(each), each) for each in recipe.program]
    comparison = recipe.comparison and spelt.get(meaning(recipe.comparison), recipe.comparison)
    draft.fill(program=programs, comparison=comparison)

    if recipe.comparison_counts:
        if not programs and len(labels) > 1:
            draft.ask(_which_is_program(column), choosing("program", labels))
        draft.fill(program=programs or labels)
    elif absent := [each for each in recipe.named("program", "comparison") if meaning(each) not in spelt]:
        has_these = f"only one value, {listed(labels)}" if len(labels) == 1 else listed(labels)
        said = f"Column {quoted(column.name)} has no value {listed(absent)}. It has {has_these}."
        if len(labels) < 2:
            raise InputError(f"{said} Add the rows of the other group.", field="arm")
        answers = (
            _sides(labels, each) if len(labels) == 2 else Answer(each, {"program": each, "comparison": None})
            for each in labels
        )
        draft.ask(f"{said} Which value marks those who got the program?", answers)
    elif programs and comparison is not None:
        pass
    elif len(labels) > 1:
        _choose_among(draft, column, labels)
    elif labels and sizes.get("") and comparison == "":
        draft.fill(program=labels)
    elif labels and sizes.get("") and comparison is None:
        said = f"Column {quoted(column.name)} holds {listed(labels)} or a blank."
        draft.suggest(
            f"{said} Did those with a blank go without the program?",
            Answer("Yes, they are the comparison", {"program": labels, "comparison": ""}),
            Answer("No, everybody took part", {"arm": ""}),
        )
    elif recipe.when or recipe.before_events or recipe.layout == "people":
        draft.fill(arm="", program=None, comparison=None)
        return
    else:
        problem = f"Column {column.title} has only one value, {listed(labels)}, so there is no comparison."
        raise InputError(f"{problem} Add its rows.", field="arm")
    _check_others(draft, column, sizes)


def _merge_short_forms(draft: Draft, column: Column) -> None:
    """A list that is typed by hand has "Comp" beside "Comparison", and "Progam" beside "Program"."""
    recipe, labels = draft.recipe, _arm_labels(column.labels)
    if recipe.same_arm or recipe.program or len(labels) < 3:
        return
    sizes = by_label(column.examples, commonest_spellings(column.examples))
    pairs = [
        (short, full)
        for short, full in permutations(labels, 2)
        if (len(short) > 2 and re.match(re.escape(key(short)) + "[a-z]", key(full)))
        or (is_one_letter_off(short, full) and (sizes[short], short) < (sizes[full], full))
    ]
    if pairs:
        said = " and ".join(f"{quoted(short)} the same as {quoted(full)}" for short, full in pairs)
        draft.suggest(
            f"In column {quoted(column.name)}, is {said}?",
            Answer("Yes, count them together", {"same_arm": ["=".join(pair) for pair in pairs]}),
            Answer("No, they differ", {"same_arm": ""}),
        )


def _choose_among(draft: Draft, column: Column, labels: list[str]) -> None:
    recipe, comparison = draft.recipe, draft.recipe.comparison
    rest = [each for each in labels if each not in (*recipe.program, comparison)]
    if comparison is None:
        comparison = rest[0] if len(rest) == 1 else comparison_among(rest)
    programs = [each for each in rest if each != comparison]

    if comparison is not None and (recipe.program or len(programs) == 1):
        draft.fill(program=recipe.program or programs, comparison=comparison)
    elif recipe.program:
        question = f"In column {quoted(column.name)}, which value marks the comparison?"
        draft.ask(question, choosing("comparison", rest))
    elif len(labels) == 2:
        # A yes marks the program, unless the column is headed as the comparison.
        is_yes_no = {yes_or_no(each) for each in labels} == {True, False}
        is_inverted = has(column.words, v.COMPARISON) and not has(column.words, v.TAKING_PART)
        ordered = sorted(labels, key=lambda each: is_yes_no and yes_or_no(each) == is_inverted)
        answers = [_sides(labels, each) for each in ordered]
        if is_yes_no and likeness_to_arms(column) == PLAIN:
            draft.fill(**answers[0].changes)
        elif is_yes_no and any(map(str.isalpha, labels)):
            draft.suggest(_which_is_program(column), *answers)
        else:
            draft.ask(_which_is_program(column), answers)
    else:
        answers = choosing("program", programs)
        if comparison is not None:
            answers.append(Answer("All of them, each as its own program", {"program": programs}))
        draft.ask(_which_is_program(column), answers)


def _check_others(draft: Draft, column: Column, sizes: dict[str, int]) -> None:
    """A label that is left out may be a chosen one misspelt, or new since the study was last read."""
    recipe = draft.recipe
    chosen = recipe.named("program", "comparison")
    seen = set(map(key, recipe.seen_arms))
    for label in _arm_labels([each for each in sizes if each and each not in chosen]):
        like = [each for each in chosen if _is_like(label, each) and 5 * sizes[label] < sizes.get(each, 0)]
        like = like or [each for each in chosen if is_one_letter_off(label, each)]
        if seen and key(label) not in seen:
            said = f"Column {quoted(column.name)} now has {quoted(label)}, in {sizes[label]:,} rows."
        elif like:
            said = f"{quoted(label)} in column {quoted(column.name)} may be another spelling of "
            said += f"{quoted(like[0])}."
        elif recipe.added and column.key == FILE:  # a list is not added in order to be left out
            said = f"The list {quoted(label)} is in neither group."
        else:
            continue
        merged = [Answer(f"Count them as {each}", {"same_arm": f"{label}={each}"}) for each in like or chosen]
        gone = Answer("Leave those rows out", {"where": f"{column.name}!={label}"})
        draft.leave_open(f"{said} What should be done with its rows?", [*merged, gone])
    draft.fill(seen_arms=[each for each in sizes if each])


def _is_like(one: str, other: str) -> bool:
    first, second = " ".join(label_words(one)), " ".join(label_words(other))
    is_cut_short = second.startswith(first)
    adds_group = first.startswith(second + " gro")
    return is_cut_short or adds_group or SequenceMatcher(None, first, second).ratio() > 0.8


def choose_periods(draft: Draft) -> None:
    """A column of before and after, and its two values."""
    recipe = draft.recipe

    def periods(labels: list[str]) -> tuple[list[str], list[str]]:
        before = [each for each in labels if has(words(each), v.BEFORE) and not has(words(each), v.AFTER)]
        return before, [each for each in labels if has(words(each), v.AFTER) and each not in before]

    if recipe.when is None and not recipe.before_events and not recipe.window:
        filtered = filters_by_column(draft.table, recipe)
        for column in (each for each in draft.free if each.distinct <= _MOST_ARMS):
            labels = [each for each in column.labels if not is_total(each)]
            is_joined = draft.table.join_holding(column.name)
            if len(labels) == 2 and all(periods(labels)) and column.name not in filtered and not is_joined:
                draft.fill(when=column.name)
                break
    recipe = draft.recipe
    if not recipe.when or (recipe.before_value and recipe.after_value):
        return
    labels = [each for each in labels_of(draft, draft.table[recipe.when]) if each and not is_total(each)]
    given = set(map(meaning, recipe.named("before_value", "after_value")))
    rest = [each for each in labels if meaning(each) not in given]
    before, after = [rest] * 2 if given else periods(labels)
    before, after = recipe.named("before_value") or before, recipe.named("after_value") or after
    if len(before) == len(after) == 1:
        draft.fill(before_value=before, after_value=after)
        return
    name, period = ("after_value", "after") if recipe.before_value else ("before_value", "before")
    question = f"In column {quoted(recipe.when)}, which value marks the time {period} the program?"
    draft.ask(question, choosing(name, rest))
