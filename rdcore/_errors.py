"""The one exception that bad input raises, and how values and errors are shown."""

import traceback


class InputError(ValueError):
    """Input that cannot be used. The message gives the place, what is wrong and how to mend it.

    Several problems found at once are listed one to a line. `field` is the keyword of `read_data`
    that is at fault, or "" where no single one is.
    """

    def __init__(self, *problems: str, field: str = "") -> None:
        super().__init__("\n".join(problems))
        self.field = field


def quoted(value: object, limit: int = 60) -> str:
    """A user's value as a message shows it: on one line, in quotes, cut short when long."""
    text = " ".join("".join(c if c.isprintable() else " " for c in str(value)[: limit * 4]).split())
    return f"“{text if len(text) <= limit else text[: limit - 1] + '…'}”"


def without_message(error: BaseException) -> str:
    """An error as a log may keep it: its place and type. Its message may quote a cell."""
    return "".join(traceback.format_tb(error.__traceback__)) + type(error).__name__
