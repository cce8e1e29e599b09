"""Short ways to make studies, and to read what comes out."""

import dataclasses
import datetime
import io
import json
import random
from dataclasses import replace
from typing import get_args

import msgspec
import pypdf

import rdcore
from rdcore import _saved
from rdcore._analysis import release
from rdcore._analysis.districts import in_districts
from rdcore._render import Job, render
from rdcore._report import build_document
from rdcore._report.document import Paragraph, Section
from rdcore._saved import schema
from rdcore._saved.forms import form_of
from rdcore._study import District, Entry, Listed, assemble

DAY = datetime.date(2026, 3, 31)


def typed(*counts, **options):
    return rdcore.read_data(counts=list(counts), **options)


def published(figures="rr 0.72 0.58 0.89", usual_rate=0.31, **options):
    return rdcore.read_data(published=figures, usual_rate=usual_rate, **options)


def grouped(rows, *, kind="risk", populations=None, **options):
    """Rows are {name: (program events, program total, comparison events, comparison total)}."""
    entries = [
        Entry(arm, *row[2 * arm : 2 * arm + 2], group=name) for name, row in rows.items() for arm in (0, 1)
    ]
    return rdcore.read_data(assemble(entries, kind=kind, populations=populations), **options)


def many_groups(count, name="School {}", seed=1, **options):
    chance = random.Random(seed)
    rows = {}
    for number in range(1, count + 1):
        sizes = chance.randint(150, 400), chance.randint(150, 400)
        events = [
            sum(chance.random() < risk for _ in range(size))
            for risk, size in zip((0.16, 0.22), sizes, strict=True)
        ]
        rows[name.format(number)] = (events[0], sizes[0], events[1], sizes[1])
    return grouped(rows, populations=dict.fromkeys(rows, 4_000), **options)


def outcome_counts(study, at=0):
    """An outcome's counts as plain pairs: a row for each group, with the comparison last."""
    return tuple(tuple(row) for row in study.evidence.outcomes[at].counts)


def with_stored_outcome(study, **changes):
    """The study with a changed copy of its first outcome added, by way of a study file."""
    saved = json.loads(_saved.to_file(study))
    saved["outcomes"].append(saved["outcomes"][0] | changes)
    return rdcore.read_data(json.dumps(saved).encode())


def in_format_3(path):
    """A frozen file of format 1 or 2, changed as the manual says that format 3 differs."""
    saved = json.loads(path.read_bytes()) | {"rdcore_study": 3}
    for outcome in saved["outcomes"]:
        outcome.setdefault("wanted", False)
        if periods := [{"counts": outcome.pop(key)} for key in ("before", "counts") if key in outcome]:
            outcome["periods"] = periods
    return saved


def text_of(document, *ids):
    """All the text in some sections, on one line."""
    return " ".join(strings_in(document.pick(ids)))


def block_of(document, section_id):
    (block,) = document.blocks([section_id]) or [None]
    return block


def finding(study):
    return rdcore.to_dict(rdcore.analyze(study))["findings"][0]


def document_of(study):
    return build_document(rdcore.analyze(study), today=DAY)


def with_districts(study, districts):
    """The study with a list of districts, as the dashboard saves it."""
    return replace(study, listed=Listed(rows=tuple(districts), subject=study.rate_subject))


def exported(name, study, link=""):
    listed = [District(name="Made-up district", population=900)]
    districts = in_districts(rdcore.analyze(study), listed) if name == "districts" else None
    return render(
        name, Job(release(study, is_public=not study.privacy.protects), DAY, link, districts=districts)
    )


def pdf_of(study, link=""):
    return exported("pdf", rdcore.read_data(study, date=DAY), link)


def flat(text):
    return " ".join(text.split())


def pages_of(pdf):
    return [flat(page.extract_text()) for page in pypdf.PdfReader(io.BytesIO(pdf)).pages]


def strings_in(value):
    """Every piece of text in a Document, or in any part of one."""
    if isinstance(value, Paragraph):
        yield value.text
    elif isinstance(value, str):
        yield value
    elif isinstance(value, Section):
        yield from strings_in((value.title, value.blocks))
    elif dataclasses.is_dataclass(value):
        for field in dataclasses.fields(value):
            yield from strings_in(getattr(value, field.name))
    elif isinstance(value, tuple | list):
        for each in value:
            yield from strings_in(each)


def stored_parts():
    """The fields of each object that a study file can hold, by its name."""
    found, waiting = {}, [form_of(schema.Saved).stored]
    for each in waiting:
        waiting += get_args(each)
        if hasattr(each, "__struct_fields__") and each.__name__ not in found:
            found[each.__name__] = msgspec.structs.fields(each)
            waiting += [field.type for field in found[each.__name__]]
    return found
