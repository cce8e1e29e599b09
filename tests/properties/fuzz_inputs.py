"""Damaged and outlandish input for the parsers. Each maker takes a Random, so a seed repeats an input."""

import base64
import json
import zlib
from functools import cache

import rdcore
from rdcore import _saved
from rdcore._analysis import release
from rdcore._recipe.recipe import FLAGS, Recipe
from rdcore._study import District
from rdcore._ui.state.work import ListedDistricts, Refused, Source, Work
from rdcore._ui.tab import pack
from tests.files import DATA
from tests.properties.pairs import KINDS, MODIFIERS, study_of

NUMBERS = [
    *("0", "-0", "1", "-1", "00", "31", "99", "9999", "0.5", ".5", "5.", "1,5", "1,000", "1.000", "1 000"),
    *("1e9", "1e99", "1e-99", "1e999", "9" * 16, "9" * 79, "9" * 400, "9" * 5_000, "0." + "0" * 400 + "1"),
    *("٣", "²", "½", "１２", "−5", "(5)", "$5", "5%", "5k", "1 in 0", "1/3", "0/0", "nan", "inf", "NA"),
]
MARKS = [
    *"=<>≥≤!:;,.%$-+/*|\"'()[]{}\\ \t\n\0\u202e\u00a0\ud800İß中",
    ">=",
    "!=",
    "==",
    "{n}",
    "**",
    "1/1/1900",
]
DATES = [
    *(
        "2024-02-29",
        "02/29/2023",
        "31/12/24",
        "12/31/9999",
        "0000-00-00",
        "1901-01-01",
        "2199-12-31",
        "45000",
    ),
    *("20240731", "July 31, 2024", "31 de julio de 2024", "Wed, 31 Jul 2024 10:00:00 GMT", "31JUL2024:00:00"),
    *("2024-07-31T23:59:59.9+14:00", "7/31/24 1:05 p.m.", "1.2.3", "Mon Mon 1/2/24", "Jul-24", "2024-07"),
]
TAGS = [
    *(f"<{end}{tag}>" for end in ("", "/") for tag in ("table", "tr", "td", "th", "sup", "caption", "tbody")),
    *("<td colspan=1999>", "<td rowspan=99999>", "<td colspan=0 rowspan=-1>", "<tr style='display:none'>"),
    *(
        "<table><td colspan=1999>1<td>1",
        "<td>1<td>2</table><table>",
        "1<sup>1</sup>",
        "<br>",
        "<a ",
        "<a b='",
    ),
    *(
        "<!--",
        "<![",
        "<![if x]>",
        "<!",
        "<?",
        "</",
        "<",
        "&",
        "&#",
        "&#x110000;",
        f"&#{'9' * 5_000};",
        "<script>",
    ),
]
VALUES = [
    *(
        None,
        True,
        False,
        -1,
        0,
        1,
        2,
        11,
        0.5,
        0.001,
        1e-12,
        1e-320,
        10**12,
        1e15,
        1e308,
        -1e15,
        0.0,
        1.0,
        0.9,
        10**30,
    ),
    *(
        "",
        "x" * 499,
        "{n}",
        "<b>&",
        "\u202e",
        "中",
        "9" * 400,
        "2026-02-30",
        "0001-01-01",
        "12 months",
        "FY 1",
    ),
    *(
        "risk",
        "rate",
        "clusters",
        "published",
        "before_after",
        "es",
        "years",
        "bands",
        "adjusted",
        "rd",
        "hr",
    ),
    *("window", "filtered", "arms", "event", "columns", "within_groups", "one-page", "none", "cluster-t"),
    *([], {}, [[]], [0, 0], [""], [1, 1, 1, 1]),
]


def damaged(chance, text, pieces, longest=20_000):
    """The text with a few pieces put in, cut out or repeated many times."""
    for _ in range(chance.choice([0, 1, 1, 1, 2, 4])):
        start = chance.randrange(len(text) + 1)
        end = start + chance.choice([0, 0, 1, 2, 8])
        piece = chance.choice(["", text[start:end] * 2, *chance.choices(pieces, k=6)])
        if chance.random() < 0.06:
            piece *= longest // (len(piece) + 1)
        text = text[:start] + piece + text[end:]
    return text


