"""What a joined file leaves open once it is matched: whose its rows are, which count, and what it lacks."""

from itertools import filterfalse

import numpy as np
import polars as pl

from rdcore._errors import listed, quoted
from rdcore._people.columns import Ints
from rdcore._people.window import date_of, in_words
from rdcore._read.sheet import ROW
from rdcore._recipe import by_person, cells
from rdcore._recipe.apply import Applied
from rdcore._recipe.column import Column
from rdcore._recipe.ids import PERSON
from rdcore._recipe.joining import Join
from rdcore._recipe.persons import share_that_vary, with_several_rows
from rdcore._recipe.recipe import ROLES, Recipe
from rdcore._recipe.rules import rule_of
from rdcore._recipe.table import IS_LEFT
from rdcore._suggest import vocabulary as v
from rdcore._suggest.columns import holds_dates
from rdcore._suggest.count_rows import adding_up, is_added_up
from rdcore._suggest.draft import Answer, Doubt, Draft
from rdcore._suggest.vocabulary import has, without
from rdcore._suggest.wording import is_place

_FEWEST_NEAR = 3
_MOST_VALUES = 12  # of a column that tells a person's rows apart
_FAR_FEWER = 10  # times
_FEWEST_EXPECTED = 20  # people or events, for none at all to be no chance


def ask_about_unmatched(draft: Draft) -> None:
    """Rows that match nobody may be somebody's after all."""
    recipe = draft.recipe
    for join in draft.table.joins:
        if len(join.near) >= _FEWEST_NEAR and recipe.id_letters is None:
            row = join.table.locate(join.table.scanned()[ROW][int(join.near[0])])
            draft.ask(
                f"{len(join.near):,} rows of {quoted(join.label)} match somebody only by the number in their "
                f"ID, without its letters or its ending. {row} is one. Are they the same people?",
                [
                    Answer("Yes, match them by the number", {"id_letters": "ignore"}),
                    Answer("No, they are other people", {"id_letters": "keep"}),
                ],
            )
        if 20 * join.id.blanks > len(join.id.cells) and join.id.cells[0] and recipe.blank_ids is None:
            draft.ask(
                f"Many rows of {quoted(join.label)} have no ID. Whose are they?",
                [
                    Answer("The person's above: an ID is written once", {"blank_ids": "above"}),
                    Answer("Nobody's that we know", {"blank_ids": "skip"}),
                ],
            )


def _could_be_the_same(draft: Draft, outcome: Column, other: Column) -> bool:
    """Whether it is in another file of events, or is like "Arrest 2 Date" beside "Arrest 1 Date"."""
    own, join = (draft.table.join_holding(each.name) for each in (outcome, other))
    if not holds_dates(other) or has(other.words, v.BIRTHS):
        return False
    if join and own and join is not own:
        return join.has_several or join.is_partial
    unnumbered = (filterfalse(str.isdigit, without(each.words, v.ORDINALS)) for each in (outcome, other))
    return join is own and len(set(map(tuple, unnumbered))) == 1


def _dates_of_events(draft: Draft) -> list[str]:
    """The first dated outcome, and the columns that count as it does."""
    dated = [each.name for each in draft.columns("outcome") if rule_of(each, draft.recipe).kind == "dated"]
    return [dated[0], *draft.recipe.named("same_event")] if dated else []


def ask_about_same_events(draft: Draft) -> None:
    """Two jails' bookings are one outcome. Bookings and services are not, though they look alike."""
    recipe = draft.recipe
    if not (names := _dates_of_events(draft)):
        return
    outcome, holding = draft.table[names[0]], draft.table.join_holding
    # A file that is there for another role, or whose dates already count, has nothing more to give.
    spent = {holding(name) for name in recipe.named(*ROLES)} - {holding(outcome.name)}
    for other in (each for each in draft.free if each.name not in recipe.other_event):
        if (join := holding(other.name)) in spent or not _could_be_the_same(draft, outcome, other):
            continue
        where = f" in {quoted(join.label)}" if join else ""
        answers = [
            Answer("Yes: it counts too", {"same_event": [*recipe.named("same_event"), other.name]}),
            Answer("No: it is the day that they died", {"death_date": other.name}),
            Answer("No: it is something else", {"other_event": other.name}),
        ]
        draft.ask(f"Is a date in {quoted(other.header)}{where} the outcome too?", answers)


def _few_valued(join: Join) -> list[Column]:
    return [each for each in join.table.columns if each is not join.id and 1 < each.distinct <= _MOST_VALUES]


def _only(column: Column, opening: str) -> list[Answer]:
    return [Answer(f"{opening} {each}", {"where": f"{column.name}={each}"}) for each in column.labels]


def _is_used(join: Join, recipe: Recipe) -> bool:
    return any(map(join.holds, recipe.named(*ROLES, "adjust_for", "breakdown")))


