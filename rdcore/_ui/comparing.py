"""The studies that a visitor can compare, and those that they have picked."""

from collections import Counter
from functools import partial

from rdcore import _saved
from rdcore._analysis import Results, analyze
from rdcore._analysis.side_by_side import MOST_PROGRAMS
from rdcore._api.folder import Entry, Folder, stamp_of
from rdcore._errors import InputError, quoted
from rdcore._ui import keeping, session
from rdcore._ui.state import listing

# No file's name holds a colon, so these cannot be taken for one.
OPEN, _UPLOAD = "open:", "upload:"


def kept_titles(folder: Folder) -> dict[Entry, str]:
    return session.kept_each("titles", folder.entries(), partial(listing.title_in, folder))


def choices() -> dict[str, str]:
    """What each study is called, by its key."""
    now, folder = session.visit(), keeping.folder()
    found = {key: name for key, (name, _) in now.uploaded_studies.items()}
    if now.work.has_results and not (folder and keeping.open_name()):
        found[OPEN] = "The open study"
    kept = kept_titles(folder) if folder else {}
    uses = Counter(kept.values())
    for entry, title in kept.items():
        found[entry.name] = f"{title} · {listing.saved_at(entry)}" if uses[title] > 1 else title
    seen: set[str] = set()
    for at, (key, label) in enumerate(found.items(), 1):  # Streamlit tells options apart by their labels
        found[key] = f"{label} ({at})" if label in seen else label
        seen.add(label)
    return found


def receive(name: str, data: bytes) -> None:
    """Take in a study's file. It stays in memory, and is never put in the folder."""
    now, key = session.visit(), _UPLOAD + stamp_of(data)
    now.uploaded_studies = {
        each: own for each, own in now.uploaded_studies.items() if each in now.view.compared
    }
    held = sum(len(own) for _, own in now.uploaded_studies.values())
    try:
        _saved.from_file(data)
        if len(now.view.compared) >= MOST_PROGRAMS or held + len(data) > _saved.MAX_FILE_BYTES:
            raise InputError("There is no room for it in this comparison. Take another study out first.")
    except InputError as error:
        now.problem = f"{now.problem}\n{quoted(name)}: {error}".strip()
        return
    now.uploaded_studies[key] = name, data
    now.view.compared = tuple(dict.fromkeys([*now.view.compared, key]))


def picked() -> dict[str, Results]:
    """The results of the picked studies by what each is called, as they are at this moment."""
    now, folder, names = session.visit(), keeping.folder(), choices()
    files: dict[str, bytes | None] = {}
    for key in filter(names.__contains__, now.view.compared[:MOST_PROGRAMS]):
        upload = now.uploaded_studies.get(key)
        files[key] = upload[1] if upload else folder.read(key) if folder and key != OPEN else None

    def results_of(item: tuple[str, bytes | None]) -> Results:
        key, data = item
        try:
            return analyze(_saved.from_file(data or b""))
        except InputError as error:
            raise InputError(f"{quoted(names[key], 120)}: {error}") from None

    found = session.kept_each("compared", [each for each in files.items() if each[0] != OPEN], results_of)
    return {names[key]: session.results() if key == OPEN else found[key, data] for key, data in files.items()}
