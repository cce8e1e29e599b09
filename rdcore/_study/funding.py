"""Who pays for a plan, the other sizes that it could have, and how fast it grows."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from rdcore._errors import InputError, quoted
from rdcore._study import typed
from rdcore._study.rules import MAX_MONEY, check_number, tidy_text

MAX_PAYERS, MAX_OPTIONS, MAX_RAMP = 6, 3, 10
_LONGEST_NAME = 80
_ROUNDING = 0.0005  # of a percent with one decimal
_BETWEEN_SHARES = re.compile(r"[,;]|(?<=[\d%])\s+(?=[\d.])")


@dataclass(frozen=True, kw_only=True)
class Payer:
    name: str
    cost_share: float
    saving_share: float

    def __post_init__(self) -> None:
        tidy_text(self, _LONGEST_NAME, name="A payer's name")
        for share, what in ((self.cost_share, "cost"), (self.saving_share, "savings")):
            label = f"The share of the {what} for {quoted(self.name)}"
            check_number(share, label, 0, 1, percent=True, field="payer")


@dataclass(frozen=True, kw_only=True)
class Option:
    """The plan at another level of yearly spending."""

    name: str
    spend: float

    def __post_init__(self) -> None:
        tidy_text(self, _LONGEST_NAME, name="An option's name")
        check_number(self.spend, f"The spending for {quoted(self.name)}", 0, MAX_MONEY, field="option")


def check_names(named: Sequence[Payer | Option], field: str, most: int) -> None:
    names = [each.name for each in named]
    if len(names) > most:
        raise InputError(f"There are {len(names)} {field}s. Give at most {most}.", field=field)
    if not all(names):
        raise InputError(f"One {field} has no name. Give each {field} a name.", field=field)
    if len({name.casefold() for name in names}) < len(names):
        raise InputError(f"Two {field}s have the same name. Give each its own.", field=field)


def checked_payers(payers: Sequence[Payer]) -> tuple[Payer, ...]:
    """The payers, with shares that miss 100% only by their rounding, as thirds do, scaled to meet it."""
    check_names(payers, "payer", MAX_PAYERS)
    totals = {
        "cost": math.fsum(each.cost_share for each in payers),
        "savings": math.fsum(each.saving_share for each in payers),
    }
    for what, total in totals.items():
        if payers and abs(total - 1) > _ROUNDING * len(payers):
            raise InputError(
                f"The payers' shares of the {what} add up to {total * 100:.10g}%. Make them add up to 100%.",
                field="payer",
            )
    cost, savings = (1 if math.isclose(total, 1) else total for total in totals.values())
    return tuple(
        replace(each, cost_share=each.cost_share / cost, saving_share=each.saving_share / savings)
        for each in payers
    )


def check_ramp(ramp: Sequence[float]) -> None:
    if len(ramp) > MAX_RAMP:
        problem = f"The ramp-up has {len(ramp)} shares. Give at most {MAX_RAMP}: the last one repeats."
        raise InputError(problem, field="ramp")
    for year, share in enumerate(ramp, 1):
        check_number(share, f"The ramp-up in year {year}", 0, 1, percent=True, field="ramp")


def ramp_from(text: str, label: str, *, in_percents: bool = False) -> tuple[float, ...]:
    """`25%,60%,100%` as proportions."""
    texts = _BETWEEN_SHARES.split(text.strip().rstrip(",;"))
    if in_percents:
        return typed.percents_or_shares(texts, label)
    return tuple(typed.share(each, label) for each in texts)


def payer_from(text: str) -> Payer:
    """`State=40%:30%`: the share of the cost, and then of the savings."""
    name, _, shares = text.rpartition("=")
    if not name.strip() or shares.count(":") != 1:
        raise InputError(
            f"{quoted(text)} needs a name, a share of the cost and a share of the savings. "
            'Write it like "State=40%:30%".',
            row="",
        )
    cost, saving = (typed.share(each, "") for each in shares.split(":"))
    return Payer(name=name, cost_share=cost, saving_share=saving)


def option_from(text: str) -> Option:
    """`Pilot=500,000`: the spending in each year."""
    name, _, spend = text.rpartition("=")
    if not name.strip():
        raise InputError(f'{quoted(text)} needs a name and an amount. Write it like "Pilot=500000".', row="")
    return Option(name=name, spend=typed.money(spend, ""))
