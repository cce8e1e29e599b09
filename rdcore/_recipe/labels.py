"""Cells that hold labels, however they are spelt."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping

from rdcore._study import MAX_LABEL, clean_text

Words = tuple[str, ...]

# How files spell true, false and null.
_YES = {"yes", "y", "1", "true", "t", "si", "s", "verdadero", "oui", "vrai", "ja", "wahr", "sim", "✓", "✔"}
_NO = {"no", "n", "0", "false", "f", "falso", "non", "faux", "nein", "falsch", "nao"}
_NULL = {"na", "n/a", "n.a", "nan", "nat", "null", "<na>", "\\n", "(blank)", "(null)", "(not recorded)"}

_WORD = re.compile(r"[^\W\d_]+|\d+|[%#✓✔]")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[a-z]{2})(?=(?:N|ID)\b)")
_CODE = re.compile(r"^\d{1,2}\s*[_=.:)-]\s*(?=[^\W\d])| ?\(\d\)$")  # as in "1_yes" and "Yes (1)"
_FOOTNOTE_MARK = re.compile(r"(?<=[^\W\d_]{3})[*†‡]+$")  # "A*" is a grade
_WHOLE_FLOAT = re.compile(r"^(-?\d+)[.,]00?$")
_SHEET_ERROR = re.compile(r"#[¡¿]?[A-Z/0_]{2,12}[!?]?|#{3,}|Err:\d+")
_RARER_BY = 10  # times, for a label to look like a slip
_LONG_WORD = re.compile(r"[^\W\d_]{4,}")  # one letter is all that tells "Site A" from "Site B"


def key(text: str) -> str:
    """What two spellings of one label share."""
    if text.isascii() and text.isalnum():
        return text.lower()
    folded = unicodedata.normalize("NFKC", clean_text(text)).casefold()
    folded = _FOOTNOTE_MARK.sub("", folded.removesuffix(".") or folded)
    return _WHOLE_FLOAT.sub(r"\1", folded)


def words(text: str) -> Words:
    """The words and numbers of a text, in lower case and without accents."""
    plain = unicodedata.normalize("NFKD", _CAMEL.sub(" ", text[:300])).casefold()
    return tuple(_WORD.findall("".join(each for each in plain if not unicodedata.combining(each))))


def uncoded(label: str) -> str:
    return _CODE.sub("", label)


def yes_or_no(value: str) -> bool | None:
    """True for yes and False for no; None for anything else."""
    bare = uncoded(key(value)).replace("í", "i").replace("ã", "a").replace("\ufe0f", "")
    return True if bare in _YES else False if bare in _NO else None


def meaning(value: str) -> str | bool:
    """A key under which Yes, Y, 1 and TRUE are also the same."""
    answer = yes_or_no(value)
    return key(value) if answer is None else answer


def meaning_or_blank(value: str) -> str | bool:
    return "" if is_blank(value) else meaning(value)


def is_error(value: str) -> bool:
    """Whether a cell is a spreadsheet's error, such as #DIV/0!."""
    return bool(_SHEET_ERROR.fullmatch(value))


def is_blank(value: str) -> bool:
    """Whether a cell holds nothing, a null, an error, or only marks such as "--" and "__/__/____"."""
    return not value.strip("-–—_./?*:☐ ") or key(value) in _NULL or is_error(value)


def commonest_spellings(rows: Mapping[str, int]) -> dict[str, str]:
    """Each spelling's label: the spelling of it that most rows have. Of equals, the first."""
    best: dict[str, str] = {}
    keys = {spelling: key(spelling) for spelling in rows}
    for spelling, count in rows.items():
        if count > rows[best.setdefault(keys[spelling], spelling)]:
            best[keys[spelling]] = spelling
    return {spelling: clean_text(best[keys[spelling]])[:MAX_LABEL] for spelling in rows}


def by_label(rows: Mapping[str, int], labels: Mapping[str, str]) -> Counter[str]:
    """The rows of each spelling, added up under its label."""
    sizes: Counter[str] = Counter()
    for spelling, label in labels.items():
        sizes[label] += rows[spelling]
    return sizes


def _with_a_letter_less(label: str) -> Iterator[str]:
    """Two labels share one of these if a letter was added, dropped, changed or moved."""
    text = label.casefold()
    yield text
    for word in _LONG_WORD.finditer(text[:60]):
        yield from (text[:at] + text[at + 1 :] for at in range(*word.span()))


def is_one_letter_off(one: str, other: str) -> bool:
    return key(one) != key(other) and not set(_with_a_letter_less(one)).isdisjoint(_with_a_letter_less(other))


def likely_slips(rows: Mapping[str, int]) -> dict[str, str]:
    """Labels that may be another one, each with that one: "Nroth" and "North", "Ash County" and "Ash"."""
    forms = {label: set(_with_a_letter_less(label)) for label in sorted(rows, key=rows.__getitem__)}
    commonest = {form: label for label, own in forms.items() for form in own}
    slips = {
        label: commonest[form]
        for label, own in forms.items()
        for form in sorted(own)
        if rows[commonest[form]] >= _RARER_BY * rows[label] > 0
    }
    folded = {label.casefold(): label for label in rows if rows[label]}
    for text, label in folded.items():
        name, _, last = text.rpartition(" ")
        if name in folded and len(name) > 2 and last in ("county", "co", "co.", "parish", "office", "clinic"):
            rarer, commoner = sorted((label, folded[name]), key=rows.__getitem__)
            slips[rarer] = commoner
    return slips
