"""Before and after, where IDs show that they are the same people."""

from dataclasses import replace

import polars as pl

from rdcore._recipe.ids import PERSON
from rdcore._recipe.rows import ARM, GROUP, Rows, had
from rdcore._recipe.table import IS_LEFT
from rdcore._study import ByArm, Count, Study
from rdcore._study.edits import with_fields

_PERIODS = "periods"


def leave_out_unpaired(rows: Rows) -> bool:
    """Whether most people were seen both times. Otherwise they are two samples, which share a few."""
    recipe = rows.recipe
    if not (recipe.id and recipe.when and recipe.layout == "people") or recipe.measure or recipe.cluster:
        return False
    rows.add(**{_PERIODS: IS_LEFT.sum().over(PERSON)})
    is_paired = pl.col(_PERIODS) == 2
    if rows.how_many(is_paired) / 2 < max(rows.how_many(~is_paired), 1):
        return False
    for name in map(had, range(len(recipe.outcome))):
        is_known = (IS_LEFT & pl.col(name).is_not_null()).sum().over(PERSON) == 2
        rows.add(**{name: pl.when(is_known).then(name)})
    lacks = (pl.col(had(at)).is_null() for at in range(len(recipe.outcome)))
    rows.leave_out(pl.all_horizontal(lacks), "one_period")
    return True


def with_pairs(study: Study, rows: Rows) -> Study:
    """The study, with the number who had each outcome both times."""
    outcomes, evidence = [], study.evidence
    for at, outcome in enumerate(evidence.counted):
        known = rows.frame.filter(IS_LEFT).drop_nulls(had(at))
        people = known.group_by(GROUP, ARM, PERSON).agg(pl.col(had(at)).all())
        sums = people.group_by(GROUP, ARM).agg(pl.col(had(at)).sum(), pl.len())
        found = {(group, arm): Count(both, total) for group, arm, both, total in sums.iter_rows()}
        # With no comparison group, both arms are the one group.
        arms = range(evidence.arm_count) if outcome.kind.has_comparison_group else (0, 0)
        names = (group.name for group in evidence.groups)
        in_both = (ByArm.of([found.get((name, arm), Count(0, 0)) for arm in arms]) for name in names)
        outcomes.append(replace(outcome, in_both=tuple(in_both)))
    return with_fields(study, outcomes=tuple(outcomes))
