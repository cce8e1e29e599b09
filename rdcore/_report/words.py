"""One finding's vocabulary: the tags that choose among a sentence's forms, and the slots that fill it.

A design, a verdict or a wanted outcome changes the wording through a tag here, not through a branch
where the sentence is used.
"""

from collections.abc import Sequence
from decimal import Decimal

from rdcore._report import rounding
from rdcore._report.labels import LONGEST_IN_SENTENCE, Labels
from rdcore._report.rounding import Printed, PrintedRange, Span
from rdcore._results import Finding, Ranged, Results
from rdcore._study import Count, Outcome, Study, shows_cause
from rdcore._text import Catalogue

_KIND_TAGS = {"known_risks": "known", "before_after": "change"}
_RARE_RISK, _RARE_EVENTS = 0.01, 20
# Slots that are themselves catalogue entries. Each may use those before it.
_PHRASES = (
    *("unit", "of_per", "for_per", "in_every", "within", "with_p", "with_c", "without", "in_program"),
    *("program_group", "program_label", "comparison_label", "question", "same_group", "given", "horizon"),
    *("risk", "generic", "needed_unit"),
)


def when(**conditions: object) -> list[str]:
    """The tags whose conditions hold."""
    return [tag for tag, holds in conditions.items() if holds]


def _tags(study: Study, outcome: Outcome, finding: Finding) -> set[str]:
    rates, verdict, years = finding.rates, finding.verdict, study.scale.years
    events = sum(count.events for count in finding.counts)
    clear = verdict in ("benefit", "harm")
    return {
        _KIND_TAGS.get(outcome.kind, outcome.kind),
        study.design,
        verdict or "no_range",
        "good" if outcome.wanted else "bad",
        "clear" if clear else "no_call",
        *when(
            causal=shows_cause(study, outcome),
            exposure=study.exposure,
            several=len(study.arms) > 2,
            clustered=study.clustering and outcome.kind not in ("clusters", "known_risks"),
            grouped=finding.group_count > 1 and outcome.kind != "clusters",
            pooled=finding.heterogeneity,
            two=len(finding.groups) == 2,
            differ=finding.heterogeneity and finding.heterogeneity.differs,
            reversal=finding.pooling and finding.pooling.reversal,
            no_events=events == 0 and outcome.kind != "known_risks",
            rare=verdict == "unclear"
            and not rates.before
            and 0 < events < _RARE_EVENTS
            and max(rates.program, rates.comparison) < _RARE_RISK,
            one_year=years == 1,
            years=years and years > 1,
        ),
    }


