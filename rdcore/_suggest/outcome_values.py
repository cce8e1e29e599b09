"""What each value in an outcome's column means."""

from collections.abc import Iterable
from typing import NoReturn

import polars as pl

from rdcore._errors import InputError, in_rows, listed, quoted
from rdcore._recipe import cells
from rdcore._recipe.column import Column
from rdcore._recipe.labels import is_blank, is_error, key, likely_slips, meaning, words, yes_or_no
from rdcore._recipe.rules import rule_of
from rdcore._recipe.table import IS_LEFT, TIMES
from rdcore._suggest import vocabulary as v
from rdcore._suggest.columns import labels_of
from rdcore._suggest.draft import Answer, Draft
from rdcore._suggest.outcomes import MOST_LABELS, affirmed, for_outcome
from rdcore._suggest.vocabulary import has, only
from rdcore._suggest.wording import is_non_answer, names_an_outcome, negates

_MOST_SEEN = 100
_NOT_APPLICABLE = frozenset({"applicable", "aplica"})
_DECISIONS = frozenset({"approved", "accepted", "granted", "improved", "enrolled"})


def settle_values(draft: Draft) -> None:
    """What each value of an outcome's column means: that it happened, that it did not, or nothing."""
    recipe = draft.recipe
    columns = [draft.table[name] for name in recipe.outcome]
    labelled = [each for each in columns if rule_of(each, recipe).kind == "label"]
    for column in (each for each in columns if each not in labelled):
        _settle_entries(draft, column)
    if not labelled:
        return
    events = {each.name: _settle_labels(draft, each) for each in labelled}
    seen = [each for column in labelled for each in labels_of(draft, column) if each]
    if recipe.seen_answers:  # newer data may lack a value that marked the outcome
        seen = [*recipe.named("event"), *seen]
    if not all(rule_of(each, recipe).values for each in labelled):
        draft.fill(event=[events.get(name, [""])[0] for name in recipe.outcome])
    draft.fill(seen_answers=list(dict.fromkeys(seen))[:_MOST_SEEN])


def _settle_entries(draft: Draft, column: Column) -> None:
    """Words among dates or numbers, which say that nothing happened or that nobody knows."""
    recipe, values = draft.recipe, draft.table.values(column.name)
    is_numeric = rule_of(column, recipe).kind == "limit"
    settled = set(map(key, (*recipe.as_no, *recipe.no_answer)))
    for value in values:
        if value[-1:].isdigit() or is_blank(value) or key(value) in settled:
            continue
        said = words(value)
        says_none = has(said, v.NOTHING, _NOT_APPLICABLE) or negates(said, column.words)
        is_common_word = column.kind == "date" and values[value] > 2 and all(map(str.isalpha, said))
        if is_non_answer(value) and not has(said, _NOT_APPLICABLE):
            draft.fill(no_answer=value)
        elif says_none and not is_numeric:
            draft.fill(as_no=value)
        elif is_common_word and yes_or_no(value) is None and not is_error(value):
            _ask_about_value(draft, value, f"{quoted(value)} in column {quoted(column.name)} is no date.", {})
    blanks = sum(rows for value, rows in values.items() if is_blank(value))
    if is_numeric and blanks and "" not in settled:
        _ask_about_blanks(draft, column, blanks, mean_no=False)
    if is_numeric or column.kind != "text" or len(column.labels) < 2:
        return
    settled = set(map(key, draft.recipe.named("as_no", "no_answer", "seen_answers")))
    for value in labels_of(draft, column):
        is_entry = key(value) not in settled and yes_or_no(value) is not False
        if is_entry and has(words(value), v.NEGATIONS, v.OUT_OF_SIGHT):
            why = f"{quoted(value)} in column {quoted(column.name)} is an entry too."
            _ask_about_value(draft, value, why, {"seen_answers": [*recipe.seen_answers, value]})


def _ask_about_blanks(draft: Draft, column: Column, blanks: int, *, mean_no: bool | None) -> None:
    no = Answer("That it did not happen", {"as_no": ""})
    unknown = Answer("That it is not known: leave them out", {"no_answer": ""})
    question = f"Column {quoted(column.name)} is blank in {in_rows(blanks)}. What does a blank mean?"
    if mean_no is None:
        draft.leave_open(question, [no, unknown])
    else:
        draft.suggest(question, *((no, unknown) if mean_no else (unknown, no)))


def _ask_about_value(draft: Draft, value: str, why: str, as_event: dict[str, object]) -> NoReturn:
    answers = [
        Answer("It did not happen", {"as_no": value}),
        Answer("It is not known: leave them out", {"no_answer": value}),
    ]
    if as_event:
        answers.append(Answer("It happened", as_event))
    draft.ask(f"{why} What does it mean?", answers)


def _meanings(values: Iterable[str]) -> set[str | bool]:
    return set(map(meaning, values))


