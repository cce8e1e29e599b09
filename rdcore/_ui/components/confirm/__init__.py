"""The screen on which a manager sees their own sheet, mends how it is read, and confirms it."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from rdcore._errors import InputError
from rdcore._suggest.suggest import Suggestion
from rdcore._ui import session, uploads
from rdcore._ui.components import counts, odd_codes, rereading, show
from rdcore._ui.components.confirm import controls, fates, other_files, sentence, sheet, starts, understood
from rdcore._ui.state import answers, arrivals, looking, reading
from rdcore._ui.state.work import Source


def _answer(source: Source, changes: Mapping[str, object]) -> None:
    rereading.propose(reading.with_answer(source, changes))


def _swap(source: Source) -> None:
    rereading.propose(reading.swapped(source), "Swapping program and comparison")


def _confirm(source: Source) -> None:
    found = reading.suggestion(source)
    if not (found and found.applied and found.is_ready):
        return
    details = found.applied.details
    own = reading.confirmed(source, found)
    if details.counted.are_people:  # the screen has said that these are read as blanks
        shown = odd_codes.far_off(details, looking.columns_of(details)).keys() - set(own.given.keep_codes)
        own = reading.with_answer(own, {"blank_codes": sorted(shown)})
    study = found.applied.study
    if (allowing := answers.with_what_came_first(own, details, study)) != own:
        again = reading.suggestion(allowing)
        if again and again.applied:  # or too few are comparable, which Results will say
            own, study = allowing, again.applied.study
    try:
        new = arrivals.with_confirmed(session.work(), source.intent, own, study)
        session.replace_all(f"Confirming {source.called}", new)
    except InputError as error:
        session.visit().problem = str(error)


def _questions(source: Source, found: Suggestion) -> None:
    """One open question at a time, since its answer may settle the next, and then all that is suggested."""
    doubts = [each for each in found.doubts if each.weight != "open" and each.answers]
    for at, doubt in enumerate([*found.open_doubts[:1], *doubts]):
        rereading.ask(doubt, partial(_answer, source), f"-{at}" * bool(at))
    remarks = (each.question for each in found.doubts if each.weight == "suggested" and not each.answers)
    show.notice("\n".join(remarks))


def _verdict(source: Source, found: Suggestion) -> None:
    """What the reading comes to, and the button that adopts it."""
    with st.container(key="asking"):
        _questions(source, found)
        show.problem(str(found.error or ""))
        controls.mends(source, found)
    with st.container(key="card-fates", gap="small"):
        if found.table:
            fates.summary(found)
        if found.applied:
            counts.by_arm(found.applied.study)
            recipe = found.recipe
            has_two_sides = recipe.layout == "wide" or (len(recipe.program) == 1 and recipe.comparison)
            if has_two_sides and not found.applied.study.evidence.series:
                label, swap = "Swap program and comparison", partial(_swap, source)
                st.button(label, icon=":material/swap_horiz:", type="tertiary", on_click=swap)
        st.button(
            "Yes, that is right",
            key="confirm",
            type="primary",
            width="stretch",
            disabled=not found.is_ready,
            on_click=_confirm,
            args=(source,),
        )
        if found.open_doubts:
            show.hint("First answer the question above.")
        elif not found.is_ready:
            show.hint("First mend what is named above.")
        label = "Keep the study as it was" if source.intent == "same" else "Set this table aside"
        st.button(label, on_click=uploads.set_aside, type="tertiary", icon=":material/close:")


def draw(source: Source, found: Suggestion) -> None:
    is_readable = found.table or not found.error
    show.title("Is this how your file should be read?" if is_readable else "We cannot read this yet")
    with st.container(horizontal=True, vertical_alignment="bottom", key="shape"):
        controls.shape(source, found)
        if found.table:
            other_files.adder(source, found)
    if found.table:
        left, right = st.columns([2.3, 1], gap="small")
        with left:
            with st.container(key="card-sheet", gap="xsmall"):
                sheet.draw(source, found)
            if found.layout in ("people", "frequency") and found.recipe.outcome:
                sentence.draw(source, found)
            starts.draw(source, found)
            other_files.draw(source, found)
    else:
        st.container()  # holds the sheet's place
        right = st.container(width=560)
    with right:
        _verdict(source, found)
    with st.container(key="understood"):
        if found.table:
            understood.draw(source, found)
    controls.more(source, found)
