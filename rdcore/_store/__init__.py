"""Publications, in SQLite or PostgreSQL. Only a Release gets in."""

from functools import cache
from typing import TYPE_CHECKING

from rdcore._store.failures import logged
from rdcore._store.location import Location, TurnedOff, Unavailable, location
from rdcore._store.publication import WITHDRAWN, Listing, Publication, content_of, publication_of

__all__ = [
    "WITHDRAWN",
    "Listing",
    "Publication",
    "TurnedOff",
    "Unavailable",
    "content_of",
    "location",
    "opened",
    "publication_of",
]

if TYPE_CHECKING:
    from rdcore._store.store import Store


@cache
def _store_at(place: Location) -> "Store":
    from rdcore._store.store import Store  # SQLAlchemy is slow to load

    return Store(place)


def opened() -> "Store":
    """The store that the environment names.

    Raises:
        Unavailable: Publishing is off.
    """
    try:
        return _store_at(location())
    except TurnedOff:
        raise
    except Unavailable as error:
        raise logged(error) from None
