"""Detecting: complete the choices from a table's headers and values, or ask."""
