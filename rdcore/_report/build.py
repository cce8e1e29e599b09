"""Results → Document."""

import datetime
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial

from rdcore._analysis.results import Results
from rdcore._report import (
    breakdowns,
    budget,
    budget_chart,
    budget_notes,
    comparisons,
    grade,
    groups,
    headline,
    impact,
    key_numbers,
    likeness,
    masthead,
    measures,
    methods,
    offer,
    over_time,
    pictures,
    published,
    scale,
    series,
    trust,
    value,
    worked,
)
from rdcore._report.document import Document, Section, callout, numbered, section, with_ids
from rdcore._report.outlines import OWN_WORDS
from rdcore._report.words import Words, words_for

# In reading order. "data" must follow every section that shows a label, since it reports their stand-ins.
_SECTIONS: dict[str, Callable[[Words], Section | list[Section | None] | None]] = {
    "headline": lambda words: section(headline.headline(words)),
    "origin": lambda words: callout(published.origin(words)),
    "flags": headline.flags,
    "key-numbers": key_numbers.key_numbers,
    "picture": pictures.picture,
    "contrast": lambda words: callout(methods.contrast(words)),
    "range": pictures.interval,
    "checks": grade.checks,
    "over-time": over_time.over_time,
    "since-start": series.since_start,
    "since-table": series.since_table,
    "comparisons": comparisons.comparisons,
    "participants": offer.participants,
    "scale": scale.at_scale,
    "reach": scale.reach,
    "costs": value.costs,
    "district": scale.in_district,
    "sure": trust.sure,
    "limits": trust.limits,
    "cautions": trust.cautions,
    "e-value": trust.e_value,
    "note": lambda words: callout(words.labels.shown(words.branding.note)),
    "request": partial(masthead.own_words, name="request"),
    "about": partial(masthead.own_words, name="about"),
    "contact": partial(masthead.own_words, name="contact"),
    "groups-summary": groups.summary,
    "raw-and-adjusted": groups.raw_and_adjusted,
    "groups": groups.each_group,
    "group-checks": worked.group_checks,
    "head-start": likeness.head_start,
    "balance": likeness.balance,
    "balance-in-full": likeness.balance_in_full,
    "breakdown": breakdowns.kept,
    "money-numbers": key_numbers.money_numbers,
    "budget-table": lambda words: budget.by_year(words, budget.laid_out(words)),
    "budget-chart": lambda words: budget_chart.chart(words, budget.laid_out(words)),
    "budget-payers": budget.by_payer,
    "budget-options": budget.options,
    "budget-notes": lambda words: budget_notes.notes(words, budget.laid_out(words), of_options=True),
    "plan-table": lambda words: budget.by_year(words, budget.over_years(words)),
    "plan-chart": lambda words: budget_chart.chart(words, budget.plain(words)),
    "plan-notes": lambda words: budget_notes.notes(words, budget.plain(words)),
    "sizes": impact.sizes,
    "roll-outs": impact.roll_outs,
    "value": value.value_for_money,
    "net-result": value.net_chart,
    "shares": impact.shares,
    "population": impact.population,
    "chances": trust.chances,
    "counts": lambda words: series.counts(words) or measures.counts(words),
    "measures": measures.measures,
    "worked": worked.worked,
    "intervals": worked.intervals,
    "methods": methods.methods,
    "data": methods.data,
    "reading": methods.how_to_read,
    "source": masthead.source,
}
# A trend with nothing to compare it with has no difference for any other section to speak of.
_TREND_ALONE = ("headline", "flags", "picture", "checks", "sure", *OWN_WORDS, "methods", "data", "source")
# What a page with too little room may leave out.
_PRIORITIES = {"counts": 1, "measures": 2, "since-table": 2, "reading": 3, "range": 4}


def document_of(
    words: Words, names: Iterable[str], own: Mapping[str, Section | None] | None = None
) -> Document:
    """The named sections, in that order. `own` has any that are made already. A list is numbered."""
    top, sections = masthead.masthead(words), list[Section]()
    for name in names:
        made = own[name] if own and name in own else _SECTIONS[name](words)
        named = numbered(name, made) if isinstance(made, list) else {name: made}
        sections += (replace(each, priority=_PRIORITIES.get(name, each.priority)) for each in with_ids(named))
    return Document(
        language=words.results.wording.language,
        masthead=top,
        sections=tuple(sections),
        headlines=tuple(headline.headline(each).text for each in words.everyone),
        replaced=tuple(words.labels.replaced.items()),
    )


def whole_document(words: Words) -> Document:
    names = (name for name in _SECTIONS if words.finding.has_estimate or name in _TREND_ALONE)
    return document_of(words, names)


def build_document(results: Results, *, today: datetime.date | None = None) -> Document:
    """The results in words, tables and figures. `today` dates a study that has no date of its own."""
    return whole_document(words_for(results, today=today))
