"""What a header or a label says, going by the vocabulary."""

import re
from collections.abc import Sequence

from rdcore._recipe.column import Column
from rdcore._recipe.labels import Words, uncoded, words, yes_or_no
from rdcore._suggest import vocabulary as v
from rdcore._suggest.vocabulary import has, only, without

# The first of each pair is the one that is counted. Either of "passed" and "failed" could be.
_OPPOSITES = {
    ("positive", "negative"),
    ("dead", "alive"),
    ("died", "survived"),
    ("died", "alive"),
    ("pos", "neg"),
}
ARM_FILLER = (v.ARMS, v.PEOPLE, v.FILLER, frozenset({"study", "matched", "only", "historical", "status"}))


def label_words(label: str) -> Words:
    """A label's words, without a leading code or a remark in brackets."""
    return words(re.sub(r"(?<!\w)\([^()]*\)", " ", uncoded(label[:300]))) or words(label)


def negates(negative: Words, positive: Words) -> bool:
    """Whether one phrase is the other denied: "Did not pass" and "Passed", "Unemployed" and "Employed"."""
    denied, stated = set(negative) - set(positive), set(positive) - set(negative)
    if len(denied) == len(stated) == 1:
        no, yes = denied.pop(), stated.pop()
        is_prefixed = no in ("un" + yes, "non" + yes, "in" + yes, "des" + yes)
        if is_prefixed or (yes, no) in _OPPOSITES or (yes_or_no(yes) and no in ("no", "0", "false")):
            return True
    if not has(negative, v.NEGATIONS) or has(positive, v.NEGATIONS) or negative[:2] == ("no", "of"):
        return False
    stems = {word[:3] for word in positive} | ({"fal"} if "fell" in positive else set())
    subject = without(negative, v.NEGATIONS, v.FILLER)
    return all(word[:3] in stems for word in subject) and (bool(subject) or negative == ("did", "not"))


def _says_comparison(label: str) -> bool:
    """Whether a label plainly is the comparison. "Infection control" only mentions it."""
    tokens = label_words(label)
    rest = without(tokens, v.COMPARISON, v.PROGRAM, v.NEGATIONS, *ARM_FILLER)
    is_denied = has(tokens, v.NEGATIONS) and has(tokens, v.PROGRAM)
    is_its_subject = all(len(word) < 2 for word in rest) or has(tokens[:1], v.COMPARISON)
    return is_its_subject and (has(tokens, v.COMPARISON) or is_denied)


def _says_program(label: str) -> bool:
    tokens = label_words(label)
    is_denied = has(tokens, v.NEGATIONS)
    return not is_denied and only(tokens, v.PROGRAM | {"participant", "participants"}, *ARM_FILLER)


def names_arms(labels: Sequence[str]) -> bool:
    """Whether some label is a word for an arm, such as "Control" or "Treatment group"."""
    return any(_says_comparison(label) or _says_program(label) for label in labels)


def comparison_among(labels: Sequence[str]) -> str | None:
    """The label that plainly is the comparison."""
    tokens = {label: label_words(label) for label in labels}
    clues = (
        _says_comparison,
        lambda label: any(negates(tokens[label], other) for other in tokens.values()),
        lambda label: has(tokens[label], v.CUSTOMARY) or has(tokens[label][:1], v.NEGATIONS),
        lambda label: len(labels) == 2 and not _says_program(label) and any(map(_says_program, labels)),
        lambda label: tokens[label] == ("c",) and set(tokens.values()) <= {("c",), ("t",), ("i",)},
    )
    for clue in clues:
        found = [label for label in labels if clue(label) and yes_or_no(label) is None]
        if found:
            return found[0] if len(found) == 1 else None
    return None


def is_total(label: str, header: Words = ()) -> bool:
    """Whether a label plainly marks a total. "Total Wellness Center" and "All Saints" do not."""
    tokens = tuple(word for word in label_words(label) if not word.isdigit())
    nouns = (*v.PLACES, *v.PROGRAM, *v.ARMS, *header, "age")
    plurals = frozenset(word[:-1] + "ies" if word.endswith("y") else word + "s" for word in nouns)
    others = frozenset({*header, "grand", "general", "for"})
    filler = (v.FILLER, v.PEOPLE, v.PLACES, v.PROGRAM, v.PERIODS, plurals, others)
    return tokens[-1:] in (("total",), ("totals",), ("subtotal",)) or only(tokens, v.MARGINS, *filler)


def is_non_answer(value: str) -> bool:
    return has(words(value), v.NON_ANSWERS)


def is_place(column: Column) -> bool:
    """Whether a header names places. "Hospital days" and "School grade" do not."""
    named = without(column.words, v.IDS, v.NAMES)
    if only(named, v.PLACES):
        return True
    is_of_something = has(named[:1], v.PLACES) and named[1:2] in (("of",), ("de",))
    if not (has(named[-1:], v.PLACES) or is_of_something):
        return False
    # Figures or answers under "Returned to prison" and "Entered shelter" say what happened to people.
    is_a_deed = any(word.endswith("ed") or word in ("to", "in", "at", "from", "left") for word in named)
    return not (column.is_yes_no or column.kind == "percent" or (column.holds_figures and is_a_deed))


def is_period(column: Column) -> bool:
    lists_periods = bool(column.labels) and all(_names_a_period(words(each)) for each in column.labels[:20])
    return column.kind == "date" or has(column.words, v.PERIODS) or lists_periods


def _names_a_period(tokens: Words) -> bool:
    is_year = bool(re.fullmatch(r"(199|20[0-5])\d+( \d+)?", " ".join(tokens)))
    return is_year or has(tokens, v.PERIODS - {"week", "month", "year"}, v.MARGINS)


def names_an_outcome(tokens: Words) -> bool:
    is_named = has(tokens, v.OUTCOMES) or any(word.startswith(v.OUTCOME_STEMS) for word in tokens)
    return is_named and not has(tokens, v.EARLIER)


def names_a_start(tokens: Words) -> bool:
    """Whether a header is like "Entry date". "Re-entry date" is an outcome."""
    return has(tokens, v.STARTS) and not has(tokens, v.AGAIN, v.EARLIER - {"baseline"})


def time_unit(tokens: Words) -> str | None:
    return next((unit for unit, own in v.TIME_UNITS.items() if has(tokens, own)), None)


def is_person_time(tokens: Words) -> bool:
    """Whether a header says follow-up time. "Patients readmitted in 30 days" holds people."""
    is_timed = bool(time_unit(tokens)) or "time" in tokens
    return is_timed and has(tokens, v.FOLLOW_UP) and not any(map(str.isdigit, tokens))
