"""A table's groups, and whether its rows hold different people, so that they can be pooled."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, pairwise

from rdcore._errors import InputError, listed, quoted
from rdcore._recipe.clock import is_over_time
from rdcore._recipe.coding import meanings
from rdcore._recipe.column import Column
from rdcore._recipe.labels import key, meaning, words
from rdcore._recipe.table import IS_LEFT
from rdcore._study.series import FEWEST_PLACES
from rdcore._suggest import vocabulary as v
from rdcore._suggest.count_rows import CountRows, Row, adding_up, is_added_up
from rdcore._suggest.draft import Answer, Doubt, Draft
from rdcore._suggest.identity import likeness_to_ids
from rdcore._suggest.sums import Line
from rdcore._suggest.vocabulary import has, only
from rdcore._suggest.wording import is_period, is_place

Strata = list[list[Line]]  # the lines of one column's labels, within each value of the other columns
_LONGEST_RUNS = 40
_MOST_OUTCOMES = 20
_MOST_PLACES = 300


def _band(label: str) -> tuple[float, float] | None:
    text = label.lower().replace(",", "")
    numbers = [float(each[:20]) for each in re.findall(r"\d+(?:\.\d+)?", text)]
    if len(numbers) == 2 and numbers[0] < numbers[1] and re.search(r"\d[k%]?\s*([-–—]|to |a |through)", text):
        return numbers[0], numbers[1]
    if len(numbers) == 1 and re.search(r"[<≤]|\b(under|below|less|younger|within|up to|menos|menor)", text):
        return -math.inf, numbers[0]
    if len(numbers) == 1 and re.search(r"[>≥+]|\b(over|above|more|older|plus|más|mayor)", text):
        return numbers[0], math.inf
    return (numbers[0], numbers[0]) if re.fullmatch(r"\d+(\.\d+)?", text) else None


def _is_plain(column: Column, labels: Sequence[str]) -> bool:
    """Whether nobody can be under two of these labels: they are places, trials, sexes or bands."""
    real = [each for each in labels if each and not has(words(each), v.LEFT_OVER)]
    qualifiers = frozenset({"level", "primary", "home"})
    if is_place(column) or only(column.words, v.ONE_EACH, v.STARTS, v.PERIODS, v.FILLER, qualifiers):
        return True
    bands = list(map(_band, real))
    are_bands = all(bands) and any(band and band[0] != band[1] for band in bands)
    are_ages = has(column.words, {"age", "edad"}) and all(re.search(r"\d", each) for each in real)
    are_places = all(has(words(each), v.PLACES, v.COMPASS) for each in real)
    are_levels = any(all(only(words(each), own) for each in real) for own in (v.SEXES, v.SCALE))
    return are_bands or are_ages or are_places or are_levels


def _known(lines: list[Line]) -> list[list[float]]:
    """Each figure down the lines, where none is withheld and some is above zero."""
    columns = zip(*(line.figures for line in lines), strict=True)
    return [[each or 0 for each in own] for own in columns if None not in own and any(own)]


def _contradiction(column: Column, figures: Strata, sizes: Strata, headers: Sequence[Column]) -> str:
    """What shows that some of a column's rows hold the same people, or ""."""
    labels = dict.fromkeys(line.labels[-1] for lines in figures for line in lines)
    bands = sorted((band, label) for label in labels if (band := _band(label)) and not is_place(column))
    for (low, first), (high, second) in pairwise(bands):
        if high[0] < low[1]:
            return f"{quoted(first)} and {quoted(second)} overlap."
    if is_period(column) and any(has(each.words, v.CUMULATIVE) for each in (column, *headers)):
        return "The headers say that these are running totals."
    if is_period(column) and _are_running_totals(figures, sizes):
        return "Every figure rises from each row to the next, as running totals do."
    for lines in sizes:
        if size := _one_size(lines, are_places=is_place(column)):
            return f"Every row has the same number of people, {size:,.0f}."
        if last := _end_of_first_run(lines):
            return f"The rows down to {quoted(last.labels[-1])} add up to the same as the next ones."
    return ""


