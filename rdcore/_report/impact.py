"""The Impact page's tables and charts."""

from collections.abc import Sequence

from rdcore._report import money, rounding, scale, trust
from rdcore._report.figures import Row
from rdcore._report.parts import Exhibit, Impact, Section, Table, section
from rdcore._report.pictures import ranges
from rdcore._report.words import Words, when
from rdcore._results import Projection, Ranged
from rdcore._text import capitalized

_SIZES = (1, 10, 100)


def _bar(words: Words, label: str, cases: Ranged, text: str = "") -> Row:
    change = scale.change_in_events(words, cases)
    text = text or words.gap_and_span(rounding.people(change))
    return Row(label=label, text=text, value=change.value, limits=change.limits, mark="bar")


def _exhibit(
    words: Words,
    title: str,
    axis: str,
    header: Sequence[str],
    rows: Sequence[tuple[Row, Sequence[str]]],
    note: str = "",
) -> Exhibit:
    return Exhibit(
        figure=ranges(words, title, axis, [bar for bar, _ in rows]),
        table=Table(title=title, header=tuple(header), rows=tuple(tuple(cells) for _, cells in rows)),
        notes=(note,) if note else (),
    )


def _sizes(words: Words) -> Exhibit:
    gain = words.finding.difference.mapped(1 if "good" in words.tags else -1)
    header, rows = words.say("served_header"), []
    for size in (words.per * times for times in _SIZES):
        label, text = words.text.number(size), ""
        if size == words.per and "exposure" not in words.tags:
            text = words.gap_and_span(words.rates.difference)  # the headline's own figures
        bar = _bar(words, f"{label} {words.slots['people']}", gain.mapped(size), text)
        rows.append((bar, (label, bar.text)))
    axis = words.say("change_axis", horizon="")
    return _exhibit(words, words.say("sizes_title"), axis, (header, words.say("cases_header")), rows)


def _roll_out(words: Words, each: Projection) -> tuple[Row, list[str]]:
    uptake = words.study.scale.uptake
    tags = when(low=each.uptake < uptake, full=each.uptake == 1)
    label = words.phrase("roll_out", *tags, uptake=words.percent(each.uptake))
    bar = _bar(words, label, each.cases, words.gap_and_span(scale.printed_change(words, each)))
    cells = [label, scale.served(words, each), bar.text]
    if each.money.cost is not None:
        cells.append(money.cash(words, rounding.significant(each.money.cost)))
    if book := money.ledger(each.money):
        cells.append(capitalized(money.net_in_brief(words, book)))
    return bar, cells


def _roll_outs(words: Words) -> Exhibit | None:
    rows = [_roll_out(words, each) for each in words.finding.roll_outs if each.served]
    if not rows:
        return None
    keys = ("roll_out_header", "served_header", "cases_header", "cost_header", "net_header")
    header = [words.say(key) for key in keys[: len(rows[0][1])]]
    return _exhibit(words, words.say("roll_out_title"), words.say("change_axis"), header, rows)


def _shares(words: Words) -> Exhibit | None:
    rows = []
    for each in words.finding.groups:
        if each.cases and each.served is not None:
            bar = _bar(words, words.labels.group(each.group), each.cases)
            eligible = words.amount(each.group.population or 0)
            rows.append((bar, (bar.label, eligible, scale.whole_number(words, each.served), bar.text)))
    if not rows:
        return None
    header = [
        capitalized(words.slots["group"]),
        *map(words.say, ("eligible_header", "served_header", "cases_header")),
    ]
    return _exhibit(
        words, words.say("shares_title"), words.say("change_axis"), header, rows, words.say("shares_note")
    )


def _population(words: Words) -> Section | None:
    impact, title = words.finding.impact, words.say("impact_title")
    if impact is None:
        return None
    if not words.tags & {"clear", "known"}:
        return section(title, words.say("impact_unclear"))
    uptake = words.study.scale.uptake
    shares = {
        "attributable_exposed": impact.attributable_exposed,
        "preventable_exposed": impact.preventable_exposed,
        "attributable_population": impact.attributable_population if uptake < 1 else None,
        "preventable_population": impact.preventable_population if uptake < 1 else None,
    }
    counts = {"eligible_per_case": impact.eligible_per_case, "residents_per_case": impact.residents_per_case}
    one_case = words.say("one_case", *words.direction(words.finding.difference.value))
    gap_cases = words.gap(words.rates.difference.value, about=True, noun=True)
    return section(
        title,
        *(
            words.say(key, share=words.rough_percent(share), uptake=words.percent(uptake))
            for key, share in shares.items()
            if share
        ),
        *(
            words.say(key, one_case=one_case, n=words.text.number(rounding.whole_people(n)))
            for key, n in counts.items()
            if n
        ),
        words.say("impact_caveat", gap_cases=gap_cases),
    )


def impact(words: Words) -> Impact:
    projects = "no_events" not in words.tags
    return Impact(
        sizes=_sizes(words) if projects else None,
        roll_outs=_roll_outs(words) if projects else None,
        net=money.net_chart(words),
        value=money.value_for_money(words),
        shares=_shares(words) if projects else None,
        population=_population(words),
        chances=trust.chances(words),
    )
