"""What the list of studies says of each file. Only the rows in view are analysed."""

import datetime
import logging
from typing import NamedTuple

import msgspec

from rdcore import _saved
from rdcore._analysis import analyze
from rdcore._api.folder import Entry, Folder
from rdcore._errors import InputError, without_message
from rdcore._report import date_in_english, study_echo
from rdcore._report.catalogue import capitalized
from rdcore._report.headline import headline
from rdcore._report.side_by_side import grade_of
from rdcore._report.words import words_for
from rdcore._study import Counted, GivenRisks, Published, Study, add_rows
from rdcore._study.published import MEASURES
from rdcore._study.series import Series


class _Named(msgspec.Struct):
    title: str = ""


class _Cover(msgspec.Struct):
    """A study file's title, which every format has in the same place."""

    branding: _Named


class About(NamedTuple):
    title: str = ""  # for a renamed or copied study. It may be printed, so it holds no count
    finding: str = ""
    grade: str = ""
    badge: str = ""  # the grade's class
    facts: tuple[str, ...] = ()
    problem: str = ""  # why it cannot be opened


def file_name(entry: Entry) -> str:
    return entry.name.encode(errors="replace").decode()


def _name(study: Study) -> str:
    program = study.wording.arm_names.programs[study.assumptions.headline_program]
    return study.wording.branding.title or capitalized(program) or "Untitled study"


def _contents(study: Study) -> str:
    """Such as "readmissions, 15 of 150 against 100 of 250"."""
    outcome, assumptions = study.headline_outcome, study.assumptions
    what = study.wording.outcome_words[assumptions.headline_outcome].name or outcome.label
    if isinstance(outcome, Published):
        figures = f"{MEASURES[outcome.measure]} {outcome.value:g}"
    elif isinstance(outcome, Counted | GivenRisks):
        sums = add_rows(outcome.counts).cells(assumptions.headline_program)
        figures = " against ".join(f"{each.events:,} of {each.total:,.0f}" for each in sums)
    else:
        figures = study_echo(study)
    return f"{what}, {figures}" if what else figures


def title_in(folder: Folder, entry: Entry) -> str:
    """What the manager's own screen calls a study. One with no title is told apart by what it holds."""
    try:
        data = folder.read(entry.name)
        if title := msgspec.json.decode(data, type=_Cover).branding.title:
            return title
        study = _saved.from_file(data)
        return f"{_name(study)}: {_contents(study)}"
    except Exception:  # `about` says what is wrong with it
        return file_name(entry)


def saved_at(entry: Entry) -> str:
    moment = datetime.datetime.fromtimestamp(entry.changed)
    return f"{date_in_english(moment.date().isoformat())}, {moment:%H:%M}"


def about(folder: Folder, entry: Entry) -> About:
    try:
        study = _saved.from_file(folder.read(entry.name))
        words = words_for(analyze(study), "en")
        finding, fairness = headline(words).lead, words.finding.fairness
    except InputError as error:
        return About(problem=str(error))
    except Exception as error:  # one file must not take the first screen down with it
        logging.getLogger(__name__).error("A study could not be listed.\n%s", without_message(error))
        return About(problem="rdcore could not read it, through a fault of its own.")
    outcome, last = study.headline_outcome, study.recipe.as_of and date_in_english(study.recipe.as_of)
    if isinstance(outcome, Series):
        last = outcome.periods[-1]
    facts = (
        last and f"Data up to {last}",
        f"Saved {saved_at(entry)}",
        study.address and f"Published at {study.address}",
    )
    badge = fairness.grade if fairness else ""
    return About(_name(study), finding, grade_of(words), badge, tuple(filter(None, facts)))
