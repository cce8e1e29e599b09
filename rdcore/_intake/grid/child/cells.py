"""A stored value → text."""

import datetime
import math


def cell_text(value: object) -> str:
    """A stored value as the text that a person would type for it."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, float):
        if value.is_integer() and -1e15 < value < 1e15:
            return str(int(value))
        return _decimal_text(value)
    if value is None or value != value:
        return ""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value)


def _decimal_text(value: float) -> str:
    if math.isnan(value):
        return ""
    text = f"{value:.15g}"
    # A stored 1.234 must not look like a thousand and more.
    looks_like_thousands = text[-4:-3] == "." and len(text.lstrip("-")) < 8 and abs(value) >= 1
    return text + "0" if looks_like_thousands else text
