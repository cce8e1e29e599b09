"""The entries that turn a plan into a budget: spending, timing, payers, options and who took part."""

from collections.abc import Iterator
from dataclasses import astuple
from typing import Any

from rdcore._analysis import check_offer
from rdcore._errors import InputError, quoted
from rdcore._study import Option, Payer, Study, TookPart, typed
from rdcore._study.edits import with_fields, with_took_part
from rdcore._study.funding import MAX_OPTIONS, MAX_PAYERS, ramp_from
from rdcore._study.scenario import BUDGET_BLANKS
from rdcore._ui.state.field import Entry, Field, setter, single

TOOK_PART = "took_part"
_FEWEST_PAYER_ROWS = 3
_ONE_PERCENT = 0.01

_WHY_CASHABLE = (
    "A bed or a cell that stands empty still costs money. Enter the part that a budget would really see."
)


def _ramp(text: str, label: str) -> tuple[float, ...]:
    return ramp_from(text, label, in_percents=True)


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
        fields[f"name{at}"] = Field(
            f"Payer {at + 1}", name, example="" if at else "such as State general fund"
        )
        fields[f"cost{at}"] = Field(f"Payer {at + 1} pays (%)", cost, typed.percent)
        fields[f"saving{at}"] = Field(f"Payer {at + 1} saves (%)", saving, typed.percent)
    return Entry("Budget", fields, _with_payers)


def payer_rows(study: Study, typed_parts: list[str]) -> int:
    """The rows to show: one more than are in use, counting those that do not add up yet."""
    used = max([len(study.scenario.payers), *(int(part[-1]) + 1 for part in typed_parts)])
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
    return Entry("Budget", fields, _with_options)


def budget(study: Study) -> Iterator[tuple[str, Entry]]:
    """The entries, unless the study is of a risk factor, which has no budget."""
    if study.assumptions.exposure:
        return
    plan, wanted = study.scenario, study.assumptions.goals[study.assumptions.headline_outcome].wanted
    spend = f"Spending a year on serving people ({plan.currency})"
    ramp = ", ".join(map(_as_percent, plan.ramp))
    lag = f"Years until the {'gain' if wanted else 'saving'} arrives"
    cashable = "Share that reaches a budget (%)" if wanted else "Share a budget really saves (%)"
    share = None if plan.cashable == 1 else _as_percent(plan.cashable)
    singles = {
        "spend": Field(spend, plan.spend, typed.money, "such as 2,000,000"),
        "first_year": Field(
            "First fiscal year", str(plan.first_year or ""), typed.fiscal_year, "such as 2028"
        ),
        "yearly_cost": Field(
            "Fixed cost each year, such as staff", plan.yearly_cost, typed.money, "optional"
        ),
        "ramp": Field("Ramp-up: size each year (%)", ramp, _ramp, "such as 25, 60, 100"),
        "lag": Field(lag, plan.lag or None, typed.whole, "0 if blank"),
        "cashable": Field(cashable, share, _cashable, "100 if blank", _WHY_CASHABLE),
    }
    for name, field in singles.items():
        yield name, single("Budget", field, setter(name, BUDGET_BLANKS[name]))
    yield from (("payers", _payers(study)), ("options", _options(study)))


def _with_shares(study: Study, program: float | None, comparison: float | None) -> Study:
    if program is None and comparison is not None:
        raise InputError("Enter the share of those offered who took part too, or clear the other field.")
    shares = None if program is None else TookPart(program=program, comparison=comparison or 0.0)
    changed = with_took_part(study, shares)
    check_offer(changed)
    return changed


def offer(study: Study) -> Iterator[tuple[str, Entry]]:
    """The share of each side who took part, unless the study cannot have been of an offer."""
    if study.why_no_offer:
        return
    known = study.assumptions.took_part
    program, comparison = (known.program, known.comparison or None) if known else (None, None)
    shares = {
        "program": Field("Of those offered it, took part (%)", program, typed.percent, "such as 40"),
        "comparison": Field("Of the comparison, took part (%)", comparison, typed.percent, "0 if blank"),
    }
    yield TOOK_PART, Entry("Budget", shares, _with_shares)
