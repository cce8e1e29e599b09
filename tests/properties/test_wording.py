"""What must hold of the printed figures and sentences, for any study."""

import itertools
import os
import random
import re
from dataclasses import replace
from functools import cache

import pytest

import rdcore
from rdcore._report import build_report
from rdcore._report.figures import Icons
from rdcore._report.front import figure_text
from rdcore._study.edits import swapped
from tests.helpers import DAY, grouped, strings_in
from tests.random_studies import random_study

SEEDS = range(int(os.environ.get("RDCORE_SEEDS", 250)))
NUMBER = r"(?:less than 1|\d[\d,]*(?:\.\d+)?)"
CAUSAL = re.compile(r"\b(prevent(s|ed)?|led to|lead to|avoids?|cuts|caused?|saves?|made)\b")


@cache
def case(seed, language="en"):
    results = rdcore.analyze(random_study(seed, language=language))
    return results, build_report(results, today=DAY)


def cases(language="en"):
    for seed in SEEDS:
        yield seed, *case(seed, language)


def front_page(report):
    return [
        report.headline.text,
        *report.flags,
        *(each.text for each in report.key_numbers),
        *figure_text(report.picture),
        *(f"{each.title} {each.text}" for each in report.front.sections),
    ]


def size(text):
    return 0.0 if text.startswith("less") else float(text.replace(",", ""))


def signed_range(text):
    """The two ends of "4 to 8 fewer" or "4 fewer to 12 more"."""
    match = re.fullmatch(rf"(?:({NUMBER})(?: (fewer|more))? to )?({NUMBER})(?: (fewer|more))?", text)
    first, first_way, second, second_way = match.groups()
    signs = {"fewer": -1, "more": 1, None: 1}
    return sorted([size(first or second) * signs[first_way or second_way], size(second) * signs[second_way]])


def two_figures(text):
    return len(re.sub(r"\D", "", text).strip("0")) <= 2


def test_printed_figures_subtract_and_the_icons_count_them():
    pictured = 0
    for seed, results, report in cases():
        first = report.key_numbers[0]
        difference = 0 if first.value == "No gap" else signed_range(first.value)[0]
        per = int(re.search(r"(?:every|per) ([\d,]+)", first.label)[1].replace(",", ""))
        assert abs(difference - results.headline.difference.value * per) <= 1, seed
        if first.span:
            bare = not first.span.endswith(("fewer", "more", " 0"))
            low, high = signed_range(
                first.span.removeprefix("range ") + (f" {first.value.split()[-1]}" * bare)
            )
            assert low <= difference <= high, seed
        if isinstance(report.picture, Icons):
            pictured += 1
            comparison, program = report.picture.panels
            assert program.filled - comparison.filled == difference, seed
            assert report.picture.size == per, seed
            for panel in report.picture.panels:
                assert 0 <= panel.filled + panel.marked <= per, seed
                assert size(re.match(NUMBER, panel.caption)[0]) == panel.filled, seed
        used = re.findall(r"\d (?:\w+ )?(?:in|for|per)(?: every)? (1[0,]+0)\b", report.headline.text)
        assert set(used) <= {f"{per:,}"}, seed
    assert pictured > len(SEEDS) / 5


def test_net_money_is_the_printed_subtraction():
    def amount(text):
        digits, _, unit = re.sub(r"^\D+", "", text).partition(" ")
        return size(digits) * {"": 1, "million": 1e6, "billion": 1e9}[unit]

    checked, cash = 0, r"((?:[$€]|CHF )[\d,.]*\d(?: [mb]illion)?)"
    pattern = rf"cost (?:about )?{cash} and (avoid|bring|add|lose) about {cash} .*?: "
    pattern += rf"(?:a net (\w+) of about {cash}|about break-even)"
    for seed, _, report in cases():
        for part in filter(None, (report.scale, report.district)):
            if (match := re.search(pattern, part.text)) and "rounded" not in part.text:
                cost, verb, avoided, kind, net = match.groups()
                expected = amount(avoided) * (1 if verb in ("avoid", "bring") else -1) - amount(cost)
                assert (amount(net) * (-1 if kind == "cost" else 1) if net else 0) == pytest.approx(
                    expected
                ), seed
                checked += 1
    assert checked


