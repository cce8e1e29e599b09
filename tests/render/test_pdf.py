"""The PDF as a document: its pages, its text, its tags and its bytes."""

import io
import itertools
import os
import re
import shutil
import subprocess
import sys
import xml.etree.ElementTree as ElementTree
from concurrent.futures import ThreadPoolExecutor

import pdfplumber
import pypdf
import pytest
import zxingcpp
from PIL import Image
from reportlab.lib.colors import HexColor

import rdcore
from rdcore._analysis import release
from rdcore._examples import EXAMPLES
from rdcore._render import Job, pictures, render
from rdcore._render.drawing.style import accent_color, contrast_on_white
from rdcore._render.pdf import preview
from rdcore._render.pictures import Picture
from rdcore._study.edits import with_fields
from rdcore._study.logo import prepare_logo
from tests.files import ROOT
from tests.helpers import document_of, grouped, many_groups, pages_of, pdf_of, typed
from tests.random_studies import random_study
from tests.snapshots.situations import study_named

LONG = ("Regional Consortium for Apprenticeship Readiness, Bayamón " * 6)[:290]
AWKWARD = [
    "R&D",
    "<b>Night</b>",
    "$5 to $9",
    "Tiếng Việt",
    "Θεσσαλονίκη",
    "Київ",
    "=SUM(A1)",
    "**x** {n} (a) \\",
    "W" * 120,
    LONG,
]
MONEY = {"uptake": 0.4, "years": 1, "cost_per_person": 720, "cost_per_case": 15_000}
LINK = rdcore.share_link(EXAMPLES["counties"].study(), "https://example.org/rdcore")


def picture(size, kind="PNG", mode="RGBA"):
    Image.new(mode, size, "navy").save(out := io.BytesIO(), kind)
    return out.getvalue()


def crowded(**options):
    names = dict.fromkeys(
        ["title", "organization", "note", "source_line", "program_name", "outcome_name", "district"], LONG
    )
    study = many_groups(
        12,
        LONG + " {}",
        district_population=9_000,
        district_rate=0.05,
        bad_outcome=True,
        **names | MONEY | options,
    )
    return with_fields(study, logo=prepare_logo(picture((900, 300))))


STUDIES = {
    **{
        f"{name}-{language}": example.study(language)
        for name, example in EXAMPLES.items()
        for language in ("en", "es")
    },
    "12 groups": many_groups(12, design="randomized", district_population=9_000, district_rate=0.05, **MONEY),
    "12 groups, es, a4": many_groups(12, language="es", paper="a4", district_population=9_000, **MONEY),
    "12 groups, everything": many_groups(
        12, "Otro condado {}", language="es", district_population=9_000, district_rate=0.1, **MONEY
    ),
    "120 groups": many_groups(120, **MONEY),
    "120 groups, merged": many_groups(120, min_count=40, language="es"),
    "awkward": grouped(dict.fromkeys([*AWKWARD, "中文", "عربي"], (20, 100, 35, 100)), title="A<B>C & 😀"),
    **{
        f"{name}-{language}": study_named(name, language)
        for name in ("clients-unlike", "clients-adjusted", "budget")
        for language in ("en", "es")
    },
    "crowded": crowded(),
    "crowded, es, a4": crowded(language="es", paper="a4"),
    **{
        f"random {seed}": random_study(seed, language=("en", "es")[seed % 2])
        for seed in range(int(os.environ.get("RDCORE_BRIEFS", 16)))
    },
}


def legible_words(page):
    """The page's words, none of them tiny, clipped or on top of another."""
    assert min(character["size"] for character in page.chars) >= 7.99
    words = page.extract_words(use_text_flow=True)
    for word in words:
        assert 45 <= word["x0"] <= word["x1"] <= page.width - 45, word
        assert 35 <= word["top"] <= word["bottom"] <= page.height - 25, word
    for one, other in itertools.combinations(words, 2):
        across = min(one["x1"], other["x1"]) - max(one["x0"], other["x0"])
        down = min(one["bottom"], other["bottom"]) - max(one["top"], other["top"])
        assert across < 0.5 or down < 2, (one["text"], other["text"])
    return words


@pytest.mark.parametrize("name", STUDIES)
def test_nothing_is_clipped_tiny_or_overlapping(name):
    with pdfplumber.open(io.BytesIO(pdf_of(STUDIES[name], LINK))) as document:
        third = "Appendix|Anexo|The budget|El presupuesto"
        assert len(document.pages) == 2 or re.match(third, document.pages[2].extract_text())
        assert len(document.pages) == 2 or name.startswith(
            ("120", "12 groups, every", "crowded", "awkward", "random", "clients", "budget")
        )
        assert name.startswith("crowded") or len(document.pages[0].extract_text().split()) <= 250
        for page in document.pages[:4]:
            words = legible_words(page)
            if page.page_number <= 2:
                assert max(word["bottom"] for word in words[:-4]) > page.height / 2


def test_every_group_reaches_the_appendix_in_order_and_page_two_says_so():
    pages = pages_of(pdf_of(STUDIES["120 groups"]))
    assert "appendix lists every row" in pages[1]
    assert re.findall(r"School (\d+) \d+ of", " ".join(pages[2:])) == [str(n) for n in range(1, 121)]


def test_labels_stay_literal_or_get_a_stated_stand_in():
    text = " ".join(pages_of(pdf_of(STUDIES["awkward"])))
    for label in AWKWARD:
        assert label.replace(" ", "") in text.replace(" ", "")
    for phrase in ("Group 11", "Group 12", "cannot print"):
        assert phrase in text


