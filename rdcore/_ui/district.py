"""The fields for "my district"."""

from dataclasses import replace

from rdcore import _typed
from rdcore._errors import InputError
from rdcore._results import Results
from rdcore._study import District, Study
from rdcore._ui import fields, state
from rdcore._ui.fields import Field


def _apply(study: Study, name: str, population: int | None, baseline: float | None) -> Study:
    if population is None and baseline is not None:
        raise InputError("Enter the eligible people in your district too, or clear the usual rate.")
    return replace(
        study,
        district=None
        if population is None
        else District(name=name, population=population, baseline=baseline),
    )


def _pick_listed(results: Results) -> None:
    """Offers the published groups alone, so that a merged group's own population stays out of a link."""
    listed = {
        District(name=each.group.name, population=each.group.population): each.group.name
        for each in results.headline.groups
        if each.group.name and each.group.population is not None
    }
    if not listed:
        return

    def pick(study: Study, district: District | None) -> Study:
        state.refresh_fields()
        return replace(study, district=district)

    current = state.study().district
    options: dict[District | None, str] = {None: "None of these", **listed}  # type: ignore[dict-item]
    chosen = current and replace(current, baseline=None)
    fields.choice(
        "listed-district",
        "Start from one of the study's groups",
        options,
        chosen if chosen in options else None,
        pick,
        menu=True,
    )


def draw(results: Results) -> None:
    _pick_listed(results)
    study = state.study()
    district, is_rate = study.district, study.outcomes[study.headline_outcome].kind == "rate"
    row = {
        "name": Field("District's name", district.name if district else None, example="optional"),
        "population": Field(
            "Eligible people there", district.population if district else None, _typed.whole, "such as 5,000"
        ),
        "baseline": Field(
            "Usual rate there, per 100 person-years" if is_rate else "Usual rate there (%)",
            district.baseline if district else None,
            _typed.percent,
            "optional, such as 5",
            help=(
                "How common the outcome is there without the program. Where it is lower than in the study, "
                "less can change."
            ),
        ),
    }
    fields.together("district", row, _apply)
