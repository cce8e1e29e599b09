"""What a header or a label says, going by the vocabulary."""

import re
import unicodedata
from itertools import pairwise
from typing import Literal

from rdcore._intake import vocabulary as v
from rdcore._study import clean_text

Words = tuple[str, ...]
Side = Literal["program", "comparison"]

_LONGEST_PHRASE = 4
_WORD = re.compile(r"[^\W\d_]+|\d+|[%#✓✔]")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[a-z]{2})(?=N\b)")
_CODE_PREFIX = re.compile(r"^\d{1,2}\s*[_=.:)-]\s*(?=[^\W\d])")
_BRACKETS = re.compile(r"(?<!\w)(?:\([^()]*\)|\[[^\[\]]*\])")
_WHOLE_FLOAT = re.compile(r"(-?\d+)[.,]00?")
_SHEET_ERROR = re.compile(r"#[¡¿]?[A-Z/0_]{2,12}[!?]?|#{3,}|Err:\d+")


def key(text: str) -> str:
    """What two spellings of one label share."""
    if text.isascii() and text.isalnum():
        return text.lower()
    folded = unicodedata.normalize("NFKC", clean_text(text)).casefold()
    folded = folded.removesuffix(".") or folded
    return whole[1] if (whole := _WHOLE_FLOAT.fullmatch(folded)) else folded


def words(text: str) -> Words:
    plain = unicodedata.normalize("NFKD", _CAMEL.sub(" ", clean_text(text[:300]))).casefold()
    bare = plain if plain.isascii() else "".join(c for c in plain if not unicodedata.combining(c))
    return tuple(_WORD.findall(bare))


def without(said: Words, *vocabularies: frozenset[str]) -> Words:
    """The words that remain once every known phrase is taken out."""
    rest, start = [], 0
    while start < len(said):
        for end in range(min(start + _LONGEST_PHRASE, len(said)), start, -1):
            phrase = " ".join(said[start:end])
            if any(phrase in vocabulary for vocabulary in vocabularies):
                start = end
                break
        else:
            rest.append(said[start])
            start += 1
    return tuple(rest)


def has(said: Words, *vocabularies: frozenset[str]) -> bool:
    return without(said, *vocabularies) != said


def only(said: Words, vocabulary: frozenset[str], *filler: frozenset[str]) -> bool:
    """Whether the words are a known phrase and nothing else that matters."""
    return has(said, vocabulary) and not without(said, vocabulary, *filler)


def uncoded(label: str) -> str:
    """A label such as "1_yes" without its code."""
    return _CODE_PREFIX.sub("", label)


def label_words(label: str) -> Words:
    """A label's words, without a leading code or a remark in brackets."""
    return words(_BRACKETS.sub(" ", uncoded(label[:300]))) or words(label)


def yes_or_no(value: str) -> bool | None:
    """Yes or no, however it is spelt; None for anything else."""
    folded = key(value)
    if folded.isdecimal():
        return {"1": True, "0": False}.get(folded)
    bare = re.sub(r" ?\(\d\)$", "", uncoded(folded))
    said = " ".join(words(bare)) if bare[:1].isalpha() and bare[-1:] != "+" else bare
    return True if said in v.YES else False if said in v.NO else None


def meaning(value: str) -> str | bool:
    """A key under which Yes, Y, 1 and TRUE are also the same."""
    said = yes_or_no(value)
    return key(value) if said is None else said


def is_sheet_error(value: str) -> bool:
    return bool(_SHEET_ERROR.fullmatch(value))


def is_missing(value: str) -> bool:
    if value.isdecimal():
        return False
    said = words(uncoded(value))
    return (not said and value != "+") or " ".join(said) in v.MISSING or is_sheet_error(value)


def negates(negative: Words, positive: Words) -> bool:
    """Whether one phrase is the other denied: "Did not pass" and "Passed"."""
    denied, stated = set(negative) - set(positive), set(positive) - set(negative)
    if len(denied) == len(stated) == 1:
        (no,), (yes,) = denied, stated
        if (yes in v.YES and no in v.NO) or (yes, no) in v.OPPOSITES:
            return True
        if any(no == prefix + yes for prefix in v.NEGATING_PREFIXES):
            return True
    if not has(negative, v.NEGATIONS) or has(positive, v.NEGATIONS - v.FILLER):
        return False
    if negative == ("did", "not"):
        return not has(positive, v.TOTALS, v.PEOPLE, v.OFTEN_TOTALS, v.MARGINS)
    subject, other = without(negative, v.NEGATIONS, v.FILLER), without(positive, v.FILLER)
    other += tuple(v.PAST_TENSES[word] for word in positive if word in v.PAST_TENSES)
    # "No. of patients" denies nothing.
    if negative[:2] == ("no", "of") or not subject or not other:
        return False
    return all(any(word[:3] == each[:3] for each in other) for word in subject)


def header_side(said: Words) -> Side | None:
    """The arm that a header mentions."""
    program, comparison = has(without(said, v.COMPARISON), v.PROGRAM), has(said, v.COMPARISON)
    if program:
        denied = any(has((first,), v.NEGATIONS) and then in v.PROGRAM for first, then in pairwise(said))
        return "comparison" if denied else None if comparison else "program"
    return "comparison" if comparison else None


def label_side(label: str) -> Side | None:
    """The arm that a label plainly is. "Infection control" mentions one, but is not one."""
    said = label_words(label)
    rest = without(said, v.PROGRAM, v.COMPARISON, v.NEGATIONS, v.ARM_FILLER, v.PEOPLE, v.MARGIN_FILLER)
    if any(len(word) > 1 for word in rest):
        return None
    return header_side(without(said, v.ARM_FILLER) if has(said, v.NEGATIONS) else said) or header_side(said)


def is_margin(label: str, header: Words = ()) -> bool:
    """Whether a label plainly marks a total. "Total Wellness Center" does not."""
    said = label_words(label)
    if not said or " ".join(said) in v.DOUBTFUL_MARGINS:
        return False
    own = frozenset(word + ending for word in header for ending in ("", "s", "es"))
    filler = (v.MARGIN_FILLER, v.FILLER, v.PEOPLE, v.PLACES, v.GROUP_WORDS, own)
    if len(said) > 2 and said[1].isdigit():  # "All 12 sites"
        said = said[:1] + said[2:]
    return said[-1] in v.ENDS_A_MARGIN or said[0] == "subtotal" or only(said, v.MARGINS, *filler)


def units_in_a_year(said: Words) -> float | None:
    return next((size for unit, size in v.UNITS_IN_A_YEAR if has(said, unit)), None)


def is_rate(said: Words) -> bool:
    """Whether a header says "per 1,000" or the like."""
    return any(first in v.PER and then.isdigit() for first, then in pairwise(said))


def is_person_time(said: Words) -> bool:
    if is_rate(said) or has(said, v.RATES):
        return False
    # "Patients readmitted in 30 days" holds people, whatever else it mentions.
    timed = units_in_a_year(said) and not any(word.isdigit() for word in said)
    return has(said, v.PERSON_YEARS) or bool(timed and has(said, v.TIME_OWNERS))
