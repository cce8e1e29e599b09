"""Which column of a list holds the outcome, and any rule or window that it needs."""

from functools import partial
from typing import NoReturn

from rdcore._errors import quoted
from rdcore._recipe import cells
from rdcore._recipe.column import Column
from rdcore._recipe.labels import meaning, words, yes_or_no
from rdcore._recipe.numbers import number_in
from rdcore._recipe.recipe import FILLED
from rdcore._recipe.rules import rule_of, with_own
from rdcore._suggest import vocabulary as v
from rdcore._suggest.columns import holds_codes, holds_dates
from rdcore._suggest.draft import Answer, Draft, choosing
from rdcore._suggest.identity import likeness_to_ids
from rdcore._suggest.vocabulary import has, only
from rdcore._suggest.wording import is_period, is_place, label_words, names_a_start, names_an_outcome, negates

MOST_LABELS = 20
OVER_TIME = ("12 months", "6 months", "24 months", "36 months")
_WINDOWS = ("12 months", "6 months", "24 months", "90 days", "30 days")
_WHICH_COLUMN = "Which column says whether each person had the outcome?"
# How like an outcome a column is
_NEVER, _TRAIT, _POSSIBLE, _NAMED = -1, 0, 1, 2


def affirmed(labels: list[str]) -> list[str]:
    """Of a few answers, the ones that say that it happened, where that is plain."""
    if len(labels) > 3:
        return []
    said = {label: label_words(label) for label in labels}
    denied = [each for each in labels if any(negates(other, said[each]) for other in said.values())]
    return [each for each in labels if yes_or_no(each)] or denied


def _likeness_to_outcomes(column: Column) -> int:
    said = column.words
    is_named = names_an_outcome(said) or names_an_outcome(words(column.caption))
    if holds_dates(column):
        if names_a_start(said) or has(said, v.BIRTHS, v.EARLIER) or not (column.blanks or is_named):
            return _NEVER
        return _NAMED if is_named else _TRAIT if has(said, v.DURING) else _POSSIBLE
    is_open_text = column.kind == "text" and len(column.labels) > MOST_LABELS
    is_somewhere = is_place(column) and not column.is_yes_no  # unlike "Left school"
    if likeness_to_ids(column) or is_somewhere or is_open_text or has(said, v.PRIVATE):
        return _NEVER
    labels = list(map(words, column.labels)) if column.kind == "text" else []
    is_earlier = has(said, v.EARLIER) or has(words(column.caption), v.EARLIER - {"before", "pre"})
    is_trait = has(said, v.TRAITS) and not names_an_outcome(v.without(said, {"status"}))
    are_waves = any(only(each, v.BEFORE) for each in labels)
    if is_earlier or is_trait or are_waves:
        return _TRAIT
    if is_named or any(map(names_an_outcome, labels)) or (column.is_yes_no and has(said, v.AFTER)):
        return _NAMED
    is_tick = len(column.labels) == 1 and column.blanks
    could_be = column.is_yes_no or is_tick or _is_tally(column) or affirmed(column.labels)
    return _POSSIBLE if could_be else _TRAIT


def _is_tally(column: Column) -> bool:
    if column.kind != "number" or column.is_yes_no or holds_codes(column) or is_period(column):
        return False
    return "0" in column.examples or column.blanks > 0


def _prefer_dates_of_events(draft: Draft, columns: list[Column], scores: dict[Column, int]) -> None:
    """A file of events is joined for its dates, whatever they are called and whatever else it says."""
    joins = [each for each in draft.table.joins if each.is_partial or each.has_several]
    files = {each: join.label for each in columns for join in joins if join.holds(each.name)}
    dated = [each for each in files if holds_dates(each) and not has(each.words, v.BIRTHS)]
    for column in scores.keys() - files.keys() if dated else ():
        if holds_dates(column) and not column.blanks:  # a date that everybody has is their start
            scores[column] = _TRAIT
    if _NAMED in (score for each, score in scores.items() if each not in files):
        dated = [each for each in dated if scores.get(each, _NEVER) > _TRAIT]
    if len({files[each] for each in dated}) > 1:  # deaths, services and arrests look alike
        answers = (Answer(f"{each.header}, in {files[each]}", {"outcome": each.name}) for each in dated)
        others = choosing("outcome", (each for each in scores if each not in dated))
        draft.ask(_WHICH_COLUMN, [*answers, *others])
    for column in files.keys() & scores.keys() if dated else ():
        if column not in dated:
            scores[column] = min(scores[column], _POSSIBLE)
    likely = [each for each in dated if scores.get(each, _NEVER) > _TRAIT] or dated
    if len(likely) == 1:
        scores[likely[0]] = _NAMED


