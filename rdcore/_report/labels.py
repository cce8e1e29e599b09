"""The manager's labels as they are shown: translated where we wrote them, and mended where unprintable."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable

from rdcore._report.catalogue import Catalogue
from rdcore._study import Group
from rdcore._study.breakdown import NOT_RECORDED

_MEMBERS_IN_LABEL = 3
LONGEST_IN_SENTENCE = 60
# Unicode categories. Marks that are never seen go without a word, and pictures go with one.
_INVISIBLE, _DECORATION = ("Cf",), ("So", "Sk", "Mn", "Me", "Cn", "Co")
_MISSING_CHARACTER = "□"


def _is_invisible(character: str) -> bool:
    is_variation_selector = "\ufe00" <= character <= "\ufe0f"
    return is_variation_selector or unicodedata.category(character) in _INVISIBLE


class Labels:
    def __init__(
        self, groups: Iterable[Group], text: Catalogue, printable: Callable[[str], bool] | None
    ) -> None:
        self.text, self._printable = text, printable
        self.replaced: dict[str, str] = {}  # labels that look different in print
        self.shortened: dict[str, str] = {}
        self._stand_ins = 0
        if printable:
            self._name_groups([name for group in groups for name in group.members or (group.name,)])

    def _name_groups(self, names: list[str]) -> None:
        """A group gets its number where mending would leave it nameless, or named like another."""
        mended = {name: self._mended(name) for name in names}
        uses = Counter(mended.values())
        for number, name in enumerate(names, 1):
            if mended[name] != name and (not mended[name] or uses[mended[name]] > 1):
                self.replaced[name] = self.text.phrase("stand_in.group", n=str(number))

    def _mended(self, label: str) -> str:
        """The label with each unprintable character dropped or boxed, or "" if nothing readable is left."""
        printable = self._printable
        if printable is None or printable(label):
            return label
        kept = []
        for character in label:
            if _is_invisible(character):
                continue
            if printable(character):
                kept.append(character)
            elif unicodedata.category(character) not in _DECORATION:
                kept.append(_MISSING_CHARACTER)
        return " ".join("".join(kept).split()) if any(map(str.isalnum, kept)) else ""

    def shown(self, label: str, stand_in: str | None = None) -> str:
        """The label as printed. `stand_in` serves where none of it can be."""
        if label == NOT_RECORDED:
            return self.text.say("not_recorded")
        if label in self.replaced:
            return self.replaced[label]
        shown = self._mended(label)
        if label and not shown:
            self._stand_ins += 1
            numbered = self.text.phrase("stand_in.text", n=str(self._stand_ins))
            shown = numbered if stand_in is None else stand_in
        if shown != label and shown != "".join(each for each in label if not _is_invisible(each)):
            self.replaced[label] = shown
        return shown

    def in_sentence(self, name: str, general: str) -> str:
        """The name, or "" where `general` must serve because the name is too long or unprintable."""
        shown = self.shown(name, general)
        if not self._mended(name):
            return ""
        if len(shown) > LONGEST_IN_SENTENCE:
            self.shortened[shown] = general
            return ""
        return self.text.in_sentence(shown)

    def group(self, group: Group) -> str:
        if not group.members:
            return self.shown(group.name) or self.text.say("not_recorded")
        if not self.lists_members(group):
            return self.text.say("other_groups")
        return self.text.phrase("other_groups_named", names=", ".join(map(self.shown, group.members)))

    def lists_members(self, group: Group) -> bool:
        return len(group.members) <= _MEMBERS_IN_LABEL

    def short(self, label: str) -> str:
        return self.brief(self.shown(label))

    def brief(self, label: str) -> str:
        """The label, cut short for a sentence; the table has it whole."""
        return label if len(label) <= LONGEST_IN_SENTENCE else label[: LONGEST_IN_SENTENCE - 1].rstrip() + "…"