def _are_running_totals(figures: Strata, sizes: Strata) -> bool:
    every = [own for lines in figures for own in _known(lines)]
    never_falls = all(len(own) > 2 and own == sorted(own) for own in every)
    grows_much = any(own[-1] >= 1.5 * own[0] for own in every)
    # People may be counted once, and their events then added up period by period.
    sizes_fit = all(len(set(own)) in (1, len(own)) for lines in sizes for own in _known(lines))
    return never_falls and grows_much and sizes_fit


def _one_size(lines: list[Line], *, are_places: bool) -> float | None:
    """The number of people that an arm has on every line, unless it looks planned."""
    arms = _known(lines)
    same = [own[0] for own in arms if len(set(own)) == 1 and own[0] > 5]
    is_in_every_arm = len(same) == len(arms) > 0
    # Places and cohorts are often given one planned, round size.
    if any(size % 5 and size > 20 for size in same):
        return same[0] if is_in_every_arm or len(lines) > 2 else None
    return same[0] if is_in_every_arm and not are_places else None


def _end_of_first_run(lines: list[Line]) -> Line | None:
    """Sexes and then ages are two runs of lines, each of which adds up to everybody."""
    reached = [list(accumulate(own)) for own in _known(lines) if any(size % 10 for size in own)]
    for stop in range(3, min(len(lines), _LONGEST_RUNS)) if reached else ():
        for cut in range(1, stop - 1):
            is_beyond_chance = math.prod(own[cut] for own in reached) > 100 * len(lines) ** 2
            if is_beyond_chance and all(2 * own[cut] == own[stop] for own in reached):
                return lines[cut]
    return None


def _only_one(column: Column, labels: Sequence[str]) -> list[Answer]:
    return [
        Answer(f"No: use only {each or 'the blank'}", {"where": f"{column.name}={each}"})
        for each in dict.fromkeys(labels)
    ]


def _question(column: Column, labels: Sequence[str]) -> str:
    examples = listed(dict.fromkeys(labels), 4)
    return f"Is each person in only one of the rows for {quoted(column.name)}: {examples}?"


def ask_if_distinct(draft: Draft, column: Column, labels: Sequence[str], why: str, *others: Answer) -> None:
    """`why` is what in the arithmetic says no. Only a filter of every value overrules that."""
    yes = adding_up(column, "Yes")
    if not why and draft.recipe.group == column.name:
        yes = Answer("Yes", {"group": column.name, "distinct": column.name})
    answers = [yes, *others, *_only_one(column, labels)]
    draft.leave_open(f"{_question(column, labels)} {why}".strip(), answers, "distinct")


def _strata(lines: Sequence[Line]) -> Strata:
    found: dict[tuple[str, ...], list[Line]] = {}
    for line in lines:
        found.setdefault(tuple(map(key, line.labels[:-1])), []).append(line)
    return [each for each in found.values() if len(each) > 1]


def _check_arms_stay(draft: Draft, rows: Sequence[Row], by: Sequence[Column]) -> None:
    """Periods whose order cannot be read make no series, and still must not be added up."""

    def changes_arm(columns: Sequence[Column]) -> bool:
        seen = {(*(key(row.cells[each.key]) for each in columns), row.place[0]) for row in rows}
        return len({each[:-1] for each in seen}) < len(seen)

    timed = [each for each in by if is_period(each) and each.name != draft.recipe.cluster]
    if not timed or draft.recipe.when or not draft.recipe.arm or changes_arm(by):
        return
    if changes_arm([each for each in by if each not in timed]):
        raise InputError(
            f"The program began partway through, so the rows for {listed(each.name for each in timed)} "
            "cannot be added up. Write each period in one column, such as 2024-07.",
            field="when",
        )


