"""The rows that are counted → a Study, with its notes on what was read."""

import math
import re

import numpy as np
import polars as pl

from rdcore._errors import InputError, quoted
from rdcore._recipe import by_person, figures
from rdcore._recipe.ids import PERSON
from rdcore._recipe.parts import Part, sums_of
from rdcore._recipe.recipe import FIGURE_ROLES, Recipe
from rdcore._recipe.rows import ARM, GROUP, Rows, time_seen, unfollowed
from rdcore._recipe.rules import own
from rdcore._recipe.series import series_of
from rdcore._recipe.table import IS_LEFT, TIMES
from rdcore._study import MAX_TOTAL, Entry, Goal, KindName, OutcomeWords, Study, assemble, typed
from rdcore._study.breakdown import NOT_RECORDED
from rdcore._study.edits import with_fields
from rdcore._study.screening import names_finishers


def study_of(rows: Rows, parts: list[Part], kind: KindName) -> Study:
    recipe, sums = rows.recipe, sums_of(rows, parts)
    _note_sources(rows, parts)
    if recipe.risk and (sums[TIMES] > 1).any():
        raise InputError("Known risks cannot be added up. Give one row for each side, or filter the rows.")
    if kind == "series":
        noun = recipe.group_noun or "place"
        study = with_fields(series_of(rows, sums), notes=tuple(rows.notes()), group_noun=noun)
        return _with_window(study, rows) if recipe.window else study
    sides = [*recipe.program, recipe.comparison] if recipe.arm and not recipe.comparison_counts else []
    for arm, label in enumerate(sides):
        if arm not in sums[ARM]:
            raise InputError(
                f"Every row of {quoted(label or '(blank)')} is left out, so there is nothing to compare. "
                "Check its blanks, any filters and any window."
            )
    if kind != "rate" and (sums["total"] % 1 != 0).any():
        rows.note("rounded_totals")
    entries = []
    for group, outcome, before, arm, events, total, *_ in sums.iter_rows():
        size = round(total, 9) if kind == "rate" else figures.whole_people(total)
        entries.append(Entry(arm, round(events), size, group, outcome, before))
    labels = list(dict.fromkeys(entry.outcome for entry in entries))
    if recipe.comparison_counts:
        written = re.split(r"/| of ", recipe.comparison_counts)
        if len(written) != 2:
            problem = f"The comparison's counts are {quoted(recipe.comparison_counts)}."
            raise InputError(f"{problem} Write them like 120/400.", field="comparison_counts")
        entries.append(Entry(1, *typed.count(written[0], written[1], "The comparison"), outcome=labels[0]))
    study = assemble(
        sorted(entries, key=lambda entry: entry.group == NOT_RECORDED),
        arms=recipe.arm_names or [""] * (max(len(recipe.program), 1) + 1),
        kind=kind,
        populations=_populations(rows),
        notes=rows.notes(),
        group_noun=recipe.group_noun or "",
        outcome_order=labels,
    )
    return _with_window(study, rows) if recipe.window else study


def _with_window(study: Study, rows: Rows) -> Study:
    """A window settles the period, and that both arms were followed for it."""
    recipe = rows.recipe
    names = recipe.outcome * len(study.evidence.outcomes) if recipe.measure else recipe.outcome
    places = [recipe.outcome.index(name) for name in names[: len(study.evidence.outcomes)]]
    are_timed = [unfollowed(at) in rows.frame or time_seen(at) in rows.frame for at in places]
    said = recipe.direction if recipe.death_date else ()
    directions = (own(said, recipe, recipe.outcome[at]) for at in places)
    return with_fields(
        study,
        outcome_words=tuple(OutcomeWords(period=study.recipe.window * each) for each in are_timed),
        goals=tuple(Goal(wanted=each[0] == "wanted" if each else None) for each in directions),
        equal_follow_up=True if all(are_timed) and not recipe.comparison_counts else None,
    )


def _note_sources(rows: Rows, parts: list[Part]) -> None:
    """Say which sheets, columns and labels were read."""
    table, recipe = rows.table, rows.recipe
    _note_joins(rows)
    if recipe.arm and names_finishers(recipe.arm):
        rows.note("finishers", recipe.arm)
    if recipe.added:
        rows.name("added", table.starts)
    elif len(recipe.seen_sheets) > 1:
        rows.name("stacked" if len(table.starts) > 1 else "sheet", table.starts)
    if recipe.layout == "people":
        rows.name("filled_down", recipe.fill_down)
    else:
        rows.name("columns", recipe.named(*FIGURE_ROLES))
    rows.name("totals", recipe.sum_names)
    rows.name("total_differs", recipe.total_differs)
    rows.count("no_group", rows.how_many(pl.col(GROUP) == NOT_RECORDED))
    if recipe.layout in ("long", "wide"):
        rows.count("summed", int((sums_of(rows, parts[:1])[TIMES] - 1).sum()))
    if recipe.comparison_counts:
        rows.note("typed_comparison")
    elif not recipe.is_series:
        rows.note("arms", *_compared(recipe))


def _note_joins(rows: Rows) -> None:
    """How many people of each arm have a row in each joined file, and how many of its rows match nobody."""
    for join in rows.table.joins:
        rows.note("joined", join.label, join.id.header, count=join.unmatched)
        people, arms = rows.frame.select(pl.col(PERSON, ARM).filter(IS_LEFT)).to_numpy().T
        has_row = by_person.has_rows(join.owners, people)
        for arm, label in enumerate(_compared(rows.recipe) if rows.recipe.arm else [""]):
            # A person may have a row for each period.
            counted = np.count_nonzero(np.bincount(people, arms == arm))
            matched = np.count_nonzero(np.bincount(people, (arms == arm) & has_row))
            if counted:
                rows.note("matched", join.label, label, str(counted), count=int(matched))
        rows.name("rows_picked", map(str, join.filters))


def _compared(recipe: Recipe) -> list[str]:
    """The labels or the columns of the two sides."""
    if recipe.arm:
        return [*recipe.program, recipe.comparison or "(blank)"]
    if recipe.layout == "wide":
        return [recipe.named(f"{side}_events", f"{side}_percent")[0] for side in ("program", "comparison")]
    return recipe.named("after_value", "before_value") or recipe.named("events", "percent", "before_events")


def _populations(rows: Rows) -> dict[str, int]:
    """Each group's population, which may be repeated on its rows and is never added up."""
    if not rows.recipe.population_column:
        return {}
    column = rows.table[rows.recipe.population_column]
    pairs = rows.frame.filter(IS_LEFT).select(GROUP, column.key).unique(maintain_order=True)
    found: dict[str, set[int]] = {}
    for group, cell in pairs.iter_rows():
        sizes = found.setdefault(group, set())
        size = figures.figure(cell, column, rows.recipe, "total")
        if size is not None and not isinstance(size, str) and size <= MAX_TOTAL:
            sizes.add(math.floor(size + 0.5))
    usable = {group: min(sizes) for group, sizes in found.items() if len(sizes) == 1}
    if not usable:
        raise InputError(
            f"Column {column.title} does not give one population for each group. Give each group one figure, "
            "or choose the groups' column.",
            field="population_column",
        )
    rows.name("no_population", (group for group in found if group not in usable))
    return usable