def _typed(chance, *forms):
    """One of the forms, with # for a number and @ for a date, and then damaged."""
    day = f"{chance.randrange(1, 13)}/{chance.randrange(1, 29)}/{chance.randrange(2020, 2025)}"
    is_odd = chance.random() < 0.5
    fills = {"#": NUMBERS, "@": DATES} if is_odd else {"#": [str(chance.randrange(60))], "@": [day]}
    text = "".join(chance.choice(fills.get(each, each)) for each in chance.choice(forms))
    return damaged(chance, text, MARKS + NUMBERS) if chance.random() < 0.2 else text


def _client_list(chance, **odd):
    """Sixty people. Each keyword is a column, and makes a few cells or all of them."""
    rows = [
        {
            "Arm": ("Program", "Control")[at % 2],
            "Start": f"{2021 + at % 3}-{1 + at % 12:02}-{1 + at % 28:02}",
            "End": f"2023-12-{1 + at % 28:02}" if at % 5 < 2 else "",
            "Age": str(20 + at * 7 % 40),
            "Visits": str(at % 3),
        }
        for at in range(60)
    ]
    for column, make in odd.items():
        for row in chance.sample(rows, chance.choice([0, 0, 1, 1, 3, 60])):
            row[column] = make()
    lines = (",".join('"' + cell.replace('"', '""') + '"' for cell in row.values()) for row in rows)
    return "\n".join([",".join(rows[0]), *lines]).encode("utf-8", "replace")


_ARMS = {"arm": "Arm", "program": "Program", "comparison": "Control"}
_VISITED = _ARMS | {"outcome": "Visits", "event_when": ">=1"}


def _sometimes(chance, **values):
    return {name: value for name, value in values.items() if chance.random() < 0.3}


def dates(chance):
    source = _client_list(chance, Start=lambda: _typed(chance, "@"), End=lambda: _typed(chance, "@", "#"))
    keywords = _ARMS | {"source": source, "outcome": "End", "start_date": "Start", "window": "12 months"}
    keywords |= {"as_of": "2024-06-30", "accept": True}
    return keywords | _sometimes(
        chance,
        window=_typed(chance, "# days", "# months", "#y"),
        as_of=_typed(chance, "@"),
        date_order=_typed(chance, "dmy", "mdy"),
        breakdown="Start",
        adjust_for="Start",
        fiscal_year_start=_typed(chance, "7", "july", "#"),
    )


def rules(chance):
    source = _client_list(chance, Visits=lambda: _typed(chance, "#"), Age=lambda: _typed(chance, "#"))
    filters = [_typed(chance, "Age>=#", "Age<#", "Age!=#", "Start<=@", "End>@", "Age>@", "Start>#", "Age=*")]
    odd = (
        {"where": filters} if chance.random() < 0.6 else {"event_when": _typed(chance, ">=#", "=#", "filled")}
    )
    return _VISITED | {"source": source} | odd


def bands(chance):
    source = _client_list(chance, Age=lambda: _typed(chance, "#"))
    band = _typed(chance, "Age=#", "Age=#,#,#", "Age=[# #]", "Start=#")
    odd = _sometimes(chance, adjust_for="Age", blank_codes="Age", min_count=3, language="es")
    return _VISITED | {"source": source, "breakdown": "Age", "band": chance.choice([None, band, band])} | odd


def budgets(chance):
    plan = {
        "counts": ["74/300", "145/400"],
        "cost_per_person": 500,
        "cost_per_case": 9_000,
        "population": 900,
    }
    odd = {
        "payer": [_typed(chance, "State=40%:30%", "A=#:#", "#=0.4:0.3"), "County=60%:70%"],
        "option": [_typed(chance, "Pilot=#", "#=2 million")],
        "ramp": _typed(chance, "#%,60%,100%", "#", "0.# 0.#", "0%,#%"),
    }
    for name in ("spend", "yearly_cost", "lag", "first_year", "years", "cost_per_person", "cost_per_case"):
        odd[name] = _typed(chance, "#")
    odd["cashable"] = _typed(chance, "#%")
    return plan | dict(chance.sample(sorted(odd.items()), chance.choice([1, 2, 3])))


def web_tables(chance):
    rows = [
        ("Site", "Arm", "Died", "Total"),
        *((site, arm, "20", "100") for site in "AB" for arm in ("Program", "Control")),
    ]
    cells = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in rows)
    page = chance.choice(["<table>{}</table>", "<html><p>Title</p><table><tbody>{}"]).format(cells)
    page = damaged(chance, page, TAGS * 3 + MARKS + NUMBERS, longest=100_000)
    return {"source": page.encode(chance.choice(["utf-8", "utf-8", "utf-16", "cp1252"]), "replace")}


