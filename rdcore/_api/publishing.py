"""Publishing from a program. Whoever can reach the store may publish, so no key is asked for."""

import contextlib
import datetime
import warnings
from collections.abc import Iterator
from typing import TYPE_CHECKING

from rdcore import _saved
from rdcore._analysis import Release, Results, analyze, release
from rdcore._api.files import drafted
from rdcore._errors import Field, InputError, Reason, quoted
from rdcore._study import Study
from rdcore._study.address import id_in

if TYPE_CHECKING:
    from rdcore._store import Publication
    from rdcore._store.store import Store


@contextlib.contextmanager
def own_store() -> Iterator["Store"]:
    """The store, for whoever can mend it, and so is told how."""
    from rdcore import _store  # which only publishing needs

    try:
        yield _store.opened()
    except _store.Unavailable as error:
        raise InputError(f"{error} {error.remedy}") from None


def _id(text: object) -> str:
    if found := id_in(str(text)):
        return found
    raise InputError(
        f"Nothing is published as {quoted(text)}. Give a published address, or the ID that follows its /r/."
    )


def _remembered(store: "Store", released: Release, notes: list[str]) -> "Publication | None":
    """The page at the study's own address, unless that may be newer than the study."""
    from rdcore._store import content_of

    address = released.study.address
    found = store.find(id_in(address)) if address else None
    if address and not found:
        fate = "was withdrawn" if store.stamp(id_in(address)) else "is not in this store"
        notes.append(f"This study's earlier page, {address}, {fate}. It has a new address.")
    is_newer = found and found.stamp != released.study.edition
    if found and is_newer and content_of(found.release()) != content_of(released):
        problem = (
            "Nothing was changed: {} has been updated since this study was saved, so it may be newer. "
            "To replace it anyway, give {}."
        )
        raise InputError(Reason(problem, address, Field("update", found.id)))
    return found


def _is_update_of(study: Study, page: "Publication") -> bool:
    """Whether the study has taken newer data since it had the page's number of people."""
    if not study.earlier:
        return False
    now, before, on_page = (analyze(each).headline.total for each in (study, study.earlier[0], page.study()))
    return before == on_page != now


def published(
    source: Study | Results,
    base_url: str,
    *,
    update: str | None,
    correction: str | None,
    new: bool,
    newer: bool = False,
    save_as: str = "",
) -> tuple["Publication", list[str]]:
    """The publication, and any notes. All that can be refused comes before the store is changed.

    With `save_as`, the study is saved there with its address.
    """
    from rdcore._web import publishing  # it loads asyncio, which no other function needs

    if not isinstance(source, Study | Results):
        raise InputError(f"This needs the Study that read_data returns, not a {type(source).__name__}.")
    if new and update is not None:
        raise InputError(Reason("Give {} or {}, and not both.", Field("new"), Field("update")))
    released, notes = release(source), list[str]()
    with own_store() as store:
        if update is not None:
            earlier: Publication | None = store.get(_id(update))
        else:
            earlier = None if new else _remembered(store, released, notes)
        if correction and not earlier:
            problem = "A correction goes with an update. Give {} and the ID to correct."
            raise InputError(Reason(problem, Field("update")))
        study = source.study if isinstance(source, Results) else source
        assert study
        newer = newer or (earlier is not None and _is_update_of(study, earlier))
        site, today = str(base_url), datetime.date.today()
        page = publishing.prepare(
            released, site, today, earlier=earlier, correction=correction, is_newer=newer
        )
        if not save_as:
            publishing.put(page, earlier)
            return page, notes
        with drafted(save_as, _saved.to_file(page.remembered_by(study))) as put_in_place:
            publishing.put(page, earlier)
            try:
                put_in_place()
            except InputError as error:
                notes.append(f"The page was published, but the study was not saved. {error}")
    return page, notes


def publish(
    study: Study | Results,
    base_url: str,
    *,
    update: str | None = None,
    correction: str | None = None,
    new: bool = False,
    newer: bool = False,
) -> str:
    """Publish a page in the store that RDCORE_STORE names, and return its address.

    Args:
        study: What `read_data` or `analyze` returns.
        base_url: Where a dashboard that uses the same store is served.
        update: The ID or address to replace. Default: the one that a saved study remembers, unless
            another copy has updated it since.
        correction: A note for readers of an update. None keeps the last one, and "" removes it.
        newer: The update brings newer data, so its note is no correction. A later as-of date or more
            periods say so unasked.
        new: Take a new address, even if the study remembers one.

    Raises:
        InputError: A small count is neither protected nor cleared, an update moves a count by 1 to 10 and is
            not cleared, the study is too large, `update` is not published, or the store is off or down.
    """
    page, notes = published(study, base_url, update=update, correction=correction, new=new, newer=newer)
    for note in notes:
        warnings.warn(note, stacklevel=3)
    return page.address


def withdraw(publication: str) -> None:
    """Delete what is published at an ID or address. Its routes then say that it was withdrawn, for good.

    Raises:
        InputError: Nothing was ever published there, or the store is off or down.
    """
    with own_store() as store:
        store.withdraw(_id(publication), datetime.date.today())


def reopened(address: str) -> Study:
    """The study at a published address, from our own store. Its host is never contacted."""
    with own_store() as store:
        return store.get(_id(address)).reopened()
