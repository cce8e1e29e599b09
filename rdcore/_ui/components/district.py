"""The fields for "my district"."""

from dataclasses import replace

from rdcore._analysis import Results
from rdcore._report import DROPPED_DISTRICT
from rdcore._report.catalogue import said
from rdcore._study import District
from rdcore._ui import session
from rdcore._ui.components import fields, show
from rdcore._ui.state.entries import district_labels
from rdcore._ui.state.field import setter


def _pick_listed(results: Results, language: str) -> None:
    """Offers the published groups alone, so that a merged group's own population stays out of a link."""
    options: dict[District | None, str] = {None: said("none_of_these", language)}
    for each in results.headline.by_group.rows:
        if each.group.name and each.group.population is not None:
            options[District(name=each.group.name, population=each.group.population)] = each.group.name
    if len(options) == 1:
        return
    current = session.study().scenario.district
    chosen = current and replace(current, usual_rate=None, by_reader=False)
    label = said("start_from_group", language)
    shown = chosen if chosen in options else None
    fields.choice("listed-district", label, options, shown, setter("district"), menu=True)


def draw(results: Results, language: str = "en") -> None:
    _pick_listed(results, language)
    labels = district_labels(session.study(), language)
    translated = {part: (label, "" if part == "population" else "opcional") for part, label in labels.items()}
    fields.entry("district", wording=None if language == "en" else translated)
    if results.dropped_district and language == "en":
        show.notice(DROPPED_DISTRICT)
    if "district" in session.work().refused:
        show.problem("" if language == "en" else said("district_problem", language), language)
        fields.discard_button("district", said("discard", language))
