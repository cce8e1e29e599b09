"""Every typed entry of a study, by name.

They are listed apart from the pages, so that a refused one can be tried again, shown and mended anywhere.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from rdcore._errors import InputError, quoted
from rdcore._report.catalogue import catalogue
from rdcore._study import Clustering, District, Study, typed
from rdcore._study.edits import (
    COMPARISON,
    given_uptake,
    usual_uptake,
    with_arm,
    with_fields,
    with_outcome,
    with_uptake,
)
from rdcore._ui.state.budget_entries import budget, offer
from rdcore._ui.state.field import Entry, Field, Setter, single
from rdcore._ui.state.field import setter as setter

Named = Iterator[tuple[str, Entry]]

_LONGEST_NOUN = 30
ICC = Field(
    "How alike people in one of them are (0 to 1)",
    parse=typed.share,
    example="such as 0.05",
    help="The intracluster correlation. Use your evaluator's figure if there is one.",
)
CLUSTER_SIZE = Field("Average people in each school or clinic", parse=typed.number, example="such as 25")
ICC_GUIDANCE = (
    "As a rough guide, 0.01 to 0.05 is typical of health outcomes in clinics or communities, and 0.1 to 0.25 "
    "of achievement in schools. If unsure, try the higher figure: it gives the more cautious range."
)


def _outcome_setter(at: int, name: str) -> Setter:
    return lambda study, value: with_outcome(study, at, **{name: value})


def _arm_setter(at: int, name: str) -> Setter:
    return lambda study, value: with_arm(study, at, **{name: value})


def outcome_called(study: Study, at: int) -> str:
    return quoted(study.evidence.outcomes[at].label or study.wording.outcome_words[at].name)


def _outcome_words(study: Study) -> Named:
    for at, own in enumerate(study.wording.outcome_words):
        where = f" in {outcome_called(study, at)}" if len(study.evidence.outcomes) > 1 else ""
        example = "such as graduates" if study.assumptions.goals[at].wanted else "such as readmissions"
        noun = Field(f"What is counted{where}?", own.name, example=example)
        yield f"outcome{at}", single("Data", noun, _outcome_setter(at, "name"))
        more = {
            "period": Field("Within how long?", own.period, example="such as 30 days"),
            "happened": Field("“16 in 100 …”", own.happened, example="such as were readmitted"),
            "singular": Field("One of them is a …", own.singular, example="such as readmission"),
        }
        yield f"more_words{at}", Entry("Data", more, partial(with_outcome, at=at))


def _nouns(study: Study) -> Named:
    wording, programs = study.wording, study.wording.arm_names.programs
    people = Field("Who are the people?", wording.people, example="such as patients")
    yield "people", single("Data", people, setter("people"))
    for at, name in enumerate(programs):
        role = "The program" if len(programs) == 1 else f"Program {at + 1}"
        field = Field(
            "The risk factor" if study.assumptions.exposure else role, name, example="such as home visits"
        )
        yield f"program{at}", single("Data", field, _arm_setter(at, "name"))
    if study.headline_outcome.kind.has_comparison_group:
        field = Field("What the others got", wording.arm_names.comparison, example="such as usual care")
        yield "comparison", single("Data", field, _arm_setter(COMPARISON, "name"))
    if len(study.evidence.groups) > 1:
        field = Field("Each group is a …", wording.group_noun, example="such as county")
        yield "group_noun", single("Data", field, setter("group_noun"))


def clustering_of(icc: float | None, size: float | None, size_cv: float = 0) -> Clustering | None:
    """The clustering that two fields give. Both blank is none."""
    if icc is None and size is None:
        return None
    if icc is None or size is None:
        raise InputError(
            "For whole schools or clinics, enter both their average size and how alike their people are."
        )
    return Clustering(icc=icc, size=size, size_cv=size_cv)


def _with_clusters(study: Study, icc: float | None, size: float | None) -> Study:
    known = study.assumptions.clustering
    return with_fields(study, clustering=clustering_of(icc, size, known.size_cv if known else 0))


def _assumptions(study: Study) -> Named:
    assumptions, at = study.assumptions, study.assumptions.headline_outcome
    has_counts = not study.evidence.is_summary  # without them, the range cannot be worked out again
    if has_counts and study.headline_outcome.kind.allows_design_effect:
        known = assumptions.clustering
        pair = {
            "size": replace(CLUSTER_SIZE, value=known.size if known else None),
            "icc": replace(ICC, value=known.icc if known else None),
        }
        yield "clusters", Entry("Data", pair, _with_clusters)
    if has_counts:
        level = Field("Confidence level (%)", assumptions.level, typed.percent, "95 if blank")
        yield "level", single("Methods", level, setter("level", 0.95))
    smallest = Field(
        "Smallest difference that matters, in 100",
        assumptions.goals[at].smallest_difference,
        typed.percent,
        "a tenth of the comparison rate if blank",
        is_often_under_one=True,
    )
    yield f"smallest{at}", single("Methods", smallest, _outcome_setter(at, "smallest_difference"))


def _reach(study: Study) -> Named:
    plan, exposure = study.scenario, study.assumptions.exposure
    listed = [group.population for group in study.evidence.groups]
    example = "such as 50,000" if None in listed else f"{sum(filter(None, listed)):,}, from your groups"
    people = Field("People exposed" if exposure else "Eligible people", plan.population, typed.whole, example)
    yield "population", single("Budget", people, setter("population"))
    share = Field(
        "Share reached (%)" if exposure else "Share taking part (%)",
        given_uptake(study),
        typed.percent,
        f"{usual_uptake(study) * 100:g} if blank",
    )
    yield "uptake", single("Budget", share, with_uptake)
    for name, label, parse in (
        ("years", "Years, with that many eligible each year", typed.whole),
        ("fixed_cost", "One-time cost of starting", typed.money),
        ("discount_rate", "Yearly discount rate (%)", typed.percent),
        ("whole_population", "Everyone, eligible or not", typed.whole),
    ):
        yield name, single("Budget", Field(label, getattr(plan, name), parse, "optional"), setter(name))


def _one_case(study: Study, at: int) -> str:
    """The manager's noun in the singular, if it is short, English and can be counted."""
    own, english = study.wording.outcome_words[at], catalogue("en")
    name = english.in_sentence(own.name)
    singular = english.singular(name)
    noun = own.singular or (singular if singular != name else "")
    return noun if study.wording.language == "en" and len(noun) <= _LONGEST_NOUN else ""


