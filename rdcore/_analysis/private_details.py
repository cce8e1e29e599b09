"""Protection for breakdowns and for the table of who was alike. It never moves an overall result."""

import math
from collections.abc import Sequence
from dataclasses import replace

from rdcore._analysis.small_counts import Reveals, enough_to_hide, small_count_test
from rdcore._study import Cells, Counted, Outcome, Study, add_rows
from rdcore._study.breakdown import NOT_RECORDED, Breakdown, Level
from rdcore._study.edits import with_fields
from rdcore._study.likeness import FEW_MATCHED, Adjusted, Trait, Weighted


def _name(level: Level) -> str:
    return level.name or NOT_RECORDED


def _with_merged(breakdown: Breakdown, merged: set[int]) -> Breakdown:
    """The breakdown with these levels as one, which has recorded counts alone."""
    members = [breakdown.levels[at] for at in sorted(merged)]
    names = tuple(name for each in members for name in each.members or (_name(each),))
    other = Level(members=names, counts=add_rows(each.counts for each in members))
    return replace(
        breakdown, levels=(*(each for at, each in enumerate(breakdown.levels) if at not in merged), other)
    )


def _levels_to_merge(same: Sequence[Breakdown], reveals: Reveals) -> set[int] | None:
    """The positions of the levels to add up, or None if nothing short of all of them would do."""
    rows = [
        [level.counts for level in levels] for levels in zip(*(each.levels for each in same), strict=True)
    ]
    small, levels = {at for at, each in enumerate(rows) if reveals(each)}, same[0].levels
    if not small:
        return small
    small |= {at for at, level in enumerate(levels) if level.members}
    merged = enough_to_hide(rows, list(map(_name, levels)), small, reveals)
    return None if len(merged or rows) == len(rows) else merged


def _is_below(count: int | None, threshold: int) -> bool:
    return count is not None and count < threshold


def _rounded(weighted: Weighted) -> Weighted:
    """The risks to about a fifth of their standard error, and the sizes to two figures."""

    def rounded(risk: float, size: float) -> float:
        error = math.sqrt(max(risk * abs(1 - risk), 1 / size) / size)
        return round(risk, -math.floor(math.log10(error / 5)))

    risks = Cells.of(list(map(rounded, weighted.risks, weighted.sizes)))
    return Weighted(risks=risks, sizes=weighted.sizes.map(lambda size: float(f"{size:.2g}")))


def _unsearchable(breakdown: Breakdown, threshold: int) -> Breakdown:
    """The breakdown, with its weighted risks rounded if their digits would give a small count back."""
    if not _is_below(breakdown.smallest_cell, threshold):
        return breakdown
    levels = (
        replace(each, weighted=tuple(own and _rounded(own) for own in each.weighted))
        for each in breakdown.levels
    )
    return replace(breakdown, levels=tuple(levels), smallest_cell=None, is_rounded=True)


def _protected(same: Sequence[Breakdown], threshold: int, reveals: Reveals) -> Sequence[Breakdown]:
    """One column's breakdown of each outcome, with small levels merged, or with none where that fails."""
    merged = _levels_to_merge(same, reveals)
    if merged is None or _is_below(same[0].smallest_shared, threshold):
        return [replace(each, levels=(), smallest_shared=None, smallest_cell=None) for each in same]
    return [_unsearchable(_with_merged(each, merged) if merged else each, threshold) for each in same]


def _protected_breakdowns(study: Study) -> list[tuple[Breakdown, ...]]:
    """For each outcome, its breakdowns."""
    outcomes, reveals = list(study.evidence.counted), small_count_test(study)
    columns = zip(*(each.breakdowns for each in outcomes), strict=True)
    protected = [_protected(same, study.privacy.threshold, reveals) for same in columns]
    return [tuple(same[at] for same in protected) for at in range(len(outcomes))]


def _is_small(trait: Trait, threshold: int) -> bool:
    is_small = any(0 < people < threshold for share in trait.shares for people in share.people)
    return is_small or _is_below(trait.smallest_shared, threshold)


def is_searchable(study: Study) -> bool:
    """Whether the digits of an adjusted result would give a small count back."""
    fits = (each for outcome in study.evidence.counted for each in outcome.adjusted)
    return any(_is_below(each.smallest_cell, study.privacy.threshold) for each in fits)


