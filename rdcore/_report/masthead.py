"""Whose document it is: its title, date, note and source."""

import re

from rdcore._report.catalogue import capitalized, when
from rdcore._report.document import Masthead, Section, full_stop, joined, section
from rdcore._report.reading import date_in_words
from rdcore._report.words import Words
from rdcore._version import __version__

_TITLES = {"request": "request_title", "about": "about_title", "contact": "contact_title"}
_EMPTY_WORDS = re.compile(
    r"(?i)\b(events?|eventos?|cases?|casos?|outcomes?|counts?|number|percent|risk|true|program)\b"
)


def _default_title(words: Words) -> str:
    """A title from the manager's nouns, or else from the file's heading, if that says anything."""
    label = words.finding.label
    says_something = not label.islower() and re.search(r"[^\W\d]{4}", _EMPTY_WORDS.sub("", label))
    shown = ""
    if says_something and not words.outcome_name:
        shown = words.labels.in_sentence(label, words.slots["cases"])
    return words.say("default_title", *when(labelled=shown), label=capitalized(shown))


def _date(words: Words) -> str:
    day = words.branding.date or words.today
    return words.text.date(day) if day else ""


def data_through(words: Words) -> str:
    """The as-of date of a client list, without which one quarter's brief looks like the next."""
    as_of = words.results.recipe.as_of
    return as_of and words.say("data_through", when=date_in_words(words.text, as_of))


def masthead(words: Words) -> Masthead:
    branding, labels, default_title = words.branding, words.labels, _default_title(words)
    title = labels.shown(branding.title, default_title) or default_title
    organization = labels.shown(branding.organization)
    # So that the note on stand-ins knows of these too.
    for later in (branding.note, branding.source, branding.request, branding.about, branding.contact):
        labels.shown(later)
    dates = " · ".join(filter(None, [_date(words), data_through(words)]))
    return Masthead(title=title, organization=organization, date=dates)


def own_words(words: Words, name: str) -> Section | None:
    """Headed as the agency's own words, since rdcore recommends nothing."""
    text = words.labels.shown(getattr(words.branding, name))
    return section(text, title=words.say(_TITLES[name]))


def source(words: Words) -> Section | None:
    dates = (f"{each}." for each in (_date(words), data_through(words)) if each)
    line = full_stop(words.labels.shown(words.branding.source))
    made = words.say("made_with", version=__version__)
    return section(joined([line, *dates, made]), title=words.say("source_title"))