def district_lists(chance):
    mark = chance.choice([",", ", ", "\t", ";", "|", "  "])
    header = [
        "District",
        chance.choice(["Eligible", "People"]),
        _typed(chance, "Rate", "Rate (%)", "Rate per #"),
    ]
    rows = [header] * chance.choice([0, 1, 1]) + [[f"SD {at}", f"{at}400", f"{at}2%"] for at in range(1, 5)]
    for _ in range(chance.choice([0, 1, 2])):
        chance.choice(rows)[chance.randrange(3)] = _typed(chance, "#", "#%", "# in #", "Total", "")
    width = chance.choice([1, 2, 3, 3, 3])
    text = "\n".join(mark.join(row[:width]) for row in rows)
    return damaged(chance, text, MARKS + NUMBERS).encode("utf-8", "replace")


def _places(value):
    keys = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    for key in keys:
        yield value, key
        yield from _places(value[key])


def _altered(chance, data):
    """JSON with a value or two swapped for others, dropped or doubled."""
    for _ in range(chance.choice([1, 1, 2, 3])):
        places = list(_places(data))
        (holder, key), (other, at), how = chance.choice(places), chance.choice(places), chance.random()
        alike = [each for each in VALUES if type(each) is type(holder[key])] or VALUES
        if how < 0.1:
            del holder[key]
        elif how < 0.4 and isinstance(holder, list):
            holder.append(json.loads(json.dumps(holder[key])))
        else:
            is_copied = how > 0.5 and type(other[at]) is type(holder[key])
            holder[key] = json.loads(json.dumps(other[at] if is_copied else chance.choice(alike)))
    return json.dumps(data).encode()


@cache
def _stored(kind, *, to_share):
    modifiers = [each for each in MODIFIERS if each not in (*KINDS[kind].refuses, "one page")]
    study = study_of(kind, *modifiers)
    return _saved.to_shared_file(release(study)) if to_share else _saved.to_file(study)


def _frozen(chance):
    return chance.choice(sorted((DATA / "format2").glob("*.json"))).read_bytes()


def _study_text(chance, *, to_share):
    return (
        _stored(chance.choice([*KINDS, *["adjusted list"] * 5]), to_share=to_share)
        if chance.random() < 0.7
        else _frozen(chance)
    )


def study_files(chance):
    return {"source": _altered(chance, json.loads(_study_text(chance, to_share=False)))}


def recipes(chance):
    """A saved study whose record of how its file was read has been altered, and newer data for it."""
    source = _client_list(chance)
    saved = json.loads(_saved.to_file(rdcore.read_data(source, **_VISITED, breakdown="Age")))
    words = [*source.decode().splitlines()[0].split(","), "", "Program", "Age=30", _typed(chance, "#", "@")]
    for name in chance.sample(
        [*FLAGS, "distinct", "seen_sheets", "seen_skips", "other"], chance.choice([1, 1, 2])
    ):
        saved["reading"][name] = chance.choices(words, k=chance.choice([0, 1, 1, 2]))
    return json.dumps(saved).encode(), source


def links(chance):
    data = _altered(chance, json.loads(_study_text(chance, to_share=True)))
    packed = base64.urlsafe_b64encode(zlib.compress(data)).decode().rstrip("=")
    link = f"https://example.org/?s=3.{packed}.{zlib.crc32(packed.encode()):08x}"
    return {"source": damaged(chance, link, MARKS) if chance.random() < 0.1 else link}


def tabs(chance):
    study = _saved.from_file(_study_text(chance, to_share=False))
    north = District(name="North", population=900, usual_rate=0.2)
    work = Work(
        study=study,
        as_read=study,
        origin=chance.choice(["file", "saved", "typed", "link", "example"]),
        reference="one",
        file=Source(name="a.csv", key="1", digest="2", given=Recipe(sheet=("A",), where=("Age>=25",))),
        typed={"a": "1"},
        refused={"population": Refused(texts={"population": "x"}, message="No.")},
        districts=ListedDistricts(rows=(north,), subject=study.rate_subject),
        changes=(("a", "b", "c"),),
    )
    data = _altered(chance, json.loads(zlib.decompress(base64.b64decode(pack(work)))))
    text = base64.b64encode(zlib.compress(data)).decode()
    return damaged(chance, text, MARKS) if chance.random() < 0.1 else text
