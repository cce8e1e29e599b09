"""Which column holds the groups, and which their populations."""

from rdcore._errors import quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import LABEL_FIELDS, NUMBER_FIELDS, Choices, Option, Question
from rdcore._intake.detect.asking import column_options
from rdcore._intake.detect.columns import bare_numbers, free_columns, number_columns, says_percent
from rdcore._intake.detect.ids import names_a_person
from rdcore._intake.detect.labels import GROUP_NOUNS, is_place, is_remark, spare_labels
from rdcore._intake.detect.repeats import count_repeats
from rdcore._intake.numbers import approximate
from rdcore._intake.table.filters import Filter
from rdcore._intake.table.model import Column, Table
from rdcore._intake.table.sums import nearly_a_total, sums_by_label
from rdcore._intake.words import has, is_rate, key
from rdcore._study import MAX_GROUPS


def _ask_for_group(columns: list[Column]) -> Question:
    return Question(
        "Which column holds the groups to show results for, such as counties or age bands?",
        [*column_options("group", columns), Option("None: one overall result", {"group": ""})],
    )


def choose_group_of_counts(table: Table, choices: Choices) -> Choices:
    """The choices with the group column of a table of counts: the label that tells its rows apart."""
    if choices.group is not None or choices.cluster:
        return choices
    spare, settled = spare_labels(table, choices), choices.named(*LABEL_FIELDS)
    if not spare or not count_repeats(table, settled):
        return choices
    sufficient = [column for column in spare if not count_repeats(table, [*settled, column.name])]
    if sufficient:
        # A name and its code tell the same groups apart.
        best = min(sufficient, key=lambda c: (len(c.values), c.shape != "text", not is_place(c)))
        _check_not_outcomes(table, choices, best)
        _check_no_total(table, choices, best)
        return choices.but(group=best.name)
    if len(spare) == 1:
        return choices.but(group=spare[0].name)
    raise _ask_for_group(spare)


def _check_not_outcomes(table: Table, choices: Choices, column: Column) -> None:
    """Ask where equal totals hint that the values are outcomes of the same people."""
    if choices.measure or has(column.words, *GROUP_NOUNS, v.CODES, v.TRAITS):
        return
    if one_size_per_arm(table, choices, column):
        raise Question(
            f"Every value of {quoted(column.name)} has the same number of people. What are they?",
            [
                Option("Different outcomes for the same people", {"measure": column.name}),
                Option("Different groups of people", {"group": column.name}),
            ],
        )


def _check_no_total(table: Table, choices: Choices, column: Column) -> None:
    """Ask where one value is large enough to be the total of the others."""
    counts = [table[name] for name in choices.named(*NUMBER_FIELDS) if not says_percent(table[name])]
    if label := nearly_a_total(sums_by_label(table, column, counts)):
        raise Question(
            f"{quoted(label)} is about as large as all the other rows together. What is it?",
            [
                Option("Their total: leave it out", {"where": str(Filter(column.name, label, "!="))}),
                Option("A group like the others", {"group": column.name}),
            ],
        )


def one_size_per_arm(table: Table, choices: Choices, column: Column) -> bool:
    """Whether each arm of each group has the same total for every value of a column."""
    totals = table.indexes(choices.named("total", "program_total", "comparison_total"))
    if not totals:
        return False
    arms = table.cells_in(table.indexes(_places(choices, column)))
    sizes: dict[tuple[str, ...], list[str]] = {}
    for arm, cells in zip(arms, table.cells_in(totals), strict=True):
        denominators = [cell.split("/")[-1] for cell in cells]
        if sizes.setdefault(arm, denominators) != denominators:
            return False
    return len(sizes) < len(set(table.cells_in([*table.indexes(_places(choices, column)), column.index])))


def _places(choices: Choices, column: Column) -> list[str]:
    return [name for name in choices.named("arm", "group") if name != column.name]


def choose_group_of_people(table: Table, choices: Choices) -> Choices:
    """The choices with the group column of rows of people, where one stands out. Places come first."""
    if choices.group is not None or choices.cluster:
        return choices
    free = free_columns(table, choices)
    possible = [column for column in free if _could_group_people(table, choices, column)]
    group = _place_among(table, possible) or _lone_label(possible, free)
    return choices.but(group=group.name) if group else choices


def _could_group_people(table: Table, choices: Choices, column: Column) -> bool:
    if not column.is_label or column.is_yes_no or is_remark(column) or names_a_person(column):
        return False
    if has(column.words, v.CODES, v.OUTCOME_HEADERS) and not is_place(column):
        return False
    if not _has_groups_of_some_size(table, column):
        return False
    if choices.arm and not table.unread:
        return not _mirrors(table, column, table[choices.arm])
    return True


def _has_groups_of_some_size(table: Table, column: Column) -> bool:
    people_each = 2 if has(column.words, *GROUP_NOUNS) else 8
    return table.fewest_levels <= len(column.values) <= min(MAX_GROUPS, len(table.rows) / people_each)


def _place_among(table: Table, possible: list[Column]) -> Column | None:
    """The column of places, by name rather than by code. Two kinds of place raise a Question."""
    places = list(filter(is_place, possible))
    if not places:
        return None
    first, *others = places
    if not all(_mirrors(table, column, first) for column in others):
        raise _ask_for_group(possible)
    return min(places, key=lambda column: column.shape != "text")


def _lone_label(possible: list[Column], free: list[Column]) -> Column | None:
    """The only label, if it is headed as a group or is all that is left. Any other may be a result."""
    if len(possible) != 1:
        return None
    (label,) = possible
    not_ids = [column for column in free if not (has(column.words, v.CODES) or column.is_id)]
    if len(not_ids) == 1 or has(label.words, v.OTHER_GROUP_NOUNS, v.GROUP_WORDS):
        return label
    return None


def _mirrors(table: Table, column: Column, other: Column) -> bool:
    """Whether two columns are one thing under two sets of names."""
    pairs = {(key(a), key(b)) for a, b in table.pairs(column, other) if a and b}
    return len(pairs) == len({a for a, _ in pairs}) == len({b for _, b in pairs})


def choose_population(table: Table, choices: Choices) -> Choices:
    """The choices with the one column headed as a population, if it gives each group one figure."""
    if choices.population_column is not None:
        return choices
    headed = list(filter(_is_population, bare_numbers(number_columns(table, choices))))
    found = list(filter(_says_eligible, headed)) or headed
    if len(found) == 1 and _is_steady_within_groups(table, choices, found[0]):
        return choices.but(population_column=found[0].name)
    return choices


def _is_population(column: Column) -> bool:
    return has(column.words, v.POPULATIONS) and not column.is_yes_no and not is_rate(column.words)


def _says_eligible(column: Column) -> bool:
    return any(word.startswith(("eligib", "elegib")) for word in column.words)


def _is_steady_within_groups(table: Table, choices: Choices, column: Column) -> bool:
    """Whether fewer than a quarter of a column's figures are a group's second or later one."""
    indexes = table.indexes(choices.named("group", "cluster"))
    figures = set()
    for *labels, cell in set(table.cells_in([*indexes, column.index])):
        figure = approximate(cell)
        if figure is not None:
            figures.add((tuple(map(key, labels)), figure))
    groups = {group for group, _ in figures}
    return 4 * (len(figures) - len(groups)) < len(figures)
