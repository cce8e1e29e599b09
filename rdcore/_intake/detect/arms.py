"""Which column holds the arms."""

from rdcore._errors import InputError
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import NUMBER_FIELDS, Choices, Option, Question, listed
from rdcore._intake.detect.arm_scores import arm_levels, arm_score
from rdcore._intake.detect.asking import column_options
from rdcore._intake.detect.comparison import plain_comparison
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import has, only
from rdcore._study import MAX_ARMS

_OTHER_FIELDS = ("group", "cluster", "measure", "when", "outcome", "population_column", *NUMBER_FIELDS)
_ASK = "Which column says who got the program?"


def _possible_arms(table: Table, choices: Choices) -> list[Column]:
    taken = choices.named(*_OTHER_FIELDS)
    return [column for column in table.columns if column.name not in taken and arm_levels(column)]


def likely_arm(table: Table, choices: Choices) -> Column | None:
    """The column that was named, or alone holds the named arms, or alone has the best score."""
    if choices.arm is not None:
        return table[choices.arm] if choices.arm else None
    columns = _possible_arms(table, choices)
    if given := choices.named("program", "comparison"):
        holding = [column for column in columns if all(map(column.find, given))]
        if len(holding) == 1:
            return holding[0]
        columns = holding or columns
    return _best_scoring(columns)


def _best_scoring(columns: list[Column]) -> Column | None:
    scores = [arm_score(column) for column in columns]
    best = max(scores, default=0)
    if best and scores.count(best) == 1:
        return columns[scores.index(best)]
    return None


def reserve_likely_arm(table: Table, choices: Choices) -> Choices:
    """The choices with the likely arm column, if any, so that its ones and zeros are not taken for counts."""
    column = likely_arm(table, choices)
    return choices.but(arm=column.name) if column else choices


def choose_arm(table: Table, choices: Choices, *, of_people: bool = False) -> Choices:
    """The choices with the arm column, or with "" where everybody got the program."""
    if choices.arm == "":
        return choices
    column = likely_arm(table, choices)
    if choices.comparison_counts:
        return choices.but(arm=column.name if column else "")
    if choices.when or choices.before_events:
        return choices.but(arm=_arm_beside_periods(table, choices, column))
    if column:
        return choices.but(arm=column.name)
    return choices.but(arm=_arm_among(table, _offered(table, choices), of_people=of_people))


def _arm_among(table: Table, offered: list[Column], *, of_people: bool) -> str:
    if column := _only_label(offered) or _only_contrast(offered):
        return column.name
    if not (offered or of_people):
        raise InputError(
            f"{table.sheet}No column says who got the program. Add one, with values such as Program and "
            f"Comparison. The columns are {listed(table.names)}."
        )
    nobody = [Option("None: everybody in this file took part", {"arm": ""})] if of_people else []
    raise Question(_ASK, [*_options(offered), *nobody])


def _arm_beside_periods(table: Table, choices: Choices, likely: Column | None) -> str:
    """The arm column's name in a before-and-after study, which need not have a comparison group."""
    if likely:
        one_arm = not table.unread and len(arm_levels(likely)) == 1
        return "" if one_arm and not choices.comparison else likely.name
    offered = _offered(table, choices)
    if all(has(column.words, v.PLACES) for column in offered):
        return ""
    raise Question(_ASK, [*_options(offered), Option("None: everybody got the program", {"arm": ""})])


def _offered(table: Table, choices: Choices) -> list[Column]:
    """The columns with as many values as a study has arms. Numbers must repeat to be codes."""
    offered = []
    for column in _possible_arms(table, choices):
        levels = len(arm_levels(column))
        if table.fewest_levels <= levels <= MAX_ARMS and (column.is_label or levels < len(table.rows)):
            offered.append(column)
    return offered


def _options(offered: list[Column]) -> list[Option]:
    likeliest_first = sorted(offered, key=lambda column: (-arm_score(column), len(arm_levels(column)) > 2))
    return column_options("arm", likeliest_first)


def _only_label(offered: list[Column]) -> Column | None:
    """The one column on offer, if it is text and names no places, traits or progress in the program."""
    unlikely = v.PLACES, v.USUAL_TRAITS, v.PROGRESS
    if len(offered) == 1 and offered[0].shape == "text" and not has(offered[0].words, *unlikely):
        return offered[0]
    return None


def _only_contrast(offered: list[Column]) -> Column | None:
    """The one column that sets something against its absence, where the others are places or answers."""
    not_places = [column for column in offered if not has(column.words, v.PLACES)]
    worded = [column for column in not_places if not column.is_yes_no]
    if len(worded) != 1:
        return None
    (column,) = worded
    if not plain_comparison(column, arm_levels(column)):
        return None
    # Beside a column of yeses and noes, "Employed" and "Not employed" could as well be the outcome.
    if len(not_places) == 1 or only(column.words, v.OTHER_GROUP_NOUNS, v.ARM_FILLER):
        return column
    return None