def ask_about_waves(draft: Draft) -> None:
    """A joined file may have a row for each year or survey. The outcome of one is not that of any."""
    for outcome in draft.columns("outcome"):
        join = draft.table.join_holding(outcome.name)
        if join is None or rule_of(outcome, draft.recipe).kind == "dated":
            continue
        waves = [each for each in _few_valued(join) if each.name != outcome.name]
        rows = join.rows(each.name for each in (outcome, *waves))
        rows = with_several_rows(rows.filter(pl.col(PERSON) > 0))
        for wave in waves if share_that_vary(rows, outcome) else ():
            if rows.n_unique([PERSON, wave.key]) > 0.95 * len(rows) and not is_added_up(draft, wave):
                draft.leave_open(
                    f"In {quoted(join.label)}, a person has a row for each {quoted(wave.name)}, and those "
                    f"differ in {quoted(outcome.name)}. Which should count?",
                    [*_only(wave, "Only"), adding_up(wave, "Any of them")],
                )
                return


def doubt_filters(draft: Draft) -> None:
    """Some events may not count, such as unfounded reports. A filter picks the rows of its own file alone."""
    recipe, table = draft.recipe, draft.table
    of_events = [table.join_holding(name) for name in _dates_of_events(draft)]
    picking = next((join for join in of_events if join and join.filters), None)
    for join in table.joins:
        is_whole, name = join in of_events and not any(map(join.holds, draft.filtered)), quoted(join.label)
        if is_whole and picking:
            picks = (
                pick for each in _few_valued(join) for pick in _only(each, f"Those where {each.name} is")
            )
            every = adding_up(next(each for each in join.table.columns if each is not join.id), "All of them")
            said = f"The filter {quoted(picking.filters[0])} is on {quoted(picking.label)} alone."
            draft.leave_open(f"{said} Which rows of {name} should count?", [*picks, every])
        elif is_whole:
            kinds = [each for each in _few_valued(join) if each.kind == "text" and not is_place(each)]
            for each in kinds[:2]:
                question = f"Does every row of {name} count, whatever its {quoted(each.name)}?"
                draft.doubts.append(
                    Doubt(question, (adding_up(each, "Yes"), *_only(each, "No, only")), "mild")
                )
        elif join.filters and not _is_used(join, recipe):
            said = f"People have several rows in {name}, so {quoted(join.filters[0])} picks rows there"
            draft.doubts.append(Doubt(f"{said}, and leaves out nobody.", weight="suggested"))


def doubt_spans(draft: Draft) -> None:
    """One of two files of events may stop early or begin late, and the other's events would hide that."""
    recipe, table, names = draft.recipe, draft.table, _dates_of_events(draft)
    if recipe.records_complete or len({table.join_holding(name) for name in names}) < 2:
        return

    def days_in(name: str) -> Ints:
        values = table.values(name)
        read = cells.days(table[name], values, recipe).values
        known = [text for text, day in read.items() if day is not None]
        return np.repeat(np.array([read[text] for text in known], int), [values[text] for text in known])

    since = days_in(recipe.start_date or "").min()
    days = {name: own[own >= since] for name, own in zip(names, map(days_in, names), strict=True)}
    for name, own in days.items():
        others = np.concatenate([each for each in days.values() if each is not own])
        if not (len(own) and len(others)):
            continue
        inside = ((others >= own.min()) & (others <= own.max())).mean()
        # Files that hardly overlap, such as one for each year, take turns.
        if inside > 0.1 and len(own) * (1 - inside) >= _FEWEST_EXPECTED * inside:
            first, last = map(date_of, (own.min(), own.max()))
            shorter = {"as_of": str(last), "where": f"{recipe.start_date}>={first}"}
            draft.leave_open(
                f"The dates in {quoted(name)} run only from {in_words(own.min())} to {in_words(own.max())}, "
                "and the other file's go well beyond that. Are some of its events missing?",
                [
                    Answer("Yes, study only that time", shorter | {"records_complete": True}),
                    Answer("No, the records are complete", {"records_complete": True}),
                ],
            )
            return


def doubt_matches(draft: Draft, applied: Applied) -> None:
    """Where one arm's or one place's IDs are written another way, it would seem to have had no events."""
    recipe, table, frame = draft.recipe, draft.table, applied.details.counted.frame
    names = [each for each in recipe.named("arm", "group", "places") if not table.join_holding(each)]
    for join in (each for each in table.joins if _is_used(each, recipe)):
        has_row = pl.Series("matched", by_person.has_rows(join.owners, frame[PERSON].to_numpy()))
        for name in names:
            counted = frame.lazy().with_columns(has_row, label=table.column(name)).filter(IS_LEFT)
            sums = counted.group_by("label").agg(pl.sum("matched"), pl.len()).sort("label").collect().rows()
            rates = [matched / people for _, matched, people in sums if people >= _FEWEST_EXPECTED] or [0]
            usual = max(rates) if name == recipe.arm else np.median(rates)
            if unmatched := [
                label or "(blank)"
                for label, matched, people in sums
                if people * usual >= max(_FEWEST_EXPECTED, _FAR_FEWER * matched + 1)
            ]:
                said = f"Hardly anybody of {listed(unmatched)} has a row in {quoted(join.label)}."
                mend = "Check that the file covers them, under the same IDs."
                draft.doubts.append(Doubt(f"{said} {mend}", weight="suggested"))
                break
