"""Reading and writing publications. Each write is one statement, so a kill leaves all of it or none."""

import contextlib
import datetime
import logging
import time
from collections.abc import Sequence
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any, NamedTuple

import sqlalchemy
from sqlalchemy import ColumnElement, Connection, Engine, Executable, Row, create_engine, event, select
from sqlalchemy.exc import SQLAlchemyError

from rdcore._errors import InputError, quoted
from rdcore._store import schema
from rdcore._store.failures import explained, logged, missing
from rdcore._store.location import Location, Unavailable
from rdcore._store.publication import WITHDRAWN, Listing, Publication
from rdcore._store.rights import create_private

_TABLE = schema.PUBLICATIONS
_IS_LIVE = _TABLE.c.withdrawn.is_(None)
_SECONDS_TO_WAIT = 3
_SECONDS_FOR_A_STATEMENT = 10
_SECONDS_LEFT_ALONE = 5  # after a slow failure, so that each page need not wait for its own
_LOG = logging.getLogger(__name__)


class _Answer(NamedTuple):
    rows: Sequence[Row[Any]]
    changed: int


def _erase_what_is_deleted(connection: Any, _: object) -> None:
    connection.execute("PRAGMA secure_delete = ON")  # or old figures would linger in the file


def _limit_statements(connection: Any, _: object) -> None:
    # A pooler refuses this as an option of the connection.
    connection.execute(f"SET statement_timeout = {int(_SECONDS_FOR_A_STATEMENT * 1000)}")
    connection.commit()


def _engine(place: Location) -> Engine:
    # Without its parameters, an error cannot carry a study into a log.
    common: dict[str, Any] = {"isolation_level": "AUTOCOMMIT", "hide_parameters": True}
    if place.file:
        address = sqlalchemy.URL.create("sqlite", database=str(place.file))
        patience = {"timeout": _SECONDS_FOR_A_STATEMENT}
        # No pool, so that a file restored from a backup is the one that is read.
        engine = create_engine(address, poolclass=sqlalchemy.NullPool, connect_args=patience, **common)
        event.listen(engine, "connect", _erase_what_is_deleted)
        return engine
    driver = {
        "connect_timeout": _SECONDS_TO_WAIT,
        "tcp_user_timeout": _SECONDS_TO_WAIT * 1000,
        "prepare_threshold": None,  # connection poolers lose prepared statements
    }
    engine = create_engine(place.address, pool_pre_ping=True, connect_args=driver, **common)
    if place.keywords:
        event.listen(engine, "do_connect", lambda dialect, *_: dialect.connect(place.keywords, **driver))
    event.listen(engine, "connect", _limit_statements)
    return engine


def _exists(file: Path) -> bool:
    """Raises `OSError` if that cannot be told, as behind a folder that is closed to us."""
    with contextlib.suppress(FileNotFoundError):
        return bool(file.stat())
    return False


def _not_there(publication_id: str, stamp: str | None) -> InputError:
    if stamp == WITHDRAWN:
        return InputError(f"The publication {quoted(publication_id)} was withdrawn by whoever published it.")
    return InputError(f"Nothing is published here as {quoted(publication_id)}. Check the address.")


