"""What was last worked out from a file. It lives and dies with that file, unlike a function's cache."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

_Made = TypeVar("_Made")
_ABSENT = object()


class Memo:
    def __init__(self, most: int = 2_000) -> None:
        self._most, self._made = most, dict[Hashable, Any]()

    def __call__(self, asked: Hashable, make: Callable[[], _Made]) -> _Made:
        """What `make` gives, unless it is among the last few things that were asked for."""
        found = self._made.pop(asked, _ABSENT)
        made: _Made = make() if found is _ABSENT else found
        self._made[asked] = made
        if len(self._made) > self._most:
            del self._made[next(iter(self._made))]
        return made
