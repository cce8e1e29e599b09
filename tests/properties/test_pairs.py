"""Features in pairs: each works with every other, or is refused with a reason.

RDCORE_ALL_PAIRS=1 tries every set of modifiers on every kind, and draws the pictures too.
"""

import csv
import html
import io
import itertools
import json
import os
import re
import zipfile
from collections.abc import Callable
from functools import cache, lru_cache
from typing import NamedTuple

import docx
import openpyxl
import pptx
import pytest
from PIL import Image

import rdcore
from rdcore import _saved, _store
from rdcore._analysis import release
from rdcore._analysis.districts import in_districts
from rdcore._render import FORMATS, Job, render
from rdcore._render.pictures import Picture
from rdcore._render.text import sentences
from rdcore._render.web import card
from rdcore._report.catalogue import catalogue
from rdcore._study import kinds
from rdcore._ui.state.work import Work
from rdcore._ui.tab import pack, unpack
from tests.helpers import DAY, flat, pages_of
from tests.properties.pairs import BASE, HIDDEN, KINDS, MODIFIERS, study_of
from tests.publishing.site import words

EVERYTHING = bool(os.environ.get("RDCORE_ALL_PAIRS"))


def rendered(name, study):
    listed = study.listed_districts or [study.scenario.district] if name == "districts" else None
    districts = listed and in_districts(rdcore.analyze(study), listed)
    return render(name, Job(release(study), DAY, districts=districts))


def unzipped(data, ending):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return [archive.read(name) for name in archive.namelist() if name.endswith(ending)]


def pdf_text(study):
    return " ".join(pages_of(rendered("pdf", study)))


def word_text(study):
    body = docx.Document(io.BytesIO(rendered("docx", study))).element.body
    return " ".join([*(each.text for each in body.xpath(".//w:p")), *body.xpath(".//@descr")])


def slides_text(study):
    slides = pptx.Presentation(io.BytesIO(rendered("pptx", study))).slides
    parts = [*slides, *(each.notes_slide for each in slides if each.has_notes_slide)]
    lines = [line.text for each in parts for line in each.element.xpath(".//a:p")]
    return " ".join([*lines, *(alt for each in slides for alt in each.element.xpath(".//@descr"))])


@lru_cache(maxsize=1)
def sheets_of(study):
    book = openpyxl.load_workbook(io.BytesIO(rendered("xlsx", study)), data_only=True)
    return {sheet.title: list(sheet.values) for sheet in book}


def cells_text(rows):
    return " ".join(str(cell) for row in rows for cell in row if cell is not None)


def labels_text(rows):
    """The outcomes, programs, groups and headlines in a table of results."""
    header, *rows = rows
    return cells_text((*row[1:4], row[header.index("headline")]) for row in rows)


def workbook_text(study):
    return " ".join(map(cells_text, sheets_of(study).values()))


def workbook_prose(study):
    sheets = sheets_of(study)
    return f"{cells_text(sheets['Summary'] + sheets['Methods'])} {labels_text(sheets['Results'])}"


def csv_rows(study):
    return list(csv.reader(io.StringIO(rendered("csv", study).decode())))


def csv_text(study):
    return cells_text(csv_rows(study))


def csv_prose(study):
    return labels_text(csv_rows(study))


def charts_text(study):
    pictures = b" ".join(unzipped(rendered("charts", study), ".svg")).decode()
    return html.unescape(re.sub(r"<[^>]*>", " ", pictures))


def districts_text(study):
    return " ".join(pages_of(unzipped(rendered("districts", study), ".pdf")[0]))


def page_text(study, name="html"):
    return words(rendered(name, study))


def card_text(study):
    job = Job(release(study), DAY)
    shapes = card.fitted(job).drawing().contents
    return " ".join(each.text for each in shapes if hasattr(each, "text"))


def published(study):
    """What the store would give back."""
    publication = _store.publication_of(release(study), base_url=BASE, title="", today=DAY)
    return publication.study()


def json_text(study):
    return json.dumps(rdcore.to_dict(rdcore.analyze(study)), ensure_ascii=False, allow_nan=False, indent=0)


