"""Results → the study that may leave, decided for all its figures at once.

Digits leak: a search can find the one table of hidden counts that gives a figure to twelve places.
So every figure that was worked out from counts which are not published is rounded before it leaves.
"""

import math
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from rdcore._analysis.among_similar import among_similar
from rdcore._analysis.comparison import Comparison, Effect
from rdcore._analysis.precision import places_within_error, significant, whole
from rdcore._analysis.private_details import has_protected_details, without_columns
from rdcore._analysis.protection import without_picked_district
from rdcore._analysis.results import Results
from rdcore._analysis.small_counts import with_each_counted, with_outcomes
from rdcore._analysis.summarize import summarized
from rdcore._analysis.verdicts import keeps_the_answer
from rdcore._study import Cells, Counted, Study
from rdcore._study.breakdown import Breakdown
from rdcore._study.edits import with_fields
from rdcore._study.likeness import FEW_MATCHED, Adjusted, Trait, Weighted


class _Grain(NamedTuple):
    steps: int  # at least, in one standard error of a risk
    figures: int  # of a size or a standard error


_COARSE = _Grain(steps=5, figures=2)
_FINE = _Grain(steps=500, figures=4)  # too fine to show in a brief


def _grain(study: Study, outcome: Counted) -> _Grain:
    """Coarse where protection hides a few counts, and the published tables give away the rest.

    A measurement that no table breaks down leaves so many unknowns that a few digits settle none of them.
    """
    if any(fit.is_rounded for fit in outcome.adjusted):
        return _COARSE
    allowed_for = {name for fit in outcome.adjusted for name in fit.columns}
    measured = {
        trait.column
        for traits in outcome.balance
        for trait in traits
        if trait.column in allowed_for and trait.means and not (trait.shares or trait.shares_withheld)
    }
    has_many_unknowns = len(measured) > 1 or measured - {each.column for each in outcome.breakdowns}
    return _COARSE if has_protected_details(study) and not has_many_unknowns else _FINE


def _roundings(weighted: Weighted, grain: _Grain) -> list[Weighted]:
    """The risks, each rounded down and up. The nearest come first."""
    sizes = weighted.sizes.map(lambda size: float(significant(size, grain.figures)))
    choices, is_rounded = [], sizes == weighted.sizes
    for risk, size in zip(weighted.risks, sizes, strict=True):
        places = places_within_error(risk, size, grain.steps)
        nearest = round(risk, places)
        other = round(nearest + math.copysign(10.0**-places, risk - nearest), places)
        choices.append([nearest] if nearest == risk else [nearest, other])
        is_rounded &= round(risk, places + 1) == risk  # rounding can itself move the place by one
    if is_rounded:
        return [weighted]
    return [Weighted(risks=Cells.of(risks), sizes=sizes) for risks in product(*choices)]


def _rounded_breakdown(breakdown: Breakdown, grain: _Grain) -> Breakdown:
    grain = _COARSE if breakdown.is_rounded else grain
    levels = (
        replace(each, weighted=tuple(own and _roundings(own, grain)[0] for own in each.weighted))
        for each in breakdown.levels
    )
    return replace(breakdown, levels=tuple(levels), smallest_shared=None, smallest_cell=None)


def _rounded_fit(comparison: Comparison, fit: Adjusted, grain: _Grain, per: int) -> Adjusted | None:
    """The rounding that keeps the answer, and prints most like the exact result out of `per`."""
    exact = among_similar(comparison, fit)

    def printed(effect: Effect) -> list[int]:
        return [whole(figure * per) for figure in (*effect.difference, *(effect.risks or ()))]

    def changes(effect: Effect) -> tuple[bool, int]:
        moved = [new != old for new, old in zip(printed(effect), printed(exact), strict=True)]
        return moved[0], sum(moved)

    faithful = {}
    for each in _roundings(fit.weighted, grain):
        effect = among_similar(comparison, replace(fit, weighted=each))
        if keeps_the_answer((comparison, effect), (comparison, exact)):
            faithful[each] = changes(effect)
    if not faithful:
        return None
    return replace(
        fit,
        weighted=min(faithful, key=faithful.__getitem__),
        standard_error=float(significant(fit.standard_error, grain.figures)),
        # The rest of the share matched is a count of people.
        matched=math.floor(fit.matched * 20 + 1e-9) / 20 if fit.matched < FEW_MATCHED else 1.0,
        smallest_cell=None,
        kinds=0,
        smallest_shared=(None,) * len(fit.smallest_shared),
    )


def _rounded_trait(trait: Trait) -> Trait:
    """A mean's digits would tell how many blanks there were. A gap goes up, so it never looks alike."""
    means = trait.means and trait.means.map(
        lambda mean: round(mean) if trait.is_date else float(f"{mean:.3g}")
    )
    gap = trait.gap and math.copysign(math.ceil(abs(trait.gap) * 100 - 1e-9) / 100, trait.gap)
    return replace(trait, means=means, gap=gap, smallest_shared=None)


def _with_rounded_digits(study: Study, per: int) -> Study | None:
    """The study as it may leave, or None if rounding would change an answer. Twice changes nothing."""
    outcomes = list(study.evidence.outcomes)
    for at, outcome in enumerate(outcomes):
        if not isinstance(outcome, Counted):
            continue
        grain = _grain(study, outcome)
        fits = [
            _rounded_fit(Comparison(study, at, program), fit, grain, per)
            for program, fit in enumerate(outcome.adjusted)
        ]
        if None in fits:
            return None
        outcomes[at] = replace(
            outcome,
            adjusted=tuple(filter(None, fits)),
            balance=tuple(tuple(map(_rounded_trait, traits)) for traits in outcome.balance),
            breakdowns=tuple(_rounded_breakdown(each, grain) for each in outcome.breakdowns),
        )
    return with_outcomes(study, outcomes)


def _without_unused_columns(outcome: Counted) -> Counted:
    """The outcome with the figures of the columns allowed for, and only the names of others that differ."""
    allowed_for = {name for each in outcome.adjusted for name in each.columns}
    balance = tuple(
        tuple(
            each if each.column in allowed_for else Trait(column=each.column, differs=True)
            for each in traits
            if each.differs or each.column in allowed_for
        )
        for traits in outcome.balance
    )
    return replace(outcome, balance=balance if any(balance) else ())


def public_study(results: Results) -> Study:
    """The study without what only its manager sees, or what protection must hold back."""
    own = results.study
    assert own is not None, "a Release's own results are not released again"
    study = replace(own, sender=None, earlier=()) if own.sender or own.earlier else own
    study = with_each_counted(study, _without_unused_columns)
    study = with_fields(study, reading=()) if study.recipe.reading else study
    if study.privacy.protects and not study.evidence.is_summary:
        moved = {row.column for row in results.near_earlier}
        study = without_columns(study, moved) if moved else study
        rounded = None if results.privacy == "withheld" else _with_rounded_digits(study, results.denominator)
        if rounded is None:
            study = without_picked_district(study, study.evidence.groups)
            return summarized(study, results, has_sizes="" not in moved)
        study = rounded
    return replace(study, sender=own.sender) if own.sender else study
