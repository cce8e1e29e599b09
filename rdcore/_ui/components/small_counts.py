"""The one choice that small counts wait for."""

from functools import partial

import streamlit as st

from rdcore._analysis import Results, analyze
from rdcore._analysis.release import why_held
from rdcore._report import DROPPED_DISTRICT, privacy_note
from rdcore._study import USUAL_MIN_COUNT
from rdcore._study.edits import with_fields
from rdcore._ui import session
from rdcore._ui.components import show

_CLEARED = "These figures are public or cleared for release"
_CHANGE_CLEARED = "The change since the last data is public or cleared for release"
_EFFECTS = {
    "masked": "Protecting hides how many rows were used or left out. The result stays as it is.",
    "merged": (
        "Protecting combines the small groups into “Other groups”. The verdict stays the same. The figures "
        "are worked out again, and can change."
    ),
    "details": (
        "Protecting combines or leaves out the rows and shares that would give a count away, and rounds any "
        "weighted rates. The verdict stays the same."
    ),
    "curve": "Protecting gives the curve at fewer times, rounded. The verdict stays the same.",
    "withheld": (
        "Combining the small groups would not do here. Protecting shares only the difference, its range and "
        "at most the number of people: no groups, no rates and no picture of them. Your own pages keep "
        "the rates."
    ),
}


def _choose(label: str, min_count: int, *, cleared: bool = False, kind: str = "secondary") -> None:
    apply = partial(session.set_fields, "Small counts", min_count=min_count, cleared=cleared)
    st.button(label, on_click=apply, type=kind, wrap=True)  # type: ignore[arg-type]


def ask() -> None:
    study = session.study()
    min_count = max(study.privacy.min_count, USUAL_MIN_COUNT)
    protected = session.kept("protected", study, lambda: analyze(with_fields(study, min_count=min_count)))
    show.subheading("One choice first")
    show.text(why_held(session.results()))
    if protected.privacy == "impossible" and protected.near_earlier:
        show.text(
            "Too few people have changed to hide them. Wait for more data, or ask your privacy officer to "
            "clear the change."
        )
        _choose(_CHANGE_CLEARED, min_count, cleared=True)
    elif protected.privacy == "impossible":
        show.text(
            "It is an overall count, so combining groups cannot hide it. To get past it, count over a longer "
            "period or more places, or ask your privacy officer to clear these figures."
        )
        _choose(_CLEARED, 0, cleared=True)
    else:
        show.text(_EFFECTS.get(protected.privacy, ""))
        _choose("Protect small counts (recommended)", min_count, kind="primary")
        _choose(_CLEARED, 0, cleared=True)


def recall(results: Results) -> None:
    """How small counts were handled, with a way to choose again."""
    if results.privacy != "no_small_counts":
        show.hint(privacy_note(results))
        show.notice(DROPPED_DISTRICT if results.dropped_district else "")
        if results.near_earlier and results.choice.protects:
            show.notice(f"{why_held(results)} So those counts are left out of what you share.")
            _choose(_CHANGE_CLEARED, results.choice.min_count, cleared=True)
        if not session.study().evidence.is_summary:
            _choose("Change how small counts are handled", 0)
