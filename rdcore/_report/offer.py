"""What a brief says where the study compared people who were offered the program."""

from collections.abc import Iterator

from rdcore._analysis.results import Interval
from rdcore._report import rounding, scale
from rdcore._report.document import Section, Sentence, joined, paragraph, section
from rdcore._report.words import Words
from rdcore._study import TookPart


def _shares(words: Words, took_part: TookPart) -> dict[str, str]:
    return {"p": words.percent(took_part.program), "c": words.percent(took_part.comparison)}


def aside(words: Words) -> str:
    """Whom the headline counts."""
    took_part = words.assumptions.took_part
    if took_part is None:
        return ""
    form = "both" if took_part.comparison else "one_side"
    return words.say(f"offer_counts.{form}", **_shares(words, took_part))


def participants(words: Words) -> Section | None:
    """The gap for those who take part, never without what it assumes."""
    found = words.finding.per_participant
    if found is None or words.situation.no_events:
        return None
    text = words.say("offer_gap", **words.gap_slots(rounding.out_of(found, words.per)))
    return section(paragraph(Sentence(text, 1)), title=words.say("offer_title"))


def warning(words: Words) -> str:
    """That the plan expects more to take part than did."""
    took_part, finding = words.assumptions.took_part, words.finding
    planned = finding.at_scale.plan
    if not (took_part and planned and "higher_uptake" in finding.cautions):
        return ""
    return words.say("offer_higher", uptake=scale.uptake_of(words, planned), **_shares(words, took_part))


def roll_out_notes(words: Words) -> list[str]:
    took_part = words.assumptions.took_part
    if took_part is None or took_part.program == 1:
        return []
    refused = any(each.refusal for each in words.at_scale.roll_outs)
    sentences = [words.say("offer_roll_outs", **_shares(words, took_part))]
    return [joined([*sentences, words.say("offer_no_figure") if refused else ""])]


def points(words: Words, found: Interval) -> tuple[str, str]:
    """The difference for each participant in points. One that comes from rounded figures gets just two."""
    if not words.situation.has_rates:
        value, span = rounding.two_figures(found)
        found = Interval(*(float(each.number) for each in (value, *(span or ()))))
    return words.points(found)


def method(words: Words) -> Iterator[str]:
    took_part, found = words.assumptions.took_part, words.finding.per_participant
    if took_part is None or found is None:
        return
    value, span = points(words, found)
    share = words.percent(float(took_part.gap))
    yield words.say("offer_assumes.both" if took_part.comparison else "offer_assumes.one_side")
    if max(map(abs, found.limits or (0,))) == 1:
        yield words.say("offer_clipped")
    yield words.say("offer_method", share=share, value=value, bracket=words.bracket(span))
