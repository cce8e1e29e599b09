"""Links and study files: they come back whole, or are refused with one clear message."""

import base64
import io
import json
import os
import random
import zlib
from typing import get_args

import msgspec
import pytest
from PIL import Image

import rdcore
from rdcore import _saved
from rdcore._analysis import release
from rdcore._examples import EXAMPLES
from rdcore._study import Note, NoteKind
from rdcore._study.edits import with_fields
from tests.files import ROOT
from tests.helpers import finding, in_format_3, many_groups, pdf_of, stored_parts, typed, with_stored_outcome
from tests.random_studies import random_study

BASE = "https://example.org/rd"
FROZEN = ROOT / "tests" / "data" / "format1"
FROZEN_2 = FROZEN.with_name("format2")
FROZEN_3 = FROZEN.with_name("format3")
STUDY = EXAMPLES["counties"].study()
LINK = rdcore.share_link(STUDY, BASE)
ROUNDS = int(os.environ.get("RDCORE_SEEDS", 250))


def forged(data, version=3):
    packed = base64.urlsafe_b64encode(zlib.compress(data)).decode().rstrip("=")
    return f"{BASE}/?s={version}.{packed}.{zlib.crc32(packed.encode()):08x}"


def edited(**changes):
    return json.dumps(json.loads(_saved.to_file(STUDY)) | changes).encode()


def test_link_and_file_give_equal_results(tmp_path):
    for seed in range(100):
        study = random_study(seed, min_count=11 * (seed % 2), cleared=not seed % 2)
        results = rdcore.analyze(study)
        rdcore.save_study(study, tmp_path / "study.json")
        assert rdcore.load_study(tmp_path / "study.json") == study, seed
        if results.privacy != "impossible":
            reopened = rdcore.analyze(rdcore.load_study(rdcore.share_link(study, BASE)))
            assert release(reopened) == release(results), seed


def test_every_keyword_survives_a_save():
    study = rdcore.read_data(
        counts=[["15/150", "20/160", "100/250"], ["5/150", "9/160", "30/250"]],
        program_name=["a", "b"],
        comparison_name="c",
        outcome_name=["ds", "es"],
        outcome_singular=["f", "g"],
        happened=["h", "i"],
        period=["j", "k"],
        people="l",
        group_noun="m",
        language="es",
        wanted="ds",
        design="observational",
        exposure=True,
        equal_follow_up=False,
        level=0.9,
        method="wald",
        smallest_difference=[0.01, 0.02],
        icc=0.03,
        cluster_size=4,
        cluster_size_cv=0.5,
        headline_outcome=2,
        headline_program=2,
        min_count=3,
        cleared=True,
        population=6_000,
        uptake=0.7,
        years=8,
        cost_per_person=[9, 10],
        cost_per_case=[11, 12],
        fixed_cost=13,
        discount_rate=0.14,
        currency="€",
        whole_population=15_000,
        district="n",
        district_population=16,
        district_rate=0.17,
        title="o",
        organization="p",
        accent="#123456",
        date="2026-01-18",
        note="q",
        source_line="r",
        paper="a4",
    )
    assert _saved.from_file(_saved.to_file(study)) == study


@pytest.mark.parametrize("kind", ["rate", "before_only", "known_risks"])
def test_a_format_1_file_that_mixes_kinds_still_opens_and_saves(kind):
    study = with_stored_outcome(typed("15/150", "100/250"), kind=kind)
    found = rdcore.to_dict(rdcore.analyze(study))["findings"]
    assert [(each["kind"], each["risk_difference"]["value"]) for each in found] == [
        ("risk", -0.3),
        (kind, -0.3),
    ]
    assert rdcore.load_study(rdcore.share_link(study, BASE)) == study


def test_defaults_that_could_change_are_written_out():
    saved = json.loads(_saved.to_file(typed("1/2", "1/3")))
    assert (saved["method"], saved["level"], saved["min_count"]) == ("score", 0.95, 0)


def test_no_change_to_a_part_renames_reorders_or_redefaults_what_is_stored():
    """Only ever add to that list. The order counts, since a page is compared with its study as text."""

    def spelt(field):
        return field.encode_name + (
            "" if field.required else f"={msgspec.json.encode(field.default).decode()}"
        )

    lines = [f"{name}: {' '.join(map(spelt, part))}" for name, part in sorted(stored_parts().items())]
    assert lines == (ROOT / "tests" / "saved" / "stored_fields.txt").read_text().splitlines()


