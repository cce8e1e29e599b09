"""The manager's labels as they are shown: translated where we wrote them, replaced where unprintable."""

from collections.abc import Callable, Iterable

from rdcore._report.catalogue import Catalogue
from rdcore._study import Group

_NOT_RECORDED = "(not recorded)"
_MEMBERS_IN_LABEL = 3
LONGEST_IN_SENTENCE = 60


class Labels:
    def __init__(
        self, groups: Iterable[Group], text: Catalogue, printable: Callable[[str], bool] | None
    ) -> None:
        self._text, self._printable = text, printable
        self.replaced: dict[str, str] = {}
        self.shortened: dict[str, str] = {}
        names = [name for group in groups for name in group.members or (group.name,)]
        for number, name in enumerate(names, 1):
            if printable and not printable(name):
                self.replaced[name] = text.say("stand_in.group", slots={"n": str(number)})
        self._groups_replaced = len(self.replaced)

    def shown(self, label: str, stand_in: str | None = None) -> str:
        if label == _NOT_RECORDED:
            return self._text.say("not_recorded")
        if label not in self.replaced and self._printable and not self._printable(label):
            number = str(len(self.replaced) - self._groups_replaced + 1)
            self.replaced[label] = (
                self._text.say("stand_in.text", slots={"n": number}) if stand_in is None else stand_in
            )
        return self.replaced.get(label, label)

    def in_sentence(self, name: str, general: str) -> str:
        """The name, or "" where `general` must serve because the name is too long or unprintable."""
        if self.shown(name, general) != name:
            return ""
        if len(name) > LONGEST_IN_SENTENCE:
            self.shortened[name] = general
            return ""
        return self._text.in_sentence(name)

    def group(self, group: Group) -> str:
        if not group.members:
            return self.shown(group.name) or self._text.say("not_recorded")
        if not self.lists_members(group):
            return self._text.say("other_groups")
        return self._text.say(
            "other_groups_named", slots={"names": ", ".join(map(self.shown, group.members))}
        )

    def lists_members(self, group: Group) -> bool:
        return len(group.members) <= _MEMBERS_IN_LABEL

    def brief(self, label: str) -> str:
        """The label, cut short for a sentence; the table has it whole."""
        return label if len(label) <= LONGEST_IN_SENTENCE else label[: LONGEST_IN_SENTENCE - 1].rstrip() + "…"
