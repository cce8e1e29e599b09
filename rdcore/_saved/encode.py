"""Study → the newest format."""

from dataclasses import replace

import msgspec

from rdcore._saved import schema
from rdcore._saved.forms import copied, stored
from rdcore._study import Counted, GivenRisks, Published, Study, Summary
from rdcore._study.edits import senders_fields
from rdcore._study.series import Series


def _outcome(study: Study, at: int) -> schema.Outcome:
    outcome = study.evidence.outcomes[at]
    evidence: dict[str, object]
    match outcome:
        case Counted():
            evidence = {name: getattr(outcome, name) for name in schema.DETAILS}
            evidence["periods"] = [copied(schema.Period, each) for each in outcome.periods]
        case Series():
            evidence = {"series": outcome}
        case GivenRisks():
            evidence = {"periods": [schema.Period(counts=outcome.counts)]}
        case Published():
            evidence = {"published": copied(schema.Published, outcome)}
        case Summary():
            evidence = {"summary": copied(schema.Summary, outcome, programs=outcome.reported)}
    return copied(
        schema.Outcome,
        study.wording.outcome_words[at],
        study.assumptions.goals[at],
        schema.Outcome(kind=outcome.kind.name, label=outcome.label),
        cost_per_case=study.scenario.costs_per_case[at],
        **evidence,
    )


def _saved(study: Study) -> schema.Saved:
    assumptions, wording, scenario = study.assumptions, study.wording, study.scenario
    listed = study.listed
    arms = zip(wording.arm_names, scenario.costs_per_person, strict=True)
    return copied(
        schema.Saved,
        assumptions,
        wording,
        study.privacy,
        study,
        rdcore_study=schema.FORMAT,
        headline_arm=assumptions.headline_program,
        branding=replace(wording.branding, layout=wording.branding.saved_layout),
        link_in_pdf=wording.branding.link_in_pdf,
        scale=copied(schema.Scale, scenario),
        budget=copied(schema.Budget, scenario) if scenario.budget_settings else None,
        district=scenario.district,
        districts=listed.rows if listed else (),
        districts_subject=listed.subject if listed and listed.subject != study.rate_subject else "",
        arms=[schema.Arm(name=name, cost_per_person=cost) for name, cost in arms],
        groups=study.evidence.groups,
        outcomes=[_outcome(study, at) for at in range(len(study.evidence.outcomes))],
        notes=study.recipe.notes,
        reading=dict(study.recipe.reading) or None,
        senders=study.sender and senders_fields(study),
        edition=study.address and study.edition,
        earlier=list(map(_saved, study.earlier)),
    )


def encode(study: Study) -> bytes:
    """The study as compact JSON."""
    return msgspec.json.encode(stored(_saved(study)))
