"""The catalogues: what they refuse on loading, and their grammar."""

import re
import string

import pytest

from rdcore._report.catalogue import SLOTS, TAGS, Catalogue, CatalogueError, catalogue, source_of
from tests.files import ROOT
from tests.helpers import finding, typed

ENGLISH, SPANISH = catalogue("en"), catalogue("es")
FOLDER = ROOT / "rdcore" / "_report"
SOURCE = "".join(path.read_text(encoding="utf-8") for path in FOLDER.glob("*.py"))
# A renderer words only its own headings and labels.
_RENDERERS = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "rdcore" / "_render").rglob("*.py"))
SOURCE += "".join(f"say({key})" for key in re.findall(r'(?:say|part)\(("[\w.]+")', _RENDERERS))
SOURCE += "".join(re.findall(r'f"absent\.', _RENDERERS))


def test_each_entry_is_used_and_each_key_in_the_code_has_an_entry():
    assert [key for key in ENGLISH.entries if not re.search(rf'"{key.split(".")[0]}[".]', SOURCE)] == []
    asked = set(re.findall(r'(?:say|phrase)\(\s*"([\w.]+)"', SOURCE))
    assert len(asked) > 100
    assert asked - ENGLISH.entries.keys() == set()


def test_each_of_the_dashboards_labels_is_used_and_has_an_entry():
    files = (*(ROOT / "rdcore" / "_ui").rglob("*.py"), *(ROOT / "pages").glob("*.py"))
    source = "".join(path.read_text(encoding="utf-8") for path in files)
    labels = {key.removeprefix("screen.") for key in ENGLISH.entries if key.startswith("screen.")}
    assert set(re.findall(r'\bsaid\("(\w+)"', source)) <= labels
    assert [label for label in labels if not re.search(rf'"{label}"|_{label.split("_")[-1]}"', source)] == []


def test_each_declared_tag_and_slot_is_used():
    forms = [form for text in (ENGLISH, SPANISH) for forms in text.entries.values() for form in forms]
    assert {slot.lower() for _, template in forms for slot in re.findall(r"{(\w+)}", template)} == SLOTS
    assert {tag for tags, _ in forms for tag in tags} == TAGS


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ('unit = { rate = "', 'unit = { rtae = "', "unknown tag"),
        ('unit = { rate = "', 'unit = { causal = "', "unknown tag"),
        ('about = "cerca de {n}"', 'about = "cerca de {m}"', "unknown tag or slot"),
        ('{ rate = "años-persona", any = "{people}" }', '{ any = "", rate = "" }', "never be used"),
        ("lead.rare =", "lead.rate =", "Only one language"),
    ],
)
def test_a_mistake_in_a_catalogue_is_refused_on_loading(right, wrong, message):
    source = source_of("es")
    assert right in source
    with pytest.raises(CatalogueError, match=message):
        Catalogue(source.replace(right, wrong), like=ENGLISH)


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
            "With Medicaid expansion, 10% died",
        ),
        ({"program_name": "Home visits", "happened": "died"}, "With home visits"),
        ({"program_name": "iPad loans"}, "iPad loans prevented"),
        ({"period": "a year"}, "100 people. Within a year, the rate"),
    ],
)
def test_the_managers_words_fit_the_sentence(options, phrase):
    options = {"good_outcome": False} | options
    assert phrase in finding(typed("15/150", "100/250", design="randomized", **options))["headline"]
