"""A printed total checks its rows. The tables are made up."""

import random

import pytest

import rdcore
from tests.reading.summary import message, notes, overall, read

HEADER = "County,Program events,Program total,Comparison events,Comparison total"


def differing(*rows, header=HEADER, **options):
    study = rdcore.read_data("\n".join([header, *rows]).encode(), accept=True, **options)
    return [name for names in study.recipe.names("total_differs") for name in names]


def test_any_one_mistyped_count_is_traced_to_its_column():
    for seed in range(40):
        chance = random.Random(seed)
        rows = [
            [chance.randint(*span) for span in [(20, 90), (200, 900)] * 2]
            for _ in range(chance.randint(2, 6))
        ]
        total, at = ",".join(["Total", *(str(sum(each)) for each in zip(*rows, strict=True))]), seed % 4

        def table(rows=rows, total=total, seed=seed):
            lines = [f"Site {n},{','.join(map(str, row))}" for n, row in enumerate(rows, 1)]
            return [*lines, total] if seed % 3 else [total, *lines]

        assert differing(*table()) == [], seed
        chance.choice(rows)[at] -= chance.randint(1, 19)
        assert differing(*table()) == [HEADER.split(",")[at + 1]], seed


def test_a_total_that_differs_stops_a_command():
    text = "\n".join([HEADER, "Ash,11,101,21,102", "Bay,13,50,9,60", "Total,42,151,30,162"])
    assert "do not add up to “Total” in “Program events”" in message(text)


def test_a_total_of_one_arm_says_nothing_of_the_other():
    rows = ["East,Program,90,120", "East,Control,77,110", "West,Program,3,40", "West,Control,34,50"]
    assert differing(*rows, "Total,Program,93,160", header="County,Arm,Events,N") == []


def test_a_total_for_each_arm_is_checked_against_that_arm():
    rows = ["East,Program,90,120", "East,Control,77,110", "West,Program,3,40", "West,Control,34,50"]
    totals, header = ["Total,Program,121,160", "Total,Control,111,160"], "County,Arm,Events,N"
    assert differing(*rows, *totals, header=header) == ["Events"]


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        (["A,11,101,21,102", "B,<5,50,9,60", "C,12,90,18,95", "Total,26,241,48,257"], {}),
        (["A,11,101,21,102", "B,13,50,9,60", "C,12,90,18,95", "Total,36,241,48,257"], {"where": "County!=B"}),
        (
            [
                *("A,11,101,21,102", "B,13,50,9,60", "Subtotal,24,151,30,162"),
                *("C,12,90,18,95", "D,7,33,8,41", "Subtotal,19,123,26,136", "Total,43,274,56,298"),
            ],
            {},
        ),
    ],
    ids=["withheld", "filtered", "subtotals"],
)
def test_a_total_with_a_reason_to_differ_raises_no_alarm(rows, options):
    assert differing(*rows, **options) == []


def test_a_pivot_tables_grand_total_is_not_the_last_arms():
    table = """Row Labels,Count of Client,Sum of Revoked
Comparison,315,121
North,172,53
South,143,68
Program,175,30
North,84,14
South,91,16
Grand Total,490,151"""
    study = read(table.encode(), accept=True)
    assert overall(study) == [30, 175, 121, 315]
    assert "total_differs" not in notes(study)
