"""Headers that say that their numbers are in thousands or millions."""

import re

from rdcore._intake.words import is_rate, words

_MULTIPLES = (
    (100, re.compile(r"\bhundreds\b(?! of thousands)")),
    (100_000, re.compile(r"\bhundreds of thousands\b")),
    (1_000_000, re.compile(r"\bmillions\b|\bmillones\b|\((?:million|mn)\)|\b000,?000s")),
    (
        1_000,
        re.compile(
            r"\bthousands\b|\ben miles\b|\bmiles de\b|\((?:thousand|thous\.?|k|['’]?000)\)"
            r"|(?<![\d,])(?:1,?)?000['’]?s\b|['’]000\b|(?:\bx|×|\bin) ?1[,. ]?000(?![\d,.])"
        ),
    ),
)
_MONEY = re.compile(r"[$€£]|dollar|euro|peso|pound")


def multiple_in(header: str) -> int:
    """1,000 for a header that says thousands, and so on; 1 for any other."""
    text = header.lower().replace("_", " ")
    if is_rate(words(header)) or _MONEY.search(text):
        return 1
    return next((multiple for multiple, pattern in _MULTIPLES if pattern.search(text)), 1)
