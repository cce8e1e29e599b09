"""Rows of counts that hold the same people: the rules, in order. Each gives the reason for its doubt."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise, permutations

from rdcore._errors import quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import Choices, listed
from rdcore._intake.detect.groups import one_size_per_arm
from rdcore._intake.detect.labels import is_place, label_columns
from rdcore._intake.detect.rules import RuleList
from rdcore._intake.numbers import approximate
from rdcore._intake.table.model import Column, Table
from rdcore._intake.table.printed_totals import PrintedTotal, printed_totals
from rdcore._intake.table.ranges import contains, parse_range
from rdcore._intake.table.subtotals import Figures, add, beyond_chance, near_subtotals
from rdcore._intake.table.sums import in_series, says_it_is_a_total, sums_by_label
from rdcore._intake.words import has, is_margin, is_missing, is_non_answer, only, without, words

_UNDUPLICATED = 0.9  # a total may count once the few people who are in two groups
_TOTALS = ("total", "program_total", "comparison_total")


@dataclass(frozen=True)
class OverlapFacts:
    table: Table
    choices: Choices
    column: Column  # whose values would be added up, or pooled as groups
    with_totals: Table  # the table before its totals were dropped
    declared: bool = False  # the user named this column as the groups

    @cached_property
    def sums(self) -> dict[str, Figures]:
        """Each label's counts, in each arm."""
        counts = [self.table[name] for name in self.choices.additive_columns]
        within = [self.table[name] for name in self.choices.named("arm", "outcome")]
        return {
            label: tuple(own) for label, own in sums_by_label(self.table, self.column, counts, within).items()
        }

    @cached_property
    def is_periods(self) -> bool:
        """Whether the column's header, or each of its values, names a period."""
        return has(self.column.words, v.PERIODS) or all(has(words(label), v.PERIODS) for label in self.sums)

    @cached_property
    def in_order_of_size(self) -> list[str]:
        """The labels from the smallest, if every figure only rises, or only falls, down the file."""
        for labels in (list(self.sums), list(self.sums)[::-1]):
            steps = [zip(self.sums[a], self.sums[b], strict=True) for a, b in pairwise(labels)]
            if all(earlier <= later for step in steps for earlier, later in step):
                return labels
        return []

    @cached_property
    def exceeded_total(self) -> str:
        """The label of a printed total that is well under the sum of its rows, or ""."""
        label_names = [column.name for column in label_columns(self.with_totals, self.choices)]
        if self.column.name not in label_names or not _has_one_total(self.with_totals[self.column.name]):
            return ""
        for total in printed_totals(self.with_totals, label_names):
            if total.column.name == self.column.name and self._is_exceeded(total):
                return total.row.cells[total.column.index]
        return ""

    def _is_exceeded(self, total: PrintedTotal) -> bool:
        sizes = self.choices.named(*_TOTALS) or self.choices.additive_columns
        kept = {row.number for row in self.table.rows}
        parts = [_size(self.table, row.cells, sizes) for row in total.details if row.number in kept]
        return max(parts, default=0) <= _size(self.table, total.row.cells, sizes) < _UNDUPLICATED * sum(parts)


def _size(table: Table, cells: tuple[str, ...], names: list[str]) -> float:
    return sum(approximate(cells[i].split("/")[-1].strip()) or 0 for i in table.indexes(names))


def _has_one_total(column: Column) -> bool:
    """Whether a column has one total, of all its rows. A subtotal is rightly smaller than their sum."""
    totals = [value for value in column.values if is_margin(value, column.words)]
    if len(totals) != 1 or has(words(totals[0]), frozenset({"subtotal", "sub total"})):
        return False
    of_some_rows = words(totals[0])[-1] in v.ENDS_A_MARGIN and not only(words(totals[0]), v.MARGINS, v.PLACES)
    comes_as_others_do = column.values[totals[0]] <= max(
        n for x, n in column.values.items() if x != totals[0]
    )
    return comes_as_others_do and not of_some_rows


