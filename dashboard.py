"""The dashboard's entry point: `streamlit run dashboard.py`, or `rdcore serve`."""

from pathlib import Path

import streamlit as st

from rdcore._ui import frame, server, session

_PAGES = Path(__file__).resolve().parent / "pages"


def main() -> None:
    frame.enter()
    reading = session.visit().reading_view
    home = st.Page(
        _PAGES / ("shared.py" if reading else "data.py"),
        title="Shared results" if reading else "Data",
        default=True,
    )
    others = [
        st.Page(_PAGES / f"{name}.py", title=name.capitalize())
        for name in ("results", "groups", "impact", "share", "plan", "methods")
    ]
    frame.run(st.navigation([home, *others], position="hidden"), [home, *others])


# Unlike a plain script, an App keeps Streamlit from routing cold deep links straight into pages/.
app = st.App(main, middleware=server.MIDDLEWARE, lifespan=server.lifespan)