class Words:
    def __init__(self, results: Results, finding: Finding, text: Catalogue, labels: Labels, per: int) -> None:
        self.results, self.finding, self.text, self.labels, self.per = results, finding, text, labels, per
        self.study = study = results.study
        self.outcome = study.outcomes[finding.outcome]
        self.rates = rounding.printed_rates(finding, per)
        self.tags = _tags(study, self.outcome, finding)
        self.slots = {
            "per": text.number(per),
            "level": self.percent(study.level),
            "years": text.number(study.scale.years or 1),
        }
        self._name_arms()
        self._name_nouns()
        for key in _PHRASES:
            self.slots[key] = self.say(key)

    def _name_arms(self) -> None:
        study, arm = self.study, self.finding.arm
        several = len(study.arms) > 2
        general = self.say("numbered_program", n=str(arm + 1)) if several else self.say("default_program")
        program = self.labels.in_sentence(study.arms[arm].name, general)
        comparison = self.labels.in_sentence(study.arms[-1].name, self.say("comparison_label"))
        self.tags.update(when(named=program or several, named_comparison=comparison))
        program = program or general
        self.slots.update(
            program=program, bare_program=self.text.without_article(program), comparison=comparison
        )

    def _name_nouns(self) -> None:
        study, outcome, text = self.study, self.outcome, self.text

        def noun(own: str, default: str) -> str:
            return self.labels.in_sentence(text.noun(own), default) or default

        several = len(study.outcomes) > 1
        general = self.say("numbered_outcome", n=str(self.finding.outcome + 1)) if several else ""
        cases = self.say("default_cases")
        name = self.labels.in_sentence(outcome.name or (outcome.label if several else ""), general or cases)
        self.outcome_name = name = name or general
        singular = noun(outcome.singular, "")
        if name:
            countable = singular or text.singular(name) != name
            cases = name if countable else self.say("cases_of", name=name)
        group = text.singular(noun(study.group_noun, self.say("default_group")))
        self.slots.update(
            people=text.plural(noun(study.people, self.say("default_people"))),
            cases=cases,
            case=(name and singular) or text.singular(cases),
            group=group,
            groups=text.plural(group),
            happened=noun(outcome.happened, ""),
            period=self.labels.shown(outcome.period),
        )
        self.tags.update(
            when(
                named_outcome=name,
                happened=self.slots["happened"] and "rate" not in self.tags,
                period=0 < len(outcome.period) <= LONGEST_IN_SENTENCE and "rate" not in self.tags,
                at=text.takes_at(group),
            )
        )

    def say(self, key: str, /, *tags: str, **slots: str) -> str:
        return self.text.say(key, self.tags.union(tags), self.slots | slots)

    def phrase(self, key: str, /, *tags: str, **slots: str) -> str:
        """For entries that need none of the finding's own tags or slots. Quick enough for long tables."""
        return self.text.say(key, frozenset(tags), slots)

    def direction(self, sign: float) -> list[str]:
        """Tags for a change in the number of events."""
        return when(fewer=sign < 0, prevents=sign < 0 and "bad" in self.tags, same=sign == 0)

    def size(self, printed: Printed) -> str:
        if printed.sign and not printed.number:
            return self.phrase("less_than_one")
        return self.text.number(abs(printed.number))

    def about(self, printed: Printed) -> str:
        return self.phrase("about", n=self.size(printed)) if printed.number else self.size(printed)

    def noun_for(self, printed: Printed) -> str:
        return self.slots["case" if printed.sign and abs(printed.number) <= 1 else "cases"]

    def cases(self, printed: Printed, *, about: bool = False) -> str:
        """Such as "about 6 readmissions"."""
        return f"{self.about(printed) if about else self.size(printed)} {self.noun_for(printed)}"

    def gap(self, printed: Printed, *, about: bool = False, noun: bool = False) -> str:
        """Such as "6 fewer" or "about 6 fewer readmissions"."""
        if not printed.sign:
            return self.cases(printed) if noun else "0"
        key = ("fewer" if printed.sign < 0 else "more") + ("_of" if noun else "")
        return self.phrase(
            key, n=self.about(printed) if about else self.size(printed), noun=self.noun_for(printed)
        )

    def span(self, span: Span | None, *, bare: bool = False, key: str = "to", noun: bool = False) -> str:
        """Such as "4 to 8 fewer" or "4 fewer to 12 more". `bare` drops a direction that both ends share."""
        if span is None:
            return self.phrase("no_range")
        low, high = span
        if low.sign != high.sign or not low.sign:
            return self.phrase(key, low=self.gap(low, noun=noun), high=self.gap(high))
        near, far = (high, low) if low.sign < 0 else (low, high)
        end = self.size(far) if bare else self.gap(far, noun=noun)
        return self.phrase(key, low=self.size(near), high=end) if far.number else end

    def gap_and_span(self, printed: PrintedRange) -> str:
        if printed.span is None:
            return self.gap(printed.value)
        return self.phrase("with_range", value=self.gap(printed.value), span=self.span(printed.span))

    def count(self, count: Count) -> str:
        events, total = self.text.number(count.events), self.amount(count.total)
        return self.phrase("count_of", *when(rate="rate" in self.tags), events=events, total=total)

    def amount(self, value: float) -> str:
        """An input, exactly."""
        return self.text.number(value if isinstance(value, int) else rounding.decimal(value))

    def percent(self, share: float) -> str:
        return self.phrase("percent", n=self.text.number(rounding.decimal(share * 100)))

    def rough_percent(self, share: float) -> str:
        rounded = rounding.apart([share * 100], 0, (0, 100))[0]
        return self.phrase("percent", n=self.text.number(rounded))

    def technical(self, ranged: Ranged, extra_places: int = 0) -> tuple[str, str]:
        """A difference in percentage points (a rate: per the denominator), and its signed limits."""
        is_rate = "rate" in self.tags
        scaled = ranged.mapped(self.per if is_rate else 100)
        places = extra_places + (1 if is_rate else len(str(self.per)) - 2)
        value, *ends = map(
            self.text.fixed if scaled.limits else self.text.number,
            rounding.apart([scaled.value, *(scaled.limits or ())], places),
        )
        return self.say("points", *when(one=value in ("1", "−1")), n=value), self.phrase(
            "to", low=ends[0], high=ends[1]
        ) if ends else ""

    def p_value(self, p: float) -> str:
        if p < 0.001 or 0.99 < p < 1:
            tag, bound = ("tiny", "0.001") if p < 0.001 else ("huge", "0.99")
            return self.phrase("p_value", tag, n=self.text.number(Decimal(bound)))
        places = 1 if 0.2 <= p < 0.9 else 2 if p >= 0.1 else 3
        return self.phrase(
            "p_value", n=self.text.number(rounding.apart([p], places, (0.05, 1 - self.study.level))[0])
        )

    def method(self, name: str) -> str:
        own = when(rate="rate" in self.tags, change="change" in self.tags)
        return self.phrase("method", name.split("-")[0], *own, group=self.slots["group"])

    def names(self, names: Sequence[str], most: int = 6) -> str:
        shown = [self.labels.brief(name) for name in names[:most]]
        if len(names) <= most:
            return self.text.listed(shown)
        return self.phrase("and_more", names=", ".join(shown), n=self.text.number(len(names) - most))


def bracketed(text: str) -> str:
    return f" ({text})" if text else ""
