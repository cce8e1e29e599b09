"""Which column counts the people who had the outcome: the facts, then the rules in order."""

from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

from rdcore._intake import vocabulary as v
from rdcore._intake.detect import arithmetic
from rdcore._intake.detect.candidates import Candidates, Roles
from rdcore._intake.detect.columns import TotalRank, could_count, says_percent, total_rank
from rdcore._intake.detect.denominators import find_total
from rdcore._intake.detect.rules import RuleList
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import has, is_rate, without


@dataclass(frozen=True)
class CountFacts:
    candidates: Candidates
    given: Roles

    @property
    def table(self) -> Table:
        return self.candidates.table

    @cached_property
    def free(self) -> list[Column]:
        """The columns to which the user gave no role."""
        return self.candidates.free(self.given)

    @cached_property
    def total(self) -> Column | None:
        """The column that counts everybody, as named or as found."""
        if self.given["total"]:
            return self.table[self.given["total"][0]]
        return find_total(self.candidates, self.free, events_known=False)

    @cached_property
    def others(self) -> list[Column]:
        """The free columns besides the total."""
        return [column for column in self.free if column is not self.total]

    @cached_property
    def fractions(self) -> list[Column]:
        """The columns of cells such as 12/150."""
        return [column for column in self.free if column.shape == "fraction"]

    @cached_property
    def percents(self) -> list[Column]:
        """The columns that could give the events as a percent or a proportion."""
        return [column for column in self.others if says_percent(column) or self._is_rate_of_total(column)]

    def _is_rate_of_total(self, column: Column) -> bool:
        # A "rate" can be out of anything, unless it gives whole people as a percent.
        named_rate = has(column.words, v.RATES, v.RISKS) and not is_rate(column.words)
        if self.total is None or not named_rate or column.is_whole:
            return False
        return arithmetic.gives_whole_people(self.table, column, self.total)

    @cached_property
    def counts(self) -> list[Column]:
        """The likeliest columns of events. Fractions come before all else."""
        if self.fractions:
            return self.fractions
        counts = self._possible_counts()
        if self.total or _yes_and_no(self.candidates, counts, None):
            return counts
        not_totals = [c for c in counts if total_rank(self.candidates.header(c)) < TotalRank.EVERYBODY]
        return not_totals or counts

    def _possible_counts(self) -> list[Column]:
        header = self.candidates.header
        counts = [c for c in self.others if could_count(c) and not has(header(c), v.POPULATIONS)]
        # Numbers that repeat evenly are more likely the codes of groups.
        not_codes = [c for c in counts if not c.repeats_evenly or has(header(c), v.EVENTS)]
        return not_codes or counts

    def percent_proves(self, part: Column, whole: Column, percents: list[Column]) -> bool:
        """Whether one of these percents was worked out from this part and this whole."""
        return any(arithmetic.percent_proves(self.table, percent, part, whole) for percent in percents)


def _yes_and_no(candidates: Candidates, counts: list[Column], total: Column | None) -> Roles | None:
    """The roles of just two counts of which one denies the other, with the total if they add up to it."""
    if len(counts) != 2:
        return None
    for yes, no in permutations(counts):
        if not candidates.negates(no, yes):
            continue
        pair = {"events": [yes.name], "non_events": [no.name]}
        if total and arithmetic.adds_up(candidates.table, yes, no, total):
            return pair | {"total": [total.name]}
        return None if candidates.could_be_binomial(yes, no) else pair
    return None


EVENT_RULES: RuleList[CountFacts, Roles] = RuleList()


@EVENT_RULES.add(
    sample="""
        Group,Cases,Cases reopened
        Program,180,31
        Comparison,175,47""",
    gives={"events": ["Cases reopened"], "total": ["Cases"]},
)
def part_and_whole(facts: CountFacts) -> Roles | None:
    """Events and total, where two counts with unknown names are tied by their wording or by a percent."""
    if facts.total or facts.given["non_events"]:
        return None
    counts = list(filter(could_count, facts.free))
    if len(counts) != 2 or _yes_and_no(facts.candidates, counts, None):
        return None
    percents = list(filter(says_percent, facts.free))
    for part, whole in permutations(counts):
        if _narrows(facts.candidates, part, whole) or facts.percent_proves(part, whole, percents):
            return {"events": [part.name], "total": [whole.name]}
    return None