def choose_place(draft: Draft) -> None:
    """A list is grouped by its only column of places, or by one "Category" where it has nothing else."""
    recipe = draft.recipe
    has_other_design = recipe.named("cluster", "comparison_counts") or draft.given.adjust_for
    if recipe.group is not None or has_other_design or is_over_time(recipe) or not recipe.arm:
        return
    # A file of events says where those happened, and says nothing of people who had none.
    partial = [join for join in draft.table.joins if join.is_partial]
    free = [each for each in draft.free if not any(join.holds(each.name) for join in partial)]
    found = [each for each in free if is_place(each) and 1 < each.distinct <= _MOST_PLACES]
    others = [each for each in free if not likeness_to_ids(each) and each.kind != "date"]
    if not found and len(others) == 1 and others[0].words in (("category",), ("source",), ("stratum",)):
        found = others
    if len(found) == 1:
        draft.fill(group=found[0].name)


def choose_groups(draft: Draft, settled: set[str]) -> None:
    """`settled` are the columns whose sum a printed total confirms."""
    if draft.recipe.is_series and draft.recipe.group:
        columns = draft.columns("group", "when", "measure", "outcome")
        frame = draft.table.rows((each.name for each in columns), each=True).filter(IS_LEFT)
        if frame.select(meanings(frame[each.key]) for each in columns).n_unique() == len(frame):
            return  # with one row for each place and period, nothing is pooled
    counts = CountRows(draft)
    rows = [row for row in counts.rows if row.is_compared]
    by = counts.splitting(rows)
    if by and draft.recipe.group is None and not (draft.recipe.cluster or draft.recipe.risk):
        draft.fill(group=min(by, key=lambda each: (not is_place(each), is_period(each))).name)
    recipe = draft.recipe
    _check_arms_stay(draft, rows, by)
    for column in by if counts.additive else ():
        if recipe.is_series and is_place(column):  # which are set side by side, not pooled
            continue
        order = [*(each for each in by if each is not column), column]
        figures = _strata(list(counts.lines(rows, order)))
        if column.name in settled or is_added_up(draft, column) or not figures:
            continue
        labels = list(dict.fromkeys(line.labels[-1] for lines in figures for line in lines))
        sizes = _strata(list(counts.lines(rows, order, sizes=True)))
        why = _contradiction(column, figures, sizes, [each for each, _ in counts.additive])
        if not why and (column.name in (*recipe.distinct, recipe.cluster) or _is_plain(column, labels)):
            continue

        others = _other_meanings(draft, column, labels)
        # A column such as "Broken down by" picks one run of rows, which holds each person once.
        for wider in counts.labels:
            if wider not in by and 1 < len(wider.labels) < len(labels):
                others += _only_one(wider, wider.labels[:10])
        if is_period(column) and recipe.arm and not recipe.when and len(labels) > 2:
            others.insert(0, Answer("No: the program began in one of them", {"when": column.name}))
        if is_period(column) and not why:
            answers = adding_up(column), *others, *_only_one(column, labels)
            draft.doubts.append(Doubt(_question(column, labels), answers, "mild"))
        else:
            ask_if_distinct(draft, column, labels, why, *others)
    _check_repeated(draft, counts, rows, by)


def _other_meanings(draft: Draft, column: Column, labels: Sequence[str]) -> list[Answer]:
    """Rows of the same people may be before and after, or several outcomes."""
    recipe = draft.recipe
    ungrouped = {"group": ""} if recipe.group == column.name else {}
    if is_period(column) and not recipe.when:
        periods = {"when": column.name, "before_value": labels[0], "after_value": labels[-1], **ungrouped}
        return [Answer(f"No: {labels[0]} is before the program, and {labels[-1]} after", periods)]
    if not (recipe.measure or recipe.outcome) and len(labels) <= _MOST_OUTCOMES:
        return [Answer("No: each is a different outcome", {"measure": column.name, **ungrouped})]
    return []


