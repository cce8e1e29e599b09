"""Each column in which the arms differ, beside both arms' figures: what is it?"""

from functools import partial

import streamlit as st

from rdcore._errors import listed, quoted
from rdcore._recipe.details import Details
from rdcore._recipe.filters import parse_filter
from rdcore._recipe.screening import Screen
from rdcore._report.words import Words
from rdcore._suggest.differences import ANSWERS, Question, questions_about
from rdcore._ui import session, watch
from rdcore._ui.components import fields, odd_codes, rereading, show
from rdcore._ui.components.show import element
from rdcore._ui.state import answers, looking, reading
from rdcore._ui.state.work import Source

_STEP = "An answer about a column"
_WIDTHS = (3, 2)
_WHY = {
    "date": (
        "If it is the day they joined, anyone who had the outcome before then could never join, which would "
        "flatter any program. If it is when they left or died, they could have no outcome afterwards. Either "
        "way, we will put both groups on one clock."
    ),
    "place": (
        "Places differ even with no program. If whole places got it or went without, each place counts once, "
        "and the range is wider."
    ),
    "filter": (
        "A filter on something known beforehand is fair. One on what happened later, such as finishing, "
        "keeps those who were doing well anyway."
    ),
    "trait": (
        "People who differ at the start would fare differently even with no program, so we compare those who "
        "were alike in whatever was known before. Anything that the program could have changed came later."
    ),
}


def _answer(source: Source, columns: list[str], field: str | None) -> None:
    rereading.adopt(answers.answered(source, session.study(), columns, field or ""), _STEP)


def _row(source: Source, question: Question, arms: tuple[str, ...]) -> None:
    figures = (
        f"<span>{element('span', f'{arm}: ', 'arm')}{element('span', figure)}</span>"
        for arm, figure in zip(arms, question.figures, strict=True)
    )
    left, right = st.columns(_WIDTHS, vertical_alignment="center")
    with left:
        show.html(f'<div class="asked">{element("strong", question.column)}{"".join(figures)}</div>')
    options = {each: ANSWERS.get(each, "Choose…") for each in ("", *question.options, question.answer)}
    key, label = f"is-{question.column}", f"{question.column} is"
    apply = partial(_answer, source, [question.column])
    with right:
        fields.pick(key, label, options, question.answer, apply, menu=True, label_visibility="collapsed")


def _advice(source: Source, details: Details, questions: list[Question]) -> None:
    unanswered, late = [each for each in questions if not each.answer], details.recipe.maybe_after
    plain = [each.column for each in unanswered if each.about == "trait" and each.column not in late]
    if len(plain) > 1:
        label = show.literal(f"{listed(plain, 12)} were all known before they started")
        st.button(label, key="all-known", wrap=True, on_click=_answer, args=(source, plain, "adjust_for"))
    for about, why in _WHY.items():
        if names := [each.column for each in unanswered if each.about == about]:
            show.html(f"<p>{element('strong', f'Why we ask about {listed(names)}.')} {why}</p>")
    if allowed := [name for name in source.given.adjust_for if name in late]:
        show.problem(
            f"{listed(allowed)} may have been recorded after people started. If the program could have "
            "changed it, say that it came later: the result could be badly wrong."
        )


def _set(source: Source, **changes: object) -> None:
    rereading.adopt(reading.changed(source, **changes), _STEP)


def _more(source: Source, details: Details, asked: list[str]) -> None:
    columns = list(looking.columns_of(details))
    widget = watch.bound("also-known", None, lambda name: _answer(source, [name], "adjust_for"))
    others = [name for name in columns if name not in asked]
    st.selectbox("Another column that was known before they started", others, None, **widget)
    show.hint("Whether people had this outcome before they started matters most. Add it, if you can.")
    codes = source.given.named("codes")
    numbers = [name for name in columns if details.counted.table[name].kind == "number"]
    if options := list(dict.fromkeys([*numbers, *codes])):
        label = "Numbers that are codes, such as a site's number, and not amounts"
        widget = watch.bound("codes", codes, lambda names: _set(source, codes=names))
        st.multiselect(label, options, codes, **widget)


def _bring_back(words: Words, source: Source, details: Details, column: str) -> None:
    """One click counts those who were left out for what they did later."""
    given, table = source.given, details.counted.table
    changes = {"where": [each for each in given.where if parse_filter(table, each).column != column]}
    if column == details.recipe.arm:
        program = details.recipe.program[words.finding.program]
        labels = Screen(details, words.finding.outcome, words.finding.program).dropouts()
        changes["same_arm"] = [*given.named("same_arm"), *(f"{each}={program}" for each in labels)]
    label = show.literal(f"Count everyone who started, whatever {quoted(column)} says")
    st.button(label, wrap=True, on_click=partial(_set, source, **changes))


def draw(words: Words, source: Source, details: Details) -> None:
    assert words.finding.fairness
    questions = questions_about(details, session.study(), words.finding.fairness.facts)
    asked = [each.column for each in questions]
    for column in words.finding.fairness.facts.left_out_by:
        _bring_back(words, source, details, column)
    if questions:
        is_open = not all(each.answer for each in questions)
        caption = "The groups differ in these columns. What is each?" if is_open else "Your answers"
        show.html(element("p", caption, "caption"))
        with st.container(key="asked", gap="xsmall"):
            with st.columns(_WIDTHS)[0]:
                cells = "".join(element("span", each) for each in ("", *words.arm_labels))
                show.html(f'<div class="asked head" aria-hidden="true">{cells}</div>')
            for question in questions:
                _row(source, question, tuple(words.arm_labels))
        _advice(source, details, questions)
    if span := source.given.joined_within:
        label = "Both groups’ clocks restart after this, by when most participants had joined"
        widget = watch.bound("joined-within", span, lambda text: _set(source, joined_within=text))
        st.text_input(label, span, autocomplete="off", **widget)
    odd_codes.draw(source, details, asked, rereading.adopt)
    if details.can_adjust:
        show.folded("more-columns", "Allow for more", lambda: _more(source, details, asked))
