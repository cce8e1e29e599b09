"""The routes beside Streamlit: published pages, and the way in for this computer's owner."""
