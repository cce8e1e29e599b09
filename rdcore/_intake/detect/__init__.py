"""Detecting: complete the choices from a table's headers and values, or ask.

A `choose_` function returns the choices with one more thing settled, and raises a Question where it would
have to guess. Where there are several ways to tell, they are a list of named rules: see `rules.py`.
"""
