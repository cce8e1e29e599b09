"""A change to how a file is read, as a step; and the questions that reading raises."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import streamlit as st

from rdcore._errors import InputError
from rdcore._suggest.draft import Doubt
from rdcore._ui import session, watch
from rdcore._ui.components import show
from rdcore._ui.state import arrivals, looking, reading
from rdcore._ui.state.work import Source

_MOST_BUTTONS = 7
_TYPED = {
    "as_of": ("The day of the export", "September 30, 2026"),
    "window": ("Or another length", "18 months"),
    "joined_within": ("Or another length", "90 days"),
    "event_when": ("Or another rule", ">=2"),
    "day_zero": ("Or the day that they count from", "1904-01-01"),
    "comparison_counts": ("In the comparison: had the outcome / people in all", "120/400"),
}


def propose(source: Source, step: str = "How the file is read") -> None:
    """Change the reading that is waiting to be confirmed."""
    session.replace_all(step, replace(session.work(), arriving=source))


def adopt(source: Source, step: str) -> bool:
    """Whether the study took a change to its own file. If not, the page says why."""
    work, found = session.work(), reading.suggestion(source)
    try:
        if found is None or work.file is None:
            raise InputError("Upload the file again on the Data page.")
        if doubts := looking.new_doubts(work.file, found):
            propose(replace(source, intent="same"), step)
            session.visit().problem = f"One more answer is needed, on the Data page. {doubts[0].question}"
            return False
        if found.applied is None:
            raise found.error or InputError("Check how the file is read, on the Data page.")
        session.replace_all(step, arrivals.with_reading(work, source, found.applied.study))
    except InputError as error:
        session.refresh_fields()
        session.visit().problem = f"Nothing was changed. {error}"
        return False
    return True


def adopt_answer(source: Source, changes: Mapping[str, object], step: str = "How the file is read") -> None:
    adopt(reading.with_answer(source, changes), step)


def ask(doubt: Doubt, answer: Callable[[Mapping[str, object]], None], name: str = "") -> None:
    """`answer` outlives the page, so it must not hold the file."""
    labels, changes = [each.label for each in doubt.answers], [each.changes for each in doubt.answers]
    # Whether rows share people is a yes or a no, and only a no needs a row to be chosen.
    buttons = 1 if doubt.field == "distinct" else len(labels) if len(labels) <= _MOST_BUTTONS else 0
    with st.container(key=f"question{name}", gap="xsmall"):
        show.html(show.element("p", doubt.question, "caption"))
        # Buttons, since an arrow key would choose a radio's first answer on the way to its third.
        for at, label in enumerate(labels[:buttons]):
            is_taken = at == 0 and doubt.weight != "open"
            st.button(
                show.literal(label + " (suggested)" * is_taken),
                icon=":material/check:" if is_taken else None,
                key=session.key_for(f"file-answer{name}-{at}"),
                on_click=answer,
                args=(changes[at],),
                width="stretch",
                wrap=True,
            )
        if labels[buttons:]:
            widget = watch.bound(f"file-answer{name}", None, lambda at: answer(changes[at]))
            label = "No, or not sure" if buttons else "Your answer"
            shown = [each.removeprefix("No: ").capitalize() if buttons else each for each in labels]
            st.selectbox(label, range(buttons, len(labels)), None, shown.__getitem__, **widget)
        if doubt.field in _TYPED:
            field, (label, example) = doubt.field, _TYPED[doubt.field]
            widget = watch.bound(f"file-typed{name}", "", lambda text: answer({field: text.strip() or None}))
            st.text_input(label, placeholder=f"such as {example}", autocomplete="off", **widget)
