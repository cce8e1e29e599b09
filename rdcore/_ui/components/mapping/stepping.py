"""A change to how a file is read, as a step."""

from rdcore._ui import session
from rdcore._ui.state import arrivals
from rdcore._ui.state.work import Source


def change(source: Source, step: str = "How the file is read") -> None:
    session.replace_all(step, arrivals.with_source(session.work(), source))
