"""One thing that can be typed, and a set of them that changes the Study."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from rdcore._errors import InputError, quoted
from rdcore._study import Study, typed
from rdcore._study.edits import with_fields

Setter = Callable[[Study, Any], Study]


def setter(name: str, blank: Any = None) -> Setter:
    return lambda study, value: with_fields(study, **{name: blank if value is None else value})


def _as_typed(text: str, _: str) -> str:
    return text


@dataclass(frozen=True)
class Field:
    """Numbers are typed as text: a bounded number widget would let the page run on its previous value."""

    label: str
    value: str | float | None = None
    parse: Callable[[str, str], Any] = _as_typed
    example: str = ""
    help: str | None = None
    columns: tuple[str, ...] = ()  # where it is a grid, whose first column names its rows
    is_often_under_one: bool = False  # so a bare 0.5 in a percent field needs no sign

    @property
    def shown(self) -> str:
        """The value as it would be typed."""
        if self.value is None or isinstance(self.value, str):
            return self.value or ""
        number = self.value * 100 if self.parse is typed.percent else self.value
        return f"{Decimal(f'{number:.15g}'):,f}" + "%" * self._is_ambiguous(number)

    def _is_ambiguous(self, number: float) -> bool:
        """Whether the bare number could be a share or a percent, which are a hundred times apart."""
        return self.parse is typed.percent and not self.is_often_under_one and 0 < abs(number) < 1

    def read(self, text: str) -> Any:
        """The value of some text. A blank number is None, never zero."""
        if not text.strip() and self.parse is not _as_typed:
            return None
        value = self.parse(text, self.label)
        if self.parse is typed.percent and self._is_ambiguous(value * 100):
            as_share = typed.share(text, self.label)
            if as_share != value:
                either = f"{as_share * 100:g}% or {value * 100:g}%"
                raise InputError(f"{quoted(text)} could mean {either}. Write one of those.", row=self.label)
        return value

    def is_said_by(self, text: str) -> bool:
        """Whether some text is one way to write the value."""
        try:
            return bool(self.read(text) == self.read(self.shown))
        except InputError:
            return False


@dataclass(frozen=True)
class Entry:
    """Fields that only make sense together. `apply` takes the study, then each field's value by its name."""

    fields: Mapping[str, Field]
    apply: Callable[..., Study]
    page: str = "Data"

    @property
    def shown(self) -> dict[str, str]:
        return {part: field.shown for part, field in self.fields.items()}

    def applied(self, study: Study, texts: Mapping[str, str]) -> Study:
        """The study with these texts in force."""
        values = {part: field.read(texts.get(part, field.shown)) for part, field in self.fields.items()}
        return self.apply(study, **values)


def single(field: Field, apply: Setter) -> Entry:
    return Entry({"value": field}, lambda study, value: apply(study, value))
