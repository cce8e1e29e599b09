"""Results as plain data, in JSON format 1. Keys may be added, but never renamed or removed."""

import math
from dataclasses import asdict
from typing import Any

from rdcore._report import notices
from rdcore._report.parts import Report
from rdcore._results import Finding, GroupResult, Money, Partial, Pooling, Projection, Ranged, Results
from rdcore._study import Count, Group, Study

Record = dict[str, Any]


def _finite(value: Any) -> Any:
    """Strict JSON has no nan, inf or negative zero."""
    if isinstance(value, dict):
        return {key: _finite(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(each) for each in value]
    if isinstance(value, float):
        return float(value) + 0.0 if math.isfinite(value) else None
    return value


def _estimate(ranged: Ranged | None, level: float | None = None, method: str | None = None) -> Record | None:
    if ranged is None:
        return None
    low, high = ranged.limits or (None, None)
    about = {"level": level, "method": method} if ranged.limits else {}
    return {"value": ranged.value, "low": low, "high": high} | {
        key: each for key, each in about.items() if each
    }


def _partial(estimate: Partial | None) -> Record | None:
    if estimate is None:
        return None
    return {
        key: each
        for key, each in asdict(estimate).items()
        if each is not None or key not in ("level", "method")
    }


def _arms(counts: tuple[Count, ...], *, sizes_known: bool = True) -> Record:
    arms = [
        {"events": events, "total": total} if sizes_known else {"events": None, "total": None}
        for events, total in counts
    ]
    before = {"before": {"program": arms[2], "comparison": arms[3]}} if arms[2:] else {}
    return {"program": arms[0], "comparison": arms[1]} | before


def _name(group: Group) -> str:
    return "Other groups" if group.members else group.name


def _money(money: Money) -> Record:
    return {
        "cost": money.cost,
        "avoided_cost": _estimate(money.avoided),
        "net": _estimate(money.net),
        "cost_per_case": _partial(money.cost_per_case),
        "return_per_unit": _estimate(money.return_per_unit),
        "break_even": money.break_even,
    }


def _projection(projection: Projection) -> Record:
    return {
        "eligible": projection.eligible,
        "uptake": projection.uptake,
        "served": projection.served,
        "cases_prevented": _estimate(projection.cases),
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
        "cases_prevented": _estimate(result.cases),
    }


def _pooling(pooling: Pooling, level: float) -> Record:
    standard = pooling.standardized
    return {
        "raw_difference": float(pooling.raw.difference),
        "reversal": pooling.reversal,
        "intervals": {method: _estimate(each, level) for method, each in pooling.intervals.items()},
        "q_inverse_variance": pooling.q_inverse_variance,
        "tau2": pooling.tau2,
        "standardized": standard
        and {
            "risk_difference": _estimate(standard.difference, level, "weighted-score"),
            "population": standard.population,
            "cases_prevented": _estimate(standard.cases),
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


def _relative_reduction(ratio: Partial) -> Record:
    value, low, high = (None if each is None else 1 - each for each in (ratio.value, ratio.high, ratio.low))
    return {"value": value, "low": low, "high": high}


def _finding(study: Study, finding: Finding, headline: str, names: tuple[str, str]) -> Record:
    outcome, level, chances = study.outcomes[finding.outcome], study.level, finding.chances
    heterogeneity, district, textbook = finding.heterogeneity, finding.district, finding.textbook
    return {
        "outcome": names[0],
        "program_name": names[1],
        "kind": outcome.kind,
        "wanted": bool(outcome.wanted),
        **_arms(finding.counts, sizes_known=outcome.kind != "known_risks"),
        "program_risk": float(finding.rates.program),
        "comparison_risk": float(finding.rates.comparison),
        "risk_difference": _estimate(finding.difference, level, finding.method),
        "standard_error": textbook and textbook.error,
        "degrees_of_freedom": textbook and textbook.df,
        "p_value": finding.p_value,
        "risk_ratio": _partial(finding.risk_ratio),
        "relative_risk_reduction": _relative_reduction(finding.risk_ratio),
        "odds_ratio": _partial(finding.odds_ratio),
        "verdict": finding.verdict,
        "headline": headline,
        "smallest_difference": finding.smallest_difference,
        "number_needed": finding.number_needed and asdict(finding.number_needed),
        "served": finding.projection and finding.projection.served,
        "cases_prevented": finding.projection and _estimate(finding.projection.cases),
        "money": _money(finding.money),
        "roll_outs": [_projection(each) for each in finding.roll_outs],
        "district": district
        and _projection(district)
        | {
            "name": study.district and study.district.name,
            "expected": district.expected,
            "by_ratio": district.by_ratio,
        },
        "population_impact": finding.impact and asdict(finding.impact),
        "chances": chances and asdict(chances) | {"credible": _estimate(chances.credible, level)},
        "e_value": finding.e_value and {"value": finding.e_value[0], "limit": finding.e_value[1]},
        "cautions": finding.cautions,
        "heterogeneity": heterogeneity
        and {"q": heterogeneity.q, "p_value": heterogeneity.p_value, "i2": heterogeneity.i2},
        "pooling": finding.pooling and _pooling(finding.pooling, level),
        "groups": [_group(each, level) for each in finding.groups],
    }


def record(results: Results, report: Report) -> Record:
    study = results.study
    findings = zip(results.findings, report.headlines, report.finding_names, strict=True)
    data: Record = _finite(
        {
            "format": 1,
            "notices": notices(results),
            "design": study.design,
            "design_effect": study.clustering and study.clustering.design_effect,
            "privacy": results.privacy,
            "currency": study.scale.currency,
            "headline_finding": next(
                at for at, each in enumerate(results.findings) if each is results.headline
            ),
            "findings": [_finding(study, *each) for each in findings],
        }
    )
    return data
