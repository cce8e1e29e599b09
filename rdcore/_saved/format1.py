"""Study ↔ format 1, field by field, so that the working types are free to change."""

from typing import Any, TypeVar, cast

import msgspec

from rdcore._errors import InputError
from rdcore._saved import schema1
from rdcore._study import (
    Assumptions,
    Branding,
    ByArm,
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
    Outcome,
    OutcomeWords,
    Paper,
    PrivacyChoice,
    Recipe,
    Scenario,
    Study,
    Wording,
)
from rdcore._study.evidence import MISSHAPEN, check_size, kinds_combine, outcome_of
from rdcore._study.kinds import kind_named

_Stored = TypeVar("_Stored", bound=msgspec.Struct)

_KINDS = ("risk", "known_risks", "before_after", "before_only", "clusters", "rate")
_DEFAULTS: dict[type, dict[str, object]] = {
    part: {field.name: field.default for field in msgspec.structs.fields(part)} for part in schema1.PARTS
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


def _stored_outcome(study: Study, at: int) -> schema1.Outcome:
    outcome, words = study.evidence.outcomes[at], study.wording.outcome_words[at]
    if outcome.kind.name not in _KINDS:
        raise InputError("This kind of study cannot be saved as format 1.")
    if isinstance(outcome, Counted):
        counts, before = _stored_rows(outcome.counts), _stored_rows(outcome.before)
    else:
        counts, before = (tuple((risk.numerator, risk.denominator) for risk in outcome.risks),), ()
    return _stored(
        schema1.Outcome,
        kind=outcome.kind.name,
        label=outcome.label,
        name=words.name,
        singular=words.singular,
        happened=words.happened,
        period=words.period,
        wanted=study.assumptions.goals[at].wanted,
        smallest_difference=study.assumptions.goals[at].smallest_difference,
        cost_per_case=study.scenario.costs_per_case[at],
        counts=counts,
        before=before,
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


def _stored_district(district: District) -> schema1.District:
    return _stored(
        schema1.District, name=district.name, population=district.population, baseline=district.usual_rate
    )


def _stored_clustering(clustering: Clustering) -> schema1.Clustering:
    return _stored(schema1.Clustering, icc=clustering.icc, size=clustering.size, size_cv=clustering.size_cv)


def _stored_branding(branding: Branding) -> schema1.Branding:
    return _stored(
        schema1.Branding,
        title=branding.title,
        organization=branding.organization,
        note=branding.note,
        source=branding.source,
        date=branding.date,
        accent=branding.accent,
        paper=branding.paper,
        logo=branding.logo,
    )


def encode(study: Study) -> bytes:
    """The study as compact JSON."""
    assumptions, wording, scenario = study.assumptions, study.wording, study.scenario
    arms = zip(wording.arm_names, scenario.costs_per_person, strict=True)
    saved = _stored(
        schema1.Saved,
        rdcore_study=1,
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
        district=scenario.district and _stored_district(scenario.district),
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


def _rows(stored: schema1.Rows) -> CountRows:
    if not all(stored):
        raise InputError(MISSHAPEN)
    return tuple(ByArm.of([Count(*pair) for pair in row]) for row in stored)


def _outcome(stored: schema1.Outcome) -> Outcome:
    return outcome_of(kind_named(stored.kind), stored.label, _rows(stored.counts), _rows(stored.before))


def _evidence(saved: schema1.Saved) -> Evidence:
    outcomes = tuple(map(_outcome, saved.outcomes))
    groups = (
        Group(name=each.name, population=each.population, members=each.members) for each in saved.groups
    )
    return Evidence(outcomes=outcomes, groups=tuple(groups), mixes_kinds=not kinds_combine(outcomes))


def _recipe(saved: schema1.Saved) -> Recipe:
    notes = (Note(kind=cast(NoteKind, each.kind), count=each.count, names=each.names) for each in saved.notes)
    return Recipe(notes=tuple(notes))


def _assumptions(saved: schema1.Saved) -> Assumptions:
    stored = saved.clustering
    return Assumptions(
        goals=tuple(
            Goal(wanted=each.wanted, smallest_difference=each.smallest_difference) for each in saved.outcomes
        ),
        design=cast(Design, saved.design),
        exposure=saved.exposure,
        clustering=Clustering(icc=stored.icc, size=stored.size, size_cv=stored.size_cv) if stored else None,
        level=saved.level,
        method=cast(Method, saved.method),
        headline_outcome=saved.headline_outcome,
        headline_program=saved.headline_arm,
    )


def _wording(saved: schema1.Saved) -> Wording:
    branding = saved.branding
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
            date=branding.date,
            accent=branding.accent,
            paper=cast(Paper, branding.paper),
            logo=branding.logo,
        ),
    )


def _district(stored: schema1.District) -> District:
    return District(name=stored.name, population=stored.population, usual_rate=stored.baseline)


def _scenario(saved: schema1.Saved) -> Scenario:
    scale = saved.scale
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
    )


def decode(data: bytes) -> Study:
    """The study in some JSON. Each part checks its own values as it is made."""
    saved = msgspec.json.decode(data, type=schema1.Saved)
    check_size(len(saved.groups), len(saved.arms), len(saved.outcomes))
    return Study(
        evidence=_evidence(saved),
        recipe=_recipe(saved),
        assumptions=_assumptions(saved),
        wording=_wording(saved),
        scenario=_scenario(saved),
        privacy=PrivacyChoice(min_count=saved.min_count, cleared=saved.cleared),
    )
