"""Formats 1 and 2 → Study, field by field, so that the working types are free to change."""

from dataclasses import replace
from typing import cast

import msgspec

from rdcore._analysis import check_offer
from rdcore._errors import InputError
from rdcore._saved import schema1, schema2
from rdcore._saved.details import details_in
from rdcore._study import (
    Assumptions,
    Branding,
    ByArm,
    Cells,
    Clustering,
    Count,
    Counted,
    CountRows,
    Design,
    District,
    Evidence,
    Goal,
    Group,
    Language,
    Method,
    Note,
    NoteKind,
    Option,
    Outcome,
    OutcomeWords,
    Paper,
    Payer,
    PrivacyChoice,
    Published,
    Recipe,
    Scenario,
    Study,
    Summary,
    TookPart,
    Wording,
)
from rdcore._study.edits import with_districts
from rdcore._study.evidence import MISSHAPEN, check_size, kinds_combine, outcome_of
from rdcore._study.kinds import kind_named
from rdcore._study.published import Measure
from rdcore._study.summary import Reported, SummaryMethod, range_settings
from rdcore._study.wording import Layout

_SCHEMAS: dict[int, type[schema1.Saved]] = {1: schema1.Saved, 2: schema2.Saved}
NEWEST_FORMAT = max(_SCHEMAS)


def _rows(stored: schema1.Rows) -> CountRows:
    if not all(stored):
        raise InputError(MISSHAPEN)
    return tuple(ByArm.of([Count(*pair) for pair in row]) for row in stored)


def _reported(stored: schema2.Reported) -> Reported:
    if len(stored.sizes) not in (0, 2, 4):
        raise InputError(MISSHAPEN)
    return Reported(
        difference=stored.difference,
        method=cast(SummaryMethod, stored.method),
        per_person=stored.per_person,
        negligible=stored.negligible,
        groups_differ=stored.groups_differ,
        reversal=stored.reversal,
        sizes=Cells.of(stored.sizes) if stored.sizes else None,
        checked_multiple=stored.checked_multiple,
        allowed_for=stored.allowed_for,
        raw=stored.raw,
        few_matched=stored.few_matched,
        overlooked=stored.overlooked,
    )


def _with_details(outcome: Outcome, stored: schema1.Outcome) -> Outcome:
    details = details_in(stored) if isinstance(stored, schema2.Outcome) else {}
    if not any(details.values()):
        return outcome
    if not isinstance(outcome, Counted):
        raise InputError(MISSHAPEN)
    return replace(outcome, **details)


def _published(outcome: schema2.Outcome, stored: schema2.Published) -> Published:
    if outcome.kind != "published" or outcome.counts or outcome.before or outcome.summary:
        raise InputError("A published result can have no counts. Ask for a new copy.")
    return Published(
        measure=cast(Measure, stored.measure),
        value=stored.value,
        low=stored.low,
        high=stored.high,
        level=stored.level,
        usual_rate=stored.usual_rate,
        citation=stored.citation,
        label=outcome.label,
    )


def _took_part(saved: schema1.Saved) -> TookPart | None:
    if not (isinstance(saved, schema2.Saved) and (stored := saved.took_part)):
        return None
    return TookPart(program=stored.program, comparison=stored.comparison, sets_uptake=stored.sets_uptake)


def _outcome(stored: schema1.Outcome, assumptions: Assumptions) -> Outcome:
    kind = kind_named(stored.kind)
    if isinstance(stored, schema2.Outcome) and stored.published:
        return _published(stored, stored.published)
    if not (isinstance(stored, schema2.Outcome) and stored.summary):
        return _with_details(
            outcome_of(kind, stored.label, _rows(stored.counts), _rows(stored.before)), stored
        )
    if stored.counts or stored.before:
        raise InputError(MISSHAPEN)
    return Summary(
        kind=kind,
        label=stored.label,
        reported=tuple(map(_reported, stored.summary.programs)),
        denominator=stored.summary.denominator,
        group_count=stored.summary.group_count,
        settings=range_settings(assumptions),
    )


def _evidence(saved: schema1.Saved, assumptions: Assumptions) -> Evidence:
    outcomes = tuple(_outcome(each, assumptions) for each in saved.outcomes)
    groups = (
        Group(name=each.name, population=each.population, members=each.members) for each in saved.groups
    )
    return Evidence(outcomes=outcomes, groups=tuple(groups), mixes_kinds=not kinds_combine(outcomes))