class Export(NamedTuple):
    text: Callable  # from a study, all that a reader can see
    lacks: tuple = ()  # "headline", and modifiers whose figures it has no place for
    prose: Callable | None = None  # what is translated, where scripts and formulas rely on English names
    has_one_page_form: bool = False


# The one list of exports. A new one needs only its line here.
EXPORTS = {
    "pdf": Export(pdf_text, has_one_page_form=True),
    "docx": Export(word_text, has_one_page_form=True),
    "pptx": Export(slides_text),
    "xlsx": Export(workbook_text, prose=workbook_prose),
    "csv": Export(csv_text, lacks=("districts",), prose=csv_prose),
    "charts": Export(charts_text, lacks=("headline", "districts")),
    "districts": Export(districts_text, lacks=("breakdown", "budget", "districts")),
    "html": Export(page_text),
    "embed": Export(lambda study: page_text(study, "embed"), lacks=("breakdown", "budget", "districts")),
    "card": Export(card_text, lacks=("headline", "breakdown", "budget", "districts")),
    "text": Export(lambda study: rendered("text", study).decode()),
    "json": Export(json_text, prose=lambda study: " ".join(each["headline"] for each in findings(study))),
    "sentences": Export(lambda study: sentences(Job(release(study), DAY).document()), lacks=("breakdown",)),
}
# Ways to put a study away and open it again. The first two keep everything.
KEPT = {
    "file": lambda study: _saved.from_file(_saved.to_file(study)),
    "tab": lambda study: unpack(pack(Work(study=study))).study,
}
SHARED = {
    "link": lambda study: rdcore.load_study(rdcore.share_link(study, BASE)),
    "file to share": lambda study: _saved.from_file(_saved.to_shared_file(release(study))),
}
# By hand: half of 20,000 for half a year and two whole ones is 25,000, at $740 each and $100,000 a year.
MARKS = {
    "budget": r"\$18\.8 mill|\b25000\b|\$7\.5 mill",
    "breakdown": r"Alba",
    "districts": r"Oeste",
}


@pytest.fixture(autouse=True)
def _blank_pictures(monkeypatch):
    """Most of the time goes on pixels, which cannot be searched. Each picture's SVG and alt text can."""
    if not EVERYTHING:
        Image.new("1", (48, 25)).save(blank := io.BytesIO(), "PNG")
        monkeypatch.setattr(Picture, "png", lambda *_, **__: blank.getvalue())


def words_in(text):
    return set(re.findall(r"[^\W\d_]{2,}", re.sub(r"{\w+}", " ", text).lower()))


@cache
def english():
    en, es = (
        words_in(" ".join(text for forms in catalogue(code).entries.values() for _, text in forms))
        for code in ("en", "es")
    )
    return en - es - {"control"}


def numbers_in(text):
    """The numbers in order, with a space on each side."""
    return " ".join(["", *re.findall(r"\d+(?:[.,]\d+)*", text), ""])


def hidden_in(text):
    return [each for each in HIDDEN if each in numbers_in(text)]


def allowed(kind):
    return [name for name in MODIFIERS if name not in KINDS[kind].refuses]


@cache
def findings(study):
    return rdcore.to_dict(rdcore.analyze(study))["findings"]


def figures(value):
    """Every number in some JSON, in order."""
    if isinstance(value, dict | list):
        inner = value.values() if isinstance(value, dict) else value
        return [number for each in inner for number in figures(each)]
    return [value] if isinstance(value, int | float) else []


def check_export(name, kind, modifiers):
    export, study = EXPORTS[name], study_of(kind, *modifiers)
    text, lacks = flat(export.text(study)), set(export.lacks)
    if "one page" in modifiers and export.has_one_page_form:
        lacks.add("breakdown")
    shown = study if name == "json" else release(study).study  # the JSON is the manager's own
    headline = numbers_in(findings(shown)[0]["headline"].split(". ")[0])
    assert (" 13 " if "headline" in lacks else headline) in numbers_in(text)
    assert [each for each in (MARKS.keys() & modifiers) - lacks if not re.search(MARKS[each], text)] == []
    assert not re.search(r"(?i)\b(nan|inf)\b|{\w+}", text)
    if "protection" in modifiers:
        assert not hidden_in(text)
    if "spanish" in modifiers:
        assert not words_in(export.prose(study) if export.prose else text) & english()


