"""Breaking text into lines, and writing them.

ReportLab's Paragraph would read labels as markup, and drops the space at each line's end, which a screen
reader needs to keep two words apart.
"""

import re
from collections.abc import Sequence
from typing import Any

from reportlab.lib.colors import Color

from rdcore._render.drawing.style import BOLD, REGULAR, width_of

Line = list[tuple[str, str]]  # pieces of text, each with its font

# "p = 0.8" and "$5 million" stay whole.
_WORD = re.compile(r"(?:p [=<>] |\S*\d (?=[mb]ill))?(?:[^ ]* |[^ ]+)")


def _words(runs: Sequence[str], font: str) -> list[Line]:
    """Each word with the space after it. Runs are in `font` and bold by turns."""
    words: list[Line] = [[]]
    for at, run in enumerate(runs):
        for piece in _WORD.findall(run):
            words[-1].append((piece, BOLD if at % 2 else font))
            words += [[]] if piece.endswith(" ") else []
    return [word for word in words if word]


def _width(pieces: Line, size: float) -> float:
    return sum(width_of(text, size, face) for text, face in pieces)


def broken(runs: Sequence[str], width: float, size: float, font: str = REGULAR) -> list[Line]:
    """The text as lines of at most that width. A word longer than a line is broken anywhere."""
    if len(runs) == 1 and runs[0] and width_of(runs[0], size, font) <= width:
        return [[(runs[0], font)]]
    lines: list[Line] = [[]]
    left, space = width, width_of(" ", size)
    for word in _words(runs, font):
        is_too_long = _width(word, size) - space > width
        for pieces in [[(each, face)] for text, face in word for each in text] if is_too_long else [word]:
            needed, hangs = _width(pieces, size), pieces[-1][0].endswith(" ")  # a space may pass the edge
            if lines[-1] and needed - space * hangs > left:
                lines.append([])
                left = width
            left -= needed
            for text, face in pieces:
                if lines[-1] and lines[-1][-1][1] == face:
                    text = lines[-1].pop()[0] + text
                lines[-1].append((text, face))
    return lines


def wrapped(text: str, width: float, size: float, font: str = REGULAR) -> list[str]:
    return ["".join(piece for piece, _ in line).strip() for line in broken([text], width, size, font)]


def write(
    canvas: Any, lines: Sequence[Line], left: float, top: float, size: float, leading: float, color: Color
) -> None:
    writer = canvas.beginText()
    writer.setFillColor(color)
    for number, line in enumerate(lines):
        writer.setTextOrigin(left, top - size - number * leading)
        for at, (text, font) in enumerate(line, 1):
            writer.setFont(font, size)
            writer.textOut(text + " " if (number + 1, at) == (len(lines), len(line)) else text)
    canvas.drawText(writer)
