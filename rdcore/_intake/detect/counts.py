"""Which columns hold the events and the totals."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import permutations

from rdcore._errors import InputError, quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import COLUMN_FIELDS, COUNT_ROLES, Choices, Option, Question, flag, listed
from rdcore._intake.detect.asking import column_options
from rdcore._intake.numbers import fits_a_count, rough
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import Words, has, is_person_time, is_rate, negates, only, without
from rdcore._study import MAX_OUTCOMES

_CHECKED_ROWS = 200


def number_columns(table: Table, choices: Choices) -> list[Column]:
    """The columns of numbers that no choice has taken."""
    taken = choices.named(*COLUMN_FIELDS)
    return [column for column in table.columns if not column.is_label and column.name not in taken]


def says_percent(column: Column) -> bool:
    return column.shape == "percent" or (column.shape == "number" and has(column.words, v.PERCENTS, v.SHARES))


def could_count(column: Column) -> bool:
    said = column.words
    if column.shape not in ("number", "count_percent") or says_percent(column) or is_rate(said):
        return False
    # "Readmitted within 30 days" is a count, and "Days in hospital" is not.
    bounded = any(map(str.isdigit, said)) or (has(said, v.THRESHOLDS) and not has(said, v.STATISTICS))
    measured = has(said, v.NOT_COUNTS) and not bounded
    return not measured and not has(said, v.RATES) and (column.is_whole or has(said, v.EVENTS, v.TOTALS))


EVERYBODY, OFTEN_EVERYBODY, POPULATION, UNITS, MENTIONED = 5, 4, 3, 2, 1


def total_rank(said: Words) -> int:
    """How plainly a header says that it counts everybody; 0 if it does not."""
    everybody, filler = v.TOTALS | v.PEOPLE, (v.FILLER, v.ARM_FILLER, v.PROGRAM)
    if is_person_time(said) or only(said, everybody, *filler) or said in (("all",), ("overall",)):
        return EVERYBODY
    if only(said, v.OFTEN_TOTALS, everybody, *filler):
        return OFTEN_EVERYBODY
    if only(said, v.UNITS, v.OFTEN_TOTALS, everybody, *filler):
        return UNITS
    if has(said, v.EVENTS) or is_rate(said):
        return 0
    return POPULATION if has(said, v.POPULATIONS) else MENTIONED if has(said, everybody) else 0


def figures(table: Table, *columns: Column) -> list[tuple[float, ...]]:
    """The first rows in which all of these columns hold a number."""
    rows = ([rough(row.cells[c.index]) for c in columns] for row in table.rows[:_CHECKED_ROWS])
    return [tuple(each or 0.0 for each in row) for row in rows if None not in row]


@dataclass
class Picker:
    """Fills one arm's count fields from `columns`. `prefix` is "" where each row is one arm."""

    table: Table
    columns: list[Column]
    prefix: str = ""
    arm_words: frozenset[str] = frozenset()
    trust_headers: bool = True
    named: bool = False  # whether the events are named already, and so are not among `columns`

    def complete(self, choices: Choices) -> Choices:
        given = {role: choices.named(self.prefix + role) for role in COUNT_ROLES}
        if not (given["events"] or given["percent"] or (given["non_events"] and given["total"])):
            given |= self._events(given)
        if not (given["total"] or given["non_events"]):
            given |= replace(self, named=True)._denominator(given)
        return choices.but(**{self.prefix + role: names for role, names in given.items()})

    def guess(self) -> Choices | None:
        try:
            return self.complete(Choices())
        except InputError:
            return None

    def ask(self, choices: Choices) -> Choices:
        """Where no header says whose column it is, nothing may be picked by its name."""
        if not choices.named(self.prefix + "events", self.prefix + "percent", self.prefix + "non_events"):
            raise self._which_events([], self.columns, [c for c in self.columns if says_percent(c)])
        return replace(self, trust_headers=False).complete(choices)

    @property
    def whose(self) -> str:
        return {"program_": " in the program", "comparison_": " in the comparison group"}.get(self.prefix, "")

    def _said(self, column: Column) -> Words:
        return without(column.words, self.arm_words) if self.trust_headers else ()

    def _free(self, given: dict[str, list[str]]) -> list[Column]:
        return [
            column for column in self.columns if not any(column.name in names for names in given.values())
        ]

    def _total(self, columns: Sequence[Column]) -> Column | None:
        plain = [c for c in columns if c.shape == "number" and not says_percent(c)]
        # "Enrolled" beside "Not enrolled" is not everybody.
        parts = {
            c for a, b in permutations(plain[:20], 2) if negates(self._said(a), self._said(b)) for c in (a, b)
        }
        ranks = {column: total_rank(self._said(column)) for column in plain if column not in parts}
        for rank in sorted(set(ranks.values()) - {0}, reverse=True):
            best = [column for column in ranks if ranks[column] == rank]
            if len(best) > 1:
                # Reports write n for the events and N for the people.
                capital = [c for c in best if "N" in c.name.split()]
                paired = (
                    len(best) == 2 and len(capital) == 1 and all(self._said(c)[:1] == ("n",) for c in best)
                )
                return capital[0] if paired else None
            if rank == EVERYBODY or self._holds_the_rest(best[0], rank):
                return best[0]
        return None

    def _holds_the_rest(self, total: Column, rank: int) -> bool:
        others = [c for c in self.columns if c is not total and not has(self._said(c), v.POPULATIONS)]
        counts = [column for column in others if could_count(column) and not column.repeats_evenly]
        # "Total passed" is larger than "Failed", and is no total of it.
        if rank == MENTIONED and not all(has(self._said(column), v.EVENTS) for column in counts):
            return False
        return (bool(others) or self.named) and all(self._within(c, total) for c in counts)

    def _within(self, part: Column, whole: Column) -> bool:
        rows = figures(self.table, part, whole)
        return 2 * sum(some <= everybody for some, everybody in rows) >= len(rows)

    def _events(self, given: dict[str, list[str]]) -> dict[str, list[str]]:
        free = self._free(given)
        total = self.table[given["total"][0]] if given["total"] else self._total(free)
        if total is None and not given["non_events"] and (pair := self._part_and_whole(free)):
            return pair
        counts = [
            c for c in free if c is not total and could_count(c) and not has(self._said(c), v.POPULATIONS)
        ]
        counts = [c for c in counts if not c.repeats_evenly or has(self._said(c), v.EVENTS)] or counts
        if total is None and not (len(counts) == 2 and self._pair(counts, None)):
            counts = [c for c in counts if total_rank(self._said(c)) < EVERYBODY] or counts
        fractions = [column for column in free if column.shape == "fraction"]
        percents = [c for c in free if c is not total and self._is_percent(c, total)]
        if fractions:
            counts = fractions
        elif len(counts) == 2 and (pair := self._pair(counts, total)):
            return pair | ({"total": given["total"]} if given["total"] else {})
        if len(counts) == 1 and (fractions or self._agrees(counts[0], total, percents)):
            return {"events": [counts[0].name]}
        if total and not fractions:
            # The percent shows which column it was worked out from, whatever that column is called.
            whole = [c for c in free if c is not total and c not in percents and c.is_whole]
            proved = [c for c in whole if c not in counts and self._gives(c, total, percents)]
            if not counts and len(proved) == 1:
                return {"events": [proved[0].name]}
        if not counts and len(percents) == 1:
            return {"percent": [percents[0].name]}
        # With nothing else to offer, what we took for the total may be the events.
        doubted = not (counts or percents) and len(free) > 1
        raise self._which_events(counts, [c for c in free if c is not total or doubted], percents)

    def _part_and_whole(self, free: list[Column]) -> dict[str, list[str]] | None:
        """Two counts whose names we do not know, tied by a percent or as "Cases reopened" is to "Cases"."""
        counts = [column for column in free if could_count(column)]
        percents = [column for column in free if says_percent(column)]
        if len(counts) != 2 or self._pair(counts, None):
            return None
        for part, whole in permutations(counts):
            noun = set(without(self._said(whole), v.TOTALS, v.FILLER))
            narrower = noun and noun < set(without(self._said(part), v.TOTALS, v.FILLER))
            narrower = narrower and not has(self._said(part), v.NEGATIONS - v.FILLER)
            if (narrower and self._within(part, whole)) or self._gives(part, whole, percents):
                return {"events": [part.name], "total": [whole.name]}
        return None

    def _gives(self, part: Column, whole: Column, percents: list[Column]) -> bool:
        """Whether a percent is one column over the other in every row, and there are rows enough to tell."""
        for percent in percents:
            cells = [
                [row.cells[c.index] for c in (percent, part, whole)]
                for row in self.table.rows[:_CHECKED_ROWS]
            ]
            rows = [(rough(p, whole=False), rough(e), rough(n)) for p, e, n in cells]
            gaps = [abs(p - 100 * e / n) for p, e, n in rows if p and e and n]
            if len(gaps) > 1 and max(gaps) <= 0.5:
                return True
        return False

    def _is_percent(self, column: Column, total: Column | None) -> bool:
        if says_percent(column):
            return True
        # A "rate" can be out of anything, unless it gives whole people as a percent.
        if not total or not has(column.words, v.RATES, v.RISKS) or is_rate(column.words):
            return False
        rows = [(row.cells[column.index], rough(row.cells[total.index])) for row in self.table.rows]
        known = [(cell, size) for cell, size in rows[:_CHECKED_ROWS] if size]
        small = all(size < 1000 and (rough(cell, whole=False) or 0) <= 100 for cell, size in known)
        fits = any(all(fits_a_count(cell, size, scale) for cell, size in known) for scale in (1, 100))
        return small and fits and not column.is_whole

    def _pair(self, counts: list[Column], total: Column | None) -> dict[str, list[str]] | None:
        for yes, no in permutations(counts):
            if negates(self._said(no), self._said(yes)):
                adds_up = total and all(a + b == c for a, b, c in figures(self.table, yes, no, total))
                if self._could_be_binomial(yes, no) and not adds_up:
                    return None
                totals = [total.name] if total and adds_up else []
                return {"events": [yes.name], "non_events": [no.name], "total": totals}
        return None

    def _could_be_binomial(self, yes: Column, no: Column) -> bool:
        """Outside a crosstab, y and n are as likely the events and everybody as yes and no."""
        crosstab = yes.heading.caption or self.table.headings[0].blank
        return (yes.name, no.name) == ("y", "n") and not crosstab and self._within(yes, no)

    def _agrees(self, events: Column, total: Column | None, percents: list[Column]) -> bool:
        """Whether a percent beside the counts, if there is one, is about these counts."""
        if has(self._said(events), v.EVENTS):
            return True
        if total is None:
            return not any(c is not events and not total_rank(self._said(c)) for c in self.columns)
        if not percents:
            return True
        for percent in percents:
            stated = [
                (
                    rough(row.cells[percent.index], whole=False),
                    *(rough(row.cells[c.index]) for c in (events, total)),
                )
                for row in self.table.rows[:_CHECKED_ROWS]
            ]
            shares = [(p, e / n) for p, e, n in stated if p is not None and e is not None and n]
            if 2 * sum(min(abs(p / 100 - share), abs(p - share)) < 0.011 for p, share in shares) >= len(
                shares
            ):
                return True
        return False

    def _which_events(self, counts: list[Column], free: list[Column], percents: list[Column]) -> InputError:
        others = [column for column in free if column not in counts and column not in percents]
        options = column_options(self.prefix + "events", [*counts, *(c for c in others if c.is_whole)])
        options += [
            Option(f"{column.summary}, as a percent", {self.prefix + "percent": column.name})
            for column in (*percents, *(c for c in others if not c.is_whole and not is_rate(c.words)))
        ]
        if not self.prefix and 1 < len(counts) <= MAX_OUTCOMES and self._total_beside(free):
            every = tuple(column.name for column in counts)
            options.append(Option(f"Several outcomes: {listed(every, 4)}", {"events": every}))
        if not options:
            return InputError(
                f"{self.table.sheet}No column counts the people{self.whose} who had the outcome. Add "
                "one that "
                "holds whole numbers, not rates. The columns are "
                f"{listed(heading.name for heading in self.table.headings)}."
            )
        return Question(f"Which column counts the people{self.whose} who had the outcome?", options)

    def _total_beside(self, free: list[Column]) -> bool:
        return len(free) < len(self.columns) or all(column.shape == "fraction" for column in free)

    def _denominator(self, given: dict[str, list[str]]) -> dict[str, list[str]]:
        events = [self.table[name] for name in given["events"]]
        if events and all(column.shape == "fraction" for column in events):
            return {"total": given["events"]}
        free = [
            column for column in self._free(given) if column.shape == "number" and not says_percent(column)
        ]
        doubtful = len(events) == 1 and any(self._could_be_binomial(events[0], column) for column in free)
        if len(events) == 1 and not doubtful:
            for column in free:
                if any(negates(*pair) for pair in permutations((self._said(column), self._said(events[0])))):
                    return {"non_events": [column.name]}
        total = None if doubtful else self._total(free)
        if total and (
            total_rank(self._said(total)) > MENTIONED or not events or has(events[0].words, v.EVENTS)
        ):
            return {"total": [total.name]}
        options = [Option(f"{c.summary} counts everybody", {self.prefix + "total": c.name}) for c in free]
        if len(events) == 1:
            options += [
                Option(
                    f"{c.summary} counts only those without the outcome", {self.prefix + "non_events": c.name}
                )
                for c in free
            ]
        elif not events and not self.prefix:
            name = given["percent"][0]
            options.append(Option("No column does: only the risks are known", {"risk": name}))
        if not options:
            raise InputError(
                f"{self.table.sheet}No column says how many people there were{self.whose} in all, beside "
                f"{quoted((given['events'] or given['percent'])[0])}. Add one, and name it with "
                f"{flag(self.prefix + 'total')}."
            )
        raise Question(f"Which column tells how many people there were{self.whose} in all?", options)