def _sample(header: str, *rows: str) -> str:
    return "\n".join([f"{header},Program events,Program total,Control events,Control total", *rows])


_WIDE = Choices(
    program_events=("Program events",),
    program_total=("Program total",),
    comparison_events=("Control events",),
    comparison_total=("Control total",),
)
OVERLAP_RULES: RuleList[OverlapFacts, str] = RuleList()


@OVERLAP_RULES.add(
    sample=_sample("Kind", "All,40,204,61,212", "Rural,31,152,44,160", "Veteran,22,101,30,98"),
    choices=_WIDE,
    gives="they add up to more than “All”",
)
def more_than_their_total(facts: OverlapFacts) -> str | None:
    """Rows that add up to well over the file's own total must share people."""
    return f"they add up to more than {quoted(facts.exceeded_total)}" if facts.exceeded_total else None


@OVERLAP_RULES.add(
    sample=_sample("Age", "18-64,40,204,61,212", "18-24,11,52,14,60"),
    choices=_WIDE,
    gives="“18-64” takes in “18-24”",
)
def one_range_inside_another(facts: OverlapFacts) -> str | None:
    """Whoever is in the narrower of two nested bands is in the wider too."""
    ranges = [label for label in facts.sums if parse_range(label)]
    for outer, inner in permutations(ranges, 2):
        if contains(outer, inner):
            return f"{quoted(outer)} takes in {quoted(inner)}"
    return None


@OVERLAP_RULES.add(
    sample=_sample(
        "Kind", "Urban,31,152,44,160", "Rural,9,52,17,52", "Young,22,101,30,98", "Old,18,103,31,114"
    ),
    choices=_WIDE,
    gives="“Urban”, “Rural” add up to the same as “Young”, “Old”",
)
def two_breakdowns(facts: OverlapFacts) -> str | None:
    """Two runs of rows with the very same sums are one set of people, broken down in two ways."""
    labels = list(facts.sums)
    running = list(accumulate(facts.sums.values(), lambda a, b: add([a, b])))
    for end, figures in enumerate(running[1:], 2):
        doubled = add([figures, figures])
        if doubled in running[end + 1 :] and beyond_chance(figures, len(labels)):
            second = labels[end : running.index(doubled) + 1]
            if facts.sums[labels[0]] not in [facts.sums[label] for label in second]:
                return f"{listed(labels[:end], 3)} add up to the same as {listed(second, 3)}"
    return None


@OVERLAP_RULES.add(
    sample=_sample("Kind", "Women,31,152,44,160", "Men,9,52,17,52", "Veterans,12,41,13,38"),
    choices=_WIDE,
    gives="the people in “Veterans” are also in “Women” or “Men”",
)
def both_sexes_and_more(facts: OverlapFacts) -> str | None:
    """Women and men are nearly everybody, so a row beside them that is no gender repeats some of them."""
    women = [label for label in facts.sums if only(words(label), v.FEMALE, v.PEOPLE - v.MALE)]
    men = [label for label in facts.sums if only(words(label), v.MALE, v.PEOPLE - v.FEMALE)]
    others = list(filter(_is_no_gender, facts.sums))
    if women and men and others and not has(facts.column.words, frozenset({"sex", "gender", "sexo"})):
        return f"the people in {quoted(others[0])} are also in {quoted(women[0])} or {quoted(men[0])}"
    return None


def _is_no_gender(label: str) -> bool:
    return not (
        is_missing(label) or is_non_answer(label) or has(words(label), v.FEMALE, v.MALE, v.OTHER_GENDERS)
    )


@OVERLAP_RULES.add(
    sample=_sample("Year to date", "Q1,11,52,14,49", "Q2,18,106,26,101"),
    choices=_WIDE,
    gives="they are headed as running totals",
)
def headed_as_cumulative(facts: OverlapFacts) -> str | None:
    """Periods whose counts never fall, under a header or title that says "cumulative", are running totals."""
    if not (facts.is_periods and facts.in_order_of_size):
        return None
    texts = [*facts.table.names, *facts.table.titles, *facts.sums]
    return "they are headed as running totals" if any(has(words(t), v.CUMULATIVE) for t in texts) else None


