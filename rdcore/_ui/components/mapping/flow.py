"""How a client list's rows became the people counted. Row numbers appear here and nowhere else."""

from collections.abc import Mapping
from itertools import groupby

from rdcore._intake.clients.flow import Flow
from rdcore._study import NoteKind
from rdcore._ui.components import show
from rdcore._ui.components.show import element

_MOST_ROWS = 100_000
_WITHOUT_A_NOTE = "Left out for a blank value."


def _stretches(numbers: list[int]) -> str:
    """Such as "4, 9–12, 40"."""
    runs = (
        [number for _, number in run]
        for _, run in groupby(enumerate(numbers), lambda each: each[1] - each[0])
    )
    return ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in runs)


def _step(figure: str, text: str, kind: str = "") -> str:
    return f'<li class="{kind}">{element("strong", figure)} {element("span", text)}</li>'


def _rows(flow: Flow, said: Mapping[NoteKind, str]) -> None:
    for reason, numbers in flow.losses:
        more = f" and {len(numbers) - _MOST_ROWS:,} more" if len(numbers) > _MOST_ROWS else ""
        listed = element("p", f"Rows {_stretches(numbers[:_MOST_ROWS].tolist())}{more}", "hint")
        heading = element("p", said.get(reason, _WITHOUT_A_NOTE))
        show.html(
            f'{heading}<div class="rows" tabindex="0" role="group" aria-label="Row numbers">{listed}</div>'
        )


def draw(flow: Flow, said: Mapping[NoteKind, str]) -> None:
    """`said` has the sentence for each reason."""
    if not flow.losses:
        show.hint(f"All {flow.counted:,} rows were counted.")
        return
    losses = (
        _step(f"−{len(numbers):,}", said.get(reason, _WITHOUT_A_NOTE), "loss")
        for reason, numbers in flow.losses
    )
    steps = _step(f"{flow.rows:,}", "rows in the file"), *losses, _step(f"{flow.counted:,}", "counted", "end")
    show.html(f'<ol class="flow" aria-label="From rows to people">{"".join(steps)}</ol>')
    show.folded("left-out", "Which rows were left out", lambda: _rows(flow, said))
