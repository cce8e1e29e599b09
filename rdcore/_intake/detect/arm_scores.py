"""How much a column looks like the one that holds the arms."""

from rdcore._intake import vocabulary as v
from rdcore._intake.limits import MAX_ARM_VALUES
from rdcore._intake.table.model import Column
from rdcore._intake.words import has, is_margin, label_side, only

# A header adds up to 2, so values count for more than any header.
ONE_ARM_NAMED = 3
_BOTH_ARMS_NAMED = 4


def arm_levels(column: Column) -> list[str]:
    """The values that could each be an arm; none if there are too many."""
    return [value for value in column.recorded_levels(MAX_ARM_VALUES) if not is_margin(value)]


def arm_score(column: Column) -> int:
    """From 0 to 6, how sure we are that a column holds the arms."""
    levels = arm_levels(column)
    if not levels:
        return 0
    could_be_codes = len(levels) <= 3 and max(map(len, levels)) <= 3
    if column.shape != "text" and not could_be_codes:
        return 0
    return _header_score(column, levels) + _value_score(levels)


def _header_score(column: Column, levels: list[str]) -> int:
    if only(column.words, v.ARM_HEADERS | v.PLAIN_COMPARISON, v.ARM_FILLER, v.FILLER):
        if not column.is_yes_no:
            return 2
        # "Treated" above yeses and noes can also be what was counted.
        return 0 if has(column.words, v.ALSO_OUTCOMES) else 1
    two_groups = only(column.words, v.GROUP_WORDS, v.ARM_FILLER) and len(levels) == 2
    return 1 if two_groups else 0


def _value_score(levels: list[str]) -> int:
    sides = set(map(label_side, levels)) - {None}
    if len(sides) == 2:
        return _BOTH_ARMS_NAMED
    return ONE_ARM_NAMED if sides else 0
