"""How a client list's rows became the people counted. Row numbers appear here and nowhere else."""

from itertools import groupby, islice

from rdcore._intake.choices import listed
from rdcore._intake.clients.flow import Flow
from rdcore._report import filter_in_english
from rdcore._report.catalogue import capitalized
from rdcore._study import NoteKind, Recipe
from rdcore._ui.components import show
from rdcore._ui.components.show import element

_MOST_STRETCHES = 20
_MOST_NAMES = 40
_REASONS: dict[NoteKind, str] = {
    "filtered": "did not pass a filter",
    "same_person": "more rows of a person already counted",
    "both_arms": "in both the program and the comparison",
    "no_start": "no start date",
    "too_recent": "started too recently to be followed for the whole window",
    "event_before_start": "an outcome dated before the start",
    "other_arms": "in another program",
    "blank": "a blank program or outcome",
    "non_answers": "no answer about the outcome",
    "one_arm": "nobody to compare with in their group",
    "totals": "totals, not people",
}


def _stretches(numbers: list[int]) -> str:
    """Such as "Rows 4, 9–12, 40 and 310 more"."""
    runs = (
        [number for _, number in run]
        for _, run in groupby(enumerate(numbers), lambda each: each[1] - each[0])
    )
    first = list(islice(runs, _MOST_STRETCHES))
    shown = ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in first)
    more = len(numbers) - sum(map(len, first))
    return f"Row{'s' * (len(numbers) > 1)} {shown}" + (f" and {more:,} more" if more else "")


def _step(figure: str, text: str, kind: str = "") -> str:
    return f'<li class="{kind}">{element("strong", figure)} {element("span", text)}</li>'


def _reason(kind: NoteKind, recipe: Recipe) -> str:
    """Why some rows went, with the filters, groups or answers at issue."""
    names = [name for each in recipe.names(kind) for name in each]
    shown = listed(map(filter_in_english, names) if kind == "filtered" else names, _MOST_NAMES)
    return _REASONS.get(kind, "left out") + (f" ({shown})" if names else "")


def _rows(flow: Flow, recipe: Recipe) -> None:
    for kind, numbers in flow.losses:
        heading = element("p", capitalized(_reason(kind, recipe)))
        show.html(heading + element("p", _stretches(numbers.tolist()), "hint"))


def draw(flow: Flow, recipe: Recipe) -> None:
    if not flow.losses:
        show.hint(f"All {flow.counted:,} rows were counted.")
        return
    losses = (_step(f"−{len(numbers):,}", _reason(kind, recipe), "loss") for kind, numbers in flow.losses)
    steps = _step(f"{flow.rows:,}", "rows in the file"), *losses, _step(f"{flow.counted:,}", "counted", "end")
    show.html(f'<ol class="flow" aria-label="From rows to people">{" ".join(steps)}</ol>')
    show.folded("left-out", "Which rows were left out", lambda: _rows(flow, recipe))
