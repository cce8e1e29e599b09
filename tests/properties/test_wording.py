"""What must hold of the sentences and the results, for any study."""

import itertools
import os
import random
import re
from dataclasses import replace
from functools import cache

import pytest

import rdcore
from rdcore._analysis import release
from rdcore._report import build_document, front, outlines
from rdcore._study.edits import swapped, with_fields, with_outcome
from tests.helpers import DAY, block_of, grouped, strings_in, text_of
from tests.random_studies import random_study

SEEDS = range(int(os.environ.get("RDCORE_SEEDS", 250)))
both_languages = pytest.mark.parametrize("language", ["en", "es"])
CAUSAL = {
    "en": r"\b(prevent(s|ed)?|led to|lead to|avoids?|cuts|caused?|saves?|made)\b",
    "es": r"\b(evit(ó|a|aría)|produjo|causó|redujo|reduce|ahorra|supuso|supondría|beneficio es|daño es)\b",
}
IF = {"en": r"\bIf\b", "es": r"\bSi (toda|todo|se debe|la causa|es así)\b"}
CLAIM = {
    "en": r"prevent|led to|spent|for every [\d,]+ (served|exposed)",
    "es": r"evit|produjo|se gastan|por cada [\d.,]+ personas (atendidas|expuestas)|adicional",
}
NO_DIFFERENCE = {"en": "little or no difference", "es": "poca o ninguna diferencia"}
NO_EFFECT = {"en": "no effect", "es": "ningún efecto|sin efecto|no tuvo efecto"}
BAD_OUTCOME = {"en": r"(?i)\bcases?\b|prevented", "es": r"(?i)\bcasos?\b|evitó|se evita|evitaría"}


@cache
def case(seed, language="en"):
    results = rdcore.analyze(random_study(seed, language=language))
    return results, build_document(results, today=DAY)


@cache
def withheld_case(seed, language):
    results = rdcore.analyze(random_study(seed, language=language, min_count=11))
    if results.privacy != "withheld":
        return None
    results = release(results).results
    return results, build_document(results, today=DAY)


def cases(language="en"):
    for seed in SEEDS:
        yield seed, *case(seed, language)


def documents(language):
    """The cases, and the results that they publish when their counts must be withheld."""
    yield from cases(language)
    for seed in SEEDS:
        if found := withheld_case(seed, language):
            yield seed, *found


def front_page(document):
    document = front.fronted(document)
    blocks = document.blocks([*outlines.ANSWER, front.picture_of(document)])
    return [
        *(text for block in blocks for text in front.printed_text(block)),
        *(f"{each.title} {each.text}" for each in document.pick(outlines.DECISION)),
    ]


@both_languages
def test_a_range_that_holds_zero_claims_nothing(language):
    claims = 0
    for seed, results, document in documents(language):
        verdict, text = results.headline.verdict, " ".join(front_page(document))
        if re.search(CLAIM[language], text):
            claims += 1
            assert verdict not in ("unclear", "negligible"), seed
        assert verdict == "negligible" or NO_DIFFERENCE[language] not in text, seed
        assert not re.search(NO_EFFECT[language], " ".join(strings_in(document)).lower()), seed
    assert claims


@both_languages
def test_only_random_assignment_earns_a_causal_verb(language):
    earned = 0
    shown = [
        *outlines.DECISION,
        "costs",
        "money-numbers",
        "sizes",
        "roll-outs",
        "value",
        "net-result",
        "shares",
        "population",
    ]
    for seed, results, document in documents(language):
        assumptions = results.assumptions
        is_trial = assumptions.design == "randomized" and not assumptions.exposure
        for text in (*front_page(document), *strings_in(document.pick(shown))):
            for sentence in re.split(r"(?<=[.?]) (?=[A-Z])", text):
                if re.search(CAUSAL[language], sentence) and not re.search(IF[language], sentence):
                    earned += 1
                    assert is_trial and results.headline.kind.name != "before_only", (seed, sentence)
    assert earned


@both_languages
def test_a_good_outcome_is_never_a_case_nor_prevented(language):
    for seed, results, document in documents(language):
        if all(goal.wanted for goal in results.assumptions.goals):
            assert not re.search(BAD_OUTCOME[language], " ".join(strings_in(document))), seed


@both_languages
def test_no_text_is_broken(language):
    broken = re.compile(
        r"\b(nan|inf|None)\b|[-−]0(?![.,]?\d)|[-−]0[.,]0+\b|\d[eE][-+]?\d"
        r"|[{}\x02]|  | [.,]|\(\)|about less|\b(de de|de el|a el)\b"
    )
    for seed, _, document in documents(language):
        for text in strings_in(document):
            assert not broken.search(text), (seed, text)
        assert not re.search(r"[-−]\d", " ".join(front_page(document))), seed


