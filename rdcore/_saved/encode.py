"""Study → the oldest format that holds it, field by field, so that the working types are free to change."""

from collections.abc import Iterator
from typing import Any, TypeVar

import msgspec

from rdcore._errors import InputError
from rdcore._saved import schema1, schema2
from rdcore._saved.details import stored_details
from rdcore._study import (
    Branding,
    Clustering,
    Counted,
    CountRows,
    District,
    GivenRisks,
    Outcome,
    Published,
    Scenario,
    Study,
    Summary,
    TookPart,
)
from rdcore._study.summary import Reported

_Stored = TypeVar("_Stored", bound=msgspec.Struct)

_KINDS = ("risk", "known_risks", "before_after", "before_only", "clusters", "rate", "published")
_DEFAULTS: dict[type, dict[str, object]] = {
    part: {field.name: field.default for field in msgspec.structs.fields(part)}
    for part in (*schema1.PARTS, *schema2.PARTS)
}


def _plain(value: Any) -> Any:
    """A number as it is written: never a NumPy scalar, and 5 in place of 5.0."""
    if hasattr(value, "item"):
        value = value.item()
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _stored(part: type[_Stored], **fields: Any) -> _Stored:
    """The part, without values that equal its defaults. msgspec would drop only the identical object."""
    defaults = _DEFAULTS[part]
    return part(**{name: _plain(value) for name, value in fields.items() if value != defaults[name]})


def _stored_rows(rows: CountRows) -> schema1.Rows:
    return tuple(tuple((_plain(count.events), _plain(count.total)) for count in row) for row in rows)


def _stored_reported(reported: Reported) -> schema2.Reported:
    return _stored(
        schema2.Reported,
        difference=tuple(map(_plain, reported.difference)),
        method=reported.method,
        per_person=tuple(map(_plain, reported.per_person)),
        negligible=reported.negligible,
        groups_differ=reported.groups_differ,
        reversal=reported.reversal,
        sizes=tuple(map(_plain, reported.sizes or ())),
        allowed_for=reported.allowed_for,
        raw=tuple(map(_plain, reported.raw)),
        few_matched=reported.few_matched,
        overlooked=reported.overlooked,
        checked_multiple=reported.checked_multiple,
    )


def _stored_published(published: Published) -> schema2.Published:
    return _stored(
        schema2.Published,
        measure=published.measure,
        value=published.value,
        low=published.low,
        high=published.high,
        level=published.level,
        usual_rate=published.usual_rate,
        citation=published.citation,
    )


def _stored_took_part(took_part: TookPart) -> schema2.TookPart:
    return _stored(
        schema2.TookPart,
        program=took_part.program,
        comparison=took_part.comparison,
        sets_uptake=took_part.sets_uptake,
    )


def _stored_evidence(outcome: Outcome) -> dict[str, object]:
    """The fields of a stored outcome that hold what was observed."""
    if outcome.kind.name not in _KINDS:
        raise InputError("This kind of study cannot be saved.")
    match outcome:
        case Counted():
            counts = {"counts": _stored_rows(outcome.counts), "before": _stored_rows(outcome.before)}
            return counts | stored_details(outcome)
        case GivenRisks():
            return {"counts": (tuple((risk.numerator, risk.denominator) for risk in outcome.risks),)}
        case Published():
            return {"published": _stored_published(outcome)}
        case Summary():
            programs = tuple(map(_stored_reported, outcome.reported))
            rest = {"denominator": outcome.denominator, "group_count": outcome.group_count}
            return {"summary": _stored(schema2.Summary, programs=programs, **rest)}


def _stored_outcome(study: Study, at: int) -> schema1.Outcome:
    outcome, words = study.evidence.outcomes[at], study.wording.outcome_words[at]
    return _stored(
        schema2.Outcome,
        kind=outcome.kind.name,
        label=outcome.label,
        name=words.name,
        singular=words.singular,
        happened=words.happened,
        period=words.period,
        wanted=study.assumptions.goals[at].wanted,
        smallest_difference=study.assumptions.goals[at].smallest_difference,
        cost_per_case=study.scenario.costs_per_case[at],
        **_stored_evidence(outcome),
    )


def _stored_scale(scenario: Scenario) -> schema1.Scale:
    return _stored(
        schema1.Scale,
        population=scenario.population,
        uptake=scenario.uptake,
        years=scenario.years,
        fixed_cost=scenario.fixed_cost,
        discount_rate=scenario.discount_rate,
        currency=scenario.currency,
        whole_population=scenario.whole_population,
    )