def test_the_frozen_study_file_opens_whole():
    """These files are never regenerated: users hold others like them."""
    study = rdcore.load_study(FROZEN / "study.json")
    expected = in_format_3(FROZEN / "study.json")
    assert json.loads(_saved.to_file(study)) | {"branding": 0} == expected | {"branding": 0}
    assert (
        study.wording.branding.organization,
        study.wording.branding.paper,
        study.wording.branding.date.year,
    ) == (
        "Made-up agency",
        "a4",
        2026,
    )
    assert Image.open(io.BytesIO(study.wording.branding.logo)).size == (4, 2)
    assert (
        study.scenario.district.usual_rate,
        study.scenario.discount_rate,
        study.assumptions.clustering.size_cv,
    ) == (0.05, 0.03, 0.2)


@pytest.mark.parametrize(
    "line", (FROZEN / "links.tsv").read_text().splitlines(), ids=lambda line: line.split()[0]
)
def test_frozen_links_open(line):
    kind, difference, link = line.split("\t")
    found = finding(rdcore.load_study(link))
    assert (found["kind"], found["risk_difference"]["value"]) == (kind, pytest.approx(float(difference)))


def test_the_frozen_format_2_files_open_whole():
    for path in FROZEN_2.glob("*.json"):
        assert json.loads(_saved.to_file(rdcore.load_study(path))) == in_format_3(path)
    study = rdcore.load_study(FROZEN_2 / "study.json")
    assert (study.assumptions.equal_follow_up, study.scenario.district.by_reader) == (True, True)
    assert finding(study)["district"]["expected"] == pytest.approx(1_400)
    for source in (FROZEN_2 / "summary.json", (FROZEN_2 / "link.txt").read_text().strip()):
        found = finding(rdcore.load_study(source))
        assert list(found["risk_difference"].values())[:3] == [-0.22, -0.42, -0.02]
        assert (found["per_person"]["risk_difference"]["value"], found["program"]["total"]) == (0.04, 967)


def test_the_frozen_format_3_files_and_links_open_whole():
    studies = {path.stem: rdcore.load_study(path) for path in FROZEN_3.glob("*.json")}
    for name, study in studies.items():
        assert json.loads(_saved.to_file(study)) == json.loads((FROZEN_3 / f"{name}.json").read_bytes())
    privacy = {name: rdcore.analyze(study).privacy for name, study in studies.items()}
    assert (privacy["nested"], privacy["updated"]) == ("withheld", "exposed")
    # The adjusted answer in people/answers.json; (15 − 30) − (26 − 29); 70 against 100 in 300.
    answers = {"clients": -0.04103, "before-after": -0.12, "nested": -0.1}
    # Two from time/answers.json, and traps/failures_were_lost.csv by pandas.
    answers |= {"curve": -0.12872, "series": -0.02401, "checks": -0.12185}
    links = dict(line.split("\t") for line in (FROZEN_3 / "links.tsv").read_text().splitlines())
    for name, difference in answers.items():
        for study in (studies[name], rdcore.load_study(links[name])):
            assert finding(study)["risk_difference"]["value"] == pytest.approx(difference, abs=1e-5)
    assert finding(studies["before-after"])["wanted"] is None
    curve, series, checks = (
        finding(rdcore.load_study(links[name])) for name in ("curve", "series", "checks")
    )
    assert [each["days"] for each in curve["over_time"]] == [365, 183, 731, 1_096]
    assert series["evidence"]["grade"] == "moderate"
    assert {"id": "loss", "status": "failed", "columns": []} in checks["evidence"]["checks"]


def test_the_frozen_published_result_and_offer_give_their_answers():
    links = (FROZEN_2 / "other-evidence-links.txt").read_text().split()
    # 10,000 × 0.31 × (1 − 0.72); 4,000 × 0.06 ÷ 0.4; 8,000 × 0.07 ÷ (0.7 − 0.1).
    answers = {"published.json": 868, "offer.json": 600, "offer-summary.json": 8_000 * 0.07 / 0.6}
    for (name, cases), link in zip(answers.items(), links, strict=True):
        for source in (FROZEN_2 / name, link):
            assert finding(rdcore.load_study(source))["cases_prevented"]["value"] == pytest.approx(cases)


@pytest.mark.parametrize(("version", "wanted"), [(1, False), (2, False), (3, None)])
def test_an_older_study_keeps_the_direction_that_was_assumed(version, wanted):
    saved = json.loads(_saved.to_file(typed("15/150", "100/250", outcome_name="graduates")))
    if version < 3:
        saved["outcomes"][0] |= saved["outcomes"][0].pop("periods")[0]
    study = _saved.from_file(json.dumps(saved | {"rdcore_study": version}).encode())
    assert study.assumptions.goals[0].wanted is wanted
    assert _saved.from_file(_saved.to_file(study)) == study


