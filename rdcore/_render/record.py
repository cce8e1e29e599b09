"""Results as plain data, in JSON format 1. Keys may be added, but never renamed or removed."""

import math
from dataclasses import asdict
from typing import Any

from rdcore._analysis.results import (
    AtScale,
    Budget,
    Finding,
    GroupResult,
    Interval,
    Line,
    Money,
    Pooling,
    Projection,
    Results,
)
from rdcore._render.details import Record, adjusted_groups, details, heterogeneity
from rdcore._report import Document, notices
from rdcore._study import Cells, Count, Group, Payer


def finite(value: Any) -> Any:
    """The value without nan, inf or negative zero, which strict JSON lacks."""
    if isinstance(value, dict):
        return {key: finite(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [finite(each) for each in value]
    if isinstance(value, float):
        return float(value) + 0.0 if math.isfinite(value) else None
    return value


def estimate(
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


def _without(found: Record, key: str) -> Record:
    return {name: value for name, value in found.items() if name != key}


def _counts(finding: Finding) -> Cells[Record]:
    if finding.counts:
        return finding.counts.map(Count._asdict)
    if finding.places and finding.places.served and finding.has_estimate:
        return Cells(finding.places.served._asdict(), {"events": None, "total": None})
    sizes: Cells[float | None] = finding.sizes or Cells(None, None)
    return sizes.map(lambda total: {"events": None, "total": total})


def _arms(counts: Cells[Record]) -> Record:
    arms = {"program": counts.program, "comparison": counts.comparison}
    return arms | {"before": _arms(counts.before)} if counts.before else arms


def _name(group: Group) -> str:
    return "Other groups" if group.members else group.name


def _amounts(money: Money) -> Record:
    return {
        "cost": money.cost,
        "avoided_cost": estimate(money.avoided),
        "net": estimate(money.net),
        "cost_per_case": estimate(money.cost_per_case),
        "return_per_unit": estimate(money.return_per_unit),
        "break_even": money.break_even,
        "break_even_cost_per_case": estimate(money.break_even_price),
    }


def _money(priced: Projection | AtScale) -> Record:
    return _amounts(priced.present_value) | {"undiscounted": _amounts(priced.money)}


def _cases(projection: Projection | None) -> Record | None:
    return None if projection is None or projection.refusal else estimate(projection.gain)


def _projection(projection: Projection) -> Record:
    return {
        "eligible": projection.eligible,
        "uptake": projection.uptake,
        "served": projection.served,
        "cases_prevented": _cases(projection),
        "money": _money(projection),
    }


def _line_money(line: Line) -> Record:
    return {"cost": line.cost, "avoided_cost": estimate(line.avoided), "net": estimate(line.net)}


def _line(line: Line, payers: tuple[Payer, ...]) -> Record:
    return {
        "served": line.served,
        "cases_prevented": estimate(line.gain),
        **_line_money(line),
        "payers": [{"name": each.name, **_line_money(line.borne_by(each))} for each in payers],
    }


def _budget(results: Results, budget: Budget | None) -> Record | None:
    if budget is None:
        return None
    payers, years = results.scenario.payers, enumerate(budget.years, budget.first_year)
    return {
        "years": [{"year": year, **_line(line, payers)} for year, line in years],
        "total": _line(budget.total, payers),
        "avoided_later": estimate(budget.later.avoided),
    }


def _group(result: GroupResult, level: float) -> Record:
    return {
        "name": _name(result.group),
        **({"members": result.group.members} if result.group.members else {}),
        **_arms(result.counts.map(Count._asdict)),
        "risk_difference": estimate(result.difference, level),
        "weight": result.weight if result.difference else None,
        "population": result.group.population,
        "cases_prevented": _cases(result.share),
    }


def _pooling(finding: Finding, pooling: Pooling, level: float) -> Record:
    standard = pooling.standardized
    return {
        "raw_difference": float(pooling.raw_difference),
        "reversal": finding.by_group.reversal,
        "intervals": {method: estimate(each, level) for method, each in pooling.intervals.items()},
        "q_inverse_variance": pooling.q_inverse_variance,
        "tau2": pooling.tau2,
        "standardized": standard
        and {
            "risk_difference": estimate(standard.difference, level, "weighted-score"),
            "population": standard.population,
            "cases_prevented": estimate(standard.gain),
            "disagrees": standard.disagrees,
            "unreliable": standard.unreliable,
        },
        "leave_one_out": {
            "groups_tried": pooling.groups_tried,
            "changes_verdict": [
                {"name": _name(group), "verdict": None if finding.wanted is None else verdict}
                for group, verdict in pooling.pivotal
            ],
        },
    }


def _district(results: Results, district: Projection) -> Record:
    given = results.scenario.district
    assert given is not None
    return _projection(district) | {
        "name": given.name,
        "by_reader": given.by_reader,
        "expected": district.expected,
        "by_ratio": district.basis in ("risk_ratio", "odds_ratio", "hazard_ratio"),
        "basis": district.basis,
        "refusal": district.refusal,
    }


def _number_needed(finding: Finding) -> Record | None:
    if (nnt := finding.statistics.nnt) is None:
        return None
    signed = ("benefit", "at_best", "at_worst")
    return asdict(nnt) | (dict.fromkeys(signed) if finding.wanted is None else {})


def _evidence(finding: Finding) -> Record | None:
    if finding.fairness is None:
        return None
    checks = finding.fairness.checks.items()
    return {
        "grade": finding.fairness.grade,
        "checks": [{"id": name, "status": each.status, "columns": each.columns} for name, each in checks],
    }


def _finding(results: Results, finding: Finding, headline: str) -> Record:
    wording, level, took_part = results.wording, results.assumptions.level, results.assumptions.took_part
    statistics, at_scale, by_group = finding.statistics, finding.at_scale, finding.by_group
    ratio = statistics.risk_ratio
    wald = statistics.wald
    chances = statistics.chances
    people = finding.per_person
    outcome = wording.outcome_words[finding.outcome].name or finding.label
    has_direction = finding.wanted is not None
    return {
        "outcome": outcome + " or death" * results.recipe.counts_deaths(finding.label),
        "program_name": wording.arm_names.programs[finding.program],
        "kind": finding.kind.name,
        "wanted": finding.wanted,
        **_arms(_counts(finding)),
        "program_risk": finding.risks and float(finding.risks.program),
        "comparison_risk": finding.risks and float(finding.risks.comparison),
        "risk_difference": estimate(finding.difference, level, finding.method)
        if finding.has_estimate
        else None,
        "per_person": people
        and {"risk_difference": estimate(people.difference, level), "disagrees": people.disagrees},
        "standard_error": wald and wald.standard_error,
        "degrees_of_freedom": wald and wald.df,
        "p_value": statistics.p_value,
        "risk_ratio": estimate(ratio, level, statistics.risk_ratio_method),
        "relative_risk_reduction": {"value": 1 - ratio.value, "low": 1 - ratio.high, "high": 1 - ratio.low},
        "odds_ratio": estimate(statistics.odds_ratio, level, statistics.odds_ratio_method),
        "published": finding.published and _without(asdict(finding.published), "label"),
        "took_part": took_part and _without(asdict(took_part), "sets_uptake"),
        "per_participant": estimate(finding.per_participant, level),
        "verdict": finding.verdict if has_direction and finding.is_fair else None,
        "evidence": _evidence(finding),
        "headline": headline,
        "smallest_difference": finding.smallest_difference,
        "number_needed": _number_needed(finding),
        "served": at_scale.projection and at_scale.projection.served,
        "cases_prevented": _cases(at_scale.projection),
        "money": _money(at_scale),
        "budget": _budget(results, at_scale.budget),
        "options": [
            {"name": each.option.name, "spend": each.option.spend, "budget": _budget(results, each.budget)}
            for each in at_scale.options
        ],
        "roll_outs": [_projection(each) for each in at_scale.roll_outs],
        "district": at_scale.district and _district(results, at_scale.district),
        "population_impact": statistics.impact and _without(asdict(statistics.impact), "share_exposed"),
        "chances": chances and asdict(chances) | {"credible": estimate(chances.credible, level)},
        "e_value": statistics.e_value and asdict(statistics.e_value),
        "cautions": finding.cautions,
        "heterogeneity": heterogeneity(by_group.heterogeneity),
        "pooling": by_group.pooling and _pooling(finding, by_group.pooling, level),
        "groups": [_group(each, level) for each in by_group.rows] or adjusted_groups(finding, level),
        **details(finding, level),
    }


def record(results: Results, document: Document) -> Record:
    """The results as plain data. This is the manager's own view: it takes no Release, and stays whole."""
    clustering = results.assumptions.clustering
    findings = zip(results.findings, document.headlines, strict=True)
    data = {
        "format": 1,
        "notices": notices(results),
        "design": results.assumptions.design,
        "design_effect": clustering and clustering.design_effect,
        "privacy": results.privacy,
        "currency": results.scenario.currency,
        "headline_finding": results.findings.index(results.headline),
        "findings": [_finding(results, finding, headline) for finding, headline in findings],
    }
    return {key: finite(value) for key, value in data.items()}
