"""AppTest draws nothing for an st.App file and has no browser, so this runs `main` after the tab's hello."""

import streamlit as st

import dashboard
from rdcore._ui import tab, texts

if hello := st.session_state.pop("hello", None):
    tab.hear(hello)
if typed := st.session_state.pop("typed-in-grid", None):
    texts.commit(*typed)
for fold in ("examples", "statistics", "checks", "shares", "population", "chances", "sentences"):
    st.session_state[f"fold-{fold}"] = True
dashboard.main()