def test_any_note_and_any_reading_survive_a_save():
    notes = tuple(Note(kind=kind) for kind in get_args(NoteKind))
    reading = (("a_new_name", tuple(map(str, range(20_000)))), ("blank", ("",)), ("empty", ()))
    study = with_fields(STUDY, notes=notes, reading=reading)
    assert _saved.from_file(_saved.to_file(study)) == study


def test_a_link_holds_no_logo_no_password_and_no_old_query():
    link = rdcore.share_link(
        rdcore.load_study(FROZEN / "study.json"), "https://me:secret@example.org/rd/?s=old#top"
    )
    assert link.startswith(f"{BASE}/?s=3.")
    assert rdcore.load_study(link).wording.branding.logo == b""


def test_any_cut_or_changed_character_is_noticed():
    start = LINK.index("?s=") + 3
    for at in range(start, len(LINK)):
        for damaged in (LINK[:at], LINK[:at] + ("0" if LINK[at] != "0" else "a") + LINK[at + 1 :]):
            with pytest.raises(rdcore.InputError):
                rdcore.load_study(damaged)


def test_a_link_survives_being_wrapped_or_ending_a_sentence():
    assert rdcore.load_study(f"{LINK[:90]}\n{LINK[90:]}.") == STUDY


@pytest.mark.parametrize(
    ("link", "message"),
    [
        (forged(b"{}", version=4), "newer version"),
        (forged(edited(rdcore_study=4)), "newer version"),
        (forged(edited(novelty=1)), "newer version"),
        (forged(b" " * 50_000_000), "unpacks to more"),
        (forged(b'{"x":' + b"[" * 100_000), "damaged"),
        (forged(edited(level=7)), "confidence level"),
        (
            forged(edited(outcomes=[{"kind": "risk", "periods": [{"counts": [[[9, 5], [1, 2]]] * 8}]}])),
            "more than the total",
        ),
        (forged(edited(outcomes=[{"kind": "risk", "periods": [{"counts": []}]}])), "do not match"),
        (forged(edited(rdcore_study=2, outcomes=[7])), "not valid"),
        (forged(edited(branding={"logo": "AAAA"})), "picture"),
        ("https://example.org/data.csv", "holds no study"),
    ],
    ids=range(11),
)
def test_a_valid_checksum_earns_no_trust(link, message):
    with pytest.raises(rdcore.InputError, match=message):
        rdcore.load_study(link)


def test_a_study_too_large_for_a_link_goes_as_a_file(tmp_path):
    study = many_groups(900)
    with pytest.raises(rdcore.InputError, match="study file"):
        rdcore.share_link(study, BASE)
    rdcore.save_study(study, tmp_path / "shared.json", to_share=True)
    assert rdcore.read_data(tmp_path / "shared.json") == study


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_study_file_resaved_on_windows_opens(encoding):
    assert rdcore.read_data(_saved.to_file(STUDY).decode().replace("\n", "\r\n").encode(encoding)) == STUDY


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "study.json").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(rdcore.InputError, match="No space left"):
        rdcore.save_study(STUDY, path)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]


ODD_VALUES = [
    None,
    True,
    -1,
    0,
    1,
    2,
    0.5,
    1e-320,
    1e-12,
    10**12,
    1e15,
    1e308,
    10**30,
    "",
    "x" * 400,
    "{n}",
    "<b>&",
    "\u202e",
    "中",
    "risk",
    "rate",
    "clusters",
    "known_risks",
    "before_only",
    "before_after",
    "es",
    "arms",
    [],
    {},
    [[]],
    [0, 0],
]


def _places(value):
    for key in (
        value.keys() if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    ):
        yield value, key
        yield from _places(value[key])


def test_odd_values_anywhere_give_a_brief_or_a_message():
    chance, opened = random.Random(1), 0
    frozen = [path.read_bytes() for path in sorted(FROZEN.parent.glob("format*/*.json"))]
    for round_ in range(2 * ROUNDS):
        data = json.loads(chance.choice(frozen) if round_ % 2 else _saved.to_file(random_study(round_)))
        for holder, key in chance.sample(list(_places(data)), chance.choice([1, 1, 2])):
            alike = [each for each in ODD_VALUES if isinstance(each, str) == isinstance(holder[key], str)]
            holder[key] = chance.choice(alike)
        try:
            study = _saved.from_file(json.dumps(data).encode())
            json.dumps(rdcore.to_dict(rdcore.analyze(study)), allow_nan=False)
            opened += 1
            assert opened % 8 or pdf_of(study).startswith(b"%PDF")
        except rdcore.InputError:
            pass
    assert opened > ROUNDS / 5
