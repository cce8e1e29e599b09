"""Every typed entry of a study, by name.

They are listed apart from the pages, so that a refused one can be tried again, shown and mended anywhere.
"""

from collections.abc import Iterator
from dataclasses import astuple, replace
from functools import partial
from typing import Any

from rdcore._analysis import check_offer
from rdcore._errors import InputError, quoted
from rdcore._report.catalogue import catalogue, said
from rdcore._study import Clustering, District, Option, Payer, Study, TookPart, typed
from rdcore._study.edits import (
    COMPARISON,
    given_uptake,
    usual_uptake,
    with_arm,
    with_fields,
    with_outcome,
    with_took_part,
    with_uptake,
)
from rdcore._study.funding import MAX_OPTIONS, MAX_PAYERS, ramp_from
from rdcore._study.scenario import BUDGET_BLANKS
from rdcore._ui.state.field import Entry, Field, setter, single
from rdcore._ui.state.work import Refused

Named = Iterator[tuple[str, Entry | Field]]  # a bare Field sets the study's field of that name

_LONGEST_NOUN = 30
_read_ramp = partial(ramp_from, in_percents=True)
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
TOOK_PART = "took_part"
_FEWEST_PAYER_ROWS = 3
_ONE_PERCENT = 0.01
_BLANKS = BUDGET_BLANKS | {"level": 0.95}  # what an empty field stands for, where that is not None

_WHY_CASHABLE = (
    "A bed or a cell that stands empty still costs money. Enter the part that a budget would really see."
)


def _of_outcome(at: int, name: str, field: Field) -> Entry:
    return single(field, lambda study, value: with_outcome(study, at, **{name: value}))


def _of_arm(at: int, name: str, field: Field) -> Entry:
    return single(field, lambda study, value: with_arm(study, at, **{name: value}))


def outcome_called(study: Study, at: int) -> str:
    return quoted(study.evidence.outcomes[at].label or study.wording.outcome_words[at].name)


def _outcome_words(study: Study) -> Named:
    for at, own in enumerate(study.wording.outcome_words):
        where = f" in {outcome_called(study, at)}" if len(study.evidence.outcomes) > 1 else ""
        example = "such as graduates" if study.assumptions.goals[at].wanted else "such as readmissions"
        noun = Field(f"What is counted{where}?", own.name, example=example)
        yield f"outcome{at}", _of_outcome(at, "name", noun)
        more = {
            "period": Field("Within how long?", own.period, example="such as 30 days"),
            "happened": Field("“16 in 100 …”", own.happened, example="such as were readmitted"),
            "singular": Field("One of them is a …", own.singular, example="such as readmission"),
        }
        yield f"more_words{at}", Entry(more, partial(with_outcome, at=at))


def _nouns(study: Study) -> Named:
    wording, programs = study.wording, study.wording.arm_names.programs
    yield "people", Field("Who are the people?", wording.people, example="such as patients")
    for at, name in enumerate(programs):
        role = "The program" if len(programs) == 1 else f"Program {at + 1}"
        label = "The risk factor" if study.assumptions.exposure else role
        yield f"program{at}", _of_arm(at, "name", Field(label, name, example="such as home visits"))
    if study.headline_outcome.kind.has_comparison_group:
        field = Field("What the others got", wording.arm_names.comparison, example="such as usual care")
        yield "comparison", _of_arm(COMPARISON, "name", field)
    if len(study.evidence.groups) > 1:
        yield "group_noun", Field("Each group is a …", wording.group_noun, example="such as county")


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


def _clusters(study: Study) -> Named:
    known = study.assumptions.clustering
    if study.headline_outcome.kind.allows_design_effect and not study.evidence.is_summary:
        pair = {
            "size": replace(CLUSTER_SIZE, value=known.size if known else None),
            "icc": replace(ICC, value=known.icc if known else None),
        }
        yield "clusters", Entry(pair, _with_clusters)


def _range(study: Study) -> Named:
    assumptions, at = study.assumptions, study.assumptions.headline_outcome
    if not study.evidence.is_summary:  # without counts, the range cannot be worked out again
        yield "level", Field("Confidence level (%)", assumptions.level, typed.percent, "95 if blank")
    smallest = Field(
        "Smallest difference that matters, in 100",
        assumptions.goals[at].smallest_difference,
        typed.percent,
        "a tenth of the comparison rate if blank",
        is_often_under_one=True,
    )
    yield f"smallest{at}", _of_outcome(at, "smallest_difference", smallest)


