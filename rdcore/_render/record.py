"""Results as plain data, in JSON format 1. Keys may be added, but never renamed or removed."""

import math
from dataclasses import asdict
from itertools import zip_longest
from typing import Any

from rdcore._analysis import Results
from rdcore._analysis.details import AtWindow, BreakdownResult, Heterogeneity, LevelResult, Likeness, Places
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
)
from rdcore._report import Document, notices
from rdcore._study import Cells, Count, Group, Payer
from rdcore._study.breakdown import NOT_RECORDED

Record = dict[str, Any]


def finite(value: Any) -> Any:
    """The value without nan, inf or negative zero, which strict JSON lacks."""
    if isinstance(value, dict):
        return {key: finite(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [finite(each) for each in value]
    if isinstance(value, float):
        return float(value) + 0.0 if math.isfinite(value) else None
    return value


def estimate(interval: Interval | None, level: float | None = None, method: str = "") -> Record | None:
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
        **_by_arm(result.counts.map(Count._asdict)),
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


def _by_arm(values: Cells[Any] | None, suffix: str = "") -> Record:
    """A value for each arm, under its name. Those from before the program come as a record of their own."""
    program, comparison, *_ = values or (None, None)
    arms = {f"program{suffix}": program, f"comparison{suffix}": comparison}
    return arms | {"before": _by_arm(values.before)} if values and values.before and not suffix else arms


def _at_level(interval: Interval | None, level: float) -> Record | None:
    """An estimate that gives its level even where it has no limits."""
    return interval._asdict() | {"level": level} if interval else None


def _heterogeneity(spread: Heterogeneity | None) -> Record | None:
    return {"q": spread.q, "p_value": spread.p_value, "i2": spread.i2} if spread else None


def _level(result: LevelResult, level: float) -> Record:
    return {
        "name": "Other groups" if result.members else result.name or NOT_RECORDED,
        **({"members": result.members} if result.members else {}),
        **_by_arm(result.counts.map(Count._asdict)),
        **_by_arm(result.risks, "_risk"),
        "risk_difference": _at_level(result.difference, level),
        "stands_out": result.stands_out,
        **({"partial": True} if result.is_partial else {}),
    }


def _breakdown(result: BreakdownResult, level: float) -> Record:
    return {
        "column": result.column,
        "basis": result.basis,
        "heterogeneity": _heterogeneity(result.heterogeneity),
        "levels": [_level(each, level) for each in result.levels],
    }


def _balance(likeness: Likeness) -> list[Record]:
    return [
        {"column": row.column, "level": row.level, **_by_arm(row.values), "gap": row.gap}
        for row in likeness.balance
        if likeness.adjustment is None or row.column in likeness.allowed_for
    ]


def _window(window: AtWindow, level: float) -> Record:
    return {
        "window": window.name,
        "days": window.days,
        **_by_arm(window.risks, "_risk"),
        "risk_difference": _at_level(window.difference, level),
        "followed": _by_arm(window.followed),
    }


def _series(finding: Finding, places: Places, level: float) -> Record:
    trend, lines = places.trend, []
    for each in places.lines:
        started = None if each.start is None else trend.periods[each.start]
        lines.append({"name": each.name, "started": started, "risks": each.recorded})
    periods = zip_longest(trend.periods, trend.recorded, trend.expected)
    since = ((step, _at_level(Interval(*gap), level)) for step, gap in trend.since)
    is_claimed = trend.so_far and finding.is_fair and finding.wanted is not None
    gain = Interval(*trend.so_far).scaled(1 if finding.wanted else -1) if is_claimed else None
    return {
        "drift": _at_level(Interval(*trend.drift), level) if trend.drift else None,
        "periods": [{"period": name, **_by_arm(Cells.of(risks), "_risk")} for name, *risks in periods],
        "since_start": [{"periods": step, "risk_difference": gap} for step, gap in since],
        "places": lines,
        "left_out": {"places": places.began_too_early, "periods": places.all_had_begun},
        "cases_prevented": estimate(gain),
    }


def _adjusted_groups(finding: Finding, level: float) -> list[Record]:
    """The groups of an adjusted result, which are worked out as a breakdown is."""
    found = (each for breakdown in finding.breakdowns if breakdown.of_groups for each in breakdown.levels)
    unknown = dict.fromkeys(("weight", "population", "cases_prevented"))
    return [_level(each, level) | unknown for each in found] if finding.likeness.adjustment else []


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
    ratio, wald, chances, nnt = statistics.risk_ratio, statistics.wald, statistics.chances, statistics.nnt
    people, adjusted = estimate(finding.per_person, level), finding.likeness.adjustment
    raw = adjusted and _at_level(adjusted.raw, level)
    difference = finding.difference if finding.has_estimate else None
    outcome = wording.outcome_words[finding.outcome].name or finding.label
    has_direction = finding.wanted is not None
    return {
        "outcome": outcome + " or death" * results.recipe.counts_deaths(finding.label),
        "program_name": wording.arm_names.programs[finding.program],
        "kind": finding.kind.name,
        "wanted": finding.wanted,
        **_by_arm(_counts(finding)),
        **_by_arm(finding.risks and finding.risks.map(float), "_risk"),
        "risk_difference": estimate(difference, level, finding.method),
        "per_person": people and {"risk_difference": people, "disagrees": bool(finding.other_view)},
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
        "number_needed": nnt
        and asdict(nnt) | dict.fromkeys(() if has_direction else ("benefit", "at_best", "at_worst")),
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
        "heterogeneity": _heterogeneity(by_group.heterogeneity),
        "pooling": by_group.pooling and _pooling(finding, by_group.pooling, level),
        "groups": [_group(each, level) for each in by_group.rows] or _adjusted_groups(finding, level),
        "adjustment": adjusted and {"columns": adjusted.columns, "raw": raw, "matched": adjusted.matched},
        "over_time": finding.over_time and [_window(each, level) for each in finding.over_time.windows],
        "series": finding.places and _series(finding, finding.places, level),
        "balance": _balance(finding.likeness),
        "breakdowns": [_breakdown(each, level) for each in finding.breakdowns if not each.is_unasked],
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
