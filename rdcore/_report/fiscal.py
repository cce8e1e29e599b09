"""Fiscal years and their amounts, as they are printed."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby

from rdcore._analysis.fiscal import Budget, Line
from rdcore._analysis.results import Interval
from rdcore._report import rounding
from rdcore._report.cash import printed_cost
from rdcore._report.words import Words

_MILLION = 1_000_000
_YEARS_LISTED_SINGLY = 6


def year_name(words: Words, at: int, key: str = "year_in_sentence") -> str:
    """The year at a position in the plan, such as "FY2031" or "year 4"."""
    first = words.results.scenario.first_year
    return words.phrase(f"{key}.{'named' if first else 'numbered'}", year=str((first or 1) + at))


def last_year(words: Words) -> str:
    return year_name(words, (words.results.scenario.years or 1) - 1)


def periods(words: Words, budget: Budget) -> list[tuple[str, Line]]:
    """A label and a line for each year. In a long plan, years that are alike share one."""
    is_long = len(budget.years) > _YEARS_LISTED_SINGLY
    found = []
    for _, alike in groupby(enumerate(budget.years), lambda each: repr(each[1]) if is_long else each[0]):
        (at, line), *rest = alike
        label = year_name(words, at, "year_label")
        if rest:
            form = "named" if words.results.scenario.first_year else "numbered"
            first, last = (str(budget.first_year + each) for each in (at, rest[-1][0]))
            label = words.phrase(f"years_alike.{form}", first=first, last=last)
        found.append((label, line))
    return found


def sums(words: Words, budget: Budget, *, has_worth: bool) -> list[tuple[str, Line]]:
    """The rows under the years: their total, and what arrives after them."""
    rows = [(words.say("years_total"), budget.total)] if len(budget.years) > 1 else []
    if has_worth and words.results.scenario.share_saved_later:
        rows.append((words.say("after_label", last=last_year(words)), budget.later))
        rows.append((words.say("all_told"), budget.all_told))
    return rows


@dataclass(frozen=True)
class Amounts:
    """A table's money, in one unit. As in a fiscal note, a net saving stands in parentheses."""

    words: Words
    unit: int

    @classmethod
    def for_budget(cls, words: Words, budget: Budget) -> "Amounts":
        is_large = len(budget.years) > 1 and max(line.cost for line in budget.years) >= _MILLION
        return cls(words, _MILLION if is_large else 1)

    @property
    def name(self) -> str:
        currency = self.words.labels.shown(self.words.results.scenario.currency, "¤")
        return self.words.phrase("in_millions", currency=currency).strip() if self.unit > 1 else currency

    def number(self, amount: Decimal) -> str:
        return self.words.text.number(amount / self.unit)

    def cost(self, amount: float) -> str:
        return self.number(printed_cost(amount))

    def middle(self, found: Interval) -> str:
        return self.number(rounding.two_figures(found).value.number)

    def span(self, found: Interval) -> str:
        ends = rounding.two_figures(found).span
        if ends is None or found.low == found.high:
            return self.middle(found)
        return self.words.from_to(*(self.number(end.number) for end in ends))

    def _net_cost(self, net: Decimal) -> str:
        return f"({self.number(net)})" if net > 0 else self.number(-net)

    def net(self, line: Line) -> str:
        """A net that is the cost alone is printed as the cost is."""
        if line.net is None or not (line.avoided and line.avoided.value):
            return self.cost(line.cost)
        return self._net_cost(rounding.two_figures(line.net).value.number)

    def net_span(self, line: Line) -> str:
        """From the best end to the worst, or "" where the net does not depend on the result."""
        ends = rounding.two_figures(line.net).span if line.net and line.net.low < line.net.high else None
        return self.words.from_to(*(self._net_cost(end.number) for end in reversed(ends))) if ends else ""

    def net_or_span(self, line: Line) -> str:
        return self.net_span(line) or self.net(line)
