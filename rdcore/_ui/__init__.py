"""The dashboard: widgets and each visitor's state."""
