"""Answers computed at 50 digits and checked against R. The tolerances are those stated with them."""

import math

import pytest

import rdcore
from rdcore._analysis import plan_study
from rdcore._study import Clustering
from tests.files import reference_rows
from tests.helpers import finding, grouped, typed

ARMS = ("program", "comparison")


def each_row(name, key="id"):
    return pytest.mark.parametrize("row", reference_rows(name), ids=lambda row: row[key])


def counts(row, middle="", total="total"):
    return [f"{row[f'{arm}_{middle}events']}/{row[f'{arm}_{middle}{total}']}" for arm in ARMS]


def check(row, found, *, absolute=None, relative=1e-6):
    """Empty and infinite answers must come out as None."""
    for column, value in found.items():
        expected = float(row[column] or "nan")
        if not math.isfinite(expected):
            assert value is None, column
        elif absolute:
            assert value == pytest.approx(expected, rel=0, abs=absolute), column
        else:
            assert value == pytest.approx(expected, rel=relative, abs=0 if expected else 1e-12), column


def ends(estimate, value, low, high):
    estimate = estimate or {}
    return {name: estimate.get(key) for name, key in ((value, "value"), (low, "low"), (high, "high")) if name}


@each_row("two_by_two.csv")
def test_one_table(row):
    numbers = [int(row[f"{arm}_{count}"]) for arm in ARMS for count in ("events", "total")]
    for method, prefix in {
        "score": "mn",
        "wald": "wald",
        "newcombe": "newcombe",
        "agresti-caffo": "ac",
    }.items():
        found = rdcore.risk_difference(*numbers, level=float(row["level"]), method=method)
        check(row, ends(vars(found), "rd", f"{prefix}_lo", f"{prefix}_hi"), absolute=1e-8)
    found = finding(typed(*counts(row), level=row["level"]))
    width = float(row["mn_hi"]) - float(row["mn_lo"])
    check(row, ends(found["risk_difference"], "rd", "mn_lo", "mn_hi"), absolute=min(1e-8, width / 1000))
    check(row, {"se_wald": found["standard_error"]}, absolute=1e-8)
    ratios = ends(found["risk_ratio"], "rr", "rr_lo", "rr_hi") | ends(
        found["odds_ratio"], "or", "or_lo", "or_hi"
    )
    check(row, ratios | {"p_score": found["p_value"]})


@each_row("stratified_expected.csv", "dataset")
def test_groups(row):
    inputs = [each for each in reference_rows("stratified_inputs.csv") if each["dataset"] == row["dataset"]]
    rows = {
        each["group"]: [int(each[f"{arm}_{n}"]) for arm in ARMS for n in ("events", "total")]
        for each in inputs
    }
    populations = {each["group"]: int(each["population"]) for each in inputs if each["population"]}
    found = finding(grouped(rows, populations=populations))
    check(row, ends(found["risk_difference"], "rd", "lo", "hi"), absolute=1e-8)
    check(row, ends(found["risk_ratio"], "rr_mh", "rr_lo", "rr_hi") | {"p": found["p_value"]})
    assert max(len(found["groups"]), 1) == int(row["groups_used"])
    assert ("weighted" in found["risk_difference"]["method"]) == (row["method"] == "ws")
    if row["groups_used"] == "1":
        assert found["heterogeneity"] is None
        return
    pooling, intervals = found["pooling"], found["pooling"]["intervals"]
    standard = pooling["standardized"] or {}
    for name, prefix in {"stratified-score": "mn", "weighted-score": "ws", "sato": "sato"}.items():
        check(row, ends(intervals[name], "rd", f"{prefix}_lo", f"{prefix}_hi"), absolute=1e-8)
    check(row, ends(standard.get("risk_difference"), "std_rd", "std_lo", "std_hi"), absolute=1e-8)
    check(row, {"crude_rd": pooling["raw_difference"]}, absolute=1e-8)
    check(row, dict(zip(("q", "q_p", "i2"), found["heterogeneity"].values(), strict=True)))
    check(row, {"q_iv": pooling["q_inverse_variance"], "population_used": standard.get("population")})
    check(row, {"tau2": pooling["tau2"]}, relative=1e-4)
    check(row, ends(intervals.get("random-effects"), "re_rd", "re_lo", "re_hi"), absolute=1e-6)
    check(row, ends(intervals.get("prediction"), "", "pi_lo", "pi_hi"), absolute=1e-6)


@each_row("stratified_expected.csv", "dataset")
def test_both_score_tests_whichever_is_the_headline(row):
    import numpy as np

    from rdcore._stats.numeric import two_sided_p
    from rdcore._stats.ratios import risk_ratio
    from rdcore._stats.strata import Strata

    inputs = [each for each in reference_rows("stratified_inputs.csv") if each["dataset"] == row["dataset"]]
    table = np.array(
        [[float(each[f"{arm}_{n}"]) for arm in ARMS for n in ("events", "total")] for each in inputs]
    )
    table = table[(table[:, 1] > 0) & (table[:, 3] > 0)].T
    strata = Strata(events=table[0::2], totals=table[1::2])
    _, low, high = risk_ratio(strata, 0.95, common=True)
    found = {
        "p_cmh": two_sided_p(strata.common_z(np.zeros(1))[0]),
        "p_ws": two_sided_p(strata.weighted(strata.weights).z_at(0.0)[0]),
        "rr_mn_lo": low,
        "rr_mn_hi": high if math.isfinite(high) else None,
    }
    check(row, found)


