"""A change to how a file is read, as a step."""

from rdcore._intake.choices import Question
from rdcore._ui import session
from rdcore._ui.state import arrivals, reading
from rdcore._ui.state.work import Source


def change(source: Source, step: str = "How the file is read") -> None:
    session.replace_all(step, arrivals.with_source(session.work(), source))


def try_to_change(source: Source, step: str) -> bool:
    """Whether the change was made. One that would leave no result is refused, and the page says why."""
    mapping = reading.mapping_of(source)
    if mapping and mapping.study:
        change(source, step)
        return True
    error = mapping and mapping.error
    why = (
        error.prompt
        if isinstance(error, Question)
        else str(error or "Upload the file again on the Data page.")
    )
    session.refresh_fields()
    session.visit().problem = f"Nothing was changed. {why}"
    return False