def test_a_range_that_holds_zero_claims_nothing():
    for seed, results, report in cases():
        verdict, text = results.headline.verdict, " ".join(front_page(report))
        if verdict in ("unclear", "negligible"):
            assert not re.search(r"prevent|led to|spent|for every [\d,]+ (served|exposed)", text), seed
        assert verdict == "negligible" or "little or no difference" not in text, seed
        assert "no effect" not in " ".join(strings_in(report)).lower(), seed


def test_only_random_assignment_earns_a_causal_verb():
    for seed, results, report in cases():
        study = results.study
        if study.design != "randomized" or study.exposure or study.outcomes[0].kind == "before_only":
            told = [*front_page(report), *strings_in((report.sections, report.impact))]
            for sentence in (each for text in told for each in re.split(r"(?<=[.?]) (?=[A-Z])", text)):
                assert not CAUSAL.search(sentence) or re.search(r"\bIf\b", sentence), (seed, sentence)


def test_a_good_outcome_is_never_a_case_nor_prevented():
    for seed, results, report in cases():
        if all(outcome.wanted for outcome in results.study.outcomes):
            assert not re.search(r"(?i)\bcases?\b|prevented", " ".join(strings_in(report))), seed


@pytest.mark.parametrize("language", ["en", "es"])
def test_no_text_is_broken(language):
    broken = re.compile(
        r"\b(nan|inf|None)\b|[-−]0(?![.,]?\d)|[-−]0[.,]0+\b|\d[eE][-+]?\d"
        r"|[{}\x02]|  | [.,]|\(\)|about less|\b(de de|de el|a el)\b"
    )
    for seed, _, report in cases(language):
        for text in strings_in(replace(report, furniture=None)):
            assert not broken.search(text), (seed, text)
        assert not re.search(r"[-−]\d", " ".join(front_page(report))), seed


def test_no_range_is_empty_without_a_warning():
    for seed, results, report in cases():
        limits = results.headline.difference.limits
        if limits and limits[0] == limits[1]:
            assert results.study.method == "wald", seed
            assert any("no width" in flag for flag in report.flags), seed
        elif limits:
            spans = [
                each.span
                for each in report.key_numbers
                if "every" not in each.label or "in every" in each.label
            ]
            assert not any(re.fullmatch(r"range (\S*[1-9]\S*) to \1( \w+)?", span) for span in spans), seed


def test_projections_have_two_figures_and_a_range():
    seen = 0
    for seed, results, report in cases():
        match = report.scale and re.search(
            r"would (?:prevent|avoid|lead to) about ([\d,]+) [a-zA-Z “”]+(?:\((.*?)\))?", report.scale.text
        )
        if match:
            seen += 1
            assert bool(match[2]) == bool(results.headline.difference.limits), seed
            assert all(map(two_figures, [match[1], *re.findall(r"[\d,]+", match[2] or "")])), seed
            assert size(match[1]) == pytest.approx(
                abs(results.headline.projection.cases.value), rel=0.1, abs=1
            )
    assert seen


def test_a_district_never_prevents_more_cases_than_it_has():
    seen = 0
    for seed, results, report in cases():
        district, outcome = results.headline.district, results.study.outcomes[0]
        if district and district.expected is not None:
            seen += 1
            for gain in (district.cases.value, *(district.cases.limits or ())):
                with_program = district.expected + (gain if outcome.wanted else -gain)
                assert with_program >= -1e-9, seed
                assert outcome.kind == "rate" or with_program <= district.served + 1e-9, seed
            if match := re.search(r"([\d,]+) fewer .*?, of ([\d,]+) expected", report.district.text):
                assert results.study.exposure or size(match[1]) <= size(match[2]), seed
    assert seen