@each_row("impact.csv")
def test_impact(row):
    options = {name: row[name] for name in ("level", "uptake", "cost_per_person")}
    found = finding(
        typed(*counts(row), population=row["eligible"], whole_population=row["population"], **options)
    )
    needed, impact, e_value = found["number_needed"], found["population_impact"], found["e_value"] or {}
    assert row["nnt_kind"] == ("none" if needed is None else "benefit" if needed["benefit"] else "harm")
    if needed:
        assert needed["value"] == int(row["nnt_ceiling"])
        assert needed["through_infinity"] == (row["through_infinity"] == "true")
        check(
            row, {"nnt": needed["unrounded"], "nnt_at_lo": needed["at_best"], "nnt_at_hi": needed["at_worst"]}
        )
    else:  # the contract has no number needed here, so its limits come from the difference's
        limits = found["risk_difference"]
        check(row, {"nnt_at_lo": -1 / limits["low"], "nnt_at_hi": -1 / limits["high"]})
    check(row, ends(found["risk_difference"], "rd", "mn_lo", "mn_hi"), absolute=1e-8)
    check(row, ends(found["relative_risk_reduction"], "rrr", "rrr_lo", "rrr_hi"))
    check(row, ends(found["cases_prevented"], "cases_prevented", "cases_lo", "cases_hi"))
    check(row, ends(found["money"]["cost_per_case"], "cost_per_case", "cost_lo", "cost_hi"))
    columns = ("af_exposed", "af_population", "pf_exposed", "pf_population", "din", "pin", "pin_er")
    check(row, dict(zip(columns, impact.values(), strict=True)))
    check(row, {"e_value": e_value.get("value"), "e_value_ci": e_value.get("limit")})


@each_row("bayes.csv")
def test_posterior(row):
    study = typed(*counts(row), level=row["level"], smallest_difference=row["threshold"], design="randomized")
    chances = finding(study)["chances"]
    found = {"p_rd_below_0": chances["helps"], "p_rd_below_minus_threshold": chances["beats_threshold"]}
    check(
        row,
        found | {"mean": chances["mean"]} | ends(chances["credible"], "median", "cri_lo", "cri_hi"),
        absolute=1e-6,
    )


@each_row("rates.csv")
def test_rates(row):
    arms, options = counts(row, total="time"), {"person_time": True, "level": row["level"]}
    found = finding(typed(*arms, **options))
    check(row, ends(found["risk_difference"], "rate_diff", "lo", "hi"), relative=1e-9)
    check(
        row, ends(found["risk_ratio"], "rate_ratio", "ratio_lo", "ratio_hi") | {"p_score": found["p_value"]}
    )
    wald = finding(typed(*arms, method="wald", **options))
    check(row, ends(wald["risk_difference"], "", "wald_lo", "wald_hi"), absolute=1e-8)


@each_row("before_after.csv")
def test_before_and_after(row):
    after, options = counts(row, "after_"), {"before": counts(row, "before_"), "level": row["level"]}
    found, wald = finding(typed(*after, **options)), finding(typed(*after, method="wald", **options))
    check(
        row,
        ends(found["risk_difference"], "did", "lo", "hi") | {"se_wald": found["standard_error"]},
        absolute=1e-8,
    )
    check(row, ends(wald["risk_difference"], "", "wald_lo", "wald_hi"), absolute=1e-8)
    check(row, {"p": found["p_value"]})


@each_row("clustered.csv")
def test_clusters(row):
    if row["kind"] == "design_effect":
        sizes = {
            "icc": row["icc"],
            "cluster_size": row["mean_cluster_size"],
            "cluster_size_cv": row["size_cv"],
        }
        study = typed(*counts(row), level=row["level"], **sizes)
    else:
        rows = {}
        for arm in ARMS:
            for number, cluster in enumerate(row[f"{arm}_clusters"].split(";")):
                pair = [int(each) for each in cluster.split("/")]
                rows[f"{arm} {number}"] = [*pair, 0, 0] if arm == "program" else [0, 0, *pair]
        study = grouped(rows, kind="clusters", level=row["level"])
    data = rdcore.to_dict(rdcore.analyze(study))
    found = data["findings"][0]
    check(row, ends(found["risk_difference"], "rd", "lo", "hi"), absolute=1e-8)
    check(
        row,
        {"p": found["p_value"], "df": found["degrees_of_freedom"], "design_effect": data["design_effect"]},
    )


@each_row("planning.csv")
def test_planning(row):
    effect, goal = float(row["design_effect"]), row["solve_for"]
    plan = plan_study(
        comparison_risk=float(row["comparison_risk"]),
        program_risk=None if goal.startswith("detectable") else float(row["program_risk"]),
        program_size=None if goal == "sample_size" else int(row["program_n"]),
        power=0.8 if goal == "power" else float(row["power"]),
        ratio=float(row["ratio"]),
        level=1 - float(row["alpha"]),
        clustering=Clustering(icc=effect - 1, size=2)
        if effect < 2
        else Clustering(icc=(effect - 1) / 10, size=11),
    )
    assert (plan.program_size, plan.comparison_size) == (int(row["program_n"]), int(row["comparison_n"]))
    if goal.startswith("detectable"):
        check(row, {"program_risk": plan.detectable[goal == "detectable_increase"]}, absolute=1e-8)
    else:
        check(
            row,
            {"power": plan.power} if goal == "power" else {"program_n_exact": plan.program_size_unrounded},
        )
