"""One finding's vocabulary: the manager's nouns in the catalogue's slots, and numbers with their nouns."""

import datetime
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction

from rdcore._analysis.results import Finding, Interval, Results
from rdcore._report import claims, rounding
from rdcore._report.catalogue import capitalized, catalogue, when
from rdcore._report.document import bracketed
from rdcore._report.labels import LONGEST_IN_SENTENCE, Labels
from rdcore._report.numerals import Numerals
from rdcore._report.reading import window_in_words
from rdcore._report.rounding import CENT, Rounded, RoundedInterval, Span
from rdcore._study import Cells, Count, Language

MOST_NAMED = 3  # in a sentence, where a table or a chart has the rest
VISIBLE = 0.5  # the least gap that shows, in units of the denominator
_USUAL_LEVEL = 0.95
_PERCENT = 100
# Slots that are themselves catalogue entries. Each may use those before it.
_PHRASES = (
    *("unit", "of_per", "for_per", "in_every", "within", "with_p", "with_c", "since", "in_program"),
    *("program_group", "program_label", "comparison_label", "question", "same_group", "horizon", "each_year"),
    *("risk", "generic", "needed_unit"),
)


class Words(Numerals):
    def __init__(
        self, results: Results, finding: Finding, labels: Labels, today: datetime.date | None
    ) -> None:
        super().__init__(labels.text)
        self.results, self.finding, self.labels, self.today = results, finding, labels, today
        self.scenario, self.assumptions = results.scenario, results.assumptions
        self.branding = results.wording.branding
        self.at_scale, self.per = finding.at_scale, results.denominator
        # Whether rates are written as percents. Their difference never is.
        self.has_percents = self.per == _PERCENT and not finding.kind.has_person_time
        self.everyone = [self]  # the words of each finding in the document
        self.situation = claims.Situation(results, finding)
        self.difference = self.out_of(finding.difference)
        self.risks = finding.risks and rounding.rounded_risks(finding.risks, self.difference.value, self.per)
        self.counts_deaths = results.recipe.counts_deaths(finding.label)
        self.has_overhead = bool(self.scenario.fixed_cost or self.scenario.yearly_cost)
        self.cost_per_person = self.scenario.costs_per_person.programs[finding.program]
        self.tags = claims.tags_of(results, finding)
        self.slots = {
            "per": self.text.number(self.per),
            "level": self.percent(self.assumptions.level),
            "years": self.text.number(self.scenario.years or 1),
        }
        self._name_arms()
        self.outcome_name = self._outcome_name()
        self._name_cases()
        self._name_the_rest()
        for key in _PHRASES:
            self.slots[key] = self.say(key)
        self.arm_labels = Cells(self.slots["program_label"], self.slots["comparison_label"])
        # A level other than the usual one shows wherever a range does.
        is_usual = self.assumptions.level == _USUAL_LEVEL
        self.slots["range"] = self.say("range_name.usual" if is_usual else "range_name.at_level")
        self.slots["at_level"] = "" if is_usual else bracketed(self.slots["range"])
        # Without a design that shows cause, an effect is only supposed: in full once, then briefly.
        forms = ("given.in_full", "given.again", "given.so")
        in_full, again, self.if_so = ("" if finding.shows_cause else self.say(each) for each in forms)
        self.slots["given"], self.given_in_full = again, in_full
        self.first_given = in_full if self.finding.kind.has_range else again  # given risks say it in the lead

    def _name_arms(self) -> None:
        names, at = self.results.wording.arm_names, self.finding.program
        several = len(names.programs) > 1
        general = self.say("numbered_program", n=str(at + 1)) if several else self.say("default_program")
        program = self.labels.in_sentence(names.programs[at], general)
        comparison = self.labels.in_sentence(names.comparison, self.say("comparison_label"))
        self.tags.update(when(named=program or several, named_comparison=comparison))
        self.slots["program"] = program or general
        self.slots["bare_program"] = self.text.without_article(program or general)
        self.slots["comparison"] = comparison

    def _outcome_name(self) -> str:
        """The manager's name for the outcome. One of several always gets some name; a lone one may not."""
        all_words = self.results.wording.outcome_words
        own = all_words[self.finding.outcome].name
        if len(all_words) == 1:
            return self.labels.in_sentence(own, self.say("default_cases"))
        general = self.say("numbered_outcome", n=str(self.finding.outcome + 1))
        return self.labels.in_sentence(own or self.finding.label, general) or general

    def _noun(self, own: str, default: str = "") -> str:
        return self.labels.in_sentence(self.text.noun(own), default) or default

    def _name_cases(self) -> None:
        name = self.outcome_name
        singular = self._noun(self.results.wording.outcome_words[self.finding.outcome].singular)
        if not name:
            cases, singular = self.say("default_cases"), ""
        elif singular or self.text.singular(name) != name:
            cases = name
        else:  # it cannot be counted, like "tuberculosis"
            cases = self.say("cases_of", name=name)
        self.slots.update(cases=cases, case=singular or self.text.singular(cases))
        if self.counts_deaths:
            self.slots.update(cases=self.say("or_death.cases"), case=self.say("or_death.case"))
        self.tags.update(when(named_outcome=name or self.counts_deaths))

    def _name_the_rest(self) -> None:
        wording, text = self.results.wording, self.text
        own = wording.outcome_words[self.finding.outcome]
        group = text.singular(self._noun(wording.group_noun, self.say("default_group")))
        self.slots.update(
            people=text.plural(self._noun(wording.people, self.say("default_people"))),
            group=group,
            groups=text.plural(group),
            happened=self._noun(own.happened),
            period=window_in_words(text, self.labels.shown(own.period)),
        )
        if self.counts_deaths and self.slots["happened"]:
            self.slots["happened"] = self.say("or_death.happened")
        self.tags.update(when(at=text.takes_at(group)))
        if not self.finding.kind.has_person_time:
            has_period = 0 < len(own.period) <= LONGEST_IN_SENTENCE
            self.tags.update(when(happened=self.slots["happened"], period=has_period))

    def say(self, key: str, /, *tags: str, **slots: str) -> str:
        """A catalogue entry, filled with this finding's nouns."""
        return self.text.say(key, self.tags.union(tags), self.slots | slots)

    def heading(self, slot: str) -> str:
        return capitalized(self.slots[slot])

    def header(self, *keys: str) -> tuple[str, ...]:
        return tuple(map(self.say, keys))

    def out_of(self, difference: Interval) -> RoundedInterval:
        """A difference, rounded for the document's denominator."""
        rounded = rounding.out_of if self.situation.has_rates else rounding.as_reported
        return rounded(difference, self.per)

    def rate(self, rounded: Rounded, *, bare: bool = False) -> str:
        """Such as "16%" or "16 in 1,000". `bare` drops a denominator that has just been given."""
        if self.has_percents:
            return self.phrase("percent", n=self.size(rounded))
        return self.size(rounded) if bare else self.say("rate_of", n=self.size(rounded))

    def gap_size(self, rounded: Rounded) -> str:
        """Such as "11 points" or "11 in 1,000", where the direction is understood."""
        tags = when(points=self.has_percents, one=abs(rounded.number) == 1)
        return self.say("gap_size", *tags, n=self.size(rounded))

    def noun_for(self, rounded: Rounded) -> str:
        return self.slots["case" if rounded.sign and abs(rounded.number) in (0, 1) else "cases"]

    def cases(self, rounded: Rounded, *, about: bool = False) -> str:
        """Such as "about 6 readmissions"."""
        return f"{self.about(rounded) if about else self.size(rounded)} {self.noun_for(rounded)}"

    def gap(self, rounded: Rounded, *, about: bool = False, noun: bool = False) -> str:
        """Such as "6 fewer" or "about 6 fewer readmissions"."""
        if not rounded.sign:
            return self.cases(rounded) if noun else "0"
        key = claims.direction(rounded.sign) + ("_of" if noun else "")
        size = self.about(rounded) if about else self.size(rounded)
        return self.phrase(key, n=size, noun=self.noun_for(rounded) if noun else "")

    def span(self, span: Span | None, *, bare: bool = False, key: str = "to", noun: bool = False) -> str:
        """Such as "4 to 8 fewer" or "4 fewer to 12 more". `bare` drops a direction that both ends share."""
        if span is None:
            return self.phrase("no_range")
        low, high = span
        if low.sign != high.sign or not low.sign:
            return self.phrase(key, low=self.gap(low, noun=noun), high=self.gap(high))
        near, far = (high, low) if low.sign < 0 else (low, high)
        end = self.size(far) if bare else self.gap(far, noun=noun)
        return self.phrase(key, low=self.size(near), high=end)

    def bracket(self, span: str) -> str:
        """Such as " (4 to 8)", or " (90% range 4 to 8)"."""
        return bracketed(self.say("range", span=span) if span and self.slots["at_level"] else span)

    def limits(self, rounded: RoundedInterval, *, bare: bool = False) -> str:
        """The span, or "" where there is none."""
        return self.span(rounded.span, bare=bare) if rounded.span else ""

    def gap_slots(self, rounded: RoundedInterval, *, bare: bool = False) -> dict[str, str]:
        """Each way in which a sentence may give a change and its range."""
        return {
            "amount": self.cases(rounded.value, about=True),
            "n": self.about(rounded.value),
            "noun": self.noun_for(rounded.value),
            "gap": self.gap(rounded.value),
            "gap_cases": self.gap(rounded.value, about=True, noun=True),
            "bracket": self.bracket(self.limits(rounded, bare=bare)),
            "from_to": self.span(rounded.span, key="from_to", noun=bare),
        }

    def plain_gap(self, difference: Fraction | float, *, noun: bool = False) -> str:
        """A difference that has no range, such as "6 fewer"."""
        return self.gap(self.out_of(Interval(float(difference))).value, noun=noun)

    def gap_and_span(self, rounded: RoundedInterval) -> str:
        """Such as "6 fewer (4 to 8 fewer)"."""
        return self.gap(rounded.value) + bracketed(self.limits(rounded))

    def count(self, count: Count) -> str:
        """Such as "15 of 150"."""
        events, total = self.text.number(count.events), self.exactly(count.total)
        return self.text.say("count_of", self.tags, {"events": events, "total": total})

    def worked_figure(self, value: float) -> str:
        """The value to three places past the brief's denominator, so that the sums can be checked."""
        return self.text.number(rounding.distinctly([value], len(str(self.per)) + 2)[0])

    def in_points(self, figure: str) -> str:
        return self.say("points", *when(one=figure in ("1", "−1")), n=figure)

    def points(self, interval: Interval, extra_places: int = 0) -> tuple[str, str]:
        """A difference in percentage points (a rate: per the denominator), and its signed limits."""
        if self.finding.kind.has_person_time:
            scaled, places = interval.scaled(self.per), 1
        else:
            scaled, places = interval.scaled(100), len(str(self.per)) - 2
        if not self.situation.has_rates:  # it is already rounded
            places += 1
        numbers = rounding.distinctly([scaled.value, *(scaled.limits or ())], places + extra_places)
        write = self.text.fixed if scaled.limits and self.situation.has_rates else self.text.number
        value, *ends = map(write, numbers)
        return self.in_points(value), self.from_to(*ends) if ends else ""

    @property
    def currency(self) -> str:
        return self.labels.shown(self.scenario.currency, "¤")

    def cash(self, amount: Decimal | float, *, exact: bool = False, cents: bool = False) -> str:
        """Such as "$1.44 million", with no sign. An `exact` amount is an input, and keeps all its digits."""
        size = abs(amount if isinstance(amount, Decimal) else rounding.decimal(amount))
        if large := size >= 10**6 and not exact:
            billions = size >= 10**9 and self.text.says_billions
            digits = self.text.number(size / 10 ** (9 if billions else 6))
            digits = self.phrase("millions", *when(billions=billions, one=size == 10**6), n=digits)
        else:
            has_cents = (cents or size % 1) and size % CENT == 0
            digits = self.text.fixed(size.quantize(CENT)) if has_cents else self.text.number(size)
        symbol = self.currency
        tags = when(code=symbol[-1:].isalpha(), dollar=symbol.endswith("$"), currency=symbol, large=large)
        return self.phrase("money", *tags, currency=symbol, n=digits).strip()

    def price(self, amount: float | None) -> str:
        """An amount that the manager typed."""
        return self.cash(amount or 0, exact=True)

    def signed(self, amount: Decimal) -> str:
        """For a chart or a table, which has no sentence to give the sign."""
        return "−" * (amount < 0) + self.cash(amount)

    def cost(self, amount: float) -> str:
        return self.cash(rounding.cost(amount))

    def cost_in_sentence(self, amount: float) -> str:
        is_exact = rounding.cost(amount) == rounding.decimal(amount)
        return self.say("cost.exact" if is_exact else "cost.rounded", n=self.cost(amount))

    def cash_span(self, span: Span | None) -> str:
        """Such as "$9,100 to $16,000", for limits of one sign."""
        return self.from_to(*map(self.cash, sorted(abs(end.number) for end in span))) if span else ""

    def p_value(self, p: float) -> str:
        """Such as "p = 0.03", with enough digits to show which side of the test's level it is on."""
        if p < 0.001:
            return self.phrase("p_value.tiny", n=self.text.number(Decimal("0.001")))
        if 0.99 < p < 1:
            return self.phrase("p_value.huge", n=self.text.number(Decimal("0.99")))
        places = 3 if p < 0.1 else 1 if 0.2 <= p < 0.9 else 2
        return self.phrase("p_value.exact", n=self.to_places(p, places, (0.05, 1 - self.assumptions.level)))

    def method(self, name: str) -> str:
        return self.say(f"method.{name.split('-')[0]}")

    def names(self, names: Sequence[str], most: int = 6) -> str:
        return self.text.listed([self.labels.brief(name) for name in names[:most]], len(names[most:]))


def words_for(
    results: Results,
    language: Language | None = None,
    *,
    today: datetime.date | None = None,
    printable: Callable[[str], bool] | None = None,
) -> Words:
    """The headline finding's words. Its `everyone` has those of every finding.

    Labels that fail `printable` get stand-ins.
    """
    labels = Labels(results.groups, catalogue(language or results.wording.language), printable)
    everyone, headline = [Words(results, each, labels, today) for each in results.findings], results.headline
    for words in everyone:
        words.everyone = everyone
    return next(each for each in everyone if each.finding is headline)
