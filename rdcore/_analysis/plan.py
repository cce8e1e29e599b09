"""Planning the next study: its size, its power or the smallest difference that it can detect.

The plan starts from the open study's design, level and direction.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from rdcore._analysis.between_clusters import as_arrays, cluster_counts
from rdcore._analysis.comparison import Comparison, Effect
from rdcore._analysis.estimators import effect_of
from rdcore._analysis.precision import significant, to_unit, unit_of
from rdcore._analysis.verdicts import smallest_difference
from rdcore._errors import InputError
from rdcore._stats.clusters import intracluster_correlation
from rdcore._stats.power import Trial
from rdcore._study import MAX_TOTAL, Clustering, Study, check_number

# A few clusters often give an estimate near zero by luck, and planning on that leaves a study too small.
_LEAST_ICC = 0.01
_ICC_WITHOUT_ESTIMATE = 0.05
_CURVE_POINTS = 40
_NEAR_EDGE = 1e-9
_FEW_CLUSTERS = 10


@dataclass(frozen=True, kw_only=True)
class Plan:
    """The next study. Sizes are people to enrol, before any drop out."""

    solved: Literal["size", "power", "difference"]
    comparison_risk: float
    program_risk: float | None
    program_size: int
    comparison_size: int
    program_size_unrounded: float
    power: float
    level: float
    dropout: float
    design_effect: float
    cluster_size: float | None
    clusters: tuple[int, int] | None
    detectable: tuple[float | None, float | None]  # program risks: lower, higher
    curve: tuple[tuple[float, float], ...]  # power by people in all, or by program risk


def _whole(number: float) -> int:
    return math.ceil(round(number, 9))


def _spare(program_size: float, ratio: float, clustering: Clustering | None) -> float:
    """The people of one cluster a side, which a study of few clusters spends on estimating their spread."""
    if clustering is None:
        return 0.0
    one_a_side = clustering.size / min(ratio, 1)
    return one_a_side if _whole(program_size / one_a_side) < _FEW_CLUSTERS else 0.0


def plan_study(
    *,
    comparison_risk: float,
    program_risk: float | None = None,
    program_size: int | None = None,
    power: float = 0.8,
    ratio: float = 1.0,
    level: float = 0.95,
    dropout: float = 0.0,
    clustering: Clustering | None = None,
) -> Plan:
    """The plan, solved for the program size or risk that is missing, or for the power if both are given."""
    check_number(comparison_risk, "The rate without the program", _NEAR_EDGE, 1 - _NEAR_EDGE, percent=True)
    check_number(program_risk, "The rate with the program", 0, 1, percent=True)
    check_number(program_size, "The number of people in the program", 2, MAX_TOTAL, whole=True)
    check_number(power, "The chance of a clear result", 0.5, 0.999, percent=True)
    check_number(ratio, "Comparison people for each person in the program", 0.01, 100)
    check_number(level, "The confidence level", 0.5, 0.999999, percent=True)
    check_number(dropout, "The share who drop out", 0, 0.9, percent=True)
    if program_risk is not None and abs(program_risk - comparison_risk) < _NEAR_EDGE:
        raise InputError("The two rates are the same. Enter the rate that you hope to see with the program.")
    effect, kept = clustering.design_effect if clustering else 1.0, 1 - dropout
    trial = Trial(comparison_risk=comparison_risk, ratio=ratio, alpha=1 - level, design_effect=effect)

    solved: Literal["size", "power", "difference"]
    lower = higher = None
    size: float
    if program_size is not None:
        size, spare = program_size, _spare(program_size, ratio, clustering)
    elif program_risk is not None:
        size = trial.program_size(program_risk, power) / kept
        spare = _spare(size, ratio, clustering)
        size += spare
    else:
        raise InputError("Give the rate expected with the program, the number of people in it, or both.")
    if size <= spare:
        raise InputError("Each side needs more than one cluster. Enter more people, or smaller clusters.")
    analysed = (size - spare) * kept
    if program_risk is None:
        solved = "difference"
        lower, higher = (trial.detectable_risk(analysed, power, higher=up) for up in (False, True))
        # Out to twice the detectable change, on each side
        first = max(2 * (lower or 0.0) - comparison_risk, 0)
        last = min(2 * (higher or 1.0) - comparison_risk, 1)
        risks = np.linspace(first, last, 2 * _CURVE_POINTS).tolist()
        curve = [(risk, trial.power(risk, analysed)) for risk in risks]
    else:
        solved = "size" if program_size is None else "power"
        power = power if program_size is None else trial.power(program_risk, analysed)
        largest = max(trial.program_size(program_risk, 0.97) / kept + spare, size * 1.2)
        sizes = np.linspace(largest / _CURVE_POINTS, largest, _CURVE_POINTS).tolist()
        curve = [(n * (1 + ratio), trial.power(program_risk, max(n - spare, 0) * kept)) for n in sizes]
    program, comparison = _whole(size), _whole(size * ratio)
    in_one = clustering.size if clustering else None
    return Plan(
        solved=solved,
        comparison_risk=comparison_risk,
        program_risk=program_risk,
        program_size=program,
        comparison_size=comparison,
        program_size_unrounded=size,
        power=power,
        level=level,
        dropout=dropout,
        design_effect=effect,
        cluster_size=in_one,
        clusters=(_whole(program / in_one), _whole(comparison / in_one)) if in_one else None,
        detectable=(lower, higher),
        curve=tuple(curve),
    )


@dataclass(frozen=True)
class StartingPoint:
    comparison_risk: float
    program_risk: float
    level: float
    clustering: Clustering | None


def _clustering(comparison: Comparison) -> Clustering | None:
    if not comparison.kind.has_one_arm_per_group:
        return comparison.clustering
    arms = list(cluster_counts(comparison).map(as_arrays))
    icc, sizes = intracluster_correlation(arms), np.concatenate([totals for _, totals in arms])
    return Clustering(
        icc=float(significant(min(max(icc, _LEAST_ICC), 1))) if math.isfinite(icc) else _ICC_WITHOUT_ESTIMATE,
        size=round(float(sizes.mean())),
        size_cv=min(round(float(sizes.std() / sizes.mean()), 2), 10),
    )


def _difference_to_detect(comparison: Comparison, effect: Effect) -> float:
    """The difference that the study saw, unless that is too small to matter. Never one that it rules out."""
    seen, smallest = effect.difference.value, smallest_difference(comparison, effect)
    if abs(seen) >= smallest / 2 and seen:
        return seen
    sign = math.copysign(1, seen) if seen else comparison.benefit_sign
    furthest = max(sign * end for end in effect.difference.limits or (sign * smallest,))
    return sign * min(smallest or furthest, furthest)


def starting_point(study: Study) -> StartingPoint | None:
    """The planner's first values, or None where the study has no two risks to start from."""
    comparison = Comparison(study, study.assumptions.headline_outcome, study.assumptions.headline_program)
    effect, kind = effect_of(comparison), comparison.kind
    if effect.risks is None or kind.has_person_time or kind.has_baseline or kind.has_periods:
        return None
    usual, difference = float(effect.risks.comparison), _difference_to_detect(comparison, effect)
    unit = min(unit_of(difference, 2), unit_of(min(usual, 1 - usual), 2))
    without, with_program = (float(to_unit(risk, unit)) for risk in (usual, usual + difference))
    if not (0 < without < 1 and 0 <= with_program <= 1 and difference):
        return None
    return StartingPoint(without, with_program, comparison.level, _clustering(comparison))
