"""One breakdown on the screen: both rates beside the gaps, what to make of them, and the table."""

from dataclasses import replace

import streamlit as st

from rdcore._analysis import Results
from rdcore._analysis.details import BreakdownResult
from rdcore._report.catalogue import said
from rdcore._report.exploration import Exploration, breakdowns_in, exploration, tab_names
from rdcore._report.figures import Pairs
from rdcore._study import Study
from rdcore._study.edits import with_fields
from rdcore._ui import session
from rdcore._ui.components import fields, findings, show


def explored(results: Results, breakdown: BreakdownResult) -> Exploration:
    return session.kept("exploration", (results, breakdown), lambda: exploration(results, breakdown))


def _reference_choice(found: Exploration) -> None:
    def apply(study: Study, level: str) -> Study:
        return with_fields(study, references=(*study.wording.references, (found.column, level)))

    name = f"compare-with-{found.column}"
    fields.choice(name, "Compare the others with", found.references, found.reference, apply, menu=True)


def draw(found: Exploration, language: str) -> None:
    rates, gaps = found.rates, found.gaps
    if not (rates and gaps and found.table):
        show.notice(found.note, language)
        return
    rows = findings.stretch([row.label for row in gaps.rows[:-1]], "breakdown", language)
    if isinstance(rates, Pairs):
        rates = replace(rates, rows=(*rates.rows[:-1][rows], rates.rows[-1]))
    gaps = replace(gaps, rows=(*gaps.rows[:-1][rows], gaps.rows[-1]))
    left, right = st.columns(2)
    with left, show.card("rates"):
        findings.chart(rates, language)
    with right, show.card("gaps"):
        findings.chart(gaps, language, found.key)
    with show.card("levels"):
        show.text(found.note, language)
        if len(found.references) > 2 and not session.work().is_reading:  # with two, there is one gap
            _reference_choice(found)
        show.table(found.table, language, caption=False, cards=True, order=found.order)


def chosen_among_kept(results: Results, language: str) -> Exploration | None:
    """The breakdown that is picked among the study's own, after drawing the control that picks it."""
    found = session.kept("breakdowns", results, lambda: breakdowns_in(results))
    if not found:
        return None
    at = 0
    if len(found) > 1:
        tabs = dict(enumerate(map(show.literal, tab_names(results, found))))
        label, key = said("break_down_by", language), f"kept-breakdown-{len(found)}"
        at = st.pills(label, tabs, default=0, required=True, format_func=tabs.__getitem__, key=key)
    return explored(results, found[at or 0])
