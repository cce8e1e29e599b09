"""Is it a fair test? The checks, each open one's question, and each failed one's mend."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from rdcore._analysis import Results
from rdcore._analysis.fairness import Fairness
from rdcore._report import Document, grade
from rdcore._report.reading import date_in_words
from rdcore._report.words import Words, words_for
from rdcore._ui import session
from rdcore._ui.components import fields, findings, questions, show
from rdcore._ui.components.show import element

_MARKS = {"passed": "✓", "doubt": "!", "open": "?", "failed": "✕"}
_PICKED = {True: "Yes, that is why", False: "No, it played no part"}
_ASKED_BY_COLUMN = ("differ", "dates", "two_starts", "one_arm", "filter")
_NEEDS_FILE = "To answer, the rows are needed. Upload the file again on the Data page."


def _checks(words: Words, fairness: Fairness) -> None:
    items = []
    for name, check in fairness.checks.items():
        if (status := grade.status(check)) in _MARKS:
            mark = f'<span role="img" aria-label="{words.say(f"status.{status}")}">{_MARKS[status]}</span>'
            title, found = words.say(f"check.{name}"), grade.found(words, name, check)
            said = element("strong", title) + element("p", found, "hint")
            items.append(f'<li class="{status}">{mark}<div>{said}</div></li>')
    listed = f'<ul class="checks">{"".join(items)}</ul>' if items else ""
    show.html(listed + element("p", grade.unchecked(words), "hint"), words.results.wording.language)


def _reread(label: str, changes: Mapping[str, object]) -> None:
    from rdcore._ui.components import rereading  # which loads the reader, as typed counts never need to

    if source := session.work().file:
        st.button(label, wrap=True, on_click=rereading.adopt_answer, args=(source, changes, label))
    else:
        show.hint(_NEEDS_FILE)


def _mends(words: Words, fairness: Fairness, *, has_rows: bool) -> None:
    """What one click or one answer can settle, or else what data would."""
    facts, assumptions = fairness.facts, words.results.assumptions
    for name, check in fairness.objections.items():
        if check.reason not in _ASKED_BY_COLUMN or not has_rows:
            said = element("strong", grade.found(words, name, check))
            show.html(f"<p>{said} {element('span', grade.mend(words, name, check))}</p>")
        if check.reason in _ASKED_BY_COLUMN and not has_rows:
            show.hint(_NEEDS_FILE)
        if name == "alike" and facts.start in check.columns and facts.shared_starts:
            first, last = facts.shared_starts
            period = " to ".join(date_in_words(words.text, day) for day in facts.shared_starts)
            where = [f"{facts.start}>={first}", f"{facts.start}<={last}"]
            _reread(f"Count only those who started from {period}", {"where": where})
        if check.reason == "stop":
            with st.container(horizontal=True):
                day = date_in_words(words.text, facts.last_event)
                _reread(f"Count only up to {day}", {"as_of": facts.last_event})
                _reread("No event is missing", {"records_complete": True})
    if facts.apart_before and fairness.checks["bad_spell"].status != "no_data":
        label = "Did the program go where it did because the earlier figures were bad?"
        fields.choice("picked_on_before", label, _PICKED, assumptions.picked_on_before)


def _questions(words: Words, fairness: Fairness, document: Document) -> None:
    work, details = session.work(), None
    if work.file:
        from rdcore._ui.state import looking

        details = looking.people_of(work)
    if {"alike", "who"} & set(fairness.objections):
        questions.design(menu=True)
    _mends(words, fairness, has_rows=details is not None)
    if work.file and details and details.screened:
        from rdcore._ui.components import column_questions

        column_questions.draw(words, work.file, details)
    if document.get("balance"):
        balance = partial(findings.sections, document, "balance", "balance-in-full", table=False)
        show.folded("balance", "Every column, side by side", balance)


def draw(results: Results, document: Document) -> None:
    fairness, words = results.headline.fairness, words_for(results)
    if fairness is None:
        return
    facts, are_clusters = fairness.facts, fairness.checks["sites"].reason == "clusters"
    has_columns = facts.compared or facts.has_dates or document.get("balance")
    has_questions = fairness.objections or facts.apart_before or has_columns or are_clusters
    with show.card("fair-test"):
        show.subheading("Is it a fair test?")
        left, right = st.columns([5, 2], gap="large") if has_questions else (None, st.container())
        if left:
            with left:
                _questions(words, fairness, document)
        with right:
            _checks(words, fairness)