def check_figures(kind, modifiers):
    """The modifiers leave alone what is none of their business."""
    found, plain = findings(study_of(kind, *modifiers))[0], findings(study_of(kind))[0]
    assert found["risk_difference"]["value"] == pytest.approx(KINDS[kind].gap, abs=0.004)
    if "protection" not in modifiers:
        assert found["risk_difference"] == plain["risk_difference"]
    served = 25_000 if "budget" in modifiers else 10_000
    gain = 0.13 / 0.8 if kind == "offer" else 0.13
    assert found["cases_prevented"]["value"] == pytest.approx(served * gain, rel=0.03)
    assert found["money"]["cost"] == served * 740 + 300_000 * ("budget" in modifiers)
    if "districts" in modifiers:
        assert found["district"]["cases_prevented"]["value"] == pytest.approx(0.3 * served * gain, rel=0.03)
    if "breakdown" in modifiers:
        for each in found["breakdowns"]:
            assert sum(level["program"]["events"] for level in each["levels"]) == 240 + 180 + 90 + 7
    looks = [each for each in modifiers if each not in ("spanish", "one page")]
    assert figures(found) == figures(findings(study_of(kind, *looks))[0])


def check_reopening(kind, modifiers):
    study = study_of(kind, *modifiers)
    for reopen in KEPT.values():
        assert reopen(study) == study
    link, file = SHARED["link"](study), SHARED["file to share"](study)
    assert link == file
    assert published(study) == link
    assert Job(release(link), DAY).document() == Job(release(study), DAY).document()
    assert rdcore.share_link(link, BASE) == rdcore.share_link(study, BASE)
    if "protection" in modifiers:
        assert not hidden_in(_saved.to_file(link).decode())


def sets_of_modifiers(kind):
    """Each one alone and all at once, and every two for the kind with the most parts."""
    names = allowed(kind)
    sizes = {0, 1, len(names)} | ({2} if kind == "adjusted list" else set())
    sizes = range(len(names) + 1) if EVERYTHING else sorted(sizes)
    return [each for size in sizes for each in itertools.combinations(names, size)]


def test_the_matrix_has_every_format_and_every_kind():
    assert FORMATS.keys() <= EXPORTS.keys()
    assert {study_of(kind).headline_outcome.kind.name for kind in KINDS} == kinds.KINDS.keys()


@pytest.mark.parametrize(
    ("kind", "modifier"), [(kind, modifier) for kind, each in KINDS.items() for modifier in each.refuses]
)
def test_a_pair_that_has_no_meaning_is_refused_with_a_reason(kind, modifier):
    with pytest.raises(rdcore.InputError, match=KINDS[kind].refuses[modifier]):
        study_of(kind, modifier)


@pytest.mark.parametrize("kind", KINDS)
def test_modifiers_give_the_same_figures_before_and_after_reopening(kind):
    for modifiers in sets_of_modifiers(kind):
        check_figures(kind, modifiers)
        if EVERYTHING or len(modifiers) != 1:
            check_reopening(kind, modifiers)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", EXPORTS)
def test_every_kind_in_every_export_with_every_modifier(name, kind):
    full = tuple(each for each in allowed(kind) if each != "one page")
    tried = [full, (*full, "one page")] if name == "pdf" or kind == "groups" else [full]
    for modifiers in sets_of_modifiers(kind) if EVERYTHING else tried:
        if name != "districts" or "districts" in modifiers:
            check_export(name, kind, modifiers)


@pytest.mark.parametrize("name", EXPORTS)
def test_the_searches_would_find_english_and_an_unprotected_count(name):
    export, study = EXPORTS[name], study_of("groups", "districts")
    assert {"about", "lower"} & words_in((export.prose or export.text)(study)) & english()
    assert name in ("charts", "districts", "sentences", "embed", "card") or hidden_in(
        export.text(study)
    ) == list(HIDDEN)


def test_a_breakdown_of_participants_alone_gives_their_rates():
    text = page_text(study_of("participants only", "breakdown"))
    assert "Alba 240 of 1,200 20 Brisa 180 of 900 20 Cumbre 90 of 600 15" in text
    assert "no figure" not in text