def test_no_range_is_empty_without_a_warning():
    for seed, results, document in cases():
        limits = results.headline.difference.limits
        if limits and limits[0] == limits[1]:
            assert results.assumptions.method == "wald", seed
            assert "no width" in text_of(document, "flags"), seed
        elif limits:
            spans = [
                each.span
                for each in block_of(document, "key-numbers").numbers
                if "every" not in each.label or "in every" in each.label
            ]
            assert not any(re.fullmatch(r"range (\S*[1-9]\S*) to \1( \w+)?", span) for span in spans), seed


@both_languages
def test_page_one_is_short_and_free_of_jargon(language):
    lengths = []
    for seed, _, document in documents(language):
        lead = block_of(document, "headline").lead
        assert lead.endswith(".") and (len(lead.split()) <= 20 or language == "es"), (seed, lead)
        text = " ".join(
            [document.masthead.title, document.masthead.date, document.page_number(), *front_page(document)]
        )
        lengths.append(len(text.split()))
        assert not re.search(
            r"p [=<]|confidence interval|significant|odds|NNT|intervalo de confianza", text
        ), seed
    # A page that needs several warnings keeps them all. Spanish takes about a sixth more words.
    limit = {"en": 180, "es": 210}[language]
    assert sum(each > limit for each in lengths) <= len(lengths) // 250
    assert max(lengths) <= limit + 10


@both_languages
def test_a_key_number_that_leaves_page_one_is_on_page_two_under_its_condition(language):
    moved = 0
    for seed, _, document in documents(language):
        page = front.fronted(document)
        for number in document.numbers()[len(page.numbers()) :]:
            moved, text = moved + 1, text_of(page, "carried-0")
            assert page.numbers() and f"{number.value} {number.label}".lower() in text.lower(), seed
            assert not number.condition or re.match(r".*(If due to|Si se debe)", text), seed
    assert moved


def test_chances_never_contradict_the_verdict():
    for seed, results, document in cases():
        found = results.headline
        if found.statistics.chances and found.verdict in ("benefit", "harm"):
            assert (found.statistics.chances.helps > 0.5) == (found.verdict == "benefit"), seed
        if (
            found.statistics.chances
            and found.statistics.chances.method == "confidence"
            and found.method != "wald"
        ):
            assert (found.statistics.chances.helps > (1 + results.assumptions.level) / 2) == (
                found.verdict == "benefit"
            ), seed
        assert results.assumptions.design == "randomized" or document.get("chances") is None, seed


def with_groups(study, pick, **changes):
    """The study with its groups reordered or thinned by `pick`."""
    outcomes = tuple(
        each.with_counts(pick) if each.kind.has_sizes else each for each in study.evidence.outcomes
    )
    return with_fields(study, groups=pick(study.evidence.groups), outcomes=outcomes, **changes)


def test_swapping_arms_mirrors_and_row_order_changes_nothing():
    for seed, results, _ in list(cases())[:120]:
        study, difference = results.study, results.headline.difference
        expected = pytest.approx([difference.value, *(difference.limits or ())], rel=1e-7, abs=1e-13)
        if study.evidence.arm_count == 2:
            mirrored = rdcore.analyze(swapped(study)).headline.difference.scaled(-1)
            assert [mirrored.value, *(mirrored.limits or ())] == expected, seed
        goals = tuple(replace(goal, wanted=not goal.wanted) for goal in study.assumptions.goals)
        other = rdcore.analyze(with_groups(study, lambda rows: rows[::-1], goals=goals)).headline
        assert [other.difference.value, *(other.difference.limits or ())] == expected, seed
        assert other.risks == results.headline.risks, seed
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
        if not found.by_group.pooling or study.assumptions.method != "score":
            continue
        study = with_outcome(study, 0, smallest_difference=min(found.smallest_difference, 1))
        for at, group in enumerate(study.evidence.groups):
            rest = with_groups(study, lambda rows, at=at: rows[:at] + rows[at + 1 :])
            assert rdcore.analyze(rest).headline.verdict == dict(found.by_group.pooling.pivotal).get(
                group, found.verdict
            ), seed
            tried += 1
    assert tried


def test_the_test_the_difference_and_the_ratio_give_one_verdict():
    for seed, results, _ in cases():
        study = results.study
        for found in results.findings:
            if study.assumptions.method != "score" or found.statistics.p_value is None:
                continue
            clear, ratio = found.verdict in ("benefit", "harm"), found.statistics.risk_ratio
            clear = clear or not found.difference.holds_zero  # counting people may contest it
            assert (found.statistics.p_value < 1 - study.assumptions.level) == clear, seed
            if ratio.limits and found.method != "cluster-t":
                assert (ratio.low > 1 or ratio.high < 1) == clear, seed


def test_withholding_the_counts_changes_no_verdict():
    withheld = 0
    for seed in SEEDS:
        if found := withheld_case(seed, "en"):
            withheld += 1
            own = rdcore.analyze(random_study(seed, min_count=11))
            assert [each.verdict for each in found[0].findings] == [each.verdict for each in own.findings], (
                seed
            )
    assert withheld > len(SEEDS) / 20
