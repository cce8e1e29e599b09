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

_WORD = re.compile(
    r"(?:p [=<>] |\S*\d (?=[mb]ill))?(?:[^ ]* |[^ ]+)"
)  # "p = 0.8" and "$5 million" stay whole


def _words(runs: Sequence[str], font: str) -> list[Line]:
    """Each word with the space after it. Runs are in `font` and bold by turns."""
    words: list[Line] = [[]]
    for at, run in enumerate(runs):
        for piece in _WORD.findall(run):
            words[-1].append((piece, BOLD if at % 2 else font))
            words += [[]] if piece.endswith(" ") else []
    return [word for word in words if word]


class _Lines:
    """Lines that are filled a word at a time."""

    def __init__(self, width: float, space: float) -> None:
        self.lines: list[Line] = [[]]
        self._width, self._left, self._space = width, width, space

    def place(self, pieces: Line, needed: float) -> None:
        ends_in_space = pieces[-1][0].endswith(" ")  # which may hang past the edge
        if self.lines[-1] and needed - self._space * ends_in_space > self._left:
            self.lines.append([])
            self._left = self._width
        self._left -= needed
        line = self.lines[-1]
        for text, face in pieces:
            if line and line[-1][1] == face:
                text = line.pop()[0] + text
            line.append((text, face))


def broken(runs: Sequence[str], width: float, size: float, font: str = REGULAR) -> list[Line]:
    """The text as lines of at most that width. A word longer than a line is broken anywhere."""
    if len(runs) == 1 and runs[0] and width_of(runs[0], size, font) <= width:
        return [[(runs[0], font)]]
    space = width_of(" ", size)
    filling = _Lines(width, space)
    for word in _words(runs, font):
        needed = sum(width_of(text, size, face) for text, face in word)
        if needed - space <= width:
            filling.place(word, needed)
            continue
        for text, face in word:
            for character in text:
                filling.place([(character, face)], width_of(character, size, face))
    return filling.lines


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