def _reach(study: Study) -> Named:
    plan, exposure = study.scenario, study.assumptions.exposure
    listed = [group.population for group in study.evidence.groups]
    example = "such as 50,000" if None in listed else f"{sum(filter(None, listed)):,}, from your groups"
    people = "People exposed" if exposure else "Eligible people"
    yield "population", Field(people, plan.population, typed.whole, example)
    share, usual = "Share reached (%)" if exposure else "Share taking part (%)", usual_uptake(study) * 100
    uptake = Field(share, given_uptake(study), typed.percent, f"{usual:g} if blank")
    yield "uptake", single(uptake, with_uptake)
    for name, label, parse in (
        ("years", "Years, with that many eligible each year", typed.whole),
        ("fixed_cost", "One-time cost of starting", typed.money),
        ("discount_rate", "Yearly discount rate (%)", typed.percent),
        ("whole_population", "Everyone, eligible or not", typed.whole),
    ):
        yield name, Field(label, getattr(plan, name), parse, "optional")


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

    def price(label: str, value: float | None) -> Field:
        return Field(f"{label} ({plan.currency})", value, typed.money, "optional")

    label = "Cost to end one person's exposure" if assumptions.exposure else "Cost per person"
    field = price(label, plan.costs_per_person.programs[program])
    yield f"cost_per_person{program}", _of_arm(program, "cost_per_person", field)
    worth, case = ("Value", "success") if assumptions.goals[at].wanted else ("Cost", "case")
    field = price(f"{worth} of one {_one_case(study, at) or case}", plan.costs_per_case[at])
    yield f"cost_per_case{at}", _of_outcome(at, "cost_per_case", field)
    source = study.wording.branding.cost_source
    yield "cost_source", Field("Where the costs come from", source, example="optional")


def _cashable(text: str, label: str) -> float:
    return typed.percents_or_shares([text], label)[0]


def _as_percent(share: float) -> str:
    """With its sign where the bare number would be read back as a share."""
    return Field("", share, typed.percent, is_often_under_one=True).shown + "%" * (0 < share <= _ONE_PERCENT)


def _rows(values: dict[str, Any], *columns: str) -> list[list[Any]]:
    """The rows that hold anything. A field is named for its column and its row."""
    count = len(values) // len(columns)
    rows = ([values[f"{column}{at}"] for column in columns] for at in range(count))
    return [row for row in rows if row[0].strip() or any(each is not None for each in row[1:])]


def _with_payers(study: Study, **values: Any) -> Study:
    rows = _rows(values, "name", "cost", "saving")
    payers = (
        Payer(name=name, cost_share=cost or 0.0, saving_share=saving or 0.0) for name, cost, saving in rows
    )
    return with_fields(study, payers=tuple(payers))


def _payers(study: Study) -> Entry:
    fields, known = {}, [astuple(each) for each in study.scenario.payers]
    for at in range(MAX_PAYERS):
        name, cost, saving = known[at] if known[at:] else (None, None, None)
        payer = f"Payer {at + 1}"
        fields[f"name{at}"] = Field(payer, name, example="" if at else "such as State general fund")
        fields[f"cost{at}"] = Field(f"{payer} pays (%)", cost, typed.percent)
        fields[f"saving{at}"] = Field(f"{payer} saves (%)", saving, typed.percent)
    return Entry(fields, _with_payers)


def payer_rows(study: Study, refused: Refused | None) -> int:
    """The rows to show: one more than are in use, counting those that do not add up yet."""
    typed_in = (int(part[-1]) + 1 for part in (refused.texts if refused else ()))
    used = max([len(study.scenario.payers), *typed_in])
    return min(max(used + 1, _FEWEST_PAYER_ROWS), MAX_PAYERS)


def _with_options(study: Study, **values: Any) -> Study:
    rows = _rows(values, "name", "spend")
    for name, spend in rows:
        if spend is None:
            raise InputError(f"Enter the spending a year for {quoted(name)} too, or clear its name.")
    return with_fields(study, options=tuple(Option(name=name, spend=spend) for name, spend in rows))


def _options(study: Study) -> Entry:
    fields, known = {}, [astuple(each) for each in study.scenario.options]
    for at in range(MAX_OPTIONS):
        name, spend = known[at] if known[at:] else (None, None)
        fields[f"name{at}"] = Field(f"Option {at + 1}", name, example="" if at else "such as Pilot")
        fields[f"spend{at}"] = Field(f"Option {at + 1}: {study.scenario.currency} a year", spend, typed.money)
    return Entry(fields, _with_options)


