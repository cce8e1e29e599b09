"""Figures laid out once, for paper, PNG and SVG."""
