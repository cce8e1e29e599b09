"""AppTest draws nothing for an st.App file and has no browser, so this runs `main` after the tab's hello."""

import streamlit as st

import dashboard
from rdcore._ui import session, tab
from rdcore._ui.components import fields

if hello := st.session_state.pop("hello", None):
    tab.hear(hello)
if typed := st.session_state.pop("typed-in-grid", None):
    fields.commit(*typed)
if change := st.session_state.pop("changed-in-sheet", None):
    session.visit().watched["sheet-view"].apply(change)
for fold in ("examples", "link", "statistics", "checks", "shares", "population", "chances", "sentences"):
    st.session_state[f"fold-{fold}"] = True
dashboard.main()
