"""A Plan in words, with its power curve."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from rdcore._analysis.plan import Plan
from rdcore._report import rounding
from rdcore._report.catalogue import catalogue
from rdcore._report.document import Headline
from rdcore._report.figures import Axis, Lines, Point, Series, ticks
from rdcore._report.numerals import Numerals, chance_form

_FEW_EVENTS = 5


@dataclass(frozen=True, kw_only=True)
class PlanReport:
    headline: Headline
    notes: tuple[str, ...]
    curve: Lines


class _PlanWords(Numerals):
    def __init__(self, plan: Plan, language: str) -> None:
        super().__init__(catalogue(language))
        self.plan = plan
        number = self.text.number
        self.slots = {
            "total": number(plan.program_size + plan.comparison_size),
            "program_size": number(plan.program_size),
            "comparison_size": number(plan.comparison_size),
            "program_risk": self.percent(plan.program_risk or 0),
            "comparison_risk": self.percent(plan.comparison_risk),
            "power": self.percent(plan.power),
            "level": self.percent(plan.level),
            "dropout": self.percent(plan.dropout),
        }

    def say(self, key: str, /, **slots: str) -> str:
        return self.text.say(key, slots=self.slots | slots)

    def nearest_percent(self, share: float) -> str:
        return self.percent(rounding.whole(share * 100) / 100)

    def detectable(self, risk: float) -> str:
        """The risk, rounded away from the comparison's, so that the stated change is truly detectable."""
        change = risk - self.plan.comparison_risk
        unit = float(rounding.unit_of(change, 3))
        return self.percent(min(max((math.ceil if change > 0 else math.floor)(risk / unit) * unit, 0), 1))


def _headline(words: _PlanWords) -> Headline:
    plan = words.plan
    if plan.solved == "size":
        return Headline(lead=words.say("plan_size"), detail=words.say("plan_size_detail"))
    if plan.solved == "power":
        chance = words.say(f"plan_chance.{chance_form(plan.power)}", n=words.nearest_percent(plan.power))
        return Headline(lead=words.say("plan_power", chance=chance), detail=words.say("plan_power_detail"))
    found = [
        words.say(key, risk_at=words.detectable(risk))
        for key, risk in zip(("plan_fall", "plan_rise"), plan.detectable, strict=True)
        if risk is not None
    ]
    changes = words.say("plan_or", first=found[0], last=found[1]) if len(found) == 2 else "".join(found)
    lead = words.say("plan_detect.some" if found else "plan_detect.neither", changes=changes)
    return Headline(lead=lead, detail=words.say("plan_detect_detail"))


def _notes(words: _PlanWords) -> list[str]:
    plan, number, notes = words.plan, words.text.number, []
    if plan.dropout:
        notes.append(words.say("plan_dropout"))
    if plan.clusters and plan.cluster_size:
        program, comparison = map(number, plan.clusters)
        slots = {"size": number(plan.cluster_size), "effect": words.significant(plan.design_effect, 3)}
        slots |= {"program_clusters": program, "comparison_clusters": comparison}
        notes.append(words.say("plan_clusters", **slots))
    arms = [(plan.comparison_risk, plan.comparison_size), (plan.program_risk, plan.program_size)]
    fewest = min(min(risk, 1 - risk) * size for risk, size in arms if risk is not None)
    if fewest * (1 - plan.dropout) < _FEW_EVENTS:
        notes.append(words.say("plan_few_events"))
    return [*notes, words.say("plan_method")]


def _marked(plan: Plan, x: float, text: str) -> Series:
    return Series("", (Point(x=x, y=plan.power, text=text, label="above"),))


def _curve(words: _PlanWords, headline: Headline) -> Lines:
    """Power against the study's size, or against the true rate where the size was given."""
    plan = words.plan
    tick: Callable[[Decimal], str]
    if plan.solved == "difference":
        form, tick = "by_risk", words.percent
        labels = [tick(rounding.significant(risk, 3)) for risk, _ in plan.curve]
        marks = [_marked(plan, risk, words.detectable(risk)) for risk in plan.detectable if risk is not None]
    else:
        form, tick = "by_size", words.text.number
        labels = [words.text.number(math.ceil(people)) for people, _ in plan.curve]
        marks = [_marked(plan, plan.program_size + plan.comparison_size, words.say("plan_mark"))]
    labelled = zip(labels, plan.curve, strict=True)
    points = tuple(Point(x=x, y=y, text=f"{label}: {words.nearest_percent(y)}") for label, (x, y) in labelled)
    series = (Series("", points), *marks)
    places = [point.x for each in series for point in each.points]
    title = words.say(f"plan_curve_title.{form}")
    x = Axis(title=words.say(f"plan_x_axis.{form}"), ticks=ticks(places, tick, most=4))
    y = Axis(title=words.say("plan_y_axis"), ticks=ticks([1], words.percent))
    return Lines(title=title, alt=f"{title}. {headline.lead}", x=x, y=y, series=series)


def plan_report(plan: Plan, language: str = "en") -> PlanReport:
    words = _PlanWords(plan, language)
    headline = _headline(words)
    return PlanReport(headline=headline, notes=tuple(_notes(words)), curve=_curve(words, headline))
