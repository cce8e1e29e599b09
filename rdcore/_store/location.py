"""Where the store is, going by RDCORE_STORE and the host."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from rdcore._errors import InputError

_POSTGRESQL = ("postgresql", "postgres", "postgresql+psycopg")
_COMMUNITY_CLOUD = "/mount/src/"  # where it checks every app out
# Heroku, Cloud Run and App Engine set one of these. Each wipes its disk at a restart, unless one is mounted.
_SIGNS_OF_NO_DISK = ("DYNO", "K_SERVICE", "GAE_ENV")
_NO_DISK = (
    "Publishing is off here: this host wipes its disk, so a published address would vanish. "
    "It needs a PostgreSQL database."
)


class Unavailable(InputError):
    """The store is off or down. The message suits a manager, and `remedy` whoever runs the host."""

    def __init__(self, problem: str, remedy: str) -> None:
        super().__init__(problem)
        self.remedy = remedy


class TurnedOff(Unavailable):
    pass


@dataclass(frozen=True)
class Location:
    """A SQLite file, or else a PostgreSQL address."""

    file: Path | None = None
    address: str = field(default="", repr=False)  # it may hold a password


def no_lasting_disk() -> Unavailable:
    return Unavailable(_NO_DISK, "Set RDCORE_STORE to a postgresql:// address.")


def _is_community_cloud() -> bool:
    places = (Path.cwd().as_posix() + "/", Path(__file__).as_posix())
    in_its_folder = any(place.startswith(_COMMUNITY_CLOUD) for place in places)
    return in_its_folder or "STREAMLIT_SHARING_MODE" in os.environ


def _default_file() -> Path:
    from platformdirs import user_data_path

    if any(name in os.environ for name in _SIGNS_OF_NO_DISK):
        raise no_lasting_disk()
    return user_data_path("rdcore", appauthor=False) / "publications.db"


def location() -> Location:
    """Raises `Unavailable` where publishing is off."""
    setting = os.environ.get("RDCORE_STORE", "").strip()
    scheme, is_address, rest = setting.partition("://")
    if setting.lower() == "off":
        raise TurnedOff("Publishing is turned off here.", "RDCORE_STORE is set to off.")
    if is_address and scheme.lower() in _POSTGRESQL:
        return Location(address=f"postgresql+psycopg://{rest}")
    if is_address or setting == ":memory:":
        raise Unavailable(
            "Publishing is not set up correctly here.",
            "Set RDCORE_STORE to a file's path, a postgresql:// address, or off.",
        )
    if _is_community_cloud():
        raise no_lasting_disk()
    return Location(file=Path(setting).expanduser().absolute() if setting else _default_file())
