"""One thing that can be typed, and a set of them that changes the Study."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from rdcore._errors import InputError
from rdcore._study import Study, typed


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

    @property
    def shown(self) -> str:
        """The value as it would be typed."""
        if self.value is None or isinstance(self.value, str):
            return self.value or ""
        number = self.value * 100 if self.parse is typed.percent else self.value
        return f"{Decimal(f'{number:.15g}'):,f}"

    def read(self, text: str) -> Any:
        """The value of some text. A blank number is None, never zero."""
        return self.parse(text, self.label) if text.strip() or self.parse is _as_typed else None

    def is_said_by(self, text: str) -> bool:
        """Whether some text is one way to write the value."""
        try:
            return bool(self.read(text) == self.read(self.shown))
        except InputError:
            return False


@dataclass(frozen=True)
class Entry:
    """Fields that only make sense together. `apply` takes the study, then each field's value by its name."""

    page: str
    fields: Mapping[str, Field]
    apply: Callable[..., Study]

    @property
    def label(self) -> str:
        return next(iter(self.fields.values())).label

    @property
    def shown(self) -> dict[str, str]:
        return {part: field.shown for part, field in self.fields.items()}

    def applied(self, study: Study, texts: Mapping[str, str]) -> Study:
        """The study with these texts in force."""
        values = {part: field.read(texts.get(part, field.shown)) for part, field in self.fields.items()}
        return self.apply(study, **values)