def _prices(study: Study) -> Named:
    plan, assumptions = study.scenario, study.assumptions
    program, at = assumptions.headline_program, assumptions.headline_outcome
    price = "Cost to end one person's exposure" if assumptions.exposure else "Cost per person"
    field = Field(
        f"{price} ({plan.currency})", plan.costs_per_person.programs[program], typed.money, "optional"
    )
    yield f"cost_per_person{program}", single("Budget", field, _arm_setter(program, "cost_per_person"))
    wanted = assumptions.goals[at].wanted
    worth = (
        f"{'Value' if wanted else 'Cost'} of one {_one_case(study, at) or ('success' if wanted else 'case')}"
    )
    field = Field(f"{worth} ({plan.currency})", plan.costs_per_case[at], typed.money, "optional")
    yield f"cost_per_case{at}", single("Budget", field, _outcome_setter(at, "cost_per_case"))
    field = Field("Where the costs come from", study.wording.branding.cost_source, example="optional")
    yield "cost_source", single("Budget", field, setter("cost_source"))


def _with_district(study: Study, name: str, population: int | None, usual_rate: float | None) -> Study:
    if population is not None:
        return with_fields(study, district=District(name=name, population=population, usual_rate=usual_rate))
    if name.strip() or usual_rate is not None:
        raise InputError("Enter the eligible people in your district too, or clear its other fields.")
    return with_fields(study, district=None)


def _district(study: Study) -> Named:
    district, is_rate = study.scenario.district, study.headline_outcome.kind.has_person_time
    whose = "Rate among the exposed there" if study.assumptions.exposure else "Usual rate there"
    row = {
        "population": Field(
            "Eligible people there", district.population if district else None, typed.whole, "such as 5,000"
        ),
        "name": Field("District's name", district.name if district else None, example="optional"),
        "usual_rate": Field(
            f"{whose}, per 100 person-years" if is_rate else f"{whose} (%)",
            district.usual_rate if district else None,
            typed.percent,
            "optional, such as 5",
            is_often_under_one=is_rate,
        ),
    }
    yield "district", Entry("Budget", row, _with_district)


def _branding(study: Study) -> Named:
    for name, label, example in (
        ("title", "Title", "made from your words if blank"),
        ("organization", "Organization", ""),
        ("note", "A short note of your own", "printed at the foot of page 1"),
        ("source", "Source line", "where the data came from"),
        ("request", "What you ask for", "such as $2 million a year for three years"),
        ("about", "What the program is", "one or two sentences"),
        ("contact", "Whom to call", "a name, with a phone number or an address"),
    ):
        field = Field(label, getattr(study.wording.branding, name), example=example)
        yield name, single("Share", field, setter(name))


def entries_of(study: Study) -> dict[str, Entry]:
    """The entries that apply to a study, each with its present value."""
    parts = (_nouns, _outcome_words, _assumptions, _reach, offer, _prices, budget, _district, _branding)
    return {name: entry for part in parts for name, entry in part(study)}
