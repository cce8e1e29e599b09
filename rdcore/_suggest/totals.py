"""The rows that are totals, and what a table's totals show of its other rows."""

from collections.abc import Sequence

import polars as pl

from rdcore._errors import listed, quoted
from rdcore._read.sheet import ROW
from rdcore._recipe.figures import count_columns, figure
from rdcore._recipe.filters import filters_by_column
from rdcore._recipe.labels import key
from rdcore._recipe.recipe import row_numbers
from rdcore._recipe.table import IS_LEFT
from rdcore._suggest.count_rows import CountRows, Row, is_added_up
from rdcore._suggest.draft import Answer, Doubt, Draft
from rdcore._suggest.pooling import ask_if_distinct
from rdcore._suggest.sums import Line, Verdict, totals_among
from rdcore._suggest.wording import is_total


def find_totals(draft: Draft) -> set[str]:
    """Mark the rows that are totals. Returns the columns whose rows need no more asking about."""
    counts = CountRows(draft, with_excluded=True)
    kept = set(row_numbers(draft.recipe.keep_row, "keep_row"))
    margins = [row for row in counts.rows if row.number not in kept and _is_margin(row, counts)]
    margins += [row for row in counts.rows[-1:] if row.number not in kept and _sums_all(row, counts)]
    totals = {row.number for row in margins}
    rows = [row for row in counts.rows if row.is_compared and row.number not in totals]
    by = counts.splitting(rows)
    if not (by and counts.additive):
        draft.fill(sum_rows=sorted(totals))
        return set()
    # The word "Total" may stand in another column than the one that tells the rows apart.
    by += [each for each in counts.texts if each not in by and any(map(is_total, each.examples))]
    lines = counts.lines(rows, by)

    # A grand total across the arms confirms the sum too.
    is_settled = _added_up(rows) in (row.figures for row in margins)
    is_vouched_for = any(is_added_up(draft, each) for each in by)
    splitting = [each.name for each in by]
    is_named = any(name in draft.recipe.distinct for name in splitting)
    header, names = sum((each.words for each in by), ()), []
    groups = {line for line, own in lines.items() if any(row.number in kept for row in own)}
    filters = filters_by_column(draft.table, draft.recipe).values()
    excluded = {(each.column, key(each.value)) for own in filters for each in own if each.sign == "!="}
    for verdict in totals_among(list(lines), header, groups):
        line, numbers = verdict.line, [row.number for row in lines[verdict.line]]
        is_excluded = not excluded.isdisjoint(zip(splitting, map(key, line.labels), strict=True))
        if is_excluded or (is_vouched_for and not any(is_total(each, header) for each in line.labels)):
            continue  # the user has settled it
        # Against a user who has named the groups, one line that adds up the only two others is not enough.
        if verdict.kind == "total" and is_named and len(lines) == 3 and not line.is_hinted:
            verdict = verdict._replace(kind="likely")
        differing = [counts.additive[at % len(counts.additive)][0].name for at in verdict.differing]
        draft.fill(total_differs=list(dict.fromkeys((*draft.recipe.total_differs, *differing))))
        if verdict.kind != "possible":
            totals.update(numbers)
            if not line.is_hinted:
                names.append(" ".join(filter(None, line.labels)))
        if verdict.kind == "total":
            is_settled = is_settled or verdict.is_whole
            _find_zeros(draft, counts, line, [each for each in lines if each is not line])
        elif verdict.kind == "too_small" and not is_vouched_for:
            name = quoted(line.labels[-1])
            why = f"The rows add up to far more than {name}, so they count the same people."
            ask_if_distinct(draft, by[-1], [each.labels[-1] for each in (line, *lines)], why)
            is_settled = True
        elif not is_vouched_for:
            draft.doubts.append(_doubt(draft, verdict, splitting, numbers, differing))
    draft.fill(sum_rows=sorted(totals), sum_names=names)
    return set(splitting if is_settled else ())


def _added_up(rows: list[Row]) -> tuple[float, ...]:
    return tuple(sum(filter(None, own)) for own in zip(*(row.figures for row in rows), strict=True))


def _sums_all(last: Row, counts: CountRows) -> bool:
    """Whether a total at the foot adds up both arms, though it stands under the last one's heading."""
    above = [row for row in counts.rows[:-1] if row.is_compared]
    is_called = any(counts.is_total(last.cells[each.key]) for each in counts.texts)
    return is_called and last.figures == _added_up(above) and len({row.place for row in above}) > 1


