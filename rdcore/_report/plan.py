"""A Plan in words, with its power curve."""

import math

from rdcore._report import rounding
from rdcore._report.figures import Axis, Lines, Point, Series, ticks
from rdcore._report.parts import Headline, PlanReport
from rdcore._report.words import when
from rdcore._results import Plan
from rdcore._text import catalogue

_FEW_CLUSTERS, _FEW_EVENTS = 10, 5


class _PlanWords:
    def __init__(self, plan: Plan, language: str) -> None:
        self.plan, self.text = plan, catalogue(language)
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

    def say(self, key: str, /, *tags: str, **slots: str) -> str:
        return self.text.say(key, {self.plan.solved, *tags}, self.slots | slots)

    def percent(self, share: float) -> str:
        return self.text.say("percent", slots={"n": self.text.number(rounding.decimal(share * 100))})

    def rough(self, share: float) -> str:
        return self.percent(rounding.whole(share * 100) / 100)

    def detectable(self, risk: float) -> str:
        """Rounded away from the comparison's, so that the stated change is truly detectable."""
        change = risk - self.plan.comparison_risk
        unit = float(rounding.unit_of(change, 3))
        return self.percent(min(max((math.ceil if change > 0 else math.floor)(risk / unit) * unit, 0), 1))


def _headline(words: _PlanWords) -> Headline:
    plan = words.plan
    if plan.solved == "size":
        return Headline(lead=words.say("plan_size"), detail=words.say("plan_size_detail"))
    if plan.solved == "power":
        chance = words.say(
            "plan_chance", *when(top=plan.power > 0.99, bottom=plan.power < 0.01), n=words.rough(plan.power)
        )
        return Headline(lead=words.say("plan_power", chance=chance), detail=words.say("plan_power_detail"))
    found = [
        words.say(key, risk_at=words.detectable(risk))
        for key, risk in zip(("plan_fall", "plan_rise"), plan.detectable, strict=True)
        if risk is not None
    ]
    changes = words.say("plan_or", first=found[0], last=found[1]) if len(found) == 2 else "".join(found)
    return Headline(
        lead=words.say("plan_detect", *when(neither=not found), changes=changes),
        detail=words.say("plan_detect_detail"),
    )


def _notes(words: _PlanWords) -> list[str]:
    plan, number, notes = words.plan, words.text.number, []
    if plan.dropout:
        notes.append(words.say("plan_dropout"))
    if plan.clusters and plan.cluster_size:
        program, comparison = map(number, plan.clusters)
        effect = number(rounding.significant(plan.design_effect, 3))
        notes.append(
            words.say(
                "plan_clusters",
                size=number(plan.cluster_size),
                effect=effect,
                program_clusters=program,
                comparison_clusters=comparison,
            )
        )
        if min(plan.clusters) < _FEW_CLUSTERS:
            notes.append(words.say("plan_few_clusters"))
    arms = [(plan.comparison_risk, plan.comparison_size), (plan.program_risk, plan.program_size)]
    if any(
        min(risk, 1 - risk) * size * (1 - plan.dropout) < _FEW_EVENTS
        for risk, size in arms
        if risk is not None
    ):
        notes.append(words.say("plan_few_events"))
    return [*notes, words.say("plan_method")]


def _curve(words: _PlanWords, headline: Headline) -> Lines:
    plan, by_risk = words.plan, words.plan.solved == "difference"

    def place(x: float) -> str:
        return (
            words.percent(float(rounding.significant(x, 3))) if by_risk else words.text.number(math.ceil(x))
        )

    points = tuple(Point(x=x, y=y, text=f"{place(x)}: {words.rough(y)}") for x, y in plan.curve)
    marks = [(plan.program_size + plan.comparison_size, words.say("plan_mark"))]
    chosen = (
        [(risk, words.detectable(risk)) for risk in plan.detectable if risk is not None] if by_risk else marks
    )
    places = [x for x, _ in (*plan.curve, *chosen)]
    title = words.say("plan_curve_title")
    return Lines(
        title=title,
        alt=f"{title}. {headline.lead}",
        x=Axis(
            title=words.say("plan_x_axis"),
            ticks=ticks(
                places, lambda x: words.percent(float(x)) if by_risk else words.text.number(x), most=4
            ),
        ),
        y=Axis(title=words.say("plan_y_axis"), ticks=ticks([1], lambda share: words.percent(float(share)))),
        series=(
            Series(label="", points=points),
            *(
                Series(label="", points=(Point(x=x, y=plan.power, text=text, label="above"),))
                for x, text in chosen
            ),
        ),
    )


def plan_report(plan: Plan, language: str = "en") -> PlanReport:
    words = _PlanWords(plan, language)
    headline = _headline(words)
    return PlanReport(headline=headline, notes=tuple(_notes(words)), curve=_curve(words, headline))
