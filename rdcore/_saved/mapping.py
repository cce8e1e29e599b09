"""Study ↔ the newest format. Each part checks its own values as it is made."""

from dataclasses import fields, replace
from typing import Any, TypeVar

import msgspec

from rdcore._analysis import check_offer
from rdcore._errors import InputError
from rdcore._saved import schema
from rdcore._saved.forms import form_of, stored
from rdcore._study import ByArm, Counted, GivenRisks, Listed, Outcome, Period, Published, Recipe, Scenario
from rdcore._study.assumptions import Assumptions, Goal
from rdcore._study.edits import ATTRIBUTION, senders_fields, with_sender
from rdcore._study.evidence import MISSHAPEN, Evidence, check_shape, check_size, kinds_combine, outcome_of
from rdcore._study.kinds import kind_named
from rdcore._study.series import Series
from rdcore._study.study import MAX_EARLIER, PrivacyChoice, Study
from rdcore._study.summary import Summary, range_settings
from rdcore._study.wording import OutcomeWords, Wording

_Part = TypeVar("_Part")


def _copied(part: type[_Part], *sources: object, **given: object) -> _Part:
    """The part, with each field as given, or else from the first source that has one of its name.

    A field that none has is an error, so a renamed one is never lost in silence.
    """
    own: Any = part
    for name in (each.name for each in fields(own) if each.init and each.name not in given):
        source = next((each for each in sources if hasattr(each, name)), None)
        given[name] = getattr(source, name)
    return part(**given)


def _stored_outcome(study: Study, at: int) -> schema.Outcome:
    outcome = study.evidence.outcomes[at]
    evidence: dict[str, object]
    match outcome:
        case Counted():
            evidence = {name: getattr(outcome, name) for name in schema.DETAILS}
            evidence["periods"] = [_copied(schema.Period, each) for each in outcome.periods]
        case Series():
            evidence = {"series": outcome}
        case GivenRisks():
            evidence = {"periods": [schema.Period(counts=outcome.counts)]}
        case Published():
            evidence = {"published": outcome}
        case Summary():
            evidence = {"summary": _copied(schema.Summary, outcome, programs=outcome.reported)}
    return _copied(
        schema.Outcome,
        study.wording.outcome_words[at],
        study.assumptions.goals[at],
        schema.Outcome(kind=outcome.kind.name, label=outcome.label),
        cost_per_case=study.scenario.costs_per_case[at],
        **evidence,
    )


def _outcome(saved: schema.Outcome, assumptions: Assumptions) -> Outcome:
    kind = kind_named(saved.kind)
    if saved.published:
        if saved.kind != "published" or saved.periods or saved.summary:
            raise InputError("A published result can have no counts. Ask for a new copy.")
        return replace(saved.published, label=saved.label)
    if saved.series:
        check_shape(kind.has_periods and not (saved.periods or saved.summary))
        return replace(saved.series, label=saved.label)
    if saved.summary:
        check_shape(not saved.periods)
        reported, settings = saved.summary.programs, range_settings(assumptions)
        return _copied(Summary, saved.summary, saved, kind=kind, reported=reported, settings=settings)
    periods = [Period(each.counts, each.name) for each in saved.periods]
    outcome = outcome_of(kind, saved.label, periods)
    details = {name: getattr(saved, name) for name in schema.DETAILS}
    if not any(details.values()):
        return outcome
    if not isinstance(outcome, Counted):
        raise InputError(MISSHAPEN)
    return replace(outcome, **details)


def _saved(study: Study) -> schema.Saved:
    assumptions, wording, scenario = study.assumptions, study.wording, study.scenario
    listed = study.listed
    arms = zip(wording.arm_names, scenario.costs_per_person, strict=True)
    return _copied(
        schema.Saved,
        assumptions,
        wording,
        study.privacy,
        study,
        rdcore_study=schema.FORMAT,
        headline_arm=assumptions.headline_program,
        branding=replace(wording.branding, layout=wording.branding.saved_layout),
        link_in_pdf=wording.branding.link_in_pdf,
        scale=_copied(schema.Scale, scenario),
        budget=_copied(schema.Budget, scenario) if scenario.budget_settings else None,
        district=scenario.district,
        districts=listed.rows if listed else (),
        districts_subject=listed.subject if listed and listed.subject != study.rate_subject else "",
        arms=[schema.Arm(name=name, cost_per_person=cost) for name, cost in arms],
        groups=study.evidence.groups,
        outcomes=[_stored_outcome(study, at) for at in range(len(study.evidence.outcomes))],
        notes=study.recipe.notes,
        reading=dict(study.recipe.reading) or None,
        senders=study.sender and senders_fields(study),
        edition=study.address and study.edition,
        earlier=list(map(_saved, study.earlier)),
    )


def encode(study: Study) -> bytes:
    """The study as compact JSON."""
    return msgspec.json.encode(stored(_saved(study)))


def study_of(json: object, most_earlier: int = MAX_EARLIER) -> Study:
    form = form_of(schema.Saved)
    given = msgspec.convert(json, form.stored)
    check_size(len(given.groups), len(given.arms), len(given.outcomes))
    if len(given.earlier) > most_earlier:
        raise InputError("This study holds too many earlier editions. Ask for a new copy.")
    saved: schema.Saved = form.read(given)
    goals = tuple(_copied(Goal, each) for each in saved.outcomes)
    assumptions = _copied(Assumptions, saved, goals=goals, headline_program=saved.headline_arm)
    outcomes = tuple(_outcome(each, assumptions) for each in saved.outcomes)
    evidence = Evidence(outcomes=outcomes, groups=saved.groups, mixes_kinds=not kinds_combine(outcomes))
    wording = _copied(
        Wording,
        saved,
        arm_names=ByArm.of([arm.name for arm in saved.arms]),
        outcome_words=tuple(_copied(OutcomeWords, each) for each in saved.outcomes),
        branding=replace(saved.branding, link_in_pdf=saved.link_in_pdf),
    )
    scenario = _copied(
        Scenario,
        saved.scale,
        saved.budget or schema.Budget(),
        costs_per_person=ByArm.of([arm.cost_per_person for arm in saved.arms]),
        costs_per_case=tuple(outcome.cost_per_case for outcome in saved.outcomes),
        district=saved.district,
    )
    study = Study(
        evidence=evidence,
        recipe=Recipe(notes=saved.notes, reading=tuple((saved.reading or {}).items())),
        assumptions=assumptions,
        wording=wording,
        scenario=scenario,
        privacy=_copied(PrivacyChoice, saved),
        earlier=tuple(study_of(each, most_earlier=0) for each in saved.earlier),
        address=saved.address,
        edition=saved.address and saved.edition,
    )
    check_offer(study)
    if saved.senders is not None:
        study = with_sender(study, set(saved.senders).intersection(ATTRIBUTION))
    if not saved.districts:
        return study
    subject = saved.districts_subject or study.rate_subject
    return replace(study, listed=Listed(rows=saved.districts, subject=subject))
