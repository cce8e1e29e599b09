"""Protection for breakdowns, curves and the table of who was alike. It never moves an overall result."""

import math
from collections.abc import Sequence, Set
from dataclasses import replace
from itertools import product

from rdcore._analysis import small_counts
from rdcore._analysis.precision import places_within_error, significant
from rdcore._analysis.small_counts import Reveals, with_each_counted, with_outcomes
from rdcore._study import Cells, Counted, Study, add_rows
from rdcore._study.breakdown import NOT_RECORDED, Breakdown, Level
from rdcore._study.curve import Curve, Moment
from rdcore._study.likeness import Adjusted, Trait

_MOST_BETWEEN = 12  # times, apart from the windows
_STEPS_IN_AN_ERROR = 5
_Events = list[int]  # seen by one day, in each arm of each comparison
_FEWEST_KINDS = 4  # of person, for rounding to hide their counts


def _name(level: Level) -> str:
    return level.name or NOT_RECORDED


def _levels_to_merge(same: Sequence[Breakdown], reveals: Reveals) -> set[int] | None:
    """The positions of the levels to add up, or None if nothing short of all of them would do."""
    by_level = zip(*(each.levels for each in same), strict=True)
    rows = [[level.counts for level in levels] for levels in by_level]
    small, levels = {at for at, each in enumerate(rows) if reveals(each)}, same[0].levels
    if not small:
        return small
    small |= {at for at, level in enumerate(levels) if level.members}
    merged = small_counts.enough_to_hide(rows, list(map(_name, levels)), small, reveals)
    return None if len(merged or rows) == len(rows) else merged


def _is_below(count: int | None, threshold: int) -> bool:
    return count is not None and count < threshold


def _protected(same: Sequence[Breakdown], threshold: int, reveals: Reveals) -> Sequence[Breakdown]:
    """One column's breakdown of each outcome, with small levels merged, or with none where that fails."""
    merged = _levels_to_merge(same, reveals)
    if merged is None or _is_below(same[0].smallest_shared, threshold):
        return [replace(each, levels=(), smallest_shared=None, smallest_cell=None) for each in same]
    protected = []
    for each in same:
        if merged:  # into one level, which has recorded counts alone
            members = [each.levels[at] for at in sorted(merged)]
            names = tuple(name for level in members for name in level.members or (_name(level),))
            other = Level(members=names, counts=add_rows(level.counts for level in members))
            kept = (level for at, level in enumerate(each.levels) if at not in merged)
            each = replace(each, levels=(*kept, other))
        if _is_below(each.smallest_cell, threshold):
            each = replace(each, smallest_cell=None, is_rounded=True)
        protected.append(each)
    return protected


def is_searchable(study: Study) -> bool:
    """Whether an adjusted result would give a small count back, even if its risks were rounded."""
    fits = (each for outcome in study.evidence.counted for each in outcome.adjusted)
    of_few_kinds = (each for each in fits if each.kinds < _FEWEST_KINDS)
    return any(_is_below(each.smallest_cell, study.privacy.threshold) for each in of_few_kinds)


def _nearly_match(one: Trait, other: Trait, threshold: int) -> bool:
    """Whether a level of one could lie inside a level of the other, with only a few people left over."""
    for a, b in product(one.shares, other.shares):
        gaps = [first - second for first, second in zip(a.people, b.people, strict=True)]
        if min(gaps) * max(gaps) >= 0 and any(gaps) and max(map(abs, gaps)) < threshold:
            return True
    return False


def _without_shares(trait: Trait) -> Trait:
    if not trait.shares:
        return trait
    return replace(trait, shares=(), smallest_shared=None, shares_withheld=bool(trait.means))


def _protected_traits(
    traits: Sequence[Trait], adjusted: Adjusted, threshold: int, *, hides_all: bool
) -> tuple[Trait, ...]:
    """The traits without the shares that would be published, and could give a small count."""
    shared = dict(zip(adjusted.columns, adjusted.smallest_shared, strict=False))
    protected: list[Trait] = []
    for trait in traits:
        if trait.column not in adjusted.columns:
            protected.append(trait)
            continue
        counts = [people for share in trait.shares for people in share.people if people]
        least = min(filter(None, [*counts, trait.smallest_shared, shared.get(trait.column)]), default=None)
        shown = (each for each in protected if each.column in adjusted.columns)
        may_nest = not shared and any(_nearly_match(trait, each, threshold) for each in shown)
        hides = hides_all or may_nest or _is_below(least, threshold)
        protected.append(_without_shares(trait) if hides else trait)
    return tuple(protected)