def _check_repeated(draft: Draft, counts: CountRows, rows: Sequence[Row], by: Sequence[Column]) -> None:
    """Rows that nothing tells apart are added up, unless some are copies of others."""
    alike: dict[object, list[Row]] = {}
    for row in rows:
        alike.setdefault((row.place, *[counts.key(row.cells[each.key]) for each in by]), []).append(row)
    repeated = [own for own in alike.values() if len(own) > 1]
    column = (*counts.placing, *by, draft.table.columns[0])[0]
    if not repeated or is_added_up(draft, column):
        return
    added, copies = adding_up(column), []
    for own in repeated:
        first = {row.figures: row for row in reversed(own)}
        again = (row for row in own if first[row.figures] is not row)
        copies += [row.number for row in again if sum(filter(None, row.figures)) > 20]
    if copies and len(rows) < 10 * len(alike):
        question = f"{draft.table.locate(copies[0])} has the same labels and figures as an earlier row."
        skipped = Answer("No, leave out the copies", {"skip_row": list(map(str, copies))})
        draft.leave_open(f"{question} Are they different people?", [added, skipped])
    else:
        one, other = (draft.table.locate(row.number) for row in repeated[0][:2])
        question = f"{other} has the same labels as {one[0].lower()}{one[1:]}. Are they different people?"
        later = [str(row.number) for own in repeated for row in own[1:]]
        skipped = Answer("No, leave out the later ones", {"skip_row": later})
        are_few = len(repeated) < len(alike) / 2
        draft.doubts.append(Doubt(question, (added, skipped), "suggested" if are_few else "mild"))


def match_places_across_periods(draft: Draft) -> None:
    """Before and after must be of the same places. Those that each lie in one arm are added up."""
    recipe, table = draft.recipe, draft.table
    if not recipe.when or recipe.is_series:
        return
    periods = set(map(meaning, recipe.named("before_value", "after_value")))
    named = draft.columns("group", "cluster")
    places = [each for each in table.columns if is_place(each) or each in named]
    places.sort(key=lambda each: each not in named)
    for place in (each for each in places if each.name not in (recipe.arm, recipe.when)):
        names = [place.name, recipe.when, *recipe.named("arm")]
        found = table.rows(names).filter(IS_LEFT).select(table[name].key for name in names)
        seen: dict[tuple[str, ...], set[object]] = {}
        spelt = {}
        for name, period, *arm in found.unique(maintain_order=True).iter_rows():
            if name and meaning(period) in periods:
                seen.setdefault((key(name), *map(key, arm)), set()).add(meaning(period))
                spelt[key(name)] = name
        sides = Counter(own[-1] for own in seen if recipe.arm)
        is_in_one_arm = bool(recipe.arm) and len(seen) == len(spelt)
        if is_in_one_arm and len(recipe.program) == 1 and max(sides.values(), default=0) >= FEWEST_PLACES:
            if not recipe.cluster:  # each place then counts once
                draft.fill(group=place.name, population_column=None)
            return
        if recipe.group == place.name and is_in_one_arm:
            if draft.given.group:
                said = f"Each {quoted(place.name)} is wholly in one arm, so none can be compared"
                draft.ask(f"{said} within itself.", [Answer("Add them up", {"group": ""})])
            draft.fill(group="", population_column=None)
        lacking = dict.fromkeys(spelt[name] for (name, *_), own in seen.items() if own != periods)
        filters = [text for name in lacking if (text := f"{place.name}!={name}") not in recipe.where]
        if filters and draft.recipe.group != place.name and not is_added_up(draft, place):
            draft.suggest(
                f"In {quoted(place.name)}, {listed(lacking, 8)} has only one of the two periods. To count it "
                "would compare different places before and after. Leave it out?",
                Answer("Yes, leave it out", {"where": filters}),
                adding_up(place, "No, count it"),
            )
