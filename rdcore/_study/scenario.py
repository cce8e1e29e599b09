"""The plan to project: who is served, for how long, and at what price. None is a blank, never zero."""

import math
from collections import Counter
from dataclasses import dataclass

from rdcore._errors import InputError, quoted
from rdcore._study.counts import ByArm
from rdcore._study.funding import MAX_OPTIONS, Option, Payer, check_names, check_ramp, checked_payers
from rdcore._study.rules import MAX_MONEY, MAX_TOTAL, as_typed, check_number, tidy_text

_MOST_PER_PERSON_YEAR = 10_000
MAX_DISTRICTS = 250


@dataclass(frozen=True, kw_only=True)
class District:
    """One place to apply the result to."""

    name: str = ""
    population: int
    usual_rate: float | None = None  # without the program; for a risk factor, among the exposed
    by_reader: bool = False  # entered by someone who opened a link, not by its sender

    def __post_init__(self) -> None:
        tidy_text(self, name="The district's name")
        label = "The district's population"
        check_number(self.population, label, 0, MAX_TOTAL, whole=True, field="district_population")
        label = "The district's usual rate"
        check_number(self.usual_rate, label, 0, _MOST_PER_PERSON_YEAR, percent=True, field="district_rate")


@dataclass(frozen=True, kw_only=True)
class Listed:
    """The districts that a saved study keeps for its district pages."""

    rows: tuple[District, ...]
    subject: str  # what its usual rates are rates of

    def __post_init__(self) -> None:
        if len(self.rows) > MAX_DISTRICTS:
            raise InputError(f"There are {len(self.rows):,} districts, and the limit is {MAX_DISTRICTS}.")
        names = Counter(each.name.casefold() for each in self.rows)
        for each in self.rows:
            if not each.name:
                raise InputError("A district on the list has no name. Add one, or delete it.")
            if names[each.name.casefold()] > 1:
                raise InputError(
                    f"{quoted(each.name)} is on the list twice. Give each district its own name."
                )


@dataclass(frozen=True, kw_only=True)
class Scenario:
    costs_per_person: ByArm[float | None]
    costs_per_case: tuple[float | None, ...]  # one for each outcome
    population: int | None = None  # None: the groups' populations are added up
    uptake: float = 1.0
    years: int | None = None  # None: one round, with no claim about time
    fixed_cost: float | None = None
    discount_rate: float | None = None
    currency: str = "$"
    whole_population: int | None = None  # eligible or not
    district: District | None = None
    first_year: int | None = None
    spend: float | None = None  # on serving people, in each year at full size
    yearly_cost: float | None = None  # whatever the size
    ramp: tuple[float, ...] = ()  # each year's share of full size; the last one repeats
    lag: int = 0  # years from serving a person to the saving
    cashable: float = 1.0  # the part of a case's cost that leaves a budget
    payers: tuple[Payer, ...] = ()
    options: tuple[Option, ...] = ()

    def __post_init__(self) -> None:
        for cost in self.costs_per_person:
            check_number(cost, "The cost per person", 0, MAX_MONEY, field="cost_per_person")
        for cost in self.costs_per_case:
            check_number(cost, "The cost per case", 0, MAX_MONEY, field="cost_per_case")
        check_number(self.population, "The population", 0, MAX_TOTAL, whole=True, field="population")
        check_number(self.uptake, "The uptake", 0, 1, percent=True, field="uptake")
        check_number(self.years, "The number of years", 1, 100, whole=True, field="years")
        check_number(self.fixed_cost, "The fixed cost", 0, MAX_MONEY, field="fixed_cost")
        check_number(self.discount_rate, "The discount rate", 0, 0.5, percent=True, field="discount_rate")
        whole, least = self.whole_population, self.population or 1
        check_number(whole, "The whole population", least, MAX_TOTAL, whole=True, field="whole_population")
        tidy_text(self, 8, currency="The currency")
        check_number(self.first_year, "The first fiscal year", 1900, 2200, whole=True, field="first_year")
        check_number(self.spend, "The yearly spending", 0, MAX_MONEY, field="spend")
        check_number(self.yearly_cost, "The yearly cost", 0, MAX_MONEY, field="yearly_cost")
        check_number(self.lag, "The delay in years", 0, 50, whole=True, field="lag")
        check_number(self.cashable, "The share that leaves a budget", 0, 1, percent=True, field="cashable")
        check_ramp(self.ramp)
        object.__setattr__(self, "payers", checked_payers(self.payers))
        check_names(self.options, "option", MAX_OPTIONS)

    @property
    def budget_settings(self) -> list[str]:
        """The names of the settings in use that make the plan a budget."""
        return [name for name, blank in BUDGET_BLANKS.items() if getattr(self, name) != blank]

    @property
    def yearly_shares(self) -> tuple[float, ...]:
        """Each year's share of full size."""
        years, ramp = self.years or 1, self.ramp or (1,)
        return (*ramp, *[ramp[-1]] * years)[:years]

    @property
    def is_ramped(self) -> bool:
        return min(self.yearly_shares) < 1

    @property
    def share_saved_later(self) -> float:
        """The share of all the savings that arrives after the last year."""
        shares = self.yearly_shares
        later = math.fsum(shares[-self.lag :]) if self.lag else 0.0
        return later and later / math.fsum(shares)

    def served(self, full_size: float) -> float:
        """The people reached in all the years: what a difference is multiplied by to give cases."""
        return full_size * (math.fsum(self.yearly_shares) if self.ramp else self.years or 1)

    def saving_per_case(self, outcome: int) -> float | None:
        """The part of one case's cost that leaves a budget."""
        cost = self.costs_per_case[outcome]
        if cost is None or self.cashable == 1:
            return cost
        return float(as_typed(cost) * as_typed(self.cashable))


# The settings that make a plan a budget, each as it is when it is not in use.
BUDGET_BLANKS = {
    name: getattr(Scenario, name)
    for name in ("first_year", "spend", "yearly_cost", "ramp", "lag", "cashable", "payers", "options")
}
