"""Checks that need no outside files: published values, definitions and other libraries."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

import rdcore
from rdcore._stats.two_by_two import cubic_variance
from tests.helpers import finding, grouped, typed

Z = stats.norm.ppf(0.975)
TABLES = {"a": (12, 80, 22, 75), "b": (5, 40, 9, 61), "c": (30, 120, 41, 110)}


@pytest.mark.parametrize(
    ("counts", "method", "limits"),
    [  # Newcombe (1998), Table II, as R's DescTools gives them
        ((56, 70, 48, 80), "wald", (0.0575, 0.3425)),
        ((56, 70, 48, 80), "score", (0.0528, 0.3382)),
        ((56, 70, 48, 80), "newcombe", (0.0524, 0.3339)),
        ((9, 10, 3, 10), "score", (0.1700, 0.8406)),
        ((0, 10, 0, 20), "score", (-0.1658, 0.2844)),
        ((10, 10, 0, 20), "score", (0.7156, 1.0)),
    ],
)
def test_published_limits(counts, method, limits):
    found = rdcore.risk_difference(*counts, method=method)
    assert (found.low, found.high) == pytest.approx(limits, abs=5e-5)


def fitted_variance(x1, n1, x2, n2, d):
    def cost(p):
        return -stats.binom.logpmf(x1, n1, p + d) - stats.binom.logpmf(x2, n2, p)

    p = optimize.minimize_scalar(cost, bounds=(max(0, -d), min(1, 1 - d)), options={"xatol": 1e-12}).x
    return ((p + d) * (1 - p - d) / n1 + p * (1 - p) / n2) * (n1 + n2) / (n1 + n2 - 1)


@pytest.mark.parametrize("tables", [TABLES, {"a": (0, 6, 7, 7), "b": (1, 8, 9, 9)}], ids=["usual", "near -1"])
def test_the_pooled_interval_meets_its_definition(tables):
    found = finding(grouped(tables))["risk_difference"]
    weights = np.array([n1 * n2 / (n1 + n2) for _, n1, _, n2 in tables.values()])
    weights /= weights.sum()
    assert found["value"] == pytest.approx(
        weights @ [x1 / n1 - x2 / n2 for x1, n1, x2, n2 in tables.values()]
    )
    for limit in (found["low"], found["high"]):
        variance = weights**2 @ [fitted_variance(*table, limit) for table in tables.values()]
        assert abs(found["value"] - limit) / math.sqrt(variance) == pytest.approx(Z, rel=1e-6)


def test_pooled_ratios_agree_with_statsmodels():
    from statsmodels.stats.contingency_tables import StratifiedTable

    other = StratifiedTable([[[x1, n1 - x1], [x2, n2 - x2]] for x1, n1, x2, n2 in TABLES.values()])
    found = finding(grouped(TABLES))
    odds = found["odds_ratio"]
    assert [odds["value"], odds["low"], odds["high"]] == pytest.approx(
        [other.oddsratio_pooled, *other.oddsratio_pooled_confint()]
    )
    assert found["risk_ratio"]["value"] == pytest.approx(other.riskratio_pooled)
    assert found["p_value"] == pytest.approx(other.test_null_odds().pvalue)


def test_pooled_rates_meet_their_definition():
    rows = {"young": (3, 400.5, 9, 380.0), "old": (40, 210.0, 52, 150.25)}
    found = finding(grouped(rows, kind="rate"))["risk_difference"]
    events, times = np.array(list(rows.values())).reshape(-1, 2).T
    weights = np.repeat(1 / (1 / times).reshape(-1, 2).sum(axis=1), 2)
    c = weights / weights[::2].sum() * [1, -1, 1, -1]
    assert found["value"] == pytest.approx(c @ (events / times))
    for limit in (found["low"], found["high"]):
        fit = optimize.minimize(
            lambda logs: (np.exp(logs) * times - events * logs).sum(),
            np.log(events / times),
            constraints={"type": "eq", "fun": lambda logs, limit=limit: c @ np.exp(logs) - limit},
            tol=1e-13,
        )
        assert abs(found["value"] - limit) / math.sqrt(c**2 @ (np.exp(fit.x) / times)) == pytest.approx(
            Z, rel=1e-4
        )


def test_clusters_agree_with_scipy():
    program, comparison = [(7, 133), (1, 31), (6, 53)], [(13, 149), (17, 49), (24, 105), (15, 108)]
    rows = {f"p{n}": (*each, 0, 0) for n, each in enumerate(program)} | {
        f"c{n}": (0, 0, *each) for n, each in enumerate(comparison)
    }
    found = finding(grouped(rows, kind="clusters"))
    risks = [np.array([x / n for x, n in arm]) for arm in (program, comparison)]
    other = stats.ttest_ind(*risks, equal_var=False)
    assert (found["risk_difference"]["low"], found["risk_difference"]["high"]) == pytest.approx(
        other.confidence_interval()
    )
    assert found["p_value"] == pytest.approx(other.pvalue)
    margin = stats.t.ppf(0.975, other.df) * math.hypot(*(stats.sem(arm) / arm.mean() for arm in risks))
    ratio = found["risk_ratio"]
    assert [ratio["low"], ratio["high"]] == pytest.approx(
        risks[0].mean() / risks[1].mean() * np.exp([-margin, margin])
    )


def test_the_chance_of_paying_agrees_with_simulation():
    chances = finding(
        typed("30/200", "46/200", design="randomized", cost_per_person=50, cost_per_case=1_000)
    )["chances"]
    draw = np.random.default_rng(1).beta
    gains = draw(46.5, 154.5, 400_000) - draw(30.5, 170.5, 400_000)
    assert chances["pays"] == pytest.approx((gains > 0.05).mean(), abs=0.003)


@pytest.mark.parametrize(
    "rows", [TABLES, {"a": (60, 500, 160, 500), "b": (90, 500, 85, 500)}], ids=["alike", "differing"]
)
def test_the_chances_for_groups_meet_the_interval_at_its_limits(rows):
    limits = finding(grouped(rows))["risk_difference"]
    costs = {"cost_per_case": 1, "cost_per_person": -limits["low"]}
    chances = finding(grouped(rows, design="randomized", smallest_difference=-limits["high"], **costs))[
        "chances"
    ]
    assert (chances["beats_threshold"], chances["pays"]) == pytest.approx((0.975, 0.025))


def test_a_ratio_of_zero_or_infinity_is_its_own_limit():
    assert finding(typed("0/50", "5/50"))["risk_ratio"]["low"] == 0
    assert finding(typed("5/50", "0/50"))["risk_ratio"]["high"] is None


def test_number_needed_rounds_up_the_exact_fraction():
    assert finding(typed("20/100", "30/100"))["number_needed"]["value"] == 10
    assert finding(typed("15/100", "10/100"))["number_needed"]["value"] == 20


def test_arrays_broadcast_and_match_single_calls():
    events = np.arange(5_000).reshape(2, -1) % 151
    found = rdcore.risk_difference(events, 150, [[100], [0]], 250)
    assert found.low.shape == events.shape
    for row, column in ((0, 0), (0, 150), (1, 2_499)):
        single = rdcore.risk_difference(int(events[row, column]), 150, (100, 0)[row], 250)
        assert (found.low[row, column], found.high[row, column]) == pytest.approx(
            (single.low, single.high), abs=1e-10
        )
        assert type(single.low) is float


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((151, 150, 1, 2), "Program: 151 had the outcome"),
        ((1, 2, 0, 0), "Comparison: the total is 0"),
        ((-1, 2, 1, 2), "negative"),
        ((1.5, 2, 1, 2), "whole number"),
        ((math.nan, 2, 1, 2), "missing"),
        ((None, 2, 1, 2), "missing"),
        ((1, math.inf, 1, 2), "limit"),
        ((1, 10**400, 1, 2), "program_total"),
        (("1", 2, 1, 2), "program_events"),
        (([1, 3], 2, 1, 2), "position 1"),
        (([1, 1], [2, 2, 2], 1, 2), "shapes"),
        ((1, 2, 1, 2, 95), "confidence level"),
        ((1, 2, 1, 2, 0.95, "exact"), "newcombe"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(rdcore.InputError, match=message):
        rdcore.risk_difference(*arguments)


@pytest.mark.parametrize("difference", [-0.6, -0.01, 0.3])
@pytest.mark.parametrize("table", TABLES.values())
def test_the_cubic_gives_the_variance_of_the_best_fit(table, difference):
    x1, n1, x2, n2 = table
    found = cubic_variance(np.array([x1, x2]), np.array([n1, n2]), np.array(difference))
    assert found * (n1 + n2) / (n1 + n2 - 1) == pytest.approx(fitted_variance(*table, difference), rel=1e-6)
