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


def broken(runs: Sequence[str], width: float, size: float, font: str = REGULAR) -> list[Line]:
    if len(runs) == 1 and runs[0] and width_of(runs[0], size, font) <= width:
        return [[(runs[0], font)]]
    lines: list[Line] = [[]]
    left, space = width, width_of(" ", size)

    def place(pieces: Line, needed: float) -> None:
        nonlocal left
        if lines[-1] and needed - space * pieces[-1][0].endswith(" ") > left:
            lines.append([])
            left = width
        left -= needed
        for text, face in pieces:
            if lines[-1] and lines[-1][-1][1] == face:
                text = lines[-1].pop()[0] + text
            lines[-1].append((text, face))

    for word in _words(runs, font):
        needed = sum(width_of(text, size, face) for text, face in word)
        if needed - space <= width:
            place(word, needed)
        else:
            for text, face in word:
                for character in text:
                    place([(character, face)], width_of(character, size, face))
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
