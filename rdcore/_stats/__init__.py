"""Formulas: plain numbers or arrays in, numbers out.

A difference is always program − comparison. Here an undefined value is nan and an unbounded one is
inf. SciPy is imported on use, because four counts do not need it.
"""