def _protected_balance(outcome: Counted, threshold: int, *, hides_all: bool) -> tuple[tuple[Trait, ...], ...]:
    """The balance without the shares that would be published, and could give a small count."""

    def protected(trait: Trait, adjusted: Adjusted) -> Trait:
        hides = trait.column in adjusted.columns and (hides_all or _is_small(trait, threshold))
        if not (hides and trait.shares):
            return trait
        return replace(trait, shares=(), smallest_shared=None, shares_withheld=bool(trait.means))

    if not outcome.adjusted:
        return outcome.balance
    pairs = zip(outcome.balance, outcome.adjusted, strict=False)
    return tuple(tuple(protected(trait, adjusted) for trait in traits) for traits, adjusted in pairs)


def with_private_details(study: Study) -> Study:
    """The study with its breakdowns and its balance protected. If they needed nothing, the same study."""
    outcomes = list(study.evidence.counted)
    if not any(each.breakdowns or each.adjusted for each in outcomes):
        return study
    protected = []
    for at, (outcome, breakdowns) in enumerate(zip(outcomes, _protected_breakdowns(study), strict=True)):
        # One outcome's shares could be set against another's, whose people are nearly the same.
        is_other = at != study.assumptions.headline_outcome and study.privacy.protects
        balance = _protected_balance(outcome, study.privacy.threshold, hides_all=is_other)
        protected.append(replace(outcome, breakdowns=breakdowns, balance=balance))
    return study if protected == outcomes else with_fields(study, outcomes=tuple(protected))


def has_protected_details(study: Study) -> bool:
    """Whether some level has been merged, or some breakdown or shares withheld."""
    outcome = study.headline_outcome
    if not isinstance(outcome, Counted):
        return False
    if any(not each.levels or each.levels[-1].members or each.is_rounded for each in outcome.breakdowns):
        return True
    pairs = zip(outcome.balance, outcome.adjusted, strict=False)
    return any(
        each.shares_withheld or (each.column in fit.columns and not (each.means or each.shares))
        for traits, fit in pairs
        for each in traits
    )


def _as_printed(trait: Trait) -> Trait:
    """The trait with its means rounded. Every digit of a mean would tell how many blanks there were."""
    means = trait.means and trait.means.map(
        lambda mean: round(mean) if trait.is_date else float(f"{mean:.3g}")
    )
    return replace(trait, means=means, smallest_shared=None)


def _coarse(adjusted: Adjusted) -> Adjusted:
    """The share matched, no finer than it is printed: its complement is a count of people."""
    is_few = adjusted.matched < FEW_MATCHED
    return replace(
        adjusted, matched=math.floor(adjusted.matched * 20) / 20 if is_few else 1.0, smallest_cell=None
    )


def _published_traits(traits: tuple[Trait, ...], allowed_for: set[str]) -> tuple[Trait, ...]:
    """The figures of the columns that were allowed for, and only the names of others that differ."""
    shown = (each for each in traits if each.differs or each.column in allowed_for)
    return tuple(
        each if each.column in allowed_for else Trait(column=each.column, differs=True) for each in shown
    )


def _coarsened(outcome: Counted) -> Counted:
    return replace(
        outcome,
        balance=tuple(tuple(map(_as_printed, traits)) for traits in outcome.balance),
        adjusted=tuple(map(_coarse, outcome.adjusted)),
        breakdowns=tuple(
            replace(each, smallest_shared=None, smallest_cell=None) for each in outcome.breakdowns
        ),
    )


def _published_outcome(outcome: Outcome, *, protects: bool) -> Outcome:
    if not isinstance(outcome, Counted):
        return outcome
    allowed_for = {name for each in outcome.adjusted for name in each.columns}
    balance = tuple(_published_traits(traits, allowed_for) for traits in outcome.balance)
    published = replace(outcome, balance=balance if any(balance) else ())
    return _coarsened(published) if protects else published


def for_publication(study: Study) -> Study:
    """The study without what only its manager sees: the recipe, and figures on columns that were not used."""
    protects = study.privacy.protects
    outcomes = tuple(_published_outcome(each, protects=protects) for each in study.evidence.outcomes)
    if outcomes == study.evidence.outcomes and not study.recipe.reading:
        return study
    return replace(
        with_fields(replace(study, sender=None), outcomes=outcomes, reading=()), sender=study.sender
    )