def choose_outcome_column(draft: Draft) -> None:
    recipe = draft.recipe
    if recipe.outcome:
        return
    columns = [each for each in draft.free if holds_dates(each)] if recipe.is_dated else draft.free
    if named := set(map(meaning, recipe.event)):
        columns = [each for each in columns if named <= set(map(meaning, each.labels))] or columns
    scores = {each: score for each in columns if (score := _likeness_to_outcomes(each)) != _NEVER}
    _prefer_dates_of_events(draft, columns, scores)
    # Of equals, the last, since a file usually ends with what happened last.
    ranked = sorted(scores, key=lambda each: (scores[each], each.is_yes_no))[::-1]
    if recipe.count and len(ranked) == 1:
        draft.fill(outcome=ranked[0].name)
        return
    likely = [each for each in ranked if scores[each] != _TRAIT]
    if not likely or (scores[likely[0]] == _POSSIBLE and len(likely) > 2):
        draft.ask(_WHICH_COLUMN, choosing("outcome", ranked + draft.free))
    best, *others = ranked

    def is_rival(column: Column) -> bool:
        if scores[column] == _TRAIT:  # only a word says so, which a nameless column cannot outweigh
            return scores[best] != _NAMED and column.is_yes_no and not has(column.words, v.USUAL_TRAITS)
        is_of_participants = column.blanks and has(column.words, v.DURING)
        return scores[column] == scores[best] or not (is_of_participants or _is_tally(column))

    if rivals := list(filter(is_rival, others)):
        draft.suggest(_WHICH_COLUMN, *choosing("outcome", [best, *rivals]))
    else:
        draft.fill(outcome=best.name)


def choose_rule(draft: Draft) -> None:
    """A rule or a window, where the outcome is no label."""
    recipe = draft.recipe
    columns = [draft.table[name] for name in recipe.outcome]
    undated = (each for each in columns if not holds_dates(each))
    labelled = [each.name for each in undated if rule_of(each, recipe).kind == "label"]
    if 1 < len(recipe.event) == len(labelled) < len(columns):  # the values are those outcomes' alone
        values = dict(zip(labelled, recipe.event, strict=True))
        draft.fill(event=[values.get(name, "") for name in recipe.outcome])
    for column in columns:
        is_amount = column.kind in ("number", "percent") and not column.is_yes_no and len(column.labels) > 2
        kind, values_named = rule_of(column, draft.recipe)
        is_open = kind == "label" and (not values_named or len(draft.recipe.event) < len(columns))
        if is_open and holds_dates(column):
            _ask_for_window(draft, column)
        elif is_open and is_amount and not values_named:
            _ask_for_limit(draft, column)
    if recipe.is_dated:
        _choose_start(draft)


def for_outcome(draft: Draft, name: str, field: str, value: str, label: str = "") -> Answer:
    """An answer for one outcome, in a field that holds a value for each."""
    return Answer(label or value, {field: with_own(getattr(draft.recipe, field), draft.recipe, name, value)})


def _possible_starts(draft: Draft) -> list[Column]:
    return [each for each in draft.free if holds_dates(each) and not has(each.words, v.BIRTHS)]


def _ask_for_window(draft: Draft, column: Column) -> None:
    said = f"{quoted(column.name)} holds dates."
    if _possible_starts(draft) or draft.recipe.start_date:
        answers = [Answer(f"Within {each}", {"window": each}) for each in _WINDOWS]
        answers.insert(1, Answer("Within 12 months, and over time", {"window": OVER_TIME}))
        answers.append(for_outcome(draft, column.name, "event_when", FILLED, "Any date counts, however late"))
        draft.ask(f"{said} Within how long of each person's start should one count?", answers, "window")
    question = f"{said} Does any date mean that it happened, and a blank that it did not?"
    draft.suggest(question, for_outcome(draft, column.name, "event_when", FILLED, "Yes"))


def _choose_start(draft: Draft) -> None:
    if draft.recipe.start_date:
        return
    question, starts = "From which date should each person be followed?", _possible_starts(draft)
    # Where two lists differ in a person's start, that one column holds the day of joining too.
    starts = starts or [draft.table[name] for name in draft.recipe.named("joined_date")]
    named = [each for each in starts if names_a_start(each.words)] or starts
    if len(named) != 1:
        draft.ask(question, choosing("start_date", named + starts or draft.free))
    # A date that few people have is no start.
    if rivals := [each for each in starts if each not in named and each.blanks < len(each.cells) / 10]:
        draft.suggest(question, *choosing("start_date", named + rivals))
        return
    draft.fill(start_date=named[0].name)


def _ask_for_limit(draft: Draft, column: Column) -> NoReturn:
    mark = cells.decimal_mark(column, draft.recipe)
    numbers = sorted(number for each in column.examples if (number := number_in(each, mark)) is not None)
    limits = [numbers[len(numbers) // 2]]
    if numbers[0] <= 0 and column.distinct < 30:  # a number of times
        limits.insert(0, next((each for each in numbers if each > 0), 1))
    answer = partial(for_outcome, draft, column.name, "event_when")
    answers = [answer(f">={each:g}", f"Those with {each:g} or more") for each in dict.fromkeys(limits)]
    if column.blanks:
        answers.append(answer(FILLED, "Any entry, with a blank for none"))
    said = f"Column {quoted(column.name)} holds numbers from {numbers[0]:g} to {numbers[-1]:g}."
    draft.ask(f"{said} From which limit on did a person have the outcome?", answers, "event_when")
