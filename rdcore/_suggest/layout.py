"""What a row holds: a person, a number of people with one outcome, some counts, or a known risk."""

from rdcore._errors import listed
from rdcore._recipe.column import Column
from rdcore._recipe.recipe import Layout
from rdcore._suggest import vocabulary as v
from rdcore._suggest.arms import CONTRAST, NAMED_ARMS, likeness_to_arms
from rdcore._suggest.columns import different_rows, figure_columns, is_serial
from rdcore._suggest.draft import Answer, Draft, choosing
from rdcore._suggest.identity import NUMBER_OR_NAME, likeness_to_ids
from rdcore._suggest.readings import is_share, names_a_size, sides_among
from rdcore._suggest.vocabulary import has, only
from rdcore._suggest.wording import is_person_time, is_place, names_arms

_MOST_LABELS, _MOST_ROWS = 8, 50_000  # beyond these, a file is no table of counts
_FEW_ROWS = 60


def _names_a_frequency(column: Column) -> bool:
    is_count_of_ids = only(column.words, {"count"}, v.FILLER, v.PERSON, v.IDS)
    return is_count_of_ids or only(column.words, v.FREQUENCIES | v.PEOPLE | {"total"}, v.FILLER)


def _holds_answers(column: Column) -> bool:
    return column.is_yes_no and likeness_to_arms(column) < CONTRAST


class _Signs:
    """What a table's columns show of its layout."""

    def __init__(self, draft: Draft) -> None:
        self.columns = draft.table.columns
        self.height = len(self.columns[0].cells)
        self.numeric = figure_columns(draft)
        # Zeros and ones are answers, unless they are headed as cases or deaths.
        counted = v.EVENTS - {"outcome", "event"}
        self.figures = [each for each in self.numeric if not each.is_yes_no or has(each.words, counted)]
        self.counts = [each for each in self.figures if each.kind == "number" and not is_share(each)]
        self.weights = list(filter(_names_a_frequency, self.counts))
        others = [each for each in self.columns if each not in self.figures and each.kind != "blank"]
        self.ids = [each for each in self.columns if likeness_to_ids(each) >= NUMBER_OR_NAME]
        self.labels = [each for each in others if each not in self.ids and not is_serial(each)]
        self.has_answers = any(map(_holds_answers, self.labels))
        self.has_size = any(names_a_size(each.words) or is_person_time(each.words) for each in self.counts)
        # In a table, unlike a list, the labels tell most rows apart.
        is_small = len(self.labels) <= _MOST_LABELS and self.height <= _MOST_ROWS
        has_dates = sum(each.kind == "date" for each in self.labels) > 1
        self.is_tabled = is_small and not has_dates and different_rows(self.labels) >= 0.7 * self.height

    def names_people(self) -> bool:
        is_numbered = self.height > 20 and not all(map(is_place, filter(is_serial, self.columns)))
        # A caseworker's name or a site's code may stand beside counts.
        has_few_labels = len(self.labels) < 5 and not any(each.is_yes_no for each in self.labels)
        has_sizes = self.is_tabled and any(names_a_size(each.words) for each in self.figures)
        return bool(self.ids or is_numbered) and not (has_few_labels and has_sizes)

    def holds_risks(self) -> bool:
        first, *others = self.figures
        is_headed_fraction = first.kind == "fraction" and has(first.words, v.SHARES)
        return not others and (first.kind in ("percent", "risk") or is_headed_fraction)

    def counts_a_rare_event(self) -> bool:
        """A column of zeros and ones is a count where no site had the event twice."""
        flags = list(filter(_holds_answers, self.numeric))
        if not (len(flags) == len(self.counts) == 1 and self.has_size):
            return False
        return different_rows([each for each in self.labels if each not in flags]) == self.height

    def holds_counts(self) -> bool:
        """Whether each row gives both those with the outcome and those without it."""
        if any(each.kind in ("fraction", "count_percent") for each in self.figures):
            return True
        if self.counts_a_rare_event() or names_arms(list(sides_among(self.counts))):
            return True
        has_short_sizes = self.has_size and (self.height <= _FEW_ROWS or not self.has_answers)
        if len(self.figures) < 2 or not self.counts or not (self.is_tabled or has_short_sizes):
            return False
        if len(self.counts) > 1:
            return self.has_size or not self.has_answers
        # One count and a percent: the count may be a size, or else the frequency of a labelled outcome.
        if not self.weights or len(self.labels) < 2:
            return True
        is_frequency = self.has_answers or has(self.counts[0].words, v.FREQUENCIES - {"n"})
        return self.is_tabled and not is_frequency


def choose_layout(draft: Draft) -> Layout:
    recipe, signs = draft.recipe, _Signs(draft)
    # Each person's own time of follow-up is named as the total.
    has_own_time = recipe.person_time and recipe.total and not recipe.events
    if has_own_time and signs.has_answers and not signs.counts:
        return "people"
    if recipe.layout and (recipe.layout != "people" or recipe.count is not None):
        return recipe.layout
    if recipe.count == "" or recipe.named("window", "event_when", "follow_up") or signs.names_people():
        return "people"
    if not signs.figures or (recipe.outcome and recipe.person_time):
        return "people"
    if not recipe.outcome and signs.holds_risks():
        draft.fill(risk=signs.figures[0].name)
        return "risks"
    if not recipe.outcome and signs.holds_counts():
        return "wide" if _has_arms_in_headers(draft, signs) else "long"
    _choose_weight(draft, signs)
    return "frequency" if draft.recipe.count else "people"


def _has_arms_in_headers(draft: Draft, signs: _Signs) -> bool:
    scores = {each: likeness_to_arms(each) for each in signs.columns if each.kind == "text"}
    if draft.recipe.arm or NAMED_ARMS in scores.values() or not (sides := list(sides_among(signs.numeric))):
        return False
    # "No show" and "Late show" may be two outcomes of the arms in a column.
    rivals = [each for each in draft.free if scores.get(each, 0) >= CONTRAST]
    if rivals and draft.recipe.arm is None and not names_arms(sides):
        in_headers = Answer(f"None: the headers do, {listed(sides)}", {"arm": ""})
        draft.ask("Which column says who got the program?", [*choosing("arm", rivals), in_headers])
    return True


def _choose_weight(draft: Draft, signs: _Signs) -> None:
    """The column that says how many people a row stands for, if any does."""
    question = "Does each row stand for one person, or does a column say how many?"
    alone = Answer("Each row is one person", {"count": ""})
    if signs.is_tabled and len(signs.weights) == 1:
        draft.fill(count=signs.weights[0].name)
    elif signs.is_tabled and len(signs.counts) == 1:
        draft.suggest(question, *choosing("count", signs.counts), alone)
    elif signs.is_tabled and signs.counts:
        draft.ask(question, [*choosing("count", signs.counts), alone])
    else:
        # In a list, "Weight" and "Number of children" are a person's own.
        plain = v.FREQUENCIES - {"weight", "wt"}
        counting = (each for each in signs.weights if has(each.words, plain))
        if named := [each for each in counting if not has(each.words, v.PEOPLE)]:
            draft.ask(question, [*choosing("count", named), alone])


def must_be_wide(draft: Draft) -> bool:
    """With no column of arms or periods, four columns of figures can only be two arms side by side."""
    recipe, figures = draft.recipe, figure_columns(draft)
    has_arms = recipe.arm is not None or any(likeness_to_arms(each) > 0 for each in draft.free)
    has_periods = recipe.when or any(has(each.words, v.BEFORE) for each in figures)
    return len(figures) > 3 and not (has_arms or has_periods or draft.given.layout)
