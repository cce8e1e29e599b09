"""Typed text → a step. A field's key says where its text goes, so text left in a tab can be taken later."""

from dataclasses import replace
from typing import Literal

from rdcore._ui import session
from rdcore._ui.state import arrivals, steps
from rdcore._ui.state.published_form import PUBLISHED
from rdcore._ui.state.typed_forms import FORMS
from rdcore._ui.state.work import PLAN

Kind = Literal["entry", "form", "plan"]


def key_for(kind: Kind, name: str, part: str) -> str:
    return session.key_for(f"text-{kind}-{name}-{part}")


def _commit_entry(name: str, part: str, text: str) -> None:
    work = session.editable()
    entry = steps.entry_named(session.study(), name)
    if entry and part in entry.fields:
        session.take(entry.fields[part].label, steps.with_entry(work, name, {part: text}))


def _commit_form(name: str, part: str, text: str) -> None:
    work = session.work()
    if name not in FORMS or part not in FORMS[name].names or work.typed.get(part, "") == text:
        return
    session.take(
        "The published result" if name == PUBLISHED else "The counts",
        arrivals.with_typed(work, name, {part: text}),
    )


def commit(key: str, text: str) -> None:
    """Take the step that some text in a field stands for."""
    match key.split("-"):
        case ["text", "entry", name, part, _]:
            _commit_entry(name, part, text)
        case ["text", "form", name, part, _]:
            _commit_form(name, part, text)
        case ["text", "plan", name, part, _]:
            work = session.work()
            session.take(
                "The plan for a study", replace(work, typed={**work.typed, f"{PLAN}{name}_{part}": text})
            )
