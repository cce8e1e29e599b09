"""The list of districts that a saved study keeps for its district pages."""

from collections import Counter
from dataclasses import dataclass

from rdcore._errors import InputError, quoted
from rdcore._study.scenario import District

MAX_DISTRICTS = 250


@dataclass(frozen=True, kw_only=True)
class Listed:
    rows: tuple[District, ...]
    subject: str  # what its usual rates are rates of

    def __post_init__(self) -> None:
        if len(self.rows) > MAX_DISTRICTS:
            raise InputError(f"There are {len(self.rows):,} districts, and the limit is {MAX_DISTRICTS}.")
        names = Counter(each.name.casefold() for each in self.rows)
        for each in self.rows:
            if not each.name:
                raise InputError("A district on the list has no name. Add one, or delete it.")
            if names[each.name.casefold()] > 1:
                raise InputError(
                    f"{quoted(each.name)} is on the list twice. Give each district its own name."
                )