def _budget(study: Study) -> Named:
    """The entries, unless the study is of a risk factor, which has no budget."""
    if study.assumptions.exposure:
        return
    plan, wanted = study.scenario, study.assumptions.goals[study.assumptions.headline_outcome].wanted
    spend = f"Spending a year on serving people ({plan.currency})"
    ramp = ", ".join(map(_as_percent, plan.ramp))
    lag = f"Years until the {'gain' if wanted else 'saving'} arrives"
    cashable = "Share that reaches a budget (%)" if wanted else "Share a budget really saves (%)"
    share = None if plan.cashable == 1 else _as_percent(plan.cashable)
    year, fixed = str(plan.first_year or ""), "Fixed cost each year, such as staff"
    yield "spend", Field(spend, plan.spend, typed.money, "such as 2,000,000")
    yield "first_year", Field("First fiscal year", year, typed.fiscal_year, "such as 2028")
    yield "yearly_cost", Field(fixed, plan.yearly_cost, typed.money, "optional")
    yield "ramp", Field("Ramp-up: size each year (%)", ramp, _read_ramp, "such as 25, 60, 100")
    yield "lag", Field(lag, plan.lag or None, typed.whole, "0 if blank")
    yield "cashable", Field(cashable, share, _cashable, "100 if blank", _WHY_CASHABLE)
    yield "payers", _payers(study)
    yield "options", _options(study)


def _with_shares(study: Study, program: float | None, comparison: float | None) -> Study:
    if program is None and comparison is not None:
        raise InputError("Enter the share of those offered who took part too, or clear the other field.")
    shares = None if program is None else TookPart(program=program, comparison=comparison or 0.0)
    changed = with_took_part(study, shares)
    check_offer(changed)
    return changed


def _offer(study: Study) -> Named:
    """The share of each side who took part, unless the study cannot have been of an offer."""
    if study.why_no_offer:
        return
    known = study.assumptions.took_part
    program, comparison = (known.program, known.comparison or None) if known else (None, None)
    shares = {
        "program": Field("Of those offered it, took part (%)", program, typed.percent, "such as 40"),
        "comparison": Field("Of the comparison, took part (%)", comparison, typed.percent, "0 if blank"),
    }
    yield TOOK_PART, Entry(shares, _with_shares)


def _with_district(study: Study, name: str, population: int | None, usual_rate: float | None) -> Study:
    if population is not None:
        return with_fields(study, district=District(name=name, population=population, usual_rate=usual_rate))
    if name.strip() or usual_rate is not None:
        raise InputError("Enter the eligible people in your district too, or clear its other fields.")
    return with_fields(study, district=None)


def district_labels(study: Study, language: str) -> dict[str, str]:
    whose = "exposed" if study.assumptions.exposure else "district"
    rate = f"{whose}_rate" if study.headline_outcome.kind.has_person_time else f"{whose}_risk"
    keys = {"population": "district_people", "name": "district_name", "usual_rate": rate}
    return {part: said(key, language) for part, key in keys.items()}


def _district(study: Study) -> Named:
    own, labels = study.scenario.district, district_labels(study, "en")
    population, name, rate = (own.population, own.name, own.usual_rate) if own else (None, None, None)
    is_rate = study.headline_outcome.kind.has_person_time
    row = {
        "population": Field(labels["population"], population, typed.whole, "such as 5,000"),
        "name": Field(labels["name"], name, example="optional"),
        "usual_rate": Field(
            labels["usual_rate"], rate, typed.percent, "optional, such as 5", is_often_under_one=is_rate
        ),
    }
    yield "district", Entry(row, _with_district)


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
        yield name, Field(label, getattr(study.wording.branding, name), example=example)


_PAGES = {
    "Data": (_nouns, _outcome_words, _clusters),
    "Methods": (_range,),
    "Budget": (_reach, _offer, _prices, _budget, _district),
    "Share": (_branding,),
}


def entries_of(study: Study) -> dict[str, Entry]:
    """The entries that apply to a study, each with its present value."""
    found = {}
    for page, parts in _PAGES.items():
        for name, each in (named for part in parts for named in part(study)):
            entry = single(each, setter(name, _BLANKS.get(name))) if isinstance(each, Field) else each
            found[name] = replace(entry, page=page)
    return found
