"""Which column holds the groups, and what to do about the other labels."""

from rdcore._errors import quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import COLUMN_FIELDS, LABEL_FIELDS, NUMBER_FIELDS, Choices, Option, Question
from rdcore._intake.detect.asking import column_options
from rdcore._intake.detect.counts import number_columns, says_percent
from rdcore._intake.numbers import rough
from rdcore._intake.table.labels import EVERY, Filter, parse_filter
from rdcore._intake.table.margins import nearly_a_total, sums_by_label
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import has, is_rate, key, only
from rdcore._study import MAX_GROUPS

_COUNT_WORDS = (v.TOTALS, v.PEOPLE, v.EVENTS, v.POPULATIONS, v.PERCENTS)
_NOUNS = (v.PLACES, v.OTHER_GROUP_NOUNS, v.GROUP_WORDS)
_NO_GROUPS = Option("None: one overall result", {"group": ""})
_ASK = "Which column holds the groups to show results for, such as counties or age bands?"


def label_columns(table: Table, choices: Choices) -> list[Column]:
    """The columns that say what a row of counts is about. Numbers among the first labels do too."""
    counts = choices.named(*NUMBER_FIELDS, "population_column")
    named = [*choices.named(*LABEL_FIELDS), *(parse_filter(table, text).column for text in choices.where)]
    first = min((table[name].index for name in choices.named(*NUMBER_FIELDS)), default=0)
    last_text = max(
        (c.index for c in table.columns[: first or None] if c.shape == "text" and c.values), default=0
    )
    return [
        column
        for column in table.columns
        if column.name not in counts
        and (
            column.name in named
            or (column.is_label and column.values and not _is_remark(column))
            or (
                first
                and (column.index <= last_text or column.repeats_evenly)
                and (column.is_whole or (column.repeats_evenly and column.index < first))
                and not has(column.words, *_COUNT_WORDS)
            )
        )
    ]


def _is_remark(column: Column) -> bool:
    # A source that every row has, and shares with others, is where the people came from.
    if has(column.words, v.SOURCES) and column.values.total() == len(column.rows):
        return min(column.values.values()) < 2
    return only(column.words, v.REMARKS, v.FILLER) or (
        column.heading.blank and column.index > 2 and 2 * column.values.total() <= len(column.rows)
    )


def _is_place(column: Column) -> bool:
    return has(column.words, v.PLACES) and (column.shape == "text" or column.is_label)


def _repeats(table: Table, names: list[str]) -> int:
    """How many rows these columns fail to tell apart."""
    indexes = [table[name].index for name in names]
    return len(table.rows) - len({tuple(row.cells[i].casefold() for i in indexes) for row in table.rows})


def _spare(table: Table, choices: Choices) -> list[Column]:
    """Label columns that vary and have no role yet."""
    taken = choices.named(*COLUMN_FIELDS)
    added = [f.column for text in choices.where if (f := parse_filter(table, text)).value == EVERY]
    columns = [
        column
        for column in label_columns(table, choices)
        if column.name not in (*taken, *added)
        and len({key(row.cells[column.index]) for row in table.rows}) > 1
    ]
    return [column for column in columns if not (column.is_serial and not has(column.words, *_NOUNS))]


def group_of_counts(table: Table, choices: Choices) -> Choices:
    if choices.group is not None or choices.cluster:
        return choices
    spare, placed = _spare(table, choices), choices.named(*LABEL_FIELDS)
    if not spare or not _repeats(table, placed):
        return choices
    complete = [column for column in spare if not _repeats(table, [*placed, column.name])]
    if complete:
        # A name and its code tell the same groups apart.
        best = min(complete, key=lambda c: (len(c.values), c.shape != "text", not _is_place(c)))
        _check_groups(table, choices, best)
        return choices.but(group=best.name)
    if len(spare) == 1:
        return choices.but(group=spare[0].name)
    raise Question(_ASK, [*column_options("group", spare), _NO_GROUPS])


def _check_groups(table: Table, choices: Choices, column: Column) -> None:
    """Ask where the numbers hint that a column's values are not simply separate groups."""
    as_groups = {"group": column.name}
    if not (has(column.words, *_NOUNS, v.CODES, v.TRAITS) or choices.measure) and _one_size(table, choices):
        raise Question(
            f"Every value of {quoted(column.name)} has the same number of people. What are they?",
            [
                Option("Different outcomes for the same people", {"measure": column.name}),
                Option("Different groups of people", as_groups),
            ],
        )
    counts = [table[name] for name in choices.named(*NUMBER_FIELDS) if not says_percent(table[name])]
    if label := nearly_a_total(sums_by_label(table, column, counts)):
        raise Question(
            f"{quoted(label)} is about as large as all the other rows together. What is it?",
            [
                Option("Their total: leave it out", {"where": str(Filter(column.name, label, keep=False))}),
                Option("A group like the others", as_groups),
            ],
        )


