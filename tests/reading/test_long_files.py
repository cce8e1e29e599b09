"""Files that are streamed. The sizes at which streaming starts are lowered, to keep them small."""

import csv
import random
from collections import Counter

import pytest

from rdcore import read_data as read
from rdcore._errors import InputError
from rdcore._read import frames, limits
from tests.people.lists import CLIENTS, WITHIN_A_YEAR
from tests.reading.samples import as_frame, as_parquet, as_text
from tests.reading.summary import groups, message, notes, overall

HEADER = ["id", "county", "arm", "fell", "notes"]


@pytest.fixture(autouse=True, params=[1_000, 10_000], ids=["tallied", "held"])
def _stream_early(request, monkeypatch):
    monkeypatch.setattr(limits, "SHORT_TEXT", 2000)
    monkeypatch.setattr(limits, "SAMPLE_ROWS", 300)
    monkeypatch.setattr(frames, "_HELD_CELLS", 2000)
    for module in ("_recipe.table", "_recipe.apply", "_suggest.suggest"):
        monkeypatch.setattr(f"rdcore.{module}.MANY_ROWS", request.param)


def people(remarks=("",)):
    chance = random.Random(5)
    return [
        [
            n,
            *map(
                chance.choice,
                (["007", "NA", "Peñón"], ["Program", "Control"], ["Yes", "No", "no", ""], remarks),
            ),
        ]
        for n in range(2000)
    ]


def counted(rows):
    tally = Counter((county, arm, fell.lower()) for _, county, arm, fell, _ in rows)
    return {
        county: [
            number
            for arm in ("Program", "Control")
            for number in (tally[county, arm, "yes"], tally[county, arm, "yes"] + tally[county, arm, "no"])
        ]
        for county in {row[1] for row in rows}
    }


@pytest.mark.parametrize(
    "write",
    [
        as_text,
        as_parquet,
        as_frame,
        lambda rows: as_text(rows, ";", "cp1252", "\r\n"),
        lambda rows: as_text(rows, "\t", "utf-16", "\r\n"),
        lambda rows: as_text([*rows[:900], [""] * 5, *rows[900:]], ",", "utf-8-sig", "\r\n", csv.QUOTE_ALL),
        lambda rows: as_text(rows, ",", "utf-8", "\r", csv.QUOTE_ALL),
        lambda rows: as_text([["Made-up people"], [], *rows, [], ["End of the list"]]),
        lambda rows: as_text([*rows[:900], [], rows[0], *(row[:4] for row in rows[900:])]),
    ],
)
@pytest.mark.parametrize(
    ("remarks", "order"),
    [
        (("", "", 'said "no", twice', "two\nlines, of\nit"), lambda row: 0),
        (("",), lambda row: (row[2], row[1], row[3] != "No")),
    ],
)
def test_every_row_is_counted(write, remarks, order):
    rows = sorted(people(remarks), key=order)
    study = read(write([HEADER, *rows]), accept=True)
    assert groups(study) == counted(rows)
    assert notes(study)["rows_used"] == (sum(bool(row[3]) for row in rows),)
    assert notes(study)["blank"] == (sum(not row[3] for row in rows),)


@pytest.mark.parametrize("write", [as_text, as_parquet, as_frame])
def test_a_refusal_has_the_right_row_number(write):
    rows = people()
    rows[1500][3] = "#N/A"
    assert "Row 1,502, " in message(write([HEADER, *rows]), outcome="fell", event_when="filled")
    rows[1500][3] = "maybe"
    assert "“maybe” in column “fell”" in message(write([HEADER, *rows]))


@pytest.mark.parametrize(
    ("line", "said"),
    [(b'1,NA,Program,No,"open', "quotation"), (b"9000,NA,Program,No,a,b", "Row {:,} has more cells")],
)
@pytest.mark.parametrize("row", [70, 700, 1990])
def test_damage_in_a_column_that_is_not_read(line, said, row):
    lines = as_text([HEADER, *people()]).split(b"\n")
    lines[row - 1] = line
    with pytest.raises(InputError, match=said.format(row)):
        read(b"\n".join(lines))


def test_a_long_table_of_counts_keeps_its_labels_written_once():
    rows = [row for n in range(400) for row in ([f"S{n}", "Program", 1, n + 2], ["", "Control", 2, n + 3])]
    study = read(as_text([["Site", "Arm", "Cases", "N"], *rows]))
    assert groups(study) == {f"S{n}": [1, n + 2, 2, n + 3] for n in range(400)}


@pytest.mark.parametrize("write", [as_text, as_parquet, lambda rows: as_text(rows, "\t", "utf-16")])
@pytest.mark.parametrize(
    ("spell", "again"), [(int, 7), ("K{}".format, "k-0007"), (str, "#7"), ("{}-A".format, "7a")]
)
def test_one_repeat_in_the_middle_is_found(write, spell, again):
    rows = [[spell(n), ("Program", "Control")[n % 2], ("Yes", "No")[n % 3 > 0]] for n in range(1, 2401)]
    rows.insert(1200, [again, *rows[6][1:]])
    study = read(write([["Client ID", "Arm", "Fell"], *rows]))
    assert overall(study) == [400, 1200, 400, 1200]
    assert notes(study)["same_person"] == (1, "Client ID")


@pytest.mark.parametrize("padding", range(4))
def test_an_accent_at_the_end_of_the_file_is_read_as_utf_8(padding):
    rows = [[n, *row[2:4], "x" * padding * (n == 1), "Bogotá"] for n, row in enumerate(people())]
    assert list(groups(read(as_text([["id", "arm", "fell", "notes", "city"], *rows]), group="city"))) == [
        "Bogotá"
    ]


def test_a_dated_list_gives_the_same_result_as_when_it_is_held_whole(monkeypatch):
    keywords = {**WITHIN_A_YEAR, "where": "Age>=25", "breakdown": "Sex", "adjust_for": "Risk Score"}
    (long,) = read(CLIENTS, **keywords).evidence.outcomes
    monkeypatch.undo()
    (short,) = read(CLIENTS, **keywords).evidence.outcomes
    assert (long.counts, long.adjusted, long.breakdowns) == (short.counts, short.adjusted, short.breakdowns)
