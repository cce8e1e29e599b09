"""What a list of districts leaves unsaid: which rate is the outcome's, and which commas separate."""

import os
import re
from contextlib import suppress
from pathlib import Path

from rdcore._intake import vocabulary as v
from rdcore._intake.words import Words, without, words

_GENERIC = frozenset(
    """usual baseline current base local overall average annual yearly expected estimated optional district
    the of in per for a at within fy day days month months year years person persons people
    habitual actual basal anual promedio opcional distrito de del la el los las en por cada
    dia dias mes meses ano anos persona personas""".split()  # noqa: SIM905
) | {
    "without the program",
    "without program",
    "sin el programa",
    "sin programa",
    "linea base",
    "linea de base",
}
_WHO = frozenset({"eligible", "eligibles", "elegibles", "exposed"})
_STEM = 6  # letters that "readmitted" and "readmissions" share
_MOST_BYTES = 400_000
_OTHER_MARKS = re.compile(rb'[\t;|"<\0]')
_NUMBERED_NAME = re.compile(rb"([^,\t]+) \d+,\d+")
_SPACED_COMMA = re.compile(rb",(?: +|$)")
_NUMBER = re.compile(rb"(?:\d+ (?:in|per) )?\d[\d,.]* ?%? *")


def _stem(word: str) -> str:
    return word.removesuffix("s").removesuffix("e")[:_STEM]


def is_usual_rate(heading: Words, outcome: str) -> bool:
    """Whether a heading over rates says nothing of what they are rates of, or names only the outcome."""
    rest = [each for each in without(heading, _GENERIC, v.RATES, v.RISKS, v.PERCENTS) if not each.isdigit()]
    if not rest:
        return True
    # "Share" or "% eligible" alone is a part of the population, so these count only beside the outcome.
    subject = set(map(_stem, without(tuple(rest), v.SHARES, v.PEOPLE, _WHO)))
    return bool(subject) and subject <= set(map(_stem, words(outcome)))


def _small_text(source: object) -> bytes:
    data = source if isinstance(source, bytes) else b""
    if isinstance(source, str | os.PathLike):
        with suppress(OSError, ValueError):  # the reader of files says what is wrong
            path = Path(source)
            data = path.read_bytes() if path.is_file() and path.stat().st_size <= _MOST_BYTES else b""
    return b"" if len(data) > _MOST_BYTES or _OTHER_MARKS.search(data) else data


def _only_commas_tell_names_apart(lines: list[bytes]) -> bool:
    """Whether "SD 1,797" and "SD 2,800" are numbered districts: one name cannot have two populations."""
    found = [_NUMBERED_NAME.fullmatch(line.strip()) for line in lines if line.strip()]
    names = [each[1] for each in found if each]
    return len(set(names)) < len(names) == len(found)


def with_tabs(source: object) -> object:
    """A list typed as "SD 1, 1,200, 25%", with tabs for the commas that separate. Any other is unchanged."""
    lines = _small_text(source).splitlines()
    if _only_commas_tell_names_apart(lines):
        return b"\n".join(lines).replace(b",", b"\t")
    rows = [_SPACED_COMMA.split(line) for line in lines]
    cells = [cell for row in rows for cell in row]
    is_spaced = 2 * sum(len(row) > 1 for row in rows) > sum(map(any, rows))
    if is_spaced and all(_NUMBER.fullmatch(cell) for cell in cells if b"," in cell):
        return b"\n".join(map(b"\t".join, rows))
    return source
