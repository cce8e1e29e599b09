"""Fiscal years and their amounts, as they are printed."""

from decimal import Decimal
from itertools import groupby

from rdcore._analysis.results import Budget, Interval, Line
from rdcore._report import rounding
from rdcore._report.rounding import Rounded
from rdcore._report.words import Words

_UNITS = {1_000_000: "in_millions", 1_000: "in_thousands"}
_FEWEST_UNITS = 1_000  # in the dearest year, so that whole units keep a cost's three figures
_YEARS_LISTED_SINGLY = 6


def year_name(words: Words, at: int, key: str = "year_in_sentence") -> str:
    """The year at a position in the plan, such as "FY2031" or "year 4"."""
    first = words.scenario.first_year
    return words.phrase(f"{key}.{'named' if first else 'numbered'}", year=str((first or 1) + at))


def last_year(words: Words) -> str:
    return year_name(words, (words.scenario.years or 1) - 1)


def periods(words: Words, budget: Budget) -> list[tuple[str, Line]]:
    """A label and a line for each year. In a long plan, years that are alike share one."""
    is_long = len(budget.years) > _YEARS_LISTED_SINGLY
    found = []
    for _, alike in groupby(enumerate(budget.years), lambda each: repr(each[1]) if is_long else each[0]):
        (at, line), *rest = alike
        label = year_name(words, at, "year_label")
        if rest:
            form = "named" if words.scenario.first_year else "numbered"
            first, last = (str(budget.first_year + each) for each in (at, rest[-1][0]))
            label = words.phrase(f"years_alike.{form}", first=first, last=last)
        found.append((label, line))
    return found


def sums(words: Words, budget: Budget, *, has_worth: bool) -> list[tuple[str, Line]]:
    """The rows under the years: their total, and what arrives after them."""
    rows = [(words.say("years_total"), budget.total)] if len(budget.years) > 1 else []
    if has_worth and words.scenario.share_saved_later:
        rows.append((words.say("after_label", last=last_year(words)), budget.later))
        rows.append((words.say("all_told"), budget.all_told))
    return rows


class Amounts:
    """A table's money, in whole numbers of one unit. A net saving stands in parentheses."""

    def __init__(self, words: Words, budget: Budget) -> None:
        dearest = max(line.cost for line in budget.years) if len(budget.years) > 1 else 0
        self.unit = next((unit for unit in _UNITS if dearest >= unit * _FEWEST_UNITS), 1)
        self.words, self.name = words, words.currency
        if self.unit > 1:
            self.name = words.phrase(_UNITS[self.unit], currency=words.currency).strip()

    def _size(self, amount: Rounded) -> str:
        if amount.sign and abs(amount.number) < self.unit:
            return "<1"
        return self.words.text.number(rounding.whole(float(abs(amount.number) / self.unit)))

    def _signed(self, amount: Rounded) -> str:
        return "−" * (amount.sign < 0) + self._size(amount)

    def _net_cost(self, net: Rounded) -> str:
        return f"({self._size(net)})" if net.sign > 0 else self._size(net)

    def _rounded(self, found: Interval) -> rounding.RoundedInterval:
        return rounding.two_figures(found, Decimal(self.unit))

    def _to_step(self, amount: float, step: Decimal) -> str:
        step = max(step, Decimal(self.unit))
        return self._signed(Rounded.of(rounding.whole(amount / float(step)) * step, amount))

    def cost(self, line: Line) -> str:
        return self._to_step(line.cost, rounding.unit_of(line.cost) / 10) if line.cost else "0"

    def avoided(self, line: Line, sign: int = 1) -> str:
        """Two figures, and a third beside a small net, where the row would otherwise seem not to subtract."""
        if not (line.avoided and line.net and line.avoided.value):
            return "0"
        step = rounding.unit_of(line.avoided.value)
        is_close = not line.net.value or rounding.unit_of(line.net.value) < step
        return self._to_step(line.avoided.value * sign, step / 10 if is_close else step)

    def span(self, found: Interval) -> str:
        value, ends = self._rounded(found)
        if ends is None or found.low == found.high:
            return self._signed(value)
        return self.words.from_to(*map(self._signed, ends))

    def net(self, line: Line) -> str:
        """A net that is the cost alone is printed as the cost is."""
        if line.net is None or not (line.avoided and line.avoided.value):
            return self.cost(line)
        return self._net_cost(self._rounded(line.net).value)

    def net_span(self, line: Line) -> str:
        """From the best end to the worst, or "" where the net does not depend on the result."""
        ends = self._rounded(line.net).span if line.net and line.net.low < line.net.high else None
        return self.words.from_to(*map(self._net_cost, reversed(ends))) if ends else ""

    def net_or_span(self, line: Line) -> str:
        return self.net_span(line) or self.net(line)
