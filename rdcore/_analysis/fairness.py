"""Is it a fair test? One small function for each threat, and the grade that they come to.

docs/methods.md has the rules. Nothing here is worded.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from rdcore._analysis.series import fit_of
from rdcore._stats.strata import Strata
from rdcore._study import Cells, Count, Counted, Kind, Study, Summary, add_rows, add_up
from rdcore._study.screening import LossExtent, Screening, names_dropouts, names_finishers
from rdcore._study.series import Series

Grade = Literal["strong", "moderate", "limited", "none"]
Status = Literal["passed", "failed", "open", "no_data"]

# The What Works Clearinghouse's boundaries (Standards Handbook 4.1, table II.1), in points.
_LOST_IN_ALL = (0, 10, 20, 30, 40, 50, 57, 65)
_CAUTIOUS = (5.7, 6.3, 5.4, 4.1, 2.6, 1.0, 0)
_OPTIMISTIC = (10.0, 10.9, 10.0, 8.2, 6.0, 3.7, 2.1, 0.3)
_BEYOND_CHANCE = 1.96
_ABOUT_ONE = 1.5  # clusters


class Check(NamedTuple):
    status: Status
    reason: str = ""  # which of the check's findings it is
    columns: tuple[str, ...] = ()
    is_doubt: bool = False  # it stops no claim, but the grade is at most limited

    @property
    def objects(self) -> bool:
        return self.status in ("failed", "open")


_NO_DATA = Check("no_data")


@dataclass(frozen=True, kw_only=True)
class Fairness:
    grade: Grade
    checks: dict[str, Check]
    facts: Screening

    @property
    def objections(self) -> dict[str, Check]:
        return {name: check for name, check in self.checks.items() if check.objects}


@dataclass(frozen=True)
class _Case:
    study: Study
    kind: Kind
    program: int
    facts: Screening

    @property
    def is_random(self) -> bool:
        return self.study.assumptions.design == "randomized" and self.kind.has_comparison_group


def _alike(case: _Case) -> Check:
    facts = case.facts
    if facts.no_overlap:
        return Check("failed", "no_overlap", facts.no_overlap)
    if case.is_random:
        if facts.start in facts.differing and facts.start in facts.unlikely:
            return Check("open", "starts", (facts.start,))
        return Check("passed", "random")
    if facts.differing:
        return Check("open", "starts" if facts.differing == (facts.start,) else "differ", facts.differing)
    if facts.cannot_allow_for:
        return Check("passed", "not_allowed_for", facts.cannot_allow_for, is_doubt=True)
    if not facts.compared:
        return _NO_DATA
    if facts.far_apart:
        return Check("passed", "far_apart", facts.far_apart, is_doubt=True)
    return Check("passed", "allowed_for" if case.study.evidence.is_adjusted else "alike")


def _same_clock(case: _Case) -> Check:
    facts = case.facts
    if facts.uneven_dates:
        reason = "two_starts" if facts.uneven_dates == (facts.start,) else "dates"
        return Check("open", reason, facts.uneven_dates)
    if case.study.assumptions.follow_up_differs(case.kind):
        return Check("passed", "unequal", is_doubt=True)
    if case.study.recipe.names("landmark"):
        return Check("passed", "restarted")
    return Check("passed", "even") if facts.has_dates else _NO_DATA


def _records(case: _Case) -> Check:
    records = case.facts.records
    return Check("open" if records == "stop" else "passed", records) if records else _NO_DATA


def _keeps_its_sign(counts: Cells[Count], risks: Cells[float], *, is_curve: bool) -> bool:
    """Whether a gap beyond chance is left if one arm's lost all had the outcome, and the other's none."""
    shares = np.array([lost / people for lost, people in counts])
    least = np.array(list(risks)) * (1 - shares)
    # A curve has the lost among those at risk, so more of its events are known ones.
    most = np.minimum((np.array(list(risks)) if is_curve else least) + shares, 1)
    n1, n2 = (people for _, people in counts)
    worst = ((most[0], least[1], 1), (least[0], most[1], -1))
    return any(
        sign * (p2 - p1) > _BEYOND_CHANCE * np.sqrt(p1 * (1 - p1) / n1 + p2 * (1 - p2) / n2)
        for p1, p2, sign in worst
    )


def loss_extent(counts: Cells[Count], risks: Cells[float] | None, *, is_curve: bool = False) -> LossExtent:
    """`risks` are among those who were not lost. The worst case cannot be tried without them."""
    p1, p2 = [lost / people for lost, people in counts]
    everybody = add_up(counts)
    gap, in_all = 100 * abs(p1 - p2), 100 * everybody.events / everybody.total
    cautious, optimistic = (
        np.interp(in_all, _LOST_IN_ALL[: len(each)], each, right=-1) for each in (_CAUTIOUS, _OPTIMISTIC)
    )
    if gap <= cautious + 1e-9:
        return "within"
    if gap <= optimistic + 1e-9 or (risks and _keeps_its_sign(counts, risks, is_curve=is_curve)):
        return "past_cautious"
    return "past_optimistic"


def _loss(case: _Case) -> Check:
    loss = case.facts.loss
    if loss is None:
        return _NO_DATA
    status: Status = "failed" if loss.extent == "past_optimistic" else "passed"
    return Check(status, loss.extent, is_doubt=loss.extent == "past_cautious")


def _sites(case: _Case) -> Check:
    facts = case.facts
    if facts.fewest_places and case.kind.has_periods:
        return Check("failed", "too_few") if facts.fewest_places == 1 else Check("passed", "series")
    if facts.fewest_places:
        return Check("failed", "one_site") if facts.fewest_places == 1 else Check("passed", "clusters")
    if facts.one_arm_places:
        return Check("open", "one_arm", facts.one_arm_places)
    return Check("passed", "mixed") if facts.has_places else _NO_DATA


def _who(case: _Case) -> Check:
    study = case.study
    design, names = study.assumptions.design, study.wording.arm_names
    if design == "completers":
        return Check("failed", "completers")
    if study.assumptions.exposure or case.kind.has_periods or not case.kind.has_comparison_group:
        return _NO_DATA
    if case.facts.left_out_by:
        return Check("failed", "left_out", case.facts.left_out_by)
    if case.facts.uneven_filters:
        return Check("open", "filter", case.facts.uneven_filters)
    labels = next(iter(study.recipe.names("arms")), ())
    programs = [names.programs[case.program], *labels[case.program : case.program + 1]]
    has_finishers = bool(study.recipe.names("finishers")) or any(map(names_finishers, programs))
    has_dropouts = any(map(names_dropouts, [names.comparison, *labels[-1:]]))
    # With both names, no answer on how people joined can make it otherwise.
    if (has_finishers and has_dropouts) or (design == "unknown" and (has_finishers or has_dropouts)):
        return Check("open", "named")
    return _NO_DATA if design == "unknown" else Check("passed", "said")


def _bad_spell(case: _Case) -> Check:
    kind, picked = case.kind, case.study.assumptions.picked_on_before
    has_before = kind.has_baseline or (kind.has_periods and bool(case.facts.fewest_places))
    if case.is_random or (kind.has_comparison_group and not has_before):
        return _NO_DATA
    if case.facts.has_earlier_periods:
        return Check("passed", "earlier")
    if picked is not None:
        return Check("failed", "picked") if picked else Check("passed", "not_picked")
    if case.facts.apart_before:
        return Check("open", "apart")
    return Check("passed", "alike") if has_before else _NO_DATA


def _drift(case: _Case) -> Check:
    drift = case.facts.drift
    if drift in ("found", "no_comparison", "impossible"):
        return Check("failed", drift)
    if drift == "untested" or not drift or (drift == "weak" and case.is_random):
        return _NO_DATA
    return Check("passed", drift, is_doubt=drift == "weak")


def _planned(case: _Case) -> Check:
    recipe = case.study.recipe
    if case.facts.is_unplanned:
        return Check("passed", "afterwards", is_doubt=True)
    is_whole_file = recipe.names("rows_used") and not recipe.names("filtered")
    return Check("passed", "everybody") if is_whole_file else _NO_DATA


_CHECKS: dict[str, Callable[[_Case], Check]] = {
    "alike": _alike,
    "same_clock": _same_clock,
    "records": _records,
    "loss": _loss,
    "sites": _sites,
    "who": _who,
    "bad_spell": _bad_spell,
    "drift": _drift,
    "planned": _planned,
}


def _fewest_places(study: Study, outcome: Counted, program: int) -> int:
    """In the arm with fewer, where whole places were assigned. Otherwise 0."""
    if outcome.kind.has_one_arm_per_group:
        arms = zip(*(row.cells(program) for row in outcome.counts), strict=True)
        return min(sum(count.total > 0 for count in arm) for arm in arms)
    clustering = study.assumptions.clustering_for(outcome.kind)
    if clustering is None or outcome.kind.has_person_time:
        return 0
    fewest = min(count.total for count in add_rows(outcome.counts).cells(program)) / clustering.size
    return 1 if fewest < _ABOUT_ONE else 2


def _are_apart(before: Cells[Count] | None) -> bool:
    if before is None or not all(count.total for count in before):
        return False
    events, totals = np.array([list(before)], float).T
    return bool(abs(Strata(events=events, totals=totals).common_z(np.zeros(1))[0]) > _BEYOND_CHANCE)


def facts_of(study: Study, outcome: Counted | Series | Summary, program: int) -> Screening:
    """A study that was saved before its rows were screened is judged by how its arms differed."""
    if isinstance(outcome, Summary):
        reported = outcome.reported[program]
        unscreened = Screening(compared=len(reported.allowed_for), differing=reported.overlooked)
        return reported.screened or unscreened
    if isinstance(outcome, Series):
        fit = fit_of(outcome, study.assumptions.level)
        return replace(fit.facts, apart_before=True) if _are_apart(fit.before) else fit.facts
    if outcome.screened:
        facts = outcome.screened[program]
    else:
        traits = outcome.balance[program] if outcome.balance else ()
        allowed_for = outcome.adjusted[program].columns if outcome.adjusted else ()
        differing = (each.column for each in traits if each.differs and each.column not in allowed_for)
        facts = Screening(compared=len(allowed_for), differing=tuple(differing))
    groups, loss = study.evidence.groups, facts.loss
    if loss and loss.counts:
        own = outcome.adjusted[program] if outcome.adjusted else None
        counts = add_rows(outcome.counts).cells(program)
        risks = own.weighted.risks if own else counts.map(lambda count: count.events / count.total)
        shares = None if outcome.kind.has_person_time else risks
        loss = replace(loss, extent=loss_extent(loss.counts, shares, is_curve=bool(own and own.curve)))
    before = add_rows(outcome.periods[0].counts).cells(program) if outcome.kind.has_baseline else None
    return replace(
        facts,
        loss=loss,
        has_places=facts.has_places or len(groups) > 1 or bool(groups[0].members),
        apart_before=_are_apart(before),
        fewest_places=_fewest_places(study, outcome, program),
    )


def fairness_of(study: Study, at: int, program: int) -> Fairness | None:
    """None for a published result or known risks, which are not ours to test."""
    outcome = study.evidence.outcomes[at]
    if not (isinstance(outcome, Counted | Series | Summary) and outcome.kind.has_sizes):
        return None
    case = _Case(study, outcome.kind, program, facts_of(study, outcome, program))
    checks = {name: check(case) for name, check in _CHECKS.items()}
    grade: Grade = "limited"
    if any(each.objects for each in checks.values()):
        grade = "none"
    elif not any(each.is_doubt for each in checks.values()):
        if study.assumptions.shows_cause(outcome.kind):
            grade = "strong"
        elif "passed" in (checks["alike"].status, checks["drift"].status) and not case.is_random:
            grade = "moderate"
    return Fairness(grade=grade, checks=checks, facts=case.facts)
