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
_FOOTNOTE_MARK = re.compile(r"(?<=[^\W\d_]{3})[*†‡]+$")  # "A*" is a grade
_NO_ID = re.compile(r"0{5,}|9{7,}")
_SHEET_ERROR = re.compile(r"#[¡¿]?[A-Z/0_]{2,12}[!?]?|#{3,}|Err:\d+")


def key(text: str) -> str:
    """What two spellings of one label share."""
    if text.isascii() and text.isalnum():
        return text.lower()
    folded = unicodedata.normalize("NFKC", clean_text(text)).casefold()
    folded = _FOOTNOTE_MARK.sub("", folded.removesuffix(".") or folded)
    whole_number = _WHOLE_FLOAT.fullmatch(folded)
    return whole_number[1] if whole_number else folded


def words(text: str) -> Words:
    """The words and numbers of a text, in lower case and without accents."""
    plain = unicodedata.normalize("NFKD", _CAMEL.sub(" ", clean_text(text[:300]))).casefold()
    bare = plain if plain.isascii() else "".join(c for c in plain if not unicodedata.combining(c))
    return tuple(_WORD.findall(bare))


def without(tokens: Words, *vocabularies: frozenset[str]) -> Words:
    """The words that remain once every known phrase is taken out."""
    rest, start = [], 0
    while start < len(tokens):
        for end in range(min(start + _LONGEST_PHRASE, len(tokens)), start, -1):
            phrase = " ".join(tokens[start:end])
            if any(phrase in vocabulary for vocabulary in vocabularies):
                start = end
                break
        else:
            rest.append(tokens[start])
            start += 1
    return tuple(rest)


def has(tokens: Words, *vocabularies: frozenset[str]) -> bool:
    """Whether the words hold a phrase from any of the vocabularies."""
    return without(tokens, *vocabularies) != tokens


def only(tokens: Words, vocabulary: frozenset[str], *filler: frozenset[str]) -> bool:
    """Whether the words are a known phrase and nothing else that matters."""
    return has(tokens, vocabulary) and not without(tokens, vocabulary, *filler)


def uncoded(label: str) -> str:
    """A label such as "1_yes" without its code."""
    return _CODE_PREFIX.sub("", label)


def label_words(label: str) -> Words:
    """A label's words, without a leading code or a remark in brackets."""
    return words(_BRACKETS.sub(" ", uncoded(label[:300]))) or words(label)


def yes_or_no(value: str) -> bool | None:
    """True for yes and False for no, however they are spelt; None for anything else."""
    folded = key(value)
    if folded.isdecimal():
        return {"1": True, "0": False}.get(folded)
    bare = re.sub(r" ?\(\d\)$", "", uncoded(folded))
    if bare[:1].isalpha() and not bare.endswith("+"):
        bare = " ".join(words(bare))
    if bare in v.YES:
        return True
    return False if bare in v.NO else None


def meaning(value: str) -> str | bool:
    """A key under which Yes, Y, 1 and TRUE are also the same."""
    answer = yes_or_no(value)
    return key(value) if answer is None else answer


def is_sheet_error(value: str) -> bool:
    """Whether a cell is a spreadsheet's error, such as #DIV/0!."""
    return bool(_SHEET_ERROR.fullmatch(value))


def is_missing(value: str) -> bool:
    """Whether a cell is blank, or says that its value is not known."""
    if value.isdecimal():
        return False
    tokens = words(uncoded(value))
    only_punctuation = not tokens and value != "+"
    return only_punctuation or " ".join(tokens) in v.MISSING or is_sheet_error(value)


def is_no_id(value: str) -> bool:
    """Whether an ID is missing, or is what a form takes in place of one, such as 999-99-9999."""
    if value[-1:].isdigit():
        return value[0] in "09" and bool(_NO_ID.fullmatch(value.replace("-", "").replace(" ", "")))
    return is_missing(value)


def negates(negative: Words, positive: Words) -> bool:
    """Whether one phrase is the other denied: "Did not pass" and "Passed"."""
    if _differ_by_opposites(negative, positive):
        return True
    if not has(negative, v.NEGATIONS) or has(positive, v.NEGATIONS - v.FILLER):
        return False
    if negative == ("did", "not"):
        return not has(positive, v.TOTALS, v.PEOPLE, v.OFTEN_TOTALS, v.MARGINS)
    # "No. of patients" denies nothing.
    return negative[:2] != ("no", "of") and _same_subject(negative, positive)


