"""Numbers as people type them."""

import contextlib
import os
import random

import pytest

import rdcore
from rdcore._study import typed


@pytest.mark.parametrize(
    ("parse", "text", "value"),
    [
        (typed.whole, "1,234,567", 1_234_567),
        (typed.whole, " 1\u00a0234 ", 1_234),
        (typed.number, "$1,250.50", 1_250.5),
        (typed.share, "60%", 0.6),
        (typed.share, ".6", 0.6),
        (typed.percent, "0.6", 0.006),
        (typed.percent, "1 in 8", 0.125),
        (typed.known_risk, "0.01%", (1, 10_000)),
        (typed.known_risk, "2.5 per 100,000", (1, 40_000)),
        (typed.events_of_total, "15 of 1,500", (15, 1_500)),
    ],
)
def test_typed_numbers(parse, text, value):
    assert parse(text, "Field") == value


@pytest.mark.parametrize(
    "text", ["12,5", "1.000", "0,125", "1,23,456", "1e3", "nan", "٣", "1 2", "-", "12.4", "9" * 5_000]
)
def test_a_count_that_could_be_misread_is_refused(text):
    with pytest.raises(rdcore.InputError, match="Field"):
        typed.whole(text, "Field")


def test_random_text_gives_a_number_or_a_message():
    chance, pieces, read = random.Random(1), [*"0123456789.,-%/$ ", " in ", " of ", "−", "e", "\n", "²"], 0
    for _ in range(20 * int(os.environ.get("RDCORE_SEEDS", 250))):
        text = "".join(chance.choices(pieces, k=chance.randint(0, 8)))
        for parse in (typed.whole, typed.percent, typed.known_risk, typed.events_of_total):
            with contextlib.suppress(rdcore.InputError):
                read += parse(text, "Field") is not None
    assert read
