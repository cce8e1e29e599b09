"""The one question for each column in which the arms differ, with both arms' figures."""

import contextlib
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from rdcore._errors import InputError
from rdcore._people import threats
from rdcore._people.balance import trait_of
from rdcore._people.columns import Variable
from rdcore._people.window import date_of
from rdcore._recipe.details import Details
from rdcore._recipe.screening import Screen
from rdcore._study import Cells, Study
from rdcore._study.screening import Screening

ANSWERS = {
    "adjust_for": "Known before they started",
    "after_entry": "Came later, or only repeats the group",
    "cluster": "The place that decided who got it",
    "joined_date": "The day they joined",
    "end_date": "The day we lost sight of them",
    "death_date": "The day they died",
}
_OF_DATES = ("joined_date", "end_date", "death_date")
_MOST_PLACES_NAMED = 2


class Question(NamedTuple):
    column: str
    about: Literal["trait", "date", "place", "filter"]
    figures: Cells[str]
    options: tuple[str, ...]
    answer: str  # "" while it is open


def _in_each_arm(values: np.ndarray, in_program: np.ndarray) -> Cells[np.ndarray]:
    return Cells(values[in_program], values[~in_program])


def _places(column: Variable, codes: np.ndarray) -> str:
    names = [column.labels[code] for code in np.unique(codes[codes > 0])]
    more = len(names) - _MOST_PLACES_NAMED
    return ", ".join(names[:_MOST_PLACES_NAMED]) + f" and {more:,} more" * (more > 0)


def _traits(screen: Screen, column: Variable) -> Cells[str]:
    """The averages, or the shares at the level that differs most."""
    trait = trait_of(column, screen.in_program, among=1)
    if not trait.differs and (unseen := threats.unseen_gap(column, screen.in_program)):
        return _in_each_arm(unseen[1], screen.in_program).map(lambda own: f"{own.mean():.0%} {unseen[0]}")
    if trait.means and trait.is_date:
        return trait.means.map(lambda day: f"around {date_of(day):%B %Y}")
    if trait.means:
        return trait.means.map(lambda mean: f"average {mean:,.{2 if mean < 1 else 1 if mean < 100 else 0}f}")
    n1, n2 = _in_each_arm(column.codes, screen.in_program).map(len)
    shares = {each.name: (each.people.program / n1, each.people.comparison / n2) for each in trait.shares}
    level = max(reversed(shares), key=lambda name: round(abs(shares[name][0] - shares[name][1]), 9))
    return Cells.of(shares[level]).map(lambda share: f"{share:.0%} {level or 'blank'}")


def _question(screen: Screen, facts: Screening, name: str) -> Question:
    recipe, column = screen.details.recipe, screen.variable(name)
    given = [field for field in ANSWERS if name in recipe.named(field)]
    answer = given[-1] if given else "adjust_for" * (name == recipe.group)
    if name == recipe.start_date and column:
        options: tuple[str, ...] = ("adjust_for", "joined_date", "after_entry")
        if name in facts.uneven_dates:
            return Question(name, "date", _traits(screen, column), options, "")
        return Question(name, "trait", _traits(screen, column), options if answer else options[:1], answer)
    options = ("adjust_for", "after_entry")
    if name in (*facts.uneven_filters, *facts.left_out_by):
        shares = _in_each_arm(*screen.passed(name)).map(lambda own: f"{own.mean():.0%} pass the filter")
        return Question(name, "filter", shares, options, answer)
    if screen.is_dated(name):
        has_date = screen.has_date(name)
        if not column or (has_date.mean() < 1 and (answer in _OF_DATES or name not in facts.differing)):
            filled = _in_each_arm(has_date, screen.in_program).map(lambda own: f"filled for {own.mean():.0%}")
            return Question(name, "date", filled, (*_OF_DATES, *options), answer)
        return Question(name, "trait", _traits(screen, column), (*options, *_OF_DATES), answer)
    if column is None:
        raise InputError(name)
    if name in facts.one_arm_places or answer == "cluster":
        places = _in_each_arm(column.codes, screen.in_program).map(partial(_places, column))
        return Question(name, "place", places, ("cluster", *options), answer)
    if column.numbers is None and threats.could_be_places(column):
        options += ("cluster",)
    return Question(name, "trait", _traits(screen, column), options, answer)


def questions_about(details: Details, study: Study, facts: Screening) -> list[Question]:
    """Those that are open or answered, in the file's order, so that an answer moves no row."""
    screen = Screen(details, study.assumptions.headline_outcome, study.assumptions.headline_program)
    answered = details.recipe.named(*ANSWERS, "group")
    asked = {*facts.uneven_dates, *facts.one_arm_places, *facts.uneven_filters, *answered}
    if study.assumptions.design != "randomized":
        asked |= {*facts.differing, *facts.far_apart}
    elif facts.start in facts.unlikely:
        asked.add(facts.start)
    found = []
    for column in (each for each in details.counted.table.columns if each.name in asked):
        with contextlib.suppress(InputError):
            found.append(_question(screen, facts, column.name))
    return found