def _is_margin(row: Row, counts: CountRows) -> bool:
    """Whether a row adds up the arms, the periods or the outcomes."""
    recipe = counts.recipe
    if row.is_compared:
        columns = [each for each in counts.placing if each.name not in (recipe.measure, recipe.arm)]
    else:
        columns = [*counts.placing, *counts.texts]
    labels = (row.cells[each.key] for each in columns)
    return any(counts.is_total(each) and each != recipe.total_row for each in labels)


def _doubt(draft: Draft, verdict: Verdict, by: list[str], numbers: list[int], differing: list[str]) -> Doubt:
    labels, rows = verdict.line.labels, list(map(str, numbers))
    name = quoted(" ".join(filter(None, labels))) if any(labels) else draft.table.locate(numbers[0])
    # A filter by name still holds in newer data, where a row's number does not.
    gone: dict[str, object] = {"where": f"{by[0]}!={labels[0]}"} if len(by) == 1 else {"skip_row": rows}
    if verdict.kind == "differs":
        only = [f"{column}={label}" for column, label in zip(by, labels, strict=True)]
        question = (
            f"The other rows do not add up to {name} in {listed(dict.fromkeys(differing))}. A count may be "
            "mistyped, or some people may be in two rows. Should the other rows be used?"
        )
        # By its number, so that a wrong total in newer data is asked about again.
        as_they_are = Answer("Yes, as they are", {"skip_row": rows})
        as_a_group = Answer("Yes, and it is a group too", {"keep_row": rows})
        alone = Answer(f"No, use only {name}", {"where": only})
        return Doubt(question, (as_they_are, alone, as_a_group), "suggested")
    choices = Answer("Yes, leave it out", gone), Answer("No, count it", {"keep_row": rows})
    if verdict.kind == "likely":
        question = f"{name} looks like a total or an average of other rows. Is it one?"
        return Doubt(question, choices, "suggested")
    return Doubt(f"Is {name} a total, a target or a part of another row?", choices)


def _find_zeros(draft: Draft, counts: CountRows, total: Line, lines: Sequence[Line]) -> None:
    """A dash or a blank is zero where the rest of its column makes up the total without it."""
    parts = [each for each in lines if not any(map(is_total, each.labels))]
    for at, (column, _) in enumerate(counts.additive):
        own = range(at, len(total.figures), len(counts.additive))
        gaps = [slot for slot in own if any(each.figures[slot] is None for each in parts)]
        fits = (total.figures[slot] == sum(each.figures[slot] or 0 for each in parts) for slot in gaps)
        if gaps and all(fits):
            draft.fill(blank_is_zero=column.name)


def find_zeros_across(draft: Draft) -> None:
    """A pivot table leaves a count of none blank, which the total at the end of its row then shows."""
    table, recipe = draft.table, draft.recipe
    margin = next((each for each in draft.free if each.kind == "number" and is_total(each.name)), None)
    for names in count_columns(recipe) if margin and recipe.layout == "long" and recipe.non_events else ():
        columns = [table[names.events], table[names.non_events], margin]
        figures = ([figure(cell, each, recipe) for cell in each.cells] for each in columns if each)
        gapped = [row for row in zip(*figures, strict=True) if None in row]
        if gapped and all(whole is not None and whole in parts for *parts, whole in gapped):
            draft.fill(blank_is_zero=[names.events, names.non_events])


def find_summary(draft: Draft) -> None:
    """A line of totals at the foot of a list, or of a block of it, is nobody."""
    table, recipe = draft.table, draft.recipe
    first = next(each for each in table.columns if each.letter)
    candidates = first.cells.filter(first.cells.str.contains(r"(?i)total|count|sum")).unique().head(1_000)
    called = list(filter(is_total, candidates))

    # A site named "Total" has people like any other: each has a usual arm and a usual outcome.
    arm, outcome = table[recipe.arm] if recipe.arm else first, table[recipe.outcome[0]]
    usual_arms = {each for each, rows in arm.examples.items() if rows > 3 * len(called)} - set(called)
    usual_outcomes = [each for each, rows in outcome.examples.items() if rows > 2 or outcome.kind == "date"]
    is_person = pl.col(arm.key).is_in(usual_arms) & pl.col(outcome.key).is_in(["", *usual_outcomes])
    is_kept = pl.col(ROW).is_in(row_numbers(recipe.keep_row, "keep_row"))
    rows = table.sample.filter(IS_LEFT, pl.col(first.key).is_in(called), ~is_person, ~is_kept)
    draft.fill(sum_rows=rows[ROW].to_list())