class Store:
    """Every method raises `Unavailable` while the store is down. One that was never made is empty."""

    def __init__(self, place: Location) -> None:
        self._place = place
        self._engine: Engine | None = None
        self._is_migrated = self._was_seen = False
        self._slow_failure: Unavailable | None = None
        self._retry_at = 0.0

    def _open(self, *, creates: bool) -> Connection | None:
        """A connection to the store at its newest version, or None if there is no store."""
        if (file := self._place.file) and not _exists(file):
            if not creates:
                return None
            create_private(file)
        self._engine = self._engine or _engine(self._place)
        with contextlib.ExitStack() as unless_given:
            connection = unless_given.enter_context(self._engine.connect())
            if not self._is_migrated:
                is_new = not schema.version(connection)
                if is_new and not creates:
                    return None
                schema.migrate(connection)
                if is_new:
                    _LOG.warning("There was no store of publications, so an empty one was made.")
                self._is_migrated = self._was_seen = True
            unless_given.pop_all()
            return connection

    def _run(self, statement: Executable, *, creates: bool = False) -> _Answer:
        """Run one statement. Only publishing makes a store, and never in place of one that has gone."""
        started = time.monotonic()
        if self._slow_failure and started < self._retry_at:
            raise logged(self._slow_failure)
        try:
            if connection := self._open(creates=creates and not self._was_seen):
                with connection:
                    result = connection.execute(statement)
                    return _Answer(result.all() if result.returns_rows else (), result.rowcount)
        except Unavailable as error:
            raise logged(error) from None
        except (SQLAlchemyError, OSError, ValueError) as error:
            self._is_migrated = False
            failure = explained(error, self._place)
            if time.monotonic() - started > 1:
                self._slow_failure, self._retry_at = failure, time.monotonic() + _SECONDS_LEFT_ALONE
            raise logged(failure) from None
        self._is_migrated = False
        if self._was_seen:
            raise logged(missing(self._place))
        return _Answer((), 0)

    def stamp(self, publication_id: str) -> str | None:
        """The stamp of what is published now, or WITHDRAWN, or None if nothing ever was."""
        rows = self._run(select(_TABLE.c.stamp).where(_TABLE.c.id == publication_id)).rows
        return (rows[0].stamp or WITHDRAWN) if rows else None

    def stamp_for_reader(self, publication_id: str) -> str | None:
        """As `stamp`. But a reader was given their address, so having no store at all is our fault."""
        stamp = self.stamp(publication_id)
        if not self._was_seen:
            raise logged(missing(self._place))
        return stamp

    def find(self, publication_id: str) -> Publication | None:
        """What is published now, if anything is."""
        columns = (_TABLE.c[each.name] for each in fields(Publication))
        rows = self._run(select(*columns).where(_TABLE.c.id == publication_id, _IS_LIVE)).rows
        return Publication(**rows[0]._asdict()) if rows else None

    def get(self, publication_id: str) -> Publication:
        """What is published now. Raises `InputError` if nothing is."""
        if found := self.find(publication_id):
            return found
        raise _not_there(publication_id, self.stamp_for_reader(publication_id))

    def listing(self) -> list[Listing]:
        """All that is published, the latest first."""
        columns = (_TABLE.c[each.name] for each in fields(Listing))
        latest = sqlalchemy.func.coalesce(_TABLE.c.updated, _TABLE.c.published)
        query = select(*columns).where(_IS_LIVE).order_by(latest.desc(), _TABLE.c.title, _TABLE.c.id)
        return [Listing(**row._asdict()) for row in self._run(query).rows]

    def regraded(self) -> list[str]:
        """A notice for each page from before there were grades, where its grade changes what it claims."""
        is_older = _TABLE.c.content.regexp_match('^."rdcore_study":[12],')
        older = self._run(select(_TABLE.c.id).where(_IS_LIVE, is_older).order_by(_TABLE.c.title)).rows
        pages = filter(None, (self.find(each.id) for each in older))
        return list(filter(None, map(Publication.regrading, pages)))

    def add(self, publication: Publication) -> None:
        self._run(_TABLE.insert().values(asdict(publication)), creates=True)

    def _change(self, publication_id: str, values: dict[str, Any], *only_if: ColumnElement[bool]) -> bool:
        """Whether there was a live row to change. A withdrawn one never comes back."""
        statement = _TABLE.update().where(_TABLE.c.id == publication_id, _IS_LIVE, *only_if).values(values)
        return self._run(statement).changed == 1

    def replace(self, publication: Publication, *, stamp: str) -> None:
        """Replace the edition that has this stamp. Of two updates made from one edition, one is refused."""
        if self._change(publication.id, asdict(publication), _TABLE.c.stamp == stamp):
            return
        if (found := self.stamp(publication.id)) in (None, WITHDRAWN):
            raise _not_there(publication.id, found)
        raise InputError(
            "Nothing was changed: someone else updated the page a moment ago. Look at it, and then update it "
            "again if your study is the right one."
        )

    def withdraw(self, publication_id: str, today: datetime.date) -> None:
        """Delete all but the ID and today's date. Doing so twice is no mistake."""
        blanks = dict.fromkeys(each.name for each in fields(Publication) if each.name != "id")
        if not self._change(publication_id, blanks | {"withdrawn": today}) and not self.stamp(publication_id):
            raise _not_there(publication_id, None)
