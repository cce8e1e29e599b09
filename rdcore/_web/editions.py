"""A publication's files, each made once for as long as the store says that it stands."""

import asyncio
import gzip
import itertools
from collections import OrderedDict
from dataclasses import dataclass, field
from typing import NamedTuple

from anyio import CapacityLimiter, to_thread

from rdcore import _store
from rdcore._analysis import Release
from rdcore._render import FORMATS, Job, render

_MOST_KEPT = 64
# What follows /r/ID, and the format that answers it.
ROUTES = {"": "html", "/embed": "embed", "/brief.pdf": "pdf", "/data.csv": "csv", "/card.png": "card"}


def job_for(publication: _store.Publication, own: Release | None = None) -> Job:
    """What its files are made from. `own` is a reader's view of it, with their district or language."""
    released, day = own or publication.release(), publication.updated or publication.published
    link = "" if released.results.wording.branding.link_in_pdf is False else publication.address
    return Job(released, day, link, edition=publication.edition, is_served=True)


class File(NamedTuple):
    data: bytes
    zipped: bytes  # b"" for what is compressed already


def _file(name: str, job: Job) -> File:
    data = render(name, job)
    return File(data, gzip.compress(data) if FORMATS[name].media_type.startswith("text/") else b"")


@dataclass
class _Kept:
    stamp: str | None = None
    asked_at: int = -1
    job: Job | None = None
    files: dict[str, File] = field(default_factory=dict)
    making: asyncio.Lock = field(default_factory=asyncio.Lock)


class Editions:
    def __init__(self) -> None:
        self._kept: OrderedDict[str, _Kept] = OrderedDict()
        self._turns = itertools.count()
        self._asking = asyncio.Lock()
        self._makers = CapacityLimiter(2)  # readers never take more threads than this from managers

    async def _standing(self, publication_id: str) -> _Kept:
        """What stands now. Readers who waited together share one question, put after they all arrived."""
        arrived = next(self._turns)
        async with self._asking:
            kept = self._kept.get(publication_id)
            if kept and kept.asked_at > arrived:
                return kept
            asked_at = next(self._turns)
            stamp = await to_thread.run_sync(lambda: _store.opened().stamp_for_reader(publication_id))
            kept = kept if kept and kept.stamp == stamp else _Kept(stamp)
            kept.asked_at = asked_at
            self._kept.pop(publication_id, None)
            if stamp:  # or guessed addresses would push the real ones out
                self._kept[publication_id] = kept
            if len(self._kept) > _MOST_KEPT:
                self._kept.popitem(last=False)
            return kept

    async def file(self, publication_id: str, name: str) -> File | str | None:
        """The file in one format, or WITHDRAWN, or None if nothing was ever published there."""
        kept = await self._standing(publication_id)
        if kept.stamp in (None, _store.WITHDRAWN):
            return kept.stamp
        if name in kept.files:
            return kept.files[name]
        async with kept.making:
            if kept.job is None:
                found = await to_thread.run_sync(
                    lambda: _store.opened().find(publication_id), limiter=self._makers
                )
                if found is None:
                    return _store.WITHDRAWN
                kept.job = await to_thread.run_sync(job_for, found, limiter=self._makers)
            if name not in kept.files:
                kept.files[name] = await to_thread.run_sync(_file, name, kept.job, limiter=self._makers)
        return kept.files[name]
