"""Which column holds the arms, and which of its values is the program."""

from rdcore._errors import InputError, quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import NUMBER_FIELDS, Choices, Option, Question, listed
from rdcore._intake.detect.asking import column_options, value_options
from rdcore._intake.limits import MAX_ARM_VALUES
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import answer, core, has, header_side, is_margin, key, label_side, negates, only
from rdcore._study import MAX_ARMS

PLAIN = 3  # evidence from the values themselves


def arm_values(column: Column) -> list[str]:
    return [value for value in column.recorded(MAX_ARM_VALUES) if not is_margin(value)]


def evidence(column: Column) -> int:
    """How sure we are that a column holds the arms: values count for more than the header."""
    values = arm_values(column)
    if not values or (column.shape != "text" and (len(values) > 3 or max(map(len, values)) > 3)):
        return 0
    sides = {label_side(value) for value in values} - {None}
    if only(column.words, v.ARM_HEADERS | v.PLAIN_COMPARISON, v.ARM_FILLER, v.FILLER):
        # "Treated" above yeses and noes can also be what was counted.
        header = int(not has(column.words, v.ALSO_OUTCOMES)) if column.is_yes_no else 2
    else:
        header = int(only(column.words, v.GROUP_WORDS, v.ARM_FILLER) and len(values) == 2)
    return header + (PLAIN - 1 + len(sides) if sides else 0)


def has_plain_arms(table: Table) -> bool:
    return any(evidence(column) >= PLAIN for column in table.columns)


def candidates(table: Table, choices: Choices) -> list[Column]:
    taken = choices.named(
        "group", "cluster", "measure", "when", "outcome", "population_column", *NUMBER_FIELDS
    )
    return [column for column in table.columns if column.name not in taken and arm_values(column)]


def likely_arm(table: Table, choices: Choices) -> Column | None:
    if choices.arm is not None:
        return table[choices.arm] if choices.arm else None
    columns = candidates(table, choices)
    if given := choices.named("program", "comparison"):
        holding = [column for column in columns if all(column.find(value) for value in given)]
        if len(holding) == 1:
            return holding[0]
        columns = holding or columns
    scores = [evidence(column) for column in columns]
    best = max(scores, default=0)
    return columns[scores.index(best)] if best and scores.count(best) == 1 else None


def choose_arm(table: Table, choices: Choices) -> Choices:
    column = likely_arm(table, choices)
    periods = choices.when or choices.before_events
    if column and periods and not table.unread and len(arm_values(column)) == 1 and not choices.comparison:
        return choices.but(arm="")
    if column or choices.arm == "":
        return choices.but(arm=column.name if column else "")
    offered = [
        column
        for column in candidates(table, choices)
        if 2 - table.unread <= len(arm_values(column)) <= MAX_ARMS
        and (column.is_label or len(arm_values(column)) < len(table.rows))
    ]
    options = column_options("arm", sorted(offered, key=lambda c: (-evidence(c), len(arm_values(c)) > 2)))
    if periods:
        if all(has(column.words, v.PLACES) for column in offered):
            return choices.but(arm="")
        options.append(Option("None: everybody got the program", {"arm": ""}))
    elif len(offered) == 1 and offered[0].shape == "text" and not has(offered[0].words, v.PLACES):
        return choices.but(arm=offered[0].name)
    elif by_elimination := _only_contrast(offered):
        return choices.but(arm=by_elimination.name)
    if not options:
        raise InputError(
            f"{table.sheet}No column says who got the program. Add one, with values such as Program and "
            f"Comparison. The columns are {listed(heading.name for heading in table.headings)}."
        )
    raise Question("Which column says who got the program?", options)


def _only_contrast(offered: list[Column]) -> Column | None:
    """The one column that sets something against its absence, where the others are places or answers."""
    others = [column for column in offered if not has(column.words, v.PLACES)]
    worded = [column for column in others if not column.is_yes_no]
    if len(worded) != 1 or not _plain_comparison(worded[0], arm_values(worded[0])):
        return None
    # Beside a column of yeses and noes, "Employed" and "Not employed" could as well be the outcome.
    return worded[0] if len(others) == 1 or only(worded[0].words, v.OTHER_GROUP_NOUNS, v.ARM_FILLER) else None


def _plain_comparison(column: Column, values: list[str]) -> str | None:
    """The comparison arm, where any reader would pick the same one."""
    sides = {value: label_side(value) for value in values}
    found = [value for value in values if sides[value] == "comparison"]
    if found:
        return found[0] if len(found) == 1 else None
    if len(values) != 2:
        return None
    about = header_side(column.words) if only(column.words, v.PROGRAM | v.COMPARISON, v.ARM_FILLER) else None
    for first, second in (values, values[::-1]):
        if (
            (answer(first), answer(second), about) in ((False, True, "program"), (True, False, "comparison"))
            or (key(first) in v.COMPARISON_LETTERS and key(second) in v.PROGRAM_LETTERS)
            or (only(core(second), v.PROGRAM, v.ARM_FILLER) and not has(core(first), v.PROGRAM))
            or (
                answer(first) is None and has(core(first), v.NEGATIONS) and negates(core(first), core(second))
            )
            or (answer(first) is None and evidence(column) > 0 and negates(core(first), core(second)))
            or (has(core(first)[:1], v.CUSTOMARY) and not has(core(second), v.CUSTOMARY))
            or key(first) in ("none", "ninguno")
        ):
            return first
    return None


def choose_sides(column: Column, choices: Choices) -> Choices:
    if choices.program and choices.comparison is not None:
        return _checked(column, choices)
    values = arm_values(column)
    if not values and len(column.values) > MAX_ARM_VALUES:
        raise InputError(
            f"Column {column.title} has {len(column.values):,} different values, too many to be arms. "
            "Choose the column that says who got the program."
        )
    if len(values) < 2:
        raise InputError(
            f"Column {column.title} has only one arm ({listed(values) or 'none at all'}) in the rows "
            "with data, "
            "so there is nothing to compare. Add rows for both the program and the comparison group."
        )
    program = [column.require(value) for value in choices.program]
    rest = [value for value in values if value not in program]
    if choices.comparison is not None:
        comparison: str | None = column.require(choices.comparison)
    elif program and len(rest) == 1:
        comparison = rest[0]
    else:
        comparison = _plain_comparison(column, rest if program else values)
    if comparison is None and (program or len(values) > 2):
        raise Question(
            f"In column {column.title}, which value marks the comparison group, who did not get the program?",
            value_options("comparison", rest),
        )
    rest = [value for value in values if value != comparison]
    if not program and len(rest) > 1:
        options = value_options("program", rest)
        if comparison is not None and len(rest) < MAX_ARMS:
            options.append(Option("All of these, each against the comparison", {"program": tuple(rest)}))
        raise Question(f"In column {column.title}, which value marks those who got the program?", options)
    return _checked(column, choices.but(program=program or rest, comparison=comparison))


def _checked(column: Column, choices: Choices) -> Choices:
    *program, comparison = labels = [
        column.require(each) for each in (*choices.program, choices.comparison or "")
    ]
    if len(set(labels)) < len(labels):
        raise InputError(
            f"{quoted(max(labels, key=labels.count))} is chosen twice. "
            "Choose different values for the program and the comparison."
        )
    if len(labels) > MAX_ARMS:
        raise InputError(f"At most {MAX_ARMS - 1} programs can be compared at once. Choose fewer.")
    return choices.but(program=program, comparison=comparison)
