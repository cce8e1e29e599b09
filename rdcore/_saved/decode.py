"""The newest format → Study. Each part checks its own values as it is made."""

from dataclasses import replace

import msgspec

from rdcore._analysis import check_offer
from rdcore._errors import InputError
from rdcore._saved import schema
from rdcore._saved.forms import copied, form_of
from rdcore._study import ByArm, Listed, OutcomeWords, Period, Published, Recipe, Scenario, Wording
from rdcore._study.assumptions import Assumptions, Goal
from rdcore._study.edits import ATTRIBUTION, with_sender
from rdcore._study.evidence import (
    MISSHAPEN,
    Counted,
    Evidence,
    Outcome,
    check_size,
    kinds_combine,
    outcome_of,
)
from rdcore._study.kinds import kind_named
from rdcore._study.study import MAX_EARLIER, PrivacyChoice, Study
from rdcore._study.summary import Summary, range_settings


def _outcome(stored: schema.Outcome, assumptions: Assumptions) -> Outcome:
    kind = kind_named(stored.kind)
    if stored.published:
        if stored.kind != "published" or stored.periods or stored.summary:
            raise InputError("A published result can have no counts. Ask for a new copy.")
        return copied(Published, stored.published, stored)
    if stored.series:
        if not kind.has_periods or stored.periods or stored.summary:
            raise InputError(MISSHAPEN)
        return replace(stored.series, label=stored.label)
    if stored.summary:
        if stored.periods:
            raise InputError(MISSHAPEN)
        reported, settings = stored.summary.programs, range_settings(assumptions)
        return copied(Summary, stored.summary, stored, kind=kind, reported=reported, settings=settings)
    periods = [Period(each.counts, each.name) for each in stored.periods]
    outcome = outcome_of(kind, stored.label, periods)
    details = {name: getattr(stored, name) for name in schema.DETAILS}
    if not any(details.values()):
        return outcome
    if not isinstance(outcome, Counted):
        raise InputError(MISSHAPEN)
    return replace(outcome, **details)


def study_of(json: object, most_earlier: int = MAX_EARLIER) -> Study:
    form = form_of(schema.Saved)
    stored = msgspec.convert(json, form.stored)
    check_size(len(stored.groups), len(stored.arms), len(stored.outcomes))
    if len(stored.earlier) > most_earlier:
        raise InputError("This study holds too many earlier editions. Ask for a new copy.")
    saved: schema.Saved = form.read(stored)
    goals = tuple(copied(Goal, each) for each in saved.outcomes)
    assumptions = copied(Assumptions, saved, goals=goals, headline_program=saved.headline_arm)
    outcomes = tuple(_outcome(each, assumptions) for each in saved.outcomes)
    evidence = Evidence(outcomes=outcomes, groups=saved.groups, mixes_kinds=not kinds_combine(outcomes))
    wording = copied(
        Wording,
        saved,
        arm_names=ByArm.of([arm.name for arm in saved.arms]),
        outcome_words=tuple(copied(OutcomeWords, each) for each in saved.outcomes),
        branding=replace(saved.branding, link_in_pdf=saved.link_in_pdf),
    )
    scenario = copied(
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
        privacy=copied(PrivacyChoice, saved),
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
