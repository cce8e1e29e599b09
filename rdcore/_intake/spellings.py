"""Labels that are written in several ways, or nearly alike."""

import re
from collections.abc import Callable, Iterator, Mapping

_RARER_BY = 10  # times, for a label to look like a slip
_LONGEST = 60
_NOUNS = ("county", "co", "parish", "borough", "district", "region", "office", "clinic", "center", "school")
_LONG_WORD = re.compile(r"[^\W\d_]{4,}")  # one letter is all that tells "Site A" from "Site B"


def commonest_spellings(rows: Mapping[str, int], same: Callable[[str], object]) -> dict[object, str]:
    """For each label, in order of appearance, the spelling that most rows have. Of equals, the first."""
    best: dict[object, str] = {}
    for spelling, count in rows.items():
        if count > rows[best.setdefault(label := same(spelling), spelling)]:
            best[label] = spelling
    return best


def _with_a_letter_less(label: str) -> Iterator[str]:
    """Two labels share one of these if a letter was added, dropped, changed or moved."""
    text = label.casefold()
    yield text
    for word in _LONG_WORD.finditer(text if len(text) <= _LONGEST else ""):
        yield from (text[:at] + text[at + 1 :] for at in range(*word.span()))


def likely_slips(rows: Mapping[str, int]) -> list[str]:
    """The rare labels that are one letter away from a common one, as "Nroth" is from "North"."""
    forms = {label: set(_with_a_letter_less(label)) for label, count in rows.items() if count}
    most: dict[str, int] = {}
    for label, own in forms.items():
        most.update({form: max(most.get(form, 0), rows[label]) for form in own})
    slips = [
        label for label, own in forms.items() if max(map(most.__getitem__, own)) >= _RARER_BY * rows[label]
    ]
    return list(dict.fromkeys([*slips, *_with_and_without_a_noun(rows)]))


def _with_and_without_a_noun(rows: Mapping[str, int]) -> Iterator[str]:
    """The rarer of "Franklin" and "Franklin County". Not merged, since a city can share the name."""
    labels = {label.casefold(): label for label, count in rows.items() if count}
    for folded, label in labels.items():
        name, _, noun = folded.rpartition(" ")
        if noun.rstrip(".") in _NOUNS and name in labels:
            yield min(label, labels[name], key=rows.__getitem__)