def _stored_budget(scenario: Scenario) -> schema2.Budget | None:
    if not scenario.budget_settings:
        return None
    payers = (
        _stored(schema2.Payer, name=each.name, cost_share=each.cost_share, saving_share=each.saving_share)
        for each in scenario.payers
    )
    return _stored(
        schema2.Budget,
        first_year=scenario.first_year,
        spend=scenario.spend,
        yearly_cost=scenario.yearly_cost,
        ramp=tuple(map(_plain, scenario.ramp)),
        lag=scenario.lag,
        cashable=scenario.cashable,
        payers=tuple(payers),
        options=tuple(_stored(schema2.Option, name=each.name, spend=each.spend) for each in scenario.options),
    )


def _stored_district(district: District) -> schema1.District:
    return _stored(
        schema2.District,
        name=district.name,
        population=district.population,
        baseline=district.usual_rate,
        by_reader=district.by_reader,
    )


def _stored_clustering(clustering: Clustering) -> schema1.Clustering:
    return _stored(schema1.Clustering, icc=clustering.icc, size=clustering.size, size_cv=clustering.size_cv)


def _stored_branding(branding: Branding) -> schema1.Branding:
    return _stored(
        schema2.Branding,
        request=branding.request,
        about=branding.about,
        contact=branding.contact,
        layout=branding.layout,
        title=branding.title,
        organization=branding.organization,
        note=branding.note,
        source=branding.source,
        date=branding.date,
        accent=branding.accent,
        paper=branding.paper,
        logo=branding.logo,
    )


_FORMAT_1_NOTES = frozenset(
    """rows_used filtered blank other_arms totals text_rows suppressed one_arm like_a_total total_columns
    summed rounded_totals from_percent no_group spellings no_population thousands sheet arms event columns
    as_clusters""".split()  # noqa: SIM905
)


def _additions(study: Study) -> Iterator[object]:
    """For each thing that format 1 cannot hold, a true value if the study has it."""
    district, branding = study.scenario.district, study.wording.branding
    yield district and (district.by_reader or (district.usual_rate or 0) > 1)
    yield from (study.evidence.is_summary, study.evidence.published, study.assumptions.took_part)
    yield (study.assumptions.equal_follow_up, branding.link_in_pdf) != (None, None)
    yield from (study.scenario.budget_settings, study.listed, study.address)
    yield from (branding.request, branding.about, branding.contact, branding.layout != "full")
    yield from (study.recipe.reading, *(note.kind not in _FORMAT_1_NOTES for note in study.recipe.notes))
    for outcome in study.evidence.counted:
        yield from (outcome.adjusted, outcome.balance, outcome.breakdowns)


def format_for(study: Study) -> int:
    """The oldest format that holds the study, so that older copies of rdcore can open all they could."""
    return 2 if any(_additions(study)) else 1


def encode(study: Study) -> bytes:
    """The study as compact JSON."""
    assumptions, wording, scenario = study.assumptions, study.wording, study.scenario
    arms = zip(wording.arm_names, scenario.costs_per_person, strict=True)
    saved = _stored(
        schema2.Saved,  # with its additions unused, this is format 1
        rdcore_study=format_for(study),
        took_part=assumptions.took_part and _stored_took_part(assumptions.took_part),
        equal_follow_up=assumptions.equal_follow_up,
        link_in_pdf=wording.branding.link_in_pdf,
        address=study.address,
        reading=dict(study.recipe.reading) or None,
        method=assumptions.method,
        level=assumptions.level,
        design=assumptions.design,
        exposure=assumptions.exposure,
        headline_outcome=assumptions.headline_outcome,
        headline_arm=assumptions.headline_program,
        clustering=assumptions.clustering and _stored_clustering(assumptions.clustering),
        min_count=study.privacy.min_count,
        cleared=study.privacy.cleared,
        language=wording.language,
        people=wording.people,
        group_noun=wording.group_noun,
        branding=_stored_branding(wording.branding),
        scale=_stored_scale(scenario),
        budget=_stored_budget(scenario),
        district=scenario.district and _stored_district(scenario.district),
        districts=tuple(map(_stored_district, study.listed_districts)),
        arms=tuple(_stored(schema1.Arm, name=name, cost_per_person=cost) for name, cost in arms),
        groups=tuple(
            _stored(schema1.Group, name=group.name, population=group.population, members=group.members)
            for group in study.evidence.groups
        ),
        outcomes=tuple(_stored_outcome(study, at) for at in range(len(study.evidence.outcomes))),
        notes=tuple(
            _stored(schema1.Note, kind=note.kind, count=note.count, names=note.names)
            for note in study.recipe.notes
        ),
    )
    return msgspec.json.encode(saved)
