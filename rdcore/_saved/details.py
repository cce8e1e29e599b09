"""Breakdowns, adjustment and balance ↔ format 2, field by field."""

from typing import Any, cast

from rdcore._errors import InputError
from rdcore._saved import schema2
from rdcore._study import ByArm, Cells, Count, Counted
from rdcore._study.breakdown import Basis, Breakdown, Level, Scale
from rdcore._study.evidence import MISSHAPEN
from rdcore._study.likeness import Adjusted, Share, Trait, Weighted


def _stored_weighted(weighted: Weighted) -> schema2.Weighted:
    (program, comparison), (program_size, comparison_size) = weighted.risks, weighted.sizes
    return program, comparison, program_size, comparison_size


def _weighted(stored: schema2.Weighted) -> Weighted:
    return Weighted(risks=Cells.of(stored[:2]), sizes=Cells.of(stored[2:]))


def _stored_adjusted(adjusted: Adjusted) -> schema2.Adjusted:
    return schema2.Adjusted(
        columns=adjusted.columns,
        weighted=_stored_weighted(adjusted.weighted),
        standard_error=adjusted.standard_error,
        matched=adjusted.matched,
        smallest_cell=adjusted.smallest_cell,
    )


def _adjusted(stored: schema2.Adjusted) -> Adjusted:
    return Adjusted(
        columns=stored.columns,
        weighted=_weighted(stored.weighted),
        standard_error=stored.standard_error,
        matched=stored.matched,
        smallest_cell=stored.smallest_cell,
    )


def _stored_trait(trait: Trait) -> schema2.Trait:
    return schema2.Trait(
        column=trait.column,
        differs=trait.differs,
        means=trait.means and (trait.means.program, trait.means.comparison),
        gap=trait.gap,
        is_date=trait.is_date,
        shares_withheld=trait.shares_withheld,
        smallest_shared=trait.smallest_shared,
        shares=tuple(
            (each.name, each.people.program, each.people.comparison, each.beyond_chance)
            for each in trait.shares
        ),
    )


def _trait(stored: schema2.Trait) -> Trait:
    return Trait(
        column=stored.column,
        differs=stored.differs,
        means=Cells(*stored.means) if stored.means else None,
        gap=stored.gap,
        is_date=stored.is_date,
        shares_withheld=stored.shares_withheld,
        smallest_shared=stored.smallest_shared,
        shares=tuple(
            Share(name=name, people=Cells(program, comparison), beyond_chance=beyond_chance)
            for name, program, comparison, beyond_chance in stored.shares
        ),
    )


def _stored_level(level: Level) -> schema2.Level:
    return schema2.Level(
        name=level.name,
        members=level.members,
        counts=tuple((count.events, count.total) for count in level.counts),
        weighted=tuple(_stored_weighted(each) if each else None for each in level.weighted),
    )


def _level(stored: schema2.Level) -> Level:
    if not stored.counts:
        raise InputError(MISSHAPEN)
    return Level(
        name=stored.name,
        members=stored.members,
        counts=ByArm.of([Count(*pair) for pair in stored.counts]),
        weighted=tuple(_weighted(each) if each else None for each in stored.weighted),
    )


def _stored_breakdown(breakdown: Breakdown) -> schema2.Breakdown:
    return schema2.Breakdown(
        column=breakdown.column,
        scale=breakdown.scale,
        basis=breakdown.basis,
        of_groups=breakdown.of_groups,
        is_unasked=breakdown.is_unasked,
        smallest_cell=breakdown.smallest_cell,
        is_rounded=breakdown.is_rounded,
        smallest_shared=breakdown.smallest_shared,
        levels=tuple(map(_stored_level, breakdown.levels)),
    )


def _breakdown(stored: schema2.Breakdown) -> Breakdown:
    return Breakdown(
        column=stored.column,
        scale=cast(Scale, stored.scale),
        basis=cast(Basis, stored.basis),
        of_groups=stored.of_groups,
        is_unasked=stored.is_unasked,
        smallest_cell=stored.smallest_cell,
        is_rounded=stored.is_rounded,
        smallest_shared=stored.smallest_shared,
        levels=tuple(map(_level, stored.levels)),
    )


def stored_details(outcome: Counted) -> dict[str, Any]:
    """The fields of a stored outcome that hold these details."""
    return {
        "adjusted": tuple(map(_stored_adjusted, outcome.adjusted)),
        "balance": tuple(tuple(map(_stored_trait, traits)) for traits in outcome.balance),
        "breakdowns": tuple(map(_stored_breakdown, outcome.breakdowns)),
    }


def details_in(stored: schema2.Outcome) -> dict[str, Any]:
    """The same fields of a Counted."""
    return {
        "adjusted": tuple(map(_adjusted, stored.adjusted)),
        "balance": tuple(tuple(map(_trait, traits)) for traits in stored.balance),
        "breakdowns": tuple(map(_breakdown, stored.breakdowns)),
    }
