"""A study's counts, as a table."""

from rdcore._errors import listed, quoted
from rdcore._study import Counted, CountRows, GivenRisks, Kind, Outcome, Study, add_rows
from rdcore._ui.components import show

_GROUPS = 8
_CELL = 40
_UNBROKEN = 14


def _short(cell: str) -> str:
    text = quoted(cell, _CELL)[1:-1]
    return text.replace(" ", "\u00a0") if len(text) <= _UNBROKEN else text


def _line(name: str, rows: CountRows, kind: Kind) -> list[str]:
    """A name, and each arm's sums."""
    figure = "{:,} in {:,.1f} person-years" if kind.has_person_time else "{:,} of {:,.0f}"
    return [_short(name), *(figure.format(*count) if count.total else "none" for count in add_rows(rows))]


def _sums(outcome: Outcome, name: str) -> list[list[str]]:
    if isinstance(outcome, GivenRisks):
        return [[_short(name), *(f"{risk.numerator:,} in {risk.denominator:,}" for risk in outcome.risks)]]
    assert isinstance(outcome, Counted)
    if not outcome.kind.has_baseline:
        return [_line(name, outcome.counts, outcome.kind)]
    before = _line(f"{name}, before", outcome.periods[0].counts, outcome.kind)
    return [before, _line(f"{name}, after", outcome.counts, outcome.kind)]


def _header(study: Study) -> list[str]:
    programs = study.wording.arm_names.programs
    if not study.headline_outcome.kind.has_comparison_group:
        return ["", "After", "Before"]
    return ["", *(map(_short, programs) if len(programs) > 1 else ["Program"]), "Comparison"]


def _labelled(label: str, text: str) -> str:
    return f"<p>{show.element('strong', f'{label}:')} {show.element('span', text)}</p>"


def _by_start(study: Study) -> None:
    series = study.evidence.series[0]
    places: dict[int, list[str]] = {}
    periods, never = series.periods, len(series.periods)
    for group, start in zip(study.evidence.groups, series.starts, strict=True):
        places.setdefault(never if start is None else start, []).append(group.name or "everyone")
    lines = []
    for start, names in sorted(places.items())[:_GROUPS]:
        when = "Never began" if start == never else f"Began {'in' if start else 'by'} {periods[start]}"
        lines.append(_labelled(when, listed(names, 4)))
    lines.append(show.element("p", f"{len(periods)} periods, {periods[0]} to {periods[-1]}.", "hint"))
    show.html("".join(lines))


def _say_if_followed(study: Study) -> None:
    if study.evidence.has_curves:
        show.hint(
            "These counts include anyone followed for less than the window. The results allow for that."
        )


def draw(study: Study) -> None:
    """Each outcome's sums, and the groups behind them where there is just one outcome."""
    if study.evidence.series:
        _by_start(study)
        return
    _say_if_followed(study)
    (first, *others), groups = study.evidence.outcomes, study.evidence.groups
    if others:
        rows = [row for outcome in (first, *others) for row in _sums(outcome, outcome.label)]
        show.grid("The counts", _header(study), rows)
        return
    lines = []
    if len(groups) > 1 and isinstance(first, Counted) and not first.kind.has_baseline:
        shown = zip(groups[:_GROUPS], first.counts, strict=False)
        lines = [_line(group.name or ", ".join(group.members), (row,), first.kind) for group, row in shown]
    what = f"Outcome: {quoted(first.label)}" if first.label else "The counts"
    show.grid(what, _header(study), [*_sums(first, "Everyone"), *lines])
    if 0 < len(lines) < len(groups):
        show.hint(f"The first {len(lines)} of {len(groups):,} groups are shown.")


def by_arm(study: Study) -> None:
    """Each arm under the file's own label for it, with its sums."""
    if study.evidence.series:
        _by_start(study)
        return
    roles = _header(study)[1:]
    labels = next(iter(study.recipe.names("arms")), [""] * len(roles))
    sums = [row for each in study.evidence.outcomes for row in _sums(each, each.label)]
    lines = []
    for at, (role, label) in enumerate(zip(roles, labels, strict=True), 1):
        own = f" ({_short(label)})" if label and label.casefold() != role.casefold() else ""
        figures = (f"{row[0].strip(', ')}: {row[at]}" if len(sums) > 1 else row[at] for row in sums)
        lines.append(_labelled(role + own, "; ".join(figures)))
    show.html("".join(lines))
    _say_if_followed(study)
