"""How a table is laid out: the rules, in the order in which they are tried."""

from rdcore._intake import vocabulary as v
from rdcore._intake.choices import Choices, Layout
from rdcore._intake.detect.columns import has_id_column, risk_columns, says_percent
from rdcore._intake.detect.facts import TableFacts
from rdcore._intake.detect.frequencies import frequency_columns
from rdcore._intake.detect.ids import names_a_person, names_a_record
from rdcore._intake.detect.outcomes import possible_outcomes
from rdcore._intake.detect.rules import RuleList
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import has, is_rate, only

_FEW_ROWS = 8

LAYOUT_RULES: RuleList[TableFacts, Layout] = RuleList()


def detect_layout(table: Table, choices: Choices) -> Layout:
    """The likeliest layout, which is "long" where no rule applies.

    "records" takes in frequency tables, which only their count tells apart.
    """
    return LAYOUT_RULES.decide(TableFacts(table, choices)) or "long"


@LAYOUT_RULES.add(
    sample="""
        Site,Program events,Program total,Control events,Control total
        North,31,180,47,175""",
    gives="wide",
)
def arms_in_the_headers(facts: TableFacts) -> Layout | None:
    """Wide, where headers name the arms. A "Control" column of ones and zeros only marks each row's arm."""
    if facts.arms_in_rows:
        return None
    comparison_is_counted = any(not column.is_yes_no for column in facts.sides.comparison)
    if comparison_is_counted and (facts.sides.program or not facts.arm):
        return "wide"
    return None


@LAYOUT_RULES.add(
    sample="""
        Group,Risk
        Program,1 in 5000
        Comparison,1 in 2000""",
    gives="risks",
)
def risks_without_sizes(facts: TableFacts) -> Layout | None:
    """Known risks, where a few rows give a risk and no group size. Many rows would be people's scores."""
    if risk_columns(facts.table, facts.choices) and len(facts.table.rows) <= _FEW_ROWS:
        return "risks"
    return None


@LAYOUT_RULES.add(
    sample="""
        Group,Fell,Beds
        Program,1,40
        Comparison,0,38""",
    choices=Choices(total=("Beds",)),
    gives="long",
)
def total_was_chosen(facts: TableFacts) -> Layout | None:
    """Long, where the user named a total of people. A person's row can only have a total of time."""
    if facts.given.total and not facts.given.person_time:
        return "long"
    return None


@LAYOUT_RULES.add(
    sample="Client ID,Group,Fell\n" + "".join(f"A{n},Program,Yes\nB{n},Control,No\n" for n in range(5)),
    gives="records",
)
def people_with_ids(facts: TableFacts) -> Layout | None:
    """Records, where rows with an outcome share their labels and each has an ID."""
    if facts.outcomes and facts.labels_repeat and has_id_column(facts.table):
        return "records"
    return None


@LAYOUT_RULES.add(sample="Group,Fell,Children\n" + "Program,1,2\nControl,0,3\n" * 4, gives="records")
def people_with_small_numbers(facts: TableFacts) -> Layout | None:
    """Records, where rows with a yes or no share their labels. A person's number of children is no total."""
    if not facts.labels_repeat or facts.has_large_sizes or facts.has_compound_cells:
        return None
    if any(column.is_yes_no for column in facts.outcomes):
        return "records"
    return None


@LAYOUT_RULES.add(
    sample="""
        Group,Fell,Count
        Program,Yes,31
        Program,No,149
        Comparison,Yes,47
        Comparison,No,128""",
    gives="records",
)
def count_for_each_outcome(facts: TableFacts) -> Layout | None:
    """Records with a count, where a single column of counts goes with a column of outcomes."""
    frequencies = frequency_columns(facts.table, facts.choices)
    if len(frequencies) != 1 or any(is_rate(column.words) for column in facts.table.columns):
        return None
    (frequency,) = frequencies
    other_counts = [column for column in facts.counts if column is not frequency]
    outcomes = [column for column in _outcome_labels(facts) if column not in other_counts]
    if outcomes and _are_percents_of(frequency, other_counts, outcomes):
        return "records"
    return None


def _outcome_labels(facts: TableFacts) -> list[Column]:
    possible = possible_outcomes(facts.table, facts.choices)
    return [c for c in possible if (c.is_label or c.is_yes_no) and not has(c.words, v.PLACES)]


def _are_percents_of(frequency: Column, other_counts: list[Column], outcomes: list[Column]) -> bool:
    """Whether any other counts are only the percents that are printed beside a plain frequency."""
    if not other_counts:
        return True
    has_yes_no = any(column.is_yes_no for column in outcomes)
    plainly_headed = only(frequency.words, v.FREQUENCIES - {"n"})
    return has_yes_no and plainly_headed and all(map(says_percent, other_counts))


@LAYOUT_RULES.add(
    sample="""
        Group,Fell
        Program,31/180
        Comparison,47/175""",
    gives="long",
)
def count_and_size_in_one_cell(facts: TableFacts) -> Layout | None:
    """Long, where cells read 31/180 or 31 (17%), which no single person has."""
    return "long" if facts.has_compound_cells else None


@LAYOUT_RULES.add(
    sample="""
        Group,Fell,Participants
        Program,31,180
        Comparison,47,175""",
    gives="long",
)
def counts_beside_sizes(facts: TableFacts) -> Layout | None:
    """Long, where a group size has another count or a percent beside it."""
    if facts.sizes and len({*facts.counts, *facts.sizes}) > 1:
        return "long"
    return None


@LAYOUT_RULES.add(
    sample="""
        Group,Fell
        Program,Yes
        Program,No
        Comparison,Yes
        Comparison,No""",
    gives="records",
)
def column_of_outcomes(facts: TableFacts) -> Layout | None:
    """Records, where a column looks like an outcome. Up to three rows with two counts are a crosstab."""
    could_be_crosstab = len(facts.table.rows) <= 3 and len(facts.counts) >= 2
    if facts.outcomes and not could_be_crosstab:
        return "records"
    return None


@LAYOUT_RULES.add(
    sample="Case number,Group,Days,Ending\n" + "".join(f"C{n // 2},Program,{n},Moved\n" for n in range(20)),
    gives="records",
)
def people_whose_ids_repeat(facts: TableFacts) -> Layout | None:
    """Records, where a column is headed as the ID of a person or a case, even if its values repeat."""
    varied = [column for column in facts.table.columns if len(column.values) > _FEW_ROWS]
    if not facts.sizes and any(names_a_person(column) or names_a_record(column) for column in varied):
        return "records" if facts.arm and len(facts.table.rows) > 2 * _FEW_ROWS else None
    return None


@LAYOUT_RULES.add(
    sample="""
        Site,e1,m1,e2,m2
        North,31,180,47,175
        South,18,95,22,102""",
    gives="wide",
)
def four_counts_and_no_arm(facts: TableFacts) -> Layout | None:
    """Wide, where there are counts enough for two arms, and no column alternates as one of arms would."""
    if facts.arm or facts.arms_in_rows or len(facts.counts) < 4:
        return None
    rows = len(facts.table.rows)
    has_two_valued_column = rows > 2 and any(len(column.values) == 2 for column in facts.table.columns)
    return None if has_two_valued_column else "wide"


@LAYOUT_RULES.add(sample="Group,Ending\n" + "Program,Moved\nControl,Stayed\n" * 5, gives="records")
def many_rows_without_sizes(facts: TableFacts) -> Layout | None:
    """Records, where many rows share their labels and none gives a group size."""
    if facts.labels_repeat and len(facts.table.rows) > _FEW_ROWS and not facts.sizes:
        return "records"
    return None