@OVERLAP_RULES.add(
    sample=_sample("Quarter", "Q1,11,52,14,49", "Q2,18,106,26,101", "Q3,25,153,39,148"),
    choices=_WIDE,
    gives="they grow as running totals do",
)
def grows_like_a_running_total(facts: OverlapFacts) -> str | None:
    """Quarters or months of which the third is about three times the first are likely running totals."""
    labels = facts.in_order_of_size
    is_short = has(facts.column.words, v.SHORT_PERIODS) or all(has(words(x), v.SHORT_PERIODS) for x in labels)
    if len(labels) < 3 or not is_short:
        return None
    first, last = sum(facts.sums[labels[0]]), sum(facts.sums[labels[-1]])
    return "they grow as running totals do" if last > max(0.5 * len(labels), 2) * first else None


@OVERLAP_RULES.add(
    sample=_sample("Type", "Rearrest,63,204,82,193", "Reconviction,41,204,56,193"),
    choices=_WIDE,
    gives="each has the same number of people",
)
def same_size_on_every_row(facts: OverlapFacts) -> str | None:
    """Sizes that are the same on every row, and not round as planned ones are, are those of one cohort."""
    choices, table = facts.choices, facts.table
    if (
        is_place(facts.column)
        or facts.declared
        or choices.person_time
        or not one_size_per_arm(table, choices, facts.column)
    ):
        return None
    sizes = {_size(table, row.cells, [name]) for row in table.rows for name in choices.named(*_TOTALS)}
    are_outcomes = sum(has(words(label), v.OUTCOME_NAMES) for label in facts.sums) > 1
    return None if _look_planned(sizes) and not are_outcomes else "each has the same number of people"


def _look_planned(sizes: set[float]) -> bool:
    """Whether sizes are small, or round and in a simple ratio, as those of a designed study are."""
    smallest = max(min(sizes), 1)
    return max(sizes) < 30 or all(size % 5 == 0 and 2 * size % smallest == 0 for size in sizes)


@OVERLAP_RULES.add(
    sample=_sample(
        "Office", "Ash,29,173,44,168", "Elm,19,97,24,104", "Oak,27,139,37,146", "Us,72,396,102,404"
    ),
    choices=_WIDE,
    gives="“Us” is about as large as all the others together",
)
def nearly_the_sum_of_the_rest(facts: OverlapFacts) -> str | None:
    """A first or last row up to a tenth under the others' sum, in every figure, is likely their total."""
    labels = list(facts.sums)
    for label in (labels[0], labels[-1]) if len(labels) > 3 else ():
        own, rest = facts.sums[label], add([facts.sums[each] for each in labels if each != label])
        is_near = all(0.9 * added <= figure <= added for figure, added in zip(own, rest, strict=True))
        if is_near and beyond_chance(own, 1) and not in_series(label, labels):
            return f"{quoted(label)} is about as large as all the others together"
    return None


@OVERLAP_RULES.add(
    sample=_sample(
        "Place", "Bay Region,47,263,66,268", "Ash,29,173,44,168", "Elm,19,97,24,104", "Oak,27,139,37,146"
    ),
    choices=_WIDE,
    gives="“Bay Region” may add up rows beside it",
)
def nearly_a_subtotal(facts: OverlapFacts) -> str | None:
    """A subtotal is not exact where a count under it is withheld, or a person is in two of its parts."""
    found = near_subtotals(facts.sums) if len(facts.sums) > 3 else []
    return f"{listed(found, 3)} may add up rows beside {'them' if found[1:] else 'it'}" if found else None