def _recipe(saved: schema1.Saved) -> Recipe:
    notes = (Note(kind=cast(NoteKind, each.kind), count=each.count, names=each.names) for each in saved.notes)
    reading = saved.reading if isinstance(saved, schema2.Saved) else None
    return Recipe(notes=tuple(notes), reading=tuple((reading or {}).items()))


def _assumptions(saved: schema1.Saved) -> Assumptions:
    stored = saved.clustering
    return Assumptions(
        goals=tuple(
            Goal(wanted=each.wanted, smallest_difference=each.smallest_difference) for each in saved.outcomes
        ),
        design=cast(Design, saved.design),
        exposure=saved.exposure,
        clustering=Clustering(icc=stored.icc, size=stored.size, size_cv=stored.size_cv) if stored else None,
        equal_follow_up=saved.equal_follow_up if isinstance(saved, schema2.Saved) else None,
        took_part=_took_part(saved),
        level=saved.level,
        method=cast(Method, saved.method),
        headline_outcome=saved.headline_outcome,
        headline_program=saved.headline_arm,
    )


def _wording(saved: schema1.Saved) -> Wording:
    branding = saved.branding
    added = branding if isinstance(branding, schema2.Branding) else schema2.Branding()
    return Wording(
        arm_names=ByArm.of([arm.name for arm in saved.arms]),
        outcome_words=tuple(
            OutcomeWords(name=each.name, singular=each.singular, happened=each.happened, period=each.period)
            for each in saved.outcomes
        ),
        people=saved.people,
        group_noun=saved.group_noun,
        language=cast(Language, saved.language),
        branding=Branding(
            title=branding.title,
            organization=branding.organization,
            note=branding.note,
            source=branding.source,
            request=added.request,
            about=added.about,
            contact=added.contact,
            layout=cast(Layout, added.layout),
            date=branding.date,
            accent=branding.accent,
            paper=cast(Paper, branding.paper),
            logo=branding.logo,
            link_in_pdf=saved.link_in_pdf if isinstance(saved, schema2.Saved) else None,
        ),
    )


def _district(stored: schema1.District) -> District:
    by_reader = isinstance(stored, schema2.District) and stored.by_reader
    return District(
        name=stored.name, population=stored.population, usual_rate=stored.baseline, by_reader=by_reader
    )


def _scenario(saved: schema1.Saved) -> Scenario:
    scale = saved.scale
    budget = (saved.budget if isinstance(saved, schema2.Saved) else None) or schema2.Budget()
    return Scenario(
        costs_per_person=ByArm.of([arm.cost_per_person for arm in saved.arms]),
        costs_per_case=tuple(outcome.cost_per_case for outcome in saved.outcomes),
        population=scale.population,
        uptake=scale.uptake,
        years=scale.years,
        fixed_cost=scale.fixed_cost,
        discount_rate=scale.discount_rate,
        currency=scale.currency,
        whole_population=scale.whole_population,
        district=_district(saved.district) if saved.district else None,
        first_year=budget.first_year,
        spend=budget.spend,
        yearly_cost=budget.yearly_cost,
        ramp=budget.ramp,
        lag=budget.lag,
        cashable=budget.cashable,
        payers=tuple(
            Payer(name=each.name, cost_share=each.cost_share, saving_share=each.saving_share)
            for each in budget.payers
        ),
        options=tuple(Option(name=each.name, spend=each.spend) for each in budget.options),
    )


def study_of(data: bytes, version: int) -> Study:
    """The study in some JSON. Each part checks its own values as it is made."""
    saved = msgspec.json.decode(data, type=_SCHEMAS[version])
    check_size(len(saved.groups), len(saved.arms), len(saved.outcomes))
    assumptions = _assumptions(saved)
    study = Study(
        evidence=_evidence(saved, assumptions),
        recipe=_recipe(saved),
        assumptions=assumptions,
        wording=_wording(saved),
        scenario=_scenario(saved),
        privacy=PrivacyChoice(min_count=saved.min_count, cleared=saved.cleared),
        address=saved.address if isinstance(saved, schema2.Saved) else "",
    )
    check_offer(study)
    if isinstance(saved, schema2.Saved) and saved.districts:
        return with_districts(study, map(_district, saved.districts))
    return study