def _settle_labels(draft: Draft, column: Column) -> list[str]:
    """Returns the values that mark the outcome."""
    recipe, sizes = draft.recipe, labels_of(draft, column)
    if len(sizes) > MOST_LABELS + 1:
        problem = f"Column {column.title} has {len(sizes):,} values, too many for a yes-or-no outcome."
        raise InputError(f"{problem} Choose another column, or give a rule such as >=1.", field="outcome")
    events = list(rule_of(column, recipe).values)
    known = _meanings([*events, *recipe.named("as_no", "no_answer", "total_row")])
    if any(has(words(each), _DECISIONS) for each in sizes):
        known.add("declined")  # beside "Approved", it is a result
    draft.fill(no_answer=[each for each in sizes if is_non_answer(each) and meaning(each) not in known])
    unknown = _meanings(draft.recipe.no_answer) - _meanings(events)
    labels = [each for each in sizes if each and meaning(each) not in unknown]
    if recipe.count:
        labels = _without_total_row(draft, column, labels, events)
    if not labels:
        problem = f"Column {column.title} is empty. Check that the export includes it, or choose another."
        raise InputError(problem, field="outcome")

    has_others = "" in sizes or bool(draft.recipe.total_row)
    is_tick = len(labels) == 1 and has_others and yes_or_no(labels[0]) is not False
    events = events or (labels if is_tick else _plain_events(column, labels))
    if not events:
        question = f"In column {quoted(column.name)}, which value means that the outcome happened?"
        draft.ask(question, (for_outcome(draft, column.name, "event", each) for each in labels), "event")
    _check_other_labels(draft, column, labels, events)
    has_open_blanks = "" in sizes and "" not in (*recipe.as_no, *recipe.no_answer)
    if has_open_blanks and (is_tick or _has_arm_without_no(draft, column, events)):
        _ask_about_blanks(draft, column, sizes[""], mean_no=True)
    elif has_open_blanks and (join := draft.table.join_holding(column.name)):
        # Someone with no row in a court's file had no case, and someone with none in a survey's is not known.
        _ask_about_blanks(draft, column, sizes[""], mean_no=None if join.is_partial else False)
    return events


def _plain_events(column: Column, labels: list[str]) -> list[str]:
    """The label that says that it happened, if there can be no doubt of it."""
    if _meanings(labels) == {False}:
        return ["Yes"]  # which nobody said
    if set(labels) == {"1", "2"}:  # which is the yes differs from one system to the next
        return []
    if column.is_yes_no:
        return [each for each in labels if yes_or_no(each)]
    return affirmed(labels) if len(labels) <= 2 else []


def _check_other_labels(draft: Draft, column: Column, labels: list[str], events: list[str]) -> None:
    """Each would count as a no, and may not be one."""
    recipe, name = draft.recipe, quoted(column.name)
    known = _meanings([*events, *recipe.as_no, "No"])
    others = [each for each in labels if meaning(each) not in known]
    seen = set(map(key, recipe.seen_answers))
    is_yes_no = True in _meanings(events) and False in _meanings(labels)
    codes = cells.numbers(column, labels, recipe).far_off if column.kind == "number" else []
    slips = likely_slips(labels_of(draft, column))
    for value in others:
        is_like_event = slips.get(value) in events or any(_is_kind_of(value, each) for each in events)
        is_unclear = is_like_event or value in codes or has(words(value), v.OUT_OF_SIGHT)
        if seen and key(value) not in seen:
            why = f"Column {name} now has {quoted(value)}."
        elif is_yes_no:
            why = f"{quoted(value)} in column {name} is neither yes nor no."
        elif is_unclear and len(others) > 1 and not seen:
            why = f"{quoted(value)} in column {name} may not mean that the outcome did not happen."
        else:
            continue
        _ask_about_value(draft, value, why, {"event": [*events, value]} if len(recipe.outcome) == 1 else {})


def _is_kind_of(value: str, event: str) -> bool:
    """Such as "Employed part-time" beside "Employed", or "Revoked: new" beside "Revoked: technical"."""
    own, said = words(value), words(event)
    is_sibling = own[:1] == said[:1] and names_an_outcome(own[:1])
    return (set(said) < set(own) or is_sibling) and not negates(own, said)


def _has_arm_without_no(draft: Draft, column: Column, events: list[str]) -> bool:
    """Whether one arm has blanks where another has noes."""
    recipe = draft.recipe
    if not recipe.arm:
        return False
    arm = draft.table[recipe.arm]
    rows = draft.table.rows([arm.name, column.name]).filter(IS_LEFT)
    with_blanks, with_no = set(), set()
    for side, value, count in rows.group_by(arm.key, column.key).agg(pl.col(TIMES).sum()).rows():
        if not side and recipe.comparison != "":  # a person's arm may be on another of their rows
            continue
        if is_blank(value) and count > 2:
            with_blanks.add(meaning(side))
        elif not is_blank(value) and meaning(value) not in _meanings(events):
            with_no.add(meaning(side))
    return bool(with_no and with_blanks - with_no)


def _without_total_row(draft: Draft, column: Column, labels: list[str], events: list[str]) -> list[str]:
    """In a frequency table, one label's rows may count everybody."""
    is_yes_and_no = len(labels) == 2 and affirmed(labels)
    if draft.recipe.total_row is None and not is_yes_and_no:
        others = [each for each in labels if meaning(each) not in _meanings(events)]
        everybody = v.MARGINS | v.PEOPLE | {"n", "served", "denominator"}
        plain = [each for each in others if only(words(each), everybody, v.FILLER, v.TOTALS, v.OFTEN_TOTALS)]
        # Among several labels, these are more often one of the outcomes.
        often = v.OFTEN_TOTALS - {"discharged", "released", "cases"} if len(labels) > 2 else v.OFTEN_TOTALS
        possible = plain or [each for each in others if has(words(each), v.TOTALS, often)]
        if len(plain) == 1:
            draft.fill(total_row=plain[0])
        elif possible:
            answers = [Answer(f"{each} counts everybody", {"total_row": each}) for each in possible]
            draft.ask(
                f"In column {quoted(column.name)}, does {listed(possible)} count everybody, with those who "
                "had the outcome?",
                [*answers, Answer("No, each person is under one label", {"total_row": ""})],
            )
    return [each for each in labels if each != draft.recipe.total_row]
