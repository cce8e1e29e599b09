"""One visitor's latest upload, and the choices made about it."""

from dataclasses import dataclass, field

import streamlit as st

from rdcore._errors import InputError
from rdcore._intake.choices import COUNT_ROLES, WIDE_FIELDS, Choices, Layout
from rdcore._intake.pipeline import DataFile, FileMapping, map_file

# Choices that name a value of another choice's column, and so go when it changes.
_DEPENDENTS = {
    "arm": ("program", "comparison"),
    "outcome": ("event",),
    "when": ("before_value", "after_value"),
    "group": ("cluster", "population_column"),
    "cluster": ("group",),
}
# Counts come as events or as a percent, and out of a total or beside the non-events.
_ALTERNATIVE_ROLES = {"events": "percent", "percent": "events", "total": "non_events", "non_events": "total"}
_ALTERNATIVES = {
    prefix + role: prefix + other
    for prefix in ("", "program_", "comparison_")
    for role, other in _ALTERNATIVE_ROLES.items()
}
_ARMS = ("arm", "program", "comparison")


@dataclass
class Upload:
    """`choices` holds only what the visitor said. Widgets show that, completed by detection."""

    key: str
    data: bytes
    file: DataFile | None = None
    choices: Choices = field(default_factory=Choices)
    layout: Layout | None = None
    history: list[tuple[Choices, Layout | None]] = field(default_factory=list)
    # Only the choices of the table before this one, so that going back to it does not undo a swap.
    previous: dict[str, tuple[Choices, Layout | None]] = field(default_factory=dict)
    revision: int = 0
    latest: FileMapping | None = None

    def widget(self, name: str) -> str:
        """A key that changes with every choice, so that no widget holds on to an old value."""
        return f"{self.key}:{self.revision}:{name}"

    def mapping(self) -> FileMapping:
        """What the choices make of the file. It is worked out once for each change."""
        if self.latest is None:
            self.latest = self._map()
        return self.latest

    def _map(self) -> FileMapping:
        bar, shown = st.empty(), 0.0

        def progress(share: float) -> None:
            nonlocal shown
            if share - shown >= 0.02:
                shown = share
                bar.progress(share, f"Reading the file: {share:.0%}")

        try:
            with st.spinner("Opening the file…"):
                self.file = self.file or DataFile(self.data)
        except InputError as error:
            return FileMapping(choices=self.choices, error=error.with_traceback(None))
        mapping = map_file(self.file, self.choices, layout=self.layout, guided=True, progress=progress)
        bar.empty()
        return mapping

    def change(self, choices: Choices, layout: Layout | None = None) -> None:
        self.history.append((self.choices, self.layout))
        self._become(choices, layout or self.layout)

    def undo(self) -> None:
        if self.history:
            self._become(*self.history.pop())

    def _become(self, choices: Choices, layout: Layout | None) -> None:
        self.choices, self.layout, self.latest = choices, layout, None
        self.revision += 1

    def _keeping(self, *fields: str) -> Choices:
        """The visitor's choices, with these as they stand on screen."""
        shown = self.latest.choices if self.latest else self.choices
        return self.choices.but(**{name: getattr(shown, name) for name in fields})

    def set(self, name: str, value: object) -> None:
        """Change one choice. The arms stay as they are on screen, unless it is they that change."""
        before = self._keeping(*_ARMS, *WIDE_FIELDS)
        changes: dict[str, object] = {**dict.fromkeys(_DEPENDENTS.get(name, ())), name: value}
        # Taking one arm's value for the other leaves that other to be found again.
        if name == "program" and (before.comparison or "") in before.but(program=value).program:
            changes["comparison"] = None
        if name == "comparison":
            changes["program"] = [each for each in before.program if each != value]
        if value and name in _ALTERNATIVES:
            changes[_ALTERNATIVES[name]] = None
        self.change(before.but(**changes))

    def set_sheet(self, name: str) -> None:
        self.history.append((self.choices, self.layout))
        self._become(Choices(sheet=name), None)

    def set_layout(self, layout: Layout) -> None:
        kept = ("sheet", "where", "group") + (() if layout == "wide" else _ARMS)
        shown = self._keeping(*_ARMS)
        choices = Choices(**{name: getattr(shown, name) for name in kept})
        self.change(choices.but(count="") if layout == "records" else choices, layout)

    def swap(self) -> None:
        """Exchange the program and the comparison."""
        now = self._keeping(*_ARMS, *WIDE_FIELDS)
        if now.arm:
            self.change(now.but(program=now.comparison, comparison=now.program[0]))
            return
        swapped = {}
        for role in COUNT_ROLES:
            swapped[f"program_{role}"] = getattr(now, f"comparison_{role}")
            swapped[f"comparison_{role}"] = getattr(now, f"program_{role}")
        self.change(now.but(**swapped))


def upload_for(data: bytes, key: str) -> Upload:
    """The visitor's upload with this key. A new one takes the place of any other, to free its memory."""
    upload = st.session_state.get(key)
    if isinstance(upload, Upload):
        return upload
    upload = Upload(key, data)
    for name, old in list(st.session_state.items()):
        if isinstance(old, Upload):
            del st.session_state[name]
            upload.previous = {old.key: (old.choices, old.layout)}
            upload.choices, upload.layout = old.previous.get(key, (Choices(), None))
    st.session_state[key] = upload
    return upload
