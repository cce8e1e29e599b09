import contextlib
import os
import random
import re
import string

import pytest

import rdcore
from rdcore import _typed
from rdcore._text import catalogue
from tests.files import ROOT
from tests.helpers import finding, typed

ENGLISH, SPANISH = catalogue("en"), catalogue("es")


def test_both_languages_have_every_entry_and_each_entry_is_used():
    assert ENGLISH.entries.keys() == SPANISH.entries.keys()
    source = "".join(
        path.read_text(encoding="utf-8")
        for folder in ("_report", "_text")
        for path in (ROOT / "rdcore" / folder).glob("*.py")
    )
    assert [key for key in ENGLISH.entries if f'"{key}"' not in source] == []


def test_spanish_never_makes_an_article_agree_with_the_managers_noun():
    for key, forms in SPANISH.entries.items():
        for _, template in forms:
            assert not re.search(
                r"(?i)\b(el|la|los|las|una?|unos|unas) \{(cases?|people|groups?|noun|program)\}", template
            ), key
            assert all(name != "" for _, name, _, _ in string.Formatter().parse(template))


@pytest.mark.parametrize(
    ("text", "one", "many"),
    [
        (ENGLISH, "county", "counties"),
        (ENGLISH, "person", "people"),
        (ENGLISH, "case of flu", "cases of flu"),
        (ENGLISH, "emergency visit", "emergency visits"),
        (ENGLISH, "crash", "crashes"),
        (ENGLISH, "overdose", "overdoses"),
        (ENGLISH, "success", "successes"),
        (SPANISH, "región", "regiones"),
        (SPANISH, "caso de gripe", "casos de gripe"),
        (SPANISH, "hospital", "hospitales"),
        (SPANISH, "paciente", "pacientes"),
        (SPANISH, "madre", "madres"),
    ],
)
def test_plurals(text, one, many):
    assert (text.singular(many), text.plural(one), text.plural(many)) == (one, many, many)


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        ({"outcome_name": "tuberculosis"}, "30 cases of tuberculosis"),
        ({"outcome_name": "readmission"}, "30 cases of readmission"),
        (
            {"program_name": "Medicaid expansion", "happened": "died"},
            "With Medicaid expansion, 10 in 100 died",
        ),
        ({"program_name": "Home visits", "happened": "died"}, "With home visits"),
        ({"program_name": "iPad loans"}, "iPad loans prevented"),
        ({"period": "a year"}, "100 people within a year:"),
    ],
)
def test_the_managers_words_fit_the_sentence(options, phrase):
    assert phrase in finding(typed("15/150", "100/250", design="randomized", **options))["headline"]


@pytest.mark.parametrize(
    ("parse", "text", "value"),
    [
        (_typed.whole, "1,234,567", 1_234_567),
        (_typed.whole, " 1\u00a0234 ", 1_234),
        (_typed.number, "$1,250.50", 1_250.5),
        (_typed.share, "60%", 0.6),
        (_typed.share, ".6", 0.6),
        (_typed.percent, "0.6", 0.006),
        (_typed.percent, "1 in 8", 0.125),
        (_typed.known_risk, "0.01%", (1, 10_000)),
        (_typed.known_risk, "2.5 per 100,000", (1, 40_000)),
        (_typed.events_of_total, "15 of 1,500", (15, 1_500)),
    ],
)
def test_typed_numbers(parse, text, value):
    assert parse(text, "Field") == value


@pytest.mark.parametrize(
    "text", ["12,5", "1.000", "0,125", "1,23,456", "1e3", "nan", "٣", "1 2", "-", "12.4", "9" * 5_000]
)
def test_a_count_that_could_be_misread_is_refused(text):
    with pytest.raises(rdcore.InputError, match="Field"):
        _typed.whole(text, "Field")


def test_random_text_gives_a_number_or_a_message():
    chance, pieces, read = random.Random(1), [*"0123456789.,-%/$ ", " in ", " of ", "−", "e", "\n", "²"], 0
    for _ in range(20 * int(os.environ.get("RDCORE_SEEDS", 250))):
        text = "".join(chance.choices(pieces, k=chance.randint(0, 8)))
        for parse in (_typed.whole, _typed.percent, _typed.known_risk, _typed.events_of_total):
            with contextlib.suppress(rdcore.InputError):
                read += parse(text, "Field") is not None
    assert read
