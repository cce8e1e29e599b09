"""Short ways to make studies, and to read what comes out."""

import dataclasses
import datetime
import io
import random

import pypdf

import rdcore
from rdcore._api import brief_bytes
from rdcore._report import build_report
from rdcore._report.parts import Paragraph
from rdcore._study import Entry, assemble

DAY = datetime.date(2026, 3, 31)


def typed(*counts, **options):
    return rdcore.read_data(counts=list(counts), **options)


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


def finding(study):
    return rdcore.to_dict(rdcore.analyze(study))["findings"][0]


def report_of(study):
    return build_report(rdcore.analyze(study), today=DAY)


def pdf_of(study, link=""):
    return brief_bytes(rdcore.analyze(rdcore.read_data(study, date=DAY)), link)


def flat(text):
    return " ".join(text.split())


def pages_of(pdf):
    return [flat(page.extract_text()) for page in pypdf.PdfReader(io.BytesIO(pdf)).pages]


def strings_in(value):
    """Every piece of text in a Report, or in any part of one."""
    if isinstance(value, Paragraph):
        yield value.text
    elif isinstance(value, str):
        yield value
    elif dataclasses.is_dataclass(value):
        for field in dataclasses.fields(value):
            yield from strings_in(getattr(value, field.name))
    elif isinstance(value, tuple | list):
        for each in value:
            yield from strings_in(each)