def _narrows(candidates: Candidates, part: Column, whole: Column) -> bool:
    """Whether one column is to another as "Cases reopened" is to "Cases", in header and in size."""
    whole_words = set(without(candidates.header(whole), v.TOTALS, v.FILLER))
    part_words = set(without(candidates.header(part), v.TOTALS, v.FILLER))
    adds_words = bool(whole_words) and whole_words < part_words
    denies = has(candidates.header(part), v.NEGATIONS - v.FILLER)
    return adds_words and not denies and arithmetic.is_within(candidates.table, part, whole)


@EVENT_RULES.add(
    sample="""
        Group,Fell,Age
        Program,31/180,71
        Comparison,47/175,73""",
    gives={"events": ["Fell"]},
)
def lone_fraction(facts: CountFacts) -> Roles | None:
    """The one column of fractions, which needs no other."""
    if len(facts.fractions) == 1:
        return {"events": [facts.fractions[0].name]}
    return None


@EVENT_RULES.add(
    sample="""
        Group,Did not pass,Passed
        Program,149,31
        Comparison,128,47""",
    gives={"events": ["Passed"], "non_events": ["Did not pass"]},
)
def count_and_its_opposite(facts: CountFacts) -> Roles | None:
    """Events and non-events, where one of two counts denies the other."""
    if facts.fractions:
        return None
    pair = _yes_and_no(facts.candidates, facts.counts, facts.total)
    if pair and facts.given["total"]:
        return pair | {"total": facts.given["total"]}
    return pair


@EVENT_RULES.add(
    sample="""
        Group,Fell,Participants
        Program,31,180
        Comparison,47,175""",
    gives={"events": ["Fell"]},
)
def lone_count(facts: CountFacts) -> Roles | None:
    """The one count, unless the columns beside it hint that it counts something else."""
    if len(facts.counts) != 1:
        return None
    (events,) = facts.counts
    if has(facts.candidates.header(events), v.EVENTS) or _fits_its_neighbours(facts, events):
        return {"events": [events.name]}
    return None


def _fits_its_neighbours(facts: CountFacts, events: Column) -> bool:
    """Whether any percent is about this count; or, with no total found, all else is headed like one."""
    candidates, total = facts.candidates, facts.total
    if total is None:
        return all(total_rank(candidates.header(c)) for c in candidates.columns if c is not events)
    if not facts.percents:
        return True
    return any(arithmetic.percent_agrees(facts.table, percent, events, total) for percent in facts.percents)


@EVENT_RULES.add(
    sample="""
        Group,Of school age,Participants,%
        Program,31,180,17.2
        Comparison,47,175,26.9""",
    gives={"events": ["Of school age"]},
)
def count_behind_the_percent(facts: CountFacts) -> Roles | None:
    """The column from which a percent was worked out, whatever that column is called."""
    if facts.counts or facts.total is None:
        return None
    whole_numbers = [column for column in facts.others if column.is_whole and column not in facts.percents]
    proved = [column for column in whole_numbers if facts.percent_proves(column, facts.total, facts.percents)]
    if len(proved) == 1:
        return {"events": [proved[0].name]}
    return None


@EVENT_RULES.add(
    sample="""
        Group,Fell,Participants
        Program,17.2%,180
        Comparison,26.9%,175""",
    gives={"percent": ["Fell"]},
)
def lone_percent(facts: CountFacts) -> Roles | None:
    """The one percent, where nothing counts the events."""
    if not facts.counts and len(facts.percents) == 1:
        return {"percent": [facts.percents[0].name]}
    return None