@pytest.mark.parametrize("language", ["en", "es"])
def test_page_one_is_short_and_free_of_jargon(language):
    for seed, _, report in cases(language):
        text = " ".join([report.title, report.date, *front_page(report)])
        assert len(text.split()) <= 250, seed
        assert not re.search(
            r"p [=<]|confidence interval|significant|odds|NNT|intervalo de confianza", text
        ), seed


def test_chances_never_contradict_the_verdict():
    for seed, results, report in cases():
        found = results.headline
        if found.chances and found.verdict in ("benefit", "harm"):
            assert (found.chances.helps > 0.5) == (found.verdict == "benefit"), seed
        if found.chances and found.chances.method == "confidence" and found.method != "wald":
            assert (found.chances.helps > (1 + results.study.level) / 2) == (found.verdict == "benefit"), seed
        assert results.study.design == "randomized" or report.impact.chances is None, seed


def test_swapping_arms_mirrors_and_row_order_changes_nothing():
    for seed, results, _ in list(cases())[:120]:
        study, difference = results.study, results.headline.difference
        expected = pytest.approx([difference.value, *(difference.limits or ())], rel=1e-7, abs=1e-13)
        if len(study.arms) == 2:
            mirrored = rdcore.analyze(swapped(study)).headline.difference.mapped(-1)
            assert [mirrored.value, *(mirrored.limits or ())] == expected, seed
        flipped = (
            replace(o, counts=o.counts[::-1], before=o.before[::-1], wanted=not o.wanted)
            for o in study.outcomes
        )
        other = rdcore.analyze(replace(study, groups=study.groups[::-1], outcomes=tuple(flipped))).headline
        assert [other.difference.value, *(other.difference.limits or ())] == expected, seed
        assert other.rates == results.headline.rates, seed
        verdict = results.headline.verdict
        assert other.verdict == {"benefit": "harm", "harm": "benefit"}.get(verdict, verdict), seed


def borderline_studies():
    """Small groups that disagree about as much as the test allows, with a range near the verdict's edges."""
    for seed in range(70):
        chance = random.Random(seed)
        rows = {
            str(n): [each for _ in "pc" for each in (chance.randint(2, 10), chance.randint(10, 24))]
            for n in range(2 + seed % 3)
        }
        kind = "rate" if seed % 5 == 0 else "risk"
        yield seed, rdcore.analyze(grouped(rows, kind=kind, level=0.6, smallest_difference=0.15)), None


def test_leaving_one_group_out_matches_analysing_the_rest():
    tried = 0
    for seed, results, _ in [*itertools.islice(cases(), 60), *borderline_studies()]:
        study, found = results.study, results.headline
        if not found.pooling or study.method != "score":
            continue
        outcome = replace(study.outcomes[0], smallest_difference=min(found.smallest_difference, 1))
        for at, group in enumerate(study.groups):
            counts, before = (table[:at] + table[at + 1 :] for table in (outcome.counts, outcome.before))
            rest = replace(
                study,
                groups=study.groups[:at] + study.groups[at + 1 :],
                outcomes=(replace(outcome, counts=counts, before=before),),
            )
            assert rdcore.analyze(rest).headline.verdict == dict(found.pooling.pivotal).get(
                group, found.verdict
            ), seed
            tried += 1
    assert tried


def test_the_test_the_difference_and_the_ratio_give_one_verdict():
    for seed, results, _ in cases():
        study = results.study
        for found in results.findings:
            if study.method != "score" or found.p_value is None:
                continue
            clear, ratio = found.verdict in ("benefit", "harm"), found.risk_ratio
            assert (found.p_value < 1 - study.level) == clear, seed
            if ratio.low is not None and found.method != "cluster-t":
                assert (ratio.low > 1 or (ratio.high is not None and ratio.high < 1)) == clear, seed
