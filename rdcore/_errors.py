"""The one exception that bad input raises, and how values and errors are shown."""

import re
import shlex
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import NamedTuple, ParamSpec, TypeVar

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class Field(NamedTuple):
    """A keyword of `read_data` that a message mentions, with any value that it suggests."""

    name: str
    value: str | int | bool | None = None

    def __str__(self) -> str:
        return self.name.replace("_", " ")


Spelling = Callable[[Field], str]


def as_flag(field: Field) -> str:
    flag = "--" + field.name.replace("_", "-")
    if field.value is None or field.value is True:
        return flag
    # Double quotes suit every shell, unless it would expand what is inside them.
    text = "".join(each if each.isprintable() else " " for each in str(field.value))
    if re.search(r'["$`\\]', text):
        text = shlex.quote(text)
    elif not re.fullmatch(r"[\w./-]+", text):
        text = f'"{text}"'
    return f"{flag}={text}" if text.lstrip("'\"").startswith("-") else f"{flag} {text}"


def as_keyword(field: Field) -> str:
    return f"`{field.name}`" if field.value is None else f"`{field.name}={field.value!r}`"


class Reason:
    """A sentence whose `{}` slots hold Fields, which the door spells, or users' text, which stays text."""

    def __init__(self, template: str, *slots: object) -> None:
        self.template, self.slots = template, slots

    def worded(self, spell: Spelling = str) -> str:
        slots = (spell(each) if isinstance(each, Field) else each for each in self.slots)
        return self.template.format(*slots)


class InputError(ValueError):
    """Input that cannot be used. The message gives the place, what is wrong and how to mend it.

    `problems` are the reasons, which are listed one to a line. `field` is the keyword of `read_data` that
    is at fault, or "" where no single one is. `row` says where in its value: "" for all of it, and None
    where the reasons say so themselves.
    """

    def __init__(self, *problems: str | Reason, field: str = "", row: str | None = None) -> None:
        self.problems, self.field, self.row = problems, field, row
        super().__init__(self.worded())

    def worded(self, spell: Spelling | None = None) -> str:
        """The message at one door. The dashboard gives no spelling: it shows this at the field's label."""
        lines = (each.worded(spell or str) if isinstance(each, Reason) else each for each in self.problems)
        reason = "\n".join(lines)
        name = spell(Field(self.field)) if spell and self.field else ""
        if self.row is not None and (place := ", ".join(filter(None, [name, self.row]))):
            return f"{place}: {reason}"
        slots = (slot for each in self.problems if isinstance(each, Reason) for slot in each.slots)
        is_mentioned = any(isinstance(slot, Field) and slot.name == self.field for slot in slots)
        return f"{reason} See {name}." if name and not is_mentioned else reason


@contextmanager
def about(field: str) -> Iterator[None]:
    """Put any InputError that names no field down to this one."""
    try:
        yield
    except InputError as error:
        error.field = error.field or field
        raise


def naming_keywords(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """The function as the package offers it, with errors that spell a field as its keyword."""

    @wraps(function)
    def public(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        try:
            return function(*args, **kwargs)
        except InputError as error:
            error.args = (error.worded(as_keyword),)
            raise

    public.__module__ = "rdcore"  # so that it can be pickled by name
    return public


def quoted(value: object, limit: int = 60) -> str:
    """A user's value as a message shows it: on one line, in quotes, cut short when long."""
    text = " ".join("".join(c if c.isprintable() else " " for c in str(value)[: limit * 4]).split())
    return f"“{text if len(text) <= limit else text[: limit - 1] + '…'}”"


def listed(values: Iterable[object], limit: int = 15) -> str:
    """Users' values for a message, quoted, with a long list cut short."""
    every = list(values)
    more = f" and {len(every) - limit:,} more" if len(every) > limit else ""
    return ", ".join(map(quoted, every[:limit])) + more


def in_rows(count: int) -> str:
    return "1 row" if count == 1 else f"{count:,} rows"


def without_message(error: BaseException) -> str:
    """An error as a log may keep it: its place and type. Its message may quote a cell."""
    return "".join(traceback.format_tb(error.__traceback__)) + type(error).__name__
