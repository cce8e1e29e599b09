"""Propose, then confirm: the panel that shows how a file was read, and lets every choice be changed."""

import re

import streamlit as st

from rdcore._errors import quoted
from rdcore._intake.choices import NeedsAsOf, NeedsComparison, Question
from rdcore._intake.pipeline import FileMapping
from rdcore._report import date_in_english, filter_in_english
from rdcore._ui import session, uploads, watch
from rdcore._ui.components import show
from rdcore._ui.components.mapping import answers, controls, participants, sentence, views
from rdcore._ui.components.mapping.stepping import change
from rdcore._ui.state import reading, shelf
from rdcore._ui.state.work import Source

_MOST_BUTTONS = 7
_ADVICE_WITH_FLAG = re.compile(r"(?<=[.?] )[^.“”]* --[a-z][^.“”]*\.")
_FLAG_AS_NOUN = re.compile(r"(?<=for )--([a-z-]+)(?=\.)")


def without_flags(message: str) -> str:
    """A refusal, with its advice for the command line turned into advice for this page."""
    advised = _ADVICE_WITH_FLAG.sub("Open “Change how the file is read” below.", message)
    return _FLAG_AS_NOUN.sub(lambda found: found[1].replace("-", " "), advised)


def ask(source: Source, question: Question) -> None:
    options = question.options
    if not options:
        show.problem(f"{question.prompt} No column fits. Open “Change how the file is read” below.")
        return

    def answer(at: int) -> None:
        change(reading.choosing(source, options[at].applied(source.choices)))

    with st.container(key="question", gap="xsmall"):
        if len(options) <= _MOST_BUTTONS:
            # Buttons, since an arrow key would choose a radio's first answer on the way to its third.
            show.html(show.element("p", question.prompt, "caption"))
            for at, option in enumerate(options):
                key = session.key_for(f"file-answer-{at}")
                st.button(show.literal(option.label), key=key, on_click=answer, args=(at,), width="stretch")
        else:
            names, widget = [option.label for option in options], watch.bound("file-answer", None, answer)
            st.selectbox(show.literal(question.prompt), range(len(names)), None, names.__getitem__, **widget)
        if any("event" in option.changes for option in options[2:]):
            show.hint("If several values count, choose one now. You can add the others next.")


def _offer_to_drop_filters(source: Source, problem: str) -> None:
    """A filter that no longer fits stops the reading. Only the manager may drop it."""
    for at, where in enumerate(source.choices.where):
        if re.split("[!<>=]", where)[0].casefold() not in problem.casefold() and "filter" not in problem:
            continue
        show.hint("To use other rows instead, open “Change how the file is read” below.")
        others = [each for each in source.choices.where if each != where]
        st.button(
            show.literal(f"Drop the filter {quoted(filter_in_english(where))}"),
            key=f"drop-filter-{at}",
            on_click=change,
            args=(reading.choosing(source, source.choices.but(where=others)), "Dropping a filter"),
        )


def _offer_to_drop_lenses(source: Source, mapping: FileMapping) -> None:
    """Where people were counted and only a breakdown or the adjustment failed, it can be given up."""
    offers = {
        "Stop comparing similar people": {"adjust_for": (), "codes": (), "after_entry": ()},
        "Drop the kept breakdowns": {"breakdown": (), "band": ()},
    }
    for label, changes in offers.items() if mapping.is_counted else ():
        if (without := source.choices.but(**changes)) != source.choices:
            st.button(label, on_click=change, args=(reading.choosing(source, without), label))


def _question(source: Source, question: Question) -> None:
    if not isinstance(question, NeedsAsOf):
        ask(source, question)
        return
    sentence.as_of_field(source, f"{question.prompt} Type the day of the export.", "")
    latest = reading.choosing(source, source.choices.but(as_of=question.latest))
    st.button(
        f"Use the file's latest date, {date_in_english(question.latest)}",
        on_click=change,
        args=(latest,),
    )


def _sentence(source: Source, mapping: FileMapping) -> None:
    if sentence.applies(mapping):
        sentence.draw(source, mapping)
    if mapping.choices.comparison_counts or isinstance(mapping.error, NeedsComparison):
        participants.draw(source, mapping.choices)


def _outcome(source: Source, mapping: FileMapping) -> None:
    if mapping.study:
        show.subheading(f"What we read in {source.called}")
        views.sides(source, mapping.choices, mapping.study)
        _sentence(source, mapping)
        views.understood(mapping, mapping.study)
    elif isinstance(mapping.error, NeedsComparison):
        show.subheading(f"Everybody in {source.called} took part")
        _sentence(source, mapping)
    elif isinstance(mapping.error, Question):
        show.subheading(f"A question about {source.called}")
        _question(source, mapping.error)
        show.hint("If none of these fits, open “Change how the file is read” below.")
        views.sheet(mapping)
    else:
        show.subheading(f"We cannot use {source.called} yet")
        show.problem(without_flags(str(mapping.error)))
        _offer_to_drop_filters(source, without_flags(str(mapping.error)))
        _offer_to_drop_lenses(source, mapping)
        _sentence(source, mapping)
        views.sheet(mapping)


def _paste_editor(source: Source) -> None:
    if held := shelf.get(source):
        text = held.data.decode()
        widget = watch.bound("mended-paste", text, lambda mended: uploads.mend(source, mended))
        st.text_area("The pasted table", text, height=160, **widget)
        st.button("Read it again")  # leaving the box is what commits it


def draw(source: Source) -> bool:
    """Whether the file is still in memory. If so, the panel has been drawn."""
    # Each part keeps its place whatever is drawn in it, so that the folds stay open through a change.
    with st.container():
        mapping = uploads.mapping_of(source)
        if mapping is None:
            return False
        _outcome(source, mapping)
    if not source.name and mapping.layout not in (None, "records"):  # people's rows stay on the shelf alone
        show.folded("paste", "Correct the pasted table", lambda: _paste_editor(source))
    if reading.sheets_of(source):
        with st.expander("Change how the file is read", key="file-fold"):
            if mapping.study:
                views.sheet(mapping)
            else:
                st.empty()
            with st.container():
                controls.draw(source, mapping)
                answers.draw(source)
    return True
