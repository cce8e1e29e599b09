"""The plan to project: who is served, for how long, and at what price. None is a blank, never zero."""

from dataclasses import dataclass

from rdcore._study.arms import ByArm
from rdcore._study.rules import MAX_MONEY, MAX_TOTAL, check_number, tidy_text

_MOST_PER_PERSON_YEAR = 10_000


@dataclass(frozen=True, kw_only=True)
class District:
    """One place to apply the result to."""

    population: int
    name: str = ""
    usual_rate: float | None = None  # without the program; for a risk factor, among the exposed
    by_reader: bool = False  # entered by someone who opened a link, not by its sender

    def __post_init__(self) -> None:
        tidy_text(self, name="The district's name")
        label = "The district's population"
        check_number(self.population, label, 0, MAX_TOTAL, whole=True, field="district_population")
        check_number(
            self.usual_rate,
            "The district's usual rate",
            0,
            _MOST_PER_PERSON_YEAR,
            percent=True,
            field="district_rate",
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

    def served(self, eligible: float, uptake: float) -> float:
        """The people reached in all the years: what a difference is multiplied by to give cases."""
        return eligible * uptake * (self.years or 1)