def _safe_days(
    curves: Sequence[Curve], everybody: _Events, others: dict[int, list[_Events]], threshold: int
) -> set[int]:
    """The days at which no two published figures differ by a few people. `others` are other outcomes'."""
    first, by_day = curves[0], [{each.day: each.events for each in curve.moments} for curve in curves]
    between = [each.day for each in first.moments if not each.followed]
    step = math.ceil(len(first.moments) / _MOST_BETWEEN)
    kept: dict[int, _Events] = {}
    for day in (*(each.days for each in first.windows), *between[step - 1 :: step]):
        events = [count for own in by_day for count in own.get(day) or ()]
        beside = (everybody, [0] * len(everybody), *kept.values(), *others.get(day, ()))
        gaps = (abs(a - b) for each in beside for a, b in zip(events, each, strict=True))
        is_safe = len(events) == len(everybody) and not any(0 < gap < threshold for gap in gaps)
        if is_safe or not kept:  # the headline's counts are protected as any others are
            kept[day] = events or everybody
    for day, events in kept.items():
        others.setdefault(day, []).append(events)
    return set(kept)


def _rounded_moment(moment: Moment, everybody: Cells[float], threshold: int) -> Moment:
    def risk(value: float, people: float) -> float:
        return round(value, places_within_error(value, people, _STEPS_IN_AN_ERROR))

    unit = 10 * math.ceil((threshold - 1) / 10)
    return Moment(
        day=moment.day,
        risks=Cells.of(list(map(risk, moment.risks, everybody))),
        followed=moment.followed and moment.followed.map(lambda count: count // unit * unit),
        sizes=moment.sizes and moment.sizes.map(lambda size: float(significant(size, 2))),
    )


def _with_curves_protected(outcome: Counted, others: dict[int, list[_Events]], threshold: int) -> Counted:
    curves = [fit.curve for fit in outcome.adjusted if fit.curve]
    if not curves or curves[0].is_protected:
        return outcome
    sizes = [add_rows(outcome.counts).cells(at).map(lambda count: count.total) for at in range(len(curves))]
    days = _safe_days(curves, [int(size) for each in sizes for size in each], others, threshold)
    fits = []
    for fit, curve, own in zip(outcome.adjusted, curves, sizes, strict=True):
        windows = tuple(each for each in curve.windows if each.days in days)
        moments = tuple(_rounded_moment(each, own, threshold) for each in curve.moments if each.day in days)
        unweighted = curve.unweighted and _rounded_moment(curve.unweighted, own, threshold)
        safe = Curve(windows=windows, moments=moments, unweighted=unweighted, is_protected=True)
        fits.append(replace(fit, curve=safe))
    return replace(outcome, adjusted=tuple(fits))


def _with_private_curves(study: Study) -> Study:
    """Each step is some people's events, so a curve leaves at a few times, rounded."""
    if not study.evidence.has_curves:
        return study
    outcomes, others = list(study.evidence.counted), dict[int, list[_Events]]()
    for at in sorted(range(len(outcomes)), key=lambda at: at != study.assumptions.headline_outcome):
        outcomes[at] = _with_curves_protected(outcomes[at], others, study.privacy.threshold)
    return with_outcomes(study, outcomes)


def with_private_details(study: Study) -> Study:
    """The study with its curves, breakdowns and balance protected, or the same one if none needed it."""
    study = _with_private_curves(study)
    outcomes, threshold = list(study.evidence.counted), study.privacy.threshold
    if not any(each.breakdowns or each.adjusted for each in outcomes):
        return study
    reveals = small_counts.small_count_test(study)
    columns = zip(*(each.breakdowns for each in outcomes), strict=True)
    breakdowns = [_protected(same, threshold, reveals) for same in columns]
    protected = []
    for at, outcome in enumerate(outcomes):
        # One outcome's shares could be set against another's, whose people are nearly the same.
        is_other = at != study.assumptions.headline_outcome and study.privacy.protects
        balance = tuple(
            _protected_traits(traits, fit, threshold, hides_all=is_other)
            for traits, fit in zip(outcome.balance, outcome.adjusted, strict=False)
        )
        adjusted = tuple(
            replace(fit, is_rounded=True) if _is_below(fit.smallest_cell, threshold) else fit
            for fit in outcome.adjusted
        )
        own, balance = tuple(same[at] for same in breakdowns), balance or outcome.balance
        protected.append(replace(outcome, breakdowns=own, balance=balance, adjusted=adjusted))
    return with_outcomes(study, protected)


def without_columns(study: Study, columns: Set[str]) -> Study:
    """The study with no levels and no shares by these columns."""

    def without(outcome: Counted) -> Counted:
        breakdowns = (replace(x, levels=()) if x.column in columns else x for x in outcome.breakdowns)
        balance = (
            tuple(_without_shares(each) if each.column in columns else each for each in traits)
            for traits in outcome.balance
        )
        return replace(outcome, breakdowns=tuple(breakdowns), balance=tuple(balance))

    return with_each_counted(study, without)


def has_protected_details(study: Study) -> bool:
    """Whether a level has been merged, a breakdown or shares withheld, or a count hidden by rounding."""
    outcome = study.headline_outcome
    if not isinstance(outcome, Counted):
        return False
    if any(not each.levels or each.levels[-1].members or each.is_rounded for each in outcome.breakdowns):
        return True
    if any(fit.is_rounded for each in study.evidence.counted for fit in each.adjusted):
        return True
    pairs = zip(outcome.balance, outcome.adjusted, strict=False)
    return any(
        each.shares_withheld or (each.column in fit.columns and not (each.means or each.shares))
        for traits, fit in pairs
        for each in traits
    )