def _differ_by_opposites(negative: Words, positive: Words) -> bool:
    """Whether two phrases differ in one word, as yes and no do, or "employed" and "unemployed"."""
    denied, stated = set(negative) - set(positive), set(positive) - set(negative)
    if len(denied) != 1 or len(stated) != 1:
        return False
    no, yes = denied.pop(), stated.pop()
    if (yes in v.YES and no in v.NO) or (yes, no) in v.OPPOSITES:
        return True
    return any(no == prefix + yes for prefix in v.NEGATING_PREFIXES)


def _same_subject(negative: Words, positive: Words) -> bool:
    """Whether each word that is denied starts as one that is stated does, in either tense."""
    denied = without(negative, v.NEGATIONS, v.FILLER)
    other_tenses = [v.PAST_TENSES[word] for word in positive if word in v.PAST_TENSES]
    stems = {word[:3] for word in (*without(positive, v.FILLER), *other_tenses)}
    return bool(denied) and all(word[:3] in stems for word in denied)


def header_side(tokens: Words) -> Side | None:
    """The arm that a header mentions, unless it mentions both. "No program" is the comparison."""
    mentions_comparison = has(tokens, v.COMPARISON)
    if not has(without(tokens, v.COMPARISON), v.PROGRAM):
        return "comparison" if mentions_comparison else None
    if any(has((first,), v.NEGATIONS) and then in v.PROGRAM for first, then in pairwise(tokens)):
        return "comparison"
    return None if mentions_comparison else "program"


def label_side(label: str) -> Side | None:
    """The arm that a label plainly is. "Infection control" mentions one, but is not one."""
    tokens = label_words(label)
    rest = without(tokens, v.PROGRAM, v.COMPARISON, v.NEGATIONS, v.ARM_FILLER, v.PEOPLE, v.MARGIN_FILLER)
    if any(len(word) > 1 for word in rest):
        return None
    if has(tokens, v.NEGATIONS):
        # Filler may stand between a negation and the program that it denies.
        return header_side(without(tokens, v.ARM_FILLER)) or header_side(tokens)
    return header_side(tokens)


def is_margin(label: str, header: Words = ()) -> bool:
    """Whether a label plainly marks a total. "Total Wellness Center" does not."""
    tokens = label_words(label)
    if not tokens or " ".join(tokens) in v.DOUBTFUL_MARGINS:
        return False
    own = frozenset(word + ending for word in header for ending in ("", "s", "es"))
    filler = (v.MARGIN_FILLER, v.FILLER, v.PEOPLE, v.PLACES, v.GROUP_WORDS, own)
    if len(tokens) > 2 and tokens[1].isdigit():  # "All 12 sites"
        tokens = tokens[:1] + tokens[2:]
    return tokens[-1] in v.ENDS_A_MARGIN or tokens[0] == "subtotal" or only(tokens, v.MARGINS, *filler)


def names_a_start(tokens: Words) -> bool:
    """Whether a header is like "Entry date". "Re-entry date" is an outcome."""
    return has(tokens, v.STARTS) and not has(tokens, v.AGAIN)


def units_in_a_year(tokens: Words) -> float | None:
    """How many of the unit of time that a header names make a year, if it names one."""
    return next((size for unit, size in v.UNITS_IN_A_YEAR if has(tokens, unit)), None)


def is_rate(tokens: Words) -> bool:
    """Whether a header says "per 1,000" or the like."""
    return any(first in v.PER and then.isdigit() for first, then in pairwise(tokens))


def is_person_time(tokens: Words) -> bool:
    """Whether a header says that its column holds follow-up time."""
    if is_rate(tokens) or has(tokens, v.RATES):
        return False
    # "Patients readmitted in 30 days" holds people, whatever else it mentions.
    timed = units_in_a_year(tokens) and not any(word.isdigit() for word in tokens)
    return has(tokens, v.PERSON_YEARS) or bool(timed and has(tokens, v.TIME_OWNERS))


def is_non_answer(value: str) -> bool:
    """Whether an outcome's value says that no answer was got, as "Unable to locate" does."""
    if value.isdecimal():
        return False
    tokens = words(uncoded(value))
    return has(tokens, v.NON_ANSWERS) or only(tokens, v.REFUSALS, v.REFUSAL_FILLER)
