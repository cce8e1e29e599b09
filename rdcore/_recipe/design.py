"""The kind of study that a Recipe's roles make, and the roles that cannot go together."""

from collections import Counter

from rdcore._errors import InputError, quoted
from rdcore._recipe.clock import is_over_time
from rdcore._recipe.recipe import FIGURE_ROLES, Recipe
from rdcore._study import KindName

_NEED_PEOPLE = [role for role in FIGURE_ROLES if role.endswith(("percent", "non_events"))]


def kind_of(recipe: Recipe) -> KindName:
    has_arms = bool(recipe.arm or recipe.comparison_counts or recipe.layout == "wide")
    has_periods = bool(recipe.when or recipe.before_events)
    chosen: dict[KindName, str] = {}
    if recipe.risk:
        chosen["known_risks"] = "known risks"
    if recipe.cluster and not (has_periods and has_arms) and not recipe.is_series:
        chosen["clusters"] = "whole clusters"
    if recipe.person_time:
        chosen["rate"] = "person-time"
    if recipe.is_series:
        chosen["series"] = "places by period"
        if not recipe.when:
            raise InputError("Places by period need the column of years or other periods.", field="when")
        others = recipe.named("before_value", "after_value", "before_events", "comparison_counts")
        if others or recipe.layout == "wide" or len(recipe.program) > 1:
            raise InputError(
                "Places by period take one program, and a row for each place and period. Leave out any "
                "second program, typed comparison, or values for before and after.",
                field="started",
            )
    elif has_periods:
        chosen["before_after" if has_arms else "before_only"] = "before and after"
    if recipe.group and (recipe.cluster or recipe.risk):
        chosen["risk"] = "groups"
    if recipe.person_time and recipe.named(*_NEED_PEOPLE):
        chosen["risk"] = "percents or non-events"
    if len(chosen) > 1:
        names = "; ".join(chosen.values())
        raise InputError(f"These cannot be analysed together: {names}. Choose one of them.")
    _check_roles(recipe)
    _check_clock(recipe, list(chosen.values()))
    if not (has_arms or has_periods):
        raise InputError("Choose the column that says who got the program.", field="arm")
    return next(iter(chosen), "risk")


def _check_clock(recipe: Recipe, designs: list[str]) -> None:
    for role in ("end_date", "death_date", "joined_date", "joined_within", "same_event"):
        if recipe.named(role) and not recipe.is_dated:
            problem = "A date of joining, of death, of last sight or of more events needs a start date"
            raise InputError(f"{problem}, a window, and an outcome that is a date.", field=role)
    others = [*designs, *["a typed comparison"] * bool(recipe.comparison_counts)]
    if is_over_time(recipe) and (others or recipe.named("count", "measure")):
        raise InputError(
            "Following people over time needs a row for each person, in the program and in the comparison. "
            f"It does not go with {others[0] if others else 'counts or stacked outcomes'}: count one window, "
            "with no end date.",
            field="window",
        )
    if recipe.joined_date and (recipe.comparison_counts or not recipe.arm):
        raise InputError("A date of joining needs a comparison in the file.", field="joined_date")


def _check_roles(recipe: Recipe) -> None:
    if recipe.when and recipe.before_events:
        raise InputError("Give the before counts as columns or as rows, not both.")
    uses = Counter(recipe.named("arm", "group", "cluster", "measure", "when", "started", "count"))
    uses.update([*set(recipe.outcome), *set(recipe.named("same_event"))])
    uses.update(recipe.named("start_date", "end_date", "death_date"))
    for name, times in uses.items():
        if times > 1:
            problem = f"Column {quoted(name)} is chosen for two things."
            raise InputError(f"{problem} Choose another for one of them.")
    has_design = recipe.named("comparison", "group", "cluster", "when", "measure") or recipe.person_time
    is_one_comparison = len(recipe.outcome) == 1 and len(recipe.program) <= 1
    if recipe.comparison_counts and (has_design or not is_one_comparison):
        raise InputError(
            "A typed comparison goes with a list of participants, one program and one yes-or-no outcome. "
            "Leave out any groups, periods, follow-up time and comparison value.",
            field="comparison_counts",
        )
