"""The fields for "my district"."""

from dataclasses import replace

from rdcore._analysis import Results
from rdcore._errors import InputError
from rdcore._study import District, Study, typed
from rdcore._study.edits import with_fields
from rdcore._ui import session
from rdcore._ui.components import fields
from rdcore._ui.components.fields import Field


def _apply(study: Study, name: str, population: int | None, usual_rate: float | None) -> Study:
    if population is None and usual_rate is not None:
        raise InputError("Enter the eligible people in your district too, or clear the usual rate.")
    return with_fields(
        study,
        district=None
        if population is None
        else District(name=name, population=population, usual_rate=usual_rate),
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
        session.refresh_fields()
        return with_fields(study, district=district)

    current = session.study().scenario.district
    options: dict[District | None, str] = {None: "None of these", **listed}  # type: ignore[dict-item]
    chosen = current and replace(current, usual_rate=None)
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
    study = session.study()
    district, is_rate = study.scenario.district, study.headline_outcome.kind.has_person_time
    row = {
        "name": Field("District's name", district.name if district else None, example="optional"),
        "population": Field(
            "Eligible people there", district.population if district else None, typed.whole, "such as 5,000"
        ),
        "usual_rate": Field(
            "Usual rate there, per 100 person-years" if is_rate else "Usual rate there (%)",
            district.usual_rate if district else None,
            typed.percent,
            "optional, such as 5",
            help=(
                "How common the outcome is there without the program. Where it is lower than in the study, "
                "less can change."
            ),
        ),
    }
    fields.together("district", row, _apply)
