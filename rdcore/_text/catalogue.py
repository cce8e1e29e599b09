"""Looks up a sentence and fills its slots.

A catalogue entry is one template, or a table of them keyed by tags joined with "-". The first whose
tags all hold is used, and `any` always holds. `{Name}` is the slot `name` with a capital letter.
"""

import datetime
import re
import tomllib
from collections.abc import Mapping, Sequence, Set
from decimal import Decimal
from functools import cache
from pathlib import Path

# Marks bold text. Users' labels cannot hold control characters, so they cannot forge it.
STRONG = "\x02"


def capitalized(text: str) -> str:
    """Leaves a name such as "iPad loans" alone."""
    first = text.split(" ", 1)[0]
    return text[:1].upper() + text[1:] if first == first.lower() else text


class _Slots(dict[str, str]):
    def __missing__(self, name: str) -> str:
        if name == name.lower():
            raise KeyError(name)
        return capitalized(self[name.lower()])


class Catalogue:
    def __init__(self, language: str) -> None:
        data = tomllib.loads(Path(__file__).with_name(f"{language}.toml").read_text(encoding="utf-8"))
        self._grammar = data.pop("grammar")
        self.says_billions: bool = self._grammar["says_billions"]
        self._marks = str.maketrans(",.", self._grammar["thousands"] + self._grammar["decimal"])
        self.entries = {
            key: [
                (frozenset(tags.split("-")) - {"any"}, template.replace("**", STRONG))
                for tags, template in (entry if isinstance(entry, dict) else {"any": entry}).items()
            ]
            for section in data.values()
            for key, entry in section.items()
        }

    def say(self, key: str, tags: Set[str] = frozenset(), slots: Mapping[str, str] | None = None) -> str:
        template = next(template for needed, template in self.entries[key] if needed <= tags)
        text = template.format_map(_Slots(slots or {}))
        for long, short in self._grammar["contractions"].items():
            if long in text and long not in "\n".join((slots or {}).values()):
                text = text.replace(long, short)
        return capitalized(text) if template.startswith("{given}") else text

    def number(self, value: Decimal | float) -> str:
        """All its digits, with no trailing zeros, exponent or negative zero."""
        text = f"{abs(value):,}" if isinstance(value, int) else f"{abs(Decimal(str(value))):,f}"
        text = text.rstrip("0").rstrip(".") if "." in text else text
        return ("−" if value < 0 else "") + text.translate(self._marks)

    def fixed(self, value: Decimal) -> str:
        """Keeps trailing zeros."""
        return ("−" if value < 0 else "") + f"{abs(value):,f}".translate(self._marks)

    def listed(self, items: Sequence[str]) -> str:
        if len(items) < 2:
            return "".join(items)
        return self.say("and", slots={"first": ", ".join(items[:-1]), "last": items[-1]})

    def date(self, day: datetime.date) -> str:
        month = self._grammar["months"][day.month - 1]
        return self.say("date", slots={"day": str(day.day), "month": month, "year": str(day.year)})

    def in_sentence(self, name: str) -> str:
        """Lower a heading's capital only where its first word is surely no proper noun."""
        first, *rest = name.split(" ")
        ordinary = first.istitle() and first.lower() in self._grammar["common_words"].split()
        if ordinary and len(name) > 1 and all(word == word.lower() for word in rest):
            return name[0].lower() + name[1:]
        return name

    def without_article(self, name: str) -> str:
        return re.sub(self._grammar["article"], "", name)

    def noun(self, noun: str) -> str:
        """A common noun of the other language, such as a file's "county", in this one."""
        translated: str = self._grammar["nouns"].get(noun, noun)
        return translated

    def takes_at(self, noun: str) -> bool:
        return noun in self._grammar["places"]

    def _inflected(self, phrase: str, rules: str) -> str:
        head = re.search(self._grammar["head"], phrase)
        if head is None:
            return phrase
        for pattern, ending in self._grammar[rules]:
            word, changed = re.subn(pattern, ending, head[1], count=1)
            if changed:
                return phrase[: head.start(1)] + word + phrase[head.end(1) :]
        return phrase

    def singular(self, phrase: str) -> str:
        return self._inflected(phrase, "singular")

    def plural(self, phrase: str) -> str:
        return phrase if self.singular(phrase) != phrase else self._inflected(phrase, "plural")


@cache
def catalogue(language: str) -> Catalogue:
    return Catalogue(language)
