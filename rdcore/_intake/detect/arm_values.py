"""Which values of the arm column are the program and the comparison."""

from rdcore._errors import InputError, quoted
from rdcore._intake.choices import Choices, NeedsComparison, Option, Question, listed
from rdcore._intake.detect.arm_scores import arm_levels
from rdcore._intake.detect.asking import value_options
from rdcore._intake.detect.comparison import plain_comparison
from rdcore._intake.limits import MAX_ARM_VALUES
from rdcore._intake.table.model import Column, Table
from rdcore._study import MAX_ARMS


def choose_arm_values(table: Table, choices: Choices) -> Choices:
    """The choices with the program's and the comparison's values, as the file spells them."""
    column = table[choices.arm or ""]
    if choices.comparison_counts:
        return _with_participants(column, choices)
    _check_has_comparison(column, choices)
    if choices.program and choices.comparison is not None:
        return _checked(column, choices)
    levels = _two_or_more_levels(column)
    program = [column.require(value) for value in choices.program]
    if choices.comparison is None:
        comparison = _find_comparison(column, levels, program)
    else:
        comparison = column.require(choices.comparison)
    program = program or _find_program(column, levels, comparison)
    return _checked(column, choices.but(program=program, comparison=comparison))


def _with_participants(column: Column, choices: Choices) -> Choices:
    program = [column.require(value) for value in choices.program]
    return choices.but(program=program or _find_program(column, arm_levels(column), None))


def _check_has_comparison(column: Column, choices: Choices) -> None:
    is_whole_list = choices.outcome and not (choices.where or choices.comparison)
    if is_whole_list and len(arm_levels(column)) == 1:
        raise NeedsComparison


def _two_or_more_levels(column: Column) -> list[str]:
    levels = arm_levels(column)
    if not levels and len(column.values) > MAX_ARM_VALUES:
        raise InputError(
            f"Column {column.title} has {len(column.values):,} different values, too many to compare. "
            "Choose the column that says who got the program."
        )
    if len(levels) < 2:
        raise InputError(
            f"Column {column.title} has only one value ({listed(levels) or 'none at all'}) in the rows with "
            "data, so there is nothing to compare. Add rows for both the program and the comparison group."
        )
    return levels


def _find_comparison(column: Column, levels: list[str], program: list[str]) -> str | None:
    """The comparison's value. None for two unclear values, where it is simpler to ask for the program."""
    rest = [value for value in levels if value not in program]
    if program and len(rest) == 1:
        return rest[0]
    comparison = plain_comparison(column, rest)
    if comparison is None and (program or len(levels) > 2):
        raise Question(
            f"In column {column.title}, which value marks the comparison group, who did not get the program?",
            value_options("comparison", rest),
        )
    return comparison


def _find_program(column: Column, levels: list[str], comparison: str | None) -> list[str]:
    """The one value that is left beside the comparison."""
    rest = [value for value in levels if value != comparison]
    if len(rest) == 1:
        return rest
    options = value_options("program", rest)
    if comparison is not None and len(rest) < MAX_ARMS:
        options.append(Option("All of these, each against the comparison", {"program": tuple(rest)}))
    raise Question(f"In column {column.title}, which value marks those who got the program?", options)


def _checked(column: Column, choices: Choices) -> Choices:
    program = [column.require(value) for value in choices.program]
    comparison = column.require(choices.comparison or "")
    labels = [*program, comparison]
    if len(set(labels)) < len(labels):
        raise InputError(
            f"{quoted(max(labels, key=labels.count))} is chosen twice. "
            "Choose different values for the program and the comparison."
        )
    if len(labels) > MAX_ARMS:
        raise InputError(f"At most {MAX_ARMS - 1} programs can be compared at once. Choose fewer.")
    return choices.but(program=program, comparison=comparison)
