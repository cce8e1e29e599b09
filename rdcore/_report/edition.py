"""What a published document says of itself: its address, its dates and any correction."""

import datetime
from dataclasses import dataclass

from rdcore._report.document import Section, callout, joined
from rdcore._report.words import Words


@dataclass(frozen=True, kw_only=True)
class Edition:
    address: str
    stamp: str
    published: datetime.date
    updated: datetime.date | None = None
    correction: str = ""
    corrected: datetime.date | None = None  # None beside a note that came with newer data


def notice(words: Words, edition: Edition | None) -> Section | None:
    """That this replaces an earlier edition, and why."""
    if edition is None:
        return None
    date, lines = words.text.date, []
    note = words.labels.shown(edition.correction)
    if edition.corrected:
        lines.append(words.say("corrected", when=date(edition.corrected), text=note))
    if edition.updated:
        news = "" if edition.corrected else note
        dates = {"when": date(edition.updated), "first": date(edition.published)}
        lines.append(joined([words.say("newer" if news else "updated", **dates), news]))
    return callout(*lines)
