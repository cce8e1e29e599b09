"""Results as plain data, in JSON format 1. Keys may be added, but never renamed or removed."""

import math
from dataclasses import asdict
from typing import Any

from rdcore._analysis.results import Finding, GroupResult, Interval, Money, Pooling, Projection, Results
from rdcore._report import Document, notices
from rdcore._study import Cells, Count, Group

Record = dict[str, Any]


def _finite(value: Any) -> Any:
    """The value without nan, inf or negative zero, which strict JSON lacks."""
    if isinstance(value, dict):
        return {key: _finite(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(each) for each in value]
    if isinstance(value, float):
        return float(value) + 0.0 if math.isfinite(value) else None
    return value


def _estimate(
    interval: Interval | None, level: float | None = None, method: str | None = None
) -> Record | None:
    if interval is None:
        return None
    found: Record = interval._asdict()
    if level and any(map(math.isfinite, interval.limits or ())):
        found["level"] = level
        if method:
            found["method"] = method
    return found


def _arms(counts: Cells[Count] | None) -> Record:
    if counts is None:
        return {arm: {"events": None, "total": None} for arm in ("program", "comparison")}
    arms = {"program": counts.program._asdict(), "comparison": counts.comparison._asdict()}
    return arms | {"before": _arms(counts.before)} if counts.before else arms


def _name(group: Group) -> str:
    return "Other groups" if group.members else group.name


def _money(money: Money) -> Record:
    return {
        "cost": money.cost,
        "avoided_cost": _estimate(money.avoided),
        "net": _estimate(money.net),
        "cost_per_case": _estimate(money.cost_per_case),
        "return_per_unit": _estimate(money.return_per_unit),
        "break_even": money.break_even,
    }


def _projection(projection: Projection) -> Record:
    return {
        "eligible": projection.eligible,
        "uptake": projection.uptake,
        "served": projection.served,
        "cases_prevented": _estimate(projection.gain),
        "money": _money(projection.money),
    }


def _group(result: GroupResult, level: float) -> Record:
    return {
        "name": _name(result.group),
        **({"members": result.group.members} if result.group.members else {}),
        **_arms(result.counts),
        "risk_difference": _estimate(result.difference, level),
        "weight": result.weight if result.difference else None,
        "population": result.group.population,
        "cases_prevented": result.share and _estimate(result.share.gain),
    }


def _pooling(pooling: Pooling, level: float) -> Record:
    standard = pooling.standardized
    return {
        "raw_difference": float(pooling.raw_difference),
        "reversal": pooling.reversal,
        "intervals": {method: _estimate(each, level) for method, each in pooling.intervals.items()},
        "q_inverse_variance": pooling.q_inverse_variance,
        "tau2": pooling.tau2,
        "standardized": standard
        and {
            "risk_difference": _estimate(standard.difference, level, "weighted-score"),
            "population": standard.population,
            "cases_prevented": _estimate(standard.gain),
            "disagrees": standard.disagrees,
            "unreliable": standard.unreliable,
        },
        "leave_one_out": {
            "groups_tried": pooling.groups_tried,
            "changes_verdict": [
                {"name": _name(group), "verdict": verdict} for group, verdict in pooling.pivotal
            ],
        },
    }


def _difference(finding: Finding, level: float) -> Record:
    ratio, wald = finding.risk_ratio, finding.wald
    return {
        "program_risk": float(finding.risks.program),
        "comparison_risk": float(finding.risks.comparison),
        "risk_difference": _estimate(finding.difference, level, finding.method),
        "standard_error": wald and wald.standard_error,
        "degrees_of_freedom": wald and wald.df,
        "p_value": finding.p_value,
        "risk_ratio": _estimate(ratio, level, finding.risk_ratio_method),
        "relative_risk_reduction": {"value": 1 - ratio.value, "low": 1 - ratio.high, "high": 1 - ratio.low},
        "odds_ratio": _estimate(finding.odds_ratio, level, finding.odds_ratio_method),
    }


def _district(results: Results, district: Projection) -> Record:
    name = results.scenario.district and results.scenario.district.name
    return _projection(district) | {
        "name": name,
        "expected": district.expected,
        "by_ratio": district.by_ratio,
    }


def _projections(results: Results, finding: Finding) -> Record:
    return {
        "number_needed": finding.nnt and asdict(finding.nnt),
        "served": finding.projection and finding.projection.served,
        "cases_prevented": finding.projection and _estimate(finding.projection.gain),
        "money": _money(finding.money),
        "roll_outs": [_projection(each) for each in finding.roll_outs],
        "district": finding.district and _district(results, finding.district),
        "population_impact": finding.impact and asdict(finding.impact),
    }


def _checks(finding: Finding, level: float) -> Record:
    chances, spread = finding.chances, finding.heterogeneity
    return {
        "chances": chances and asdict(chances) | {"credible": _estimate(chances.credible, level)},
        "e_value": finding.e_value and asdict(finding.e_value),
        "cautions": finding.cautions,
        "heterogeneity": spread and {"q": spread.q, "p_value": spread.p_value, "i2": spread.i2},
        "pooling": finding.pooling and _pooling(finding.pooling, level),
        "groups": [_group(each, level) for each in finding.groups],
    }


def _finding(results: Results, finding: Finding, headline: str) -> Record:
    wording, level = results.wording, results.assumptions.level
    return {
        "outcome": wording.outcome_words[finding.outcome].name or finding.label,
        "program_name": wording.arm_names.programs[finding.program],
        "kind": finding.kind.name,
        "wanted": bool(results.assumptions.goals[finding.outcome].wanted),
        **_arms(finding.counts),
        **_difference(finding, level),
        "verdict": finding.verdict,
        "headline": headline,
        "smallest_difference": finding.smallest_difference,
        **_projections(results, finding),
        **_checks(finding, level),
    }


def record(results: Results, document: Document) -> Record:
    """The results as plain data. This is the manager's own view: it takes no Release, and stays whole."""
    clustering = results.assumptions.clustering
    findings = zip(results.findings, document.headlines, strict=True)
    data: Record = _finite(
        {
            "format": 1,
            "notices": notices(results),
            "design": results.assumptions.design,
            "design_effect": clustering and clustering.design_effect,
            "privacy": results.privacy,
            "currency": results.scenario.currency,
            "headline_finding": results.findings.index(results.headline),
            "findings": [_finding(results, finding, headline) for finding, headline in findings],
        }
    )
    return data