def _one_size(table: Table, choices: Choices) -> bool:
    """Whether each arm has the same total in all its rows."""
    totals = [table[name].index for name in choices.named("total", "program_total", "comparison_total")]
    arms = [table[name].index for name in choices.named("arm")]
    sizes = {
        (*(row.cells[i] for i in arms), *(row.cells[i].split("/")[-1] for i in totals)) for row in table.rows
    }
    return bool(totals) and len(sizes) == len({size[: len(arms)] for size in sizes}) < len(table.rows)


def check_repeats(table: Table, choices: Choices) -> Choices:
    """Rows for several years, products or breakdowns may hold the same people. Only their owner knows."""
    placed = choices.named(*LABEL_FIELDS)
    added = [f.column for text in choices.where if (f := parse_filter(table, text)).value == EVERY]
    repeats = _repeats(table, [*placed, *added])
    counts = [table[name] for name in choices.named(*NUMBER_FIELDS)]
    spare = _spare(table, choices)
    for column in spare:
        splits = repeats and _repeats(table, [*placed, *added, column.name]) < repeats
        if choices.group == "" and (_is_place(column) or len(spare) == 1):
            continue
        if splits or _same_people(table, column, counts):
            options = [
                Option(f"Only {level}", {"where": str(Filter(column.name, level))}) for level in column.levels
            ]
            every = Option(
                "All of them, added up: they are different people", {"where": f"{column.name}={EVERY}"}
            )
            raise Question(
                f"There are rows for {len(column.levels):,} values of {quoted(column.name)}. Which "
                "should be used?",
                [*options, every],
            )
    return choices


def _same_people(table: Table, column: Column, counts: list[Column]) -> bool:
    """Whether each value of a column has the same sums, as "By age" and "By sex" do."""
    first, *others = sums_by_label(table, column, counts).values()
    return len(table.rows) > 2 * len(others) + 2 and all(sums == first for sums in others)


def group_of_people(table: Table, choices: Choices) -> Choices:
    if choices.group is not None or choices.cluster:
        return choices
    taken = choices.named(*COLUMN_FIELDS)
    arm = table[choices.arm] if choices.arm else None
    spare = [
        column
        for column in table.columns
        if column.name not in taken
        and column.is_label
        and not column.is_yes_no
        and not _is_remark(column)
        and (_is_place(column) or not has(column.words, v.CODES, v.OUTCOME_HEADERS))
        and 2 - table.unread
        <= len(column.values)
        <= min(MAX_GROUPS, len(table.rows) / (2 if has(column.words, *_NOUNS) else 8))
        and not (arm and not table.unread and _mirrors(table, column, arm))
    ]
    places = [column for column in spare if _is_place(column)]
    if len(places) > 1 and not all(_mirrors(table, column, places[0]) for column in places[1:]):
        raise Question(_ASK, [*column_options("group", spare), _NO_GROUPS])
    if places:
        return choices.but(group=min(places, key=lambda column: column.shape != "text").name)
    # A lone label may be a result of the program, unless it is all that the file has to add.
    others = [c for c in table.columns if c.name not in taken and not (has(c.words, v.CODES) or c.is_id)]
    if len(spare) == 1 and (len(others) == 1 or has(spare[0].words, v.OTHER_GROUP_NOUNS, v.GROUP_WORDS)):
        return choices.but(group=spare[0].name)
    return choices


def _mirrors(table: Table, column: Column, other: Column) -> bool:
    """Whether two columns are one thing under two sets of names."""
    pairs = {(key(a), key(b)) for a, b in set(table.picked([column.index, other.index])) if a and b}
    return len(pairs) == len({a for a, _ in pairs}) == len({b for _, b in pairs})


def choose_population(table: Table, choices: Choices) -> Choices:
    """A column headed as a population, if it gives each group one figure."""
    if choices.population_column is not None:
        return choices
    found = [
        column
        for column in number_columns(table, choices)
        if has(column.words, v.POPULATIONS)
        and column.shape == "number"
        and not (column.is_yes_no or says_percent(column) or is_rate(column.words))
    ]
    eligible = [
        column for column in found if any(word.startswith(("eligib", "elegib")) for word in column.words)
    ]
    if len(found := eligible or found) != 1:
        return choices
    group = [table[name].index for name in choices.named("group", "cluster")]
    figures = {
        (tuple(key(row.cells[i]) for i in group), figure)
        for row in table.rows
        if (figure := rough(row.cells[found[0].index])) is not None
    }
    steady = 2 * (len(figures) - len({name for name, _ in figures})) < len(figures) / 2
    return choices.but(population_column=found[0].name) if steady else choices