@OVERLAP_RULES.add(
    sample=_sample("Office", "Ash,29,173,44,168", "Elm,19,97,24,104", "Totals for FY25,36,201,51,207"),
    choices=_WIDE,
    gives="“Totals for FY25” reads as a total, but is not their sum",
)
def total_that_does_not_add_up(facts: OverlapFacts) -> str | None:
    """A row that calls itself a total, and is far from the others' sum, is no group either."""
    found = list(filter(says_it_is_a_total, facts.sums))
    if 0 < len(found) < len(facts.sums) - 1:
        return f"{quoted(found[0])} reads as a total, but is not their sum"
    return None


@OVERLAP_RULES.add(
    sample=_sample("Follow-up", "6 months,21,204,33,193", "12 months,38,188,52,171"),
    choices=_WIDE,
    gives="they may be one cohort, followed for different lengths of time",
)
def lengths_of_follow_up(facts: OverlapFacts) -> str | None:
    """Whoever was followed for 12 months was followed for 6 too. An age or a sentence is no follow-up."""
    if facts.declared or has(facts.column.words, v.AGES, v.OTHER_LENGTHS):
        return None
    lengths = [without(words(label), v.AROUND_A_FOLLOW_UP) for label in facts.sums]
    if all(len(each) == 2 and each[0].isdigit() and each[1] in v.TIME_UNITS for each in lengths):
        return "they may be one cohort, followed for different lengths of time"
    return None


@OVERLAP_RULES.add(
    sample=_sample("Sample", "Intent to treat,63,204,82,193", "Completers,31,142,77,180"),
    choices=_WIDE,
    gives="“Intent to treat” is one way to count the same study",
)
def ways_to_analyse(facts: OverlapFacts) -> str | None:
    """Those who kept to a study's plan are among those who were assigned."""
    found = [label for label in facts.sums if has(words(label), v.ANALYSES)]
    return f"{quoted(found[0])} is one way to count the same study" if found else None


@OVERLAP_RULES.add(
    sample=_sample("Stage", "Enrolled,63,204,82,193", "Completed,31,142,61,150"),
    choices=_WIDE,
    gives="the people in “Completed” may also be in “Enrolled”",
)
def stages_of_one_cohort(facts: OverlapFacts) -> str | None:
    """Whoever completed was enrolled first."""
    first, later = (
        [label for label in facts.sums if only(words(label), stage, v.PEOPLE, v.PROGRAM, v.FILLER)]
        for stage in (v.EVERYBODY_AT_FIRST, v.LATER_STAGES)
    )
    if first and later and sum(facts.sums[later[0]]) <= sum(facts.sums[first[0]]):
        return f"the people in {quoted(later[0])} may also be in {quoted(first[0])}"
    return None


@OVERLAP_RULES.add(
    sample=_sample("Race", "White,31,152,44,160", "Black,22,101,30,98", "Hispanic (any race),9,52,17,52"),
    choices=_WIDE,
    gives="the people in “Hispanic (any race)” may also be in the other rows",
)
def of_any_race(facts: OverlapFacts) -> str | None:
    """An ethnicity cuts across the races, unless they are said to leave it out."""
    found = [label for label in facts.sums if has(words(label), v.ACROSS_RACES)]
    texts = [*facts.sums, *facts.table.titles, facts.column.name]
    if not found or any(has(words(text), v.NOT_HISPANIC) for text in texts):
        return None
    return f"the people in {quoted(found[0])} may also be in the other rows"


@OVERLAP_RULES.add(
    sample=_sample("Track", "Housing,31,152,183,641", "Jobs,22,101,183,641"),
    choices=_WIDE,
    gives="one side has the very same counts on every row",
)
def one_comparison_for_all(facts: OverlapFacts) -> str | None:
    """A comparison that is printed beside each row would be counted once for each."""
    first, *others = facts.sums.values()
    half, is_varied = len(first) // 2, any(each != first for each in others)
    for side in (slice(half), slice(half, None)) if is_varied and half > 1 else ():
        if all(each[side] == first[side] for each in others) and beyond_chance(first[side], 4):
            return "one side has the very same counts on every row"
    return None
