"""What a joined file leaves open once it is matched: whose its rows are, which count, and what it lacks."""

import numpy as np
import polars as pl

from rdcore._errors import listed, quoted
from rdcore._people.columns import Ints
from rdcore._people.window import date_of, in_words
from rdcore._read.sheet import ROW
from rdcore._recipe import by_person, cells
from rdcore._recipe.apply import Applied
from rdcore._recipe.column import Column
from rdcore._recipe.filters import parse_filter
from rdcore._recipe.ids import PERSON
from rdcore._recipe.joining import Join, join_holding, joins_of
from rdcore._recipe.persons import share_that_vary, with_several_rows
from rdcore._recipe.recipe import ROLES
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
    for join in joins_of(draft.table):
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
    own, join = (join_holding(draft.table, each.name) for each in (outcome, other))
    if not holds_dates(other) or has(other.words, v.BIRTHS):
        return False
    if join and own and join is not own:
        return join.has_several or join.is_partial
    bare = (
        [word for word in without(each.words, v.ORDINALS) if not word.isdigit()] for each in (outcome, other)
    )
    return join is own and len(set(map(tuple, bare))) == 1


def ask_about_same_events(draft: Draft) -> None:
    """Two jails' bookings are one outcome. Bookings and services are not, though they look alike."""
    recipe = draft.recipe
    dated = [each for each in draft.columns("outcome") if rule_of(each, recipe).kind == "dated"]
    used = [join_holding(draft.table, name) for name in recipe.named(*ROLES)]
    for other in (each for each in draft.free if dated and _could_be_the_same(draft, dated[0], each)):
        join = join_holding(draft.table, other.name)
        if other.name in recipe.other_event or (
            join in used and join is not join_holding(draft.table, dated[0].name)
        ):
            continue
        where = f" in {quoted(join.label)}" if join else ""
        answers = [
            Answer(
                f"Yes: it counts, as {dated[0].name} does",
                {"same_event": [*recipe.named("same_event"), other.name]},
            ),
            Answer("No: it is the day that they died", {"death_date": other.name}),
            Answer("No: it is something else", {"other_event": other.name}),
        ]
        draft.ask(f"Is a date in {quoted(other.name)}{where} the outcome too?", answers)


def _few_valued(join: Join) -> list[Column]:
    return [each for each in join.table.columns if each is not join.id and 1 < each.distinct <= _MOST_VALUES]


def ask_about_waves(draft: Draft) -> None:
    """A joined file may have a row for each year or survey. The outcome of one is not that of any."""
    for outcome in draft.columns("outcome"):
        join = join_holding(draft.table, outcome.name)
        if join is None or rule_of(outcome, draft.recipe).kind == "dated":
            continue
        waves = [each for each in _few_valued(join) if each.name != outcome.name]
        rows = with_several_rows(
            join.rows(each.name for each in (outcome, *waves)).filter(pl.col(PERSON) > 0)
        )
        for wave in waves if share_that_vary(rows, outcome) else ():
            if rows.n_unique([PERSON, wave.key]) > 0.95 * len(rows) and not is_added_up(draft, wave):
                picks = (Answer(f"Only {each}", {"where": f"{wave.name}={each}"}) for each in wave.labels)
                draft.leave_open(
                    f"In {quoted(join.label)}, a person has a row for each {quoted(wave.name)}, and those "
                    f"differ in {quoted(outcome.name)}. Which should count?",
                    [*picks, adding_up(wave, "Any of them")],
                )
                return


def doubt_filters(draft: Draft) -> None:
    """Some events may not count, such as unfounded reports. A filter picks the rows of its own file alone."""
    recipe, table = draft.recipe, draft.table
    filtered = [parse_filter(table, text).column for text in recipe.named("where")]
    of_events = [join_holding(table, name) for name in (*recipe.outcome[:1], *recipe.named("same_event"))]
    picking = [join for join in of_events if join and join.filters]
    for join in joins_of(table):
        if picking and join in of_events and not any(map(join.holds, filtered)):
            picks = (
                Answer(f"Those where {each.name} is {label}", {"where": f"{each.name}={label}"})
                for each in _few_valued(join)
                for label in each.labels
            )
            every = adding_up(next(each for each in join.table.columns if each is not join.id), "All of them")
            said = f"The filter {quoted(picking[0].filters[0])} is on {quoted(picking[0].label)} alone."
            draft.leave_open(f"{said} Which rows of {quoted(join.label)} should count?", [*picks, every])
        elif join in of_events and recipe.is_dated and not any(map(join.holds, filtered)):
            for column in [each for each in _few_valued(join) if each.kind == "text" and not is_place(each)][
                :2
            ]:
                picks = (
                    Answer(f"No, only {each}", {"where": f"{column.name}={each}"}) for each in column.labels
                )
                question = (
                    f"Does every row of {quoted(join.label)} count, whatever its {quoted(column.name)}?"
                )
                draft.doubts.append(Doubt(question, (adding_up(column, "Yes"), *picks), "mild"))
        if join.filters and not any(map(join.holds, recipe.named(*ROLES, "adjust_for", "breakdown"))):
            said = (
                f"People have several rows in {quoted(join.label)}, so {quoted(join.filters[0])} picks rows"
            )
            draft.doubts.append(Doubt(f"{said} there, and leaves out nobody.", weight="suggested"))


def doubt_spans(draft: Draft) -> None:
    """One of two files of events may stop early or begin late, and the other's events would hide that."""
    recipe, table = draft.recipe, draft.table
    names = [*recipe.outcome[:1], *recipe.named("same_event")]
    if recipe.records_complete or len({join_holding(table, name) for name in names}) < 2:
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
            shorter = {
                "as_of": date_of(own.max()).isoformat(),
                "where": f"{recipe.start_date}>={date_of(own.min())}",
            }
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
    recipe, frame = draft.recipe, applied.details.counted.frame
    used = recipe.named(*ROLES, "adjust_for", "breakdown")
    for join in (each for each in joins_of(draft.table) if any(map(each.holds, used))):
        has_row = pl.Series(by_person.has_rows(join.owners, frame[PERSON].to_numpy()))
        for name in (
            each for each in recipe.named("arm", "group", "places") if not join_holding(draft.table, each)
        ):
            labels = draft.table.column(name).alias("label").to_frame().with_columns(matched=has_row)
            counted = labels.filter(frame.select(IS_LEFT).to_series())
            sums = counted.group_by("label").agg(pl.col("matched").sum(), pl.len()).sort("label").rows()
            rates = [matched / people for _, matched, people in sums if people >= _FEWEST_EXPECTED]
            usual = max(rates, default=0) if name == recipe.arm else np.median(rates or [0])
            if unmatched := [
                label or "(blank)"
                for label, matched, people in sums
                if people * usual >= max(_FEWEST_EXPECTED, _FAR_FEWER * matched + 1)
            ]:
                said = f"Hardly anybody of {listed(unmatched)} has a row in {quoted(join.label)}. Check that"
                draft.doubts.append(
                    Doubt(f"{said} the file covers them, under the same IDs.", weight="suggested")
                )
                break