def test_the_managers_own_text_cannot_push_out_the_range_or_the_cost():
    first = pages_of(pdf_of(STUDIES["crowded"]))[0]
    assert "(range " in first
    assert "would cost" in first


@pytest.mark.parametrize(("paper", "size"), [("letter", (612, 792)), ("a4", (595, 842))])
def test_paper_title_language_and_fonts(paper, size):
    reader = pypdf.PdfReader(
        io.BytesIO(pdf_of(typed("15/150", "100/250", paper=paper, title="Año <1>", language="es")))
    )
    assert tuple(round(side) for side in reader.pages[0].mediabox[2:]) == size
    assert (reader.metadata.title, reader.root_object["/Lang"]) == ("Año <1>", "es")
    fonts = [font.get_object() for page in reader.pages for font in page["/Resources"]["/Font"].values()]
    assert all("/FontFile2" in font["/FontDescriptor"] for font in fonts)


def test_tags_give_the_reading_order():
    def roles(element):
        yield element["/S"][1:]
        for kid in element["/K"]:
            if isinstance(kid, pypdf.generic.IndirectObject):
                yield from roles(kid.get_object())

    tree = pypdf.PdfReader(io.BytesIO(pdf_of(STUDIES["counties-en"], LINK))).root_object["/StructTreeRoot"]
    order = " ".join(roles(tree["/K"]))
    assert re.fullmatch(
        r"Document H1 (P )+Figure (H2 P )+"
        r"H2 H2 P "
        r"H2 Table TR (TH ){4}(TR TH TD TD TD ){9}Figure P .* P Link Figure",
        order,
    )


@pytest.mark.skipif(not shutil.which("verapdf"), reason="veraPDF is not installed")
def test_verapdf_finds_them_accessible(tmp_path):
    chosen = [name for name in STUDIES if not name.startswith("random")]
    for number, name in enumerate(chosen):
        (tmp_path / f"{number}.pdf").write_bytes(pdf_of(STUDIES[name], LINK if number % 2 else ""))
    verdicts = subprocess.run(
        [shutil.which("verapdf"), "-f", "ua1", "--format", "text", tmp_path], capture_output=True, text=True
    )
    assert [line.split()[0] for line in verdicts.stdout.splitlines()] == ["PASS"] * len(chosen), (
        verdicts.stdout
    )


def test_the_link_is_clickable_and_its_code_scans():
    pdf = pdf_of(STUDIES["counties-en"], LINK)
    assert pypdf.PdfReader(io.BytesIO(pdf)).pages[1]["/Annots"][0]["/A"]["/URI"] == LINK
    page = Image.open(io.BytesIO(pictures.page_pictures(pdf, 3, "PNG")[1]))
    assert [code.text for code in zxingcpp.read_barcodes(page)] == [LINK]


def test_the_same_study_gives_the_same_bytes_in_any_process(tmp_path):
    rdcore.save_study(STUDIES["12 groups"], tmp_path / "study.json")
    command = [
        sys.executable,
        "-m",
        "rdcore",
        "brief",
        tmp_path / "study.json",
        "--date",
        "2026-03-31",
        "-o",
        tmp_path / "a.pdf",
    ]
    subprocess.run(
        command,
        check=True,
        cwd=ROOT,
        env=os.environ | {"PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo"},
        capture_output=True,
    )
    assert (tmp_path / "a.pdf").read_bytes() == pdf_of(STUDIES["12 groups"])


def test_many_visitors_at_once_each_get_their_own_brief():
    studies = [typed(f"{n + 11}/150", "100/250", title=AWKWARD[n]) for n in range(6)]
    expected, interval = [pdf_of(study) for study in studies], sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as pool:
            assert list(pool.map(pdf_of, studies * 4)) == expected * 4
    finally:
        sys.setswitchinterval(interval)


def test_a_pale_accent_is_darkened_and_a_dark_one_kept():
    assert contrast_on_white(HexColor("#767676")) == pytest.approx(
        4.54, abs=0.01
    )  # WCAG's lightest passing grey
    assert contrast_on_white(accent_color("#ffff00")) >= 4.5
    assert accent_color("#663399") == HexColor("#663399")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"<svg/>", "PNG or JPEG"),
        (picture((50, 50))[:60], "PNG or JPEG"),
        (b"0" * 5_000_001, "too large"),
        (picture((6_000, 6_000), mode="1"), "too large"),
    ],
    ids=range(4),
)
def test_a_bad_logo_gets_a_message(data, message):
    with pytest.raises(rdcore.InputError, match=message):
        prepare_logo(data)


def test_a_logo_is_shrunk_once():
    logo = prepare_logo(picture((3_000, 500), "JPEG", "CMYK"))
    assert Image.open(io.BytesIO(logo)).size == (600, 100)
    assert prepare_logo(logo) == logo


@pytest.mark.parametrize("name", ["counties-en", "before-after-es", "known-risks-en"])
def test_every_chart_comes_as_png_and_svg(name):
    for figure in document_of(STUDIES[name]).figures.values():
        assert len(Image.open(io.BytesIO(Picture(figure=figure, accent="").png())).getcolors(10**6)) > 20
        svg = ElementTree.fromstring(Picture(figure=figure, accent="").svg())
        assert (svg.findtext("{*}title"), svg.findtext("{*}desc")) == (figure.title, figure.alt)


@pytest.mark.parametrize("page", [1, 2])
@pytest.mark.parametrize("groups", [8, 120])
def test_a_preview_is_a_picture_of_the_page_that_is_downloaded(groups, page):
    job = Job(release(many_groups(groups, cleared=True)), link=LINK)
    downloaded = pictures.page_pictures(render("pdf", job), 1.3, "JPEG")
    assert preview(job, page, page).pictures == [downloaded[page - 1]]
