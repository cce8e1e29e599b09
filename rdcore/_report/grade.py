"""The grade, the checks that it rests on, and what stands in the way of a fair test."""

from collections.abc import Iterator

from rdcore._analysis.fairness import Check
from rdcore._report.columns import column_names
from rdcore._report.document import Headline, Section, TableBlock, joined, section
from rdcore._report.reading import date_in_words
from rdcore._report.words import MOST_NAMED, Words

_MOST_ON_PAGE_1 = 2  # objections


def grade(words: Words) -> str:
    fairness = words.finding.fairness
    if words.finding.published:
        return words.say("grade.published")
    return words.say(f"grade.{fairness.grade}") if fairness else ""


def graded(words: Words, lead: str, detail: str) -> Headline:
    """A headline under its grade. A good grade over an unclear result could be read as "it works"."""
    fairness, label = words.finding.fairness, grade(words)
    if fairness and fairness.grade in ("strong", "moderate") and words.finding.verdict == "unclear":
        label = words.say("grade_but_unclear", label=label)
    return Headline(lead=lead, detail=detail, grade=label, is_fair=words.situation.is_fair)


def found(words: Words, name: str, check: Check) -> str:
    """What one check found, as a sentence."""
    assert words.finding.fairness
    facts, slots = words.finding.fairness.facts, {"names": column_names(words, check.columns, MOST_NAMED)}
    slots["day"] = date_in_words(words.text, facts.last_event or words.results.recipe.as_of)
    for slot, share in zip("pc", facts.loss.shares, strict=True) if facts.loss else ():
        percent = words.whole_percent(share)
        slots[slot] = words.say("at_most", n=percent) if facts.loss and facts.loss.are_bounds else percent
    return words.say(f"found.{name}.{check.reason}", **slots)


def mend(words: Words, name: str, check: Check) -> str:
    return words.say(f"mend.{name}.{check.reason}")


def objections(words: Words) -> Iterator[str]:
    """What is wrong and how to mend it, for beside the headline."""
    fairness = words.finding.fairness
    own = list(fairness.objections.items()) if fairness else []
    for name, check in own[:_MOST_ON_PAGE_1]:
        yield joined([found(words, name, check), mend(words, name, check)])
    if others := [words.say(f"check.{name}").lower() for name, _ in own[_MOST_ON_PAGE_1:]]:
        yield words.say("more_objections", names=words.text.listed(others))


def doubts(words: Words) -> list[str]:
    """Why the grade is no higher, where a check says."""
    fairness = words.finding.fairness
    checks = fairness.checks.items() if fairness and fairness.grade != "none" else ()
    return [found(words, name, each) for name, each in checks if each.is_doubt and each.reason != "unequal"]


def everyone(words: Words) -> str:
    """Beside a filter that was chosen after seeing results."""
    whole = words.finding.everyone
    return words.say("for_everyone", **words.gap_slots(words.out_of(whole))) if whole else ""


def status(check: Check) -> str:
    return "doubt" if check.is_doubt else check.status


def unchecked(words: Words) -> str:
    """The checks that bear on this kind of study, and that its data cannot support."""
    fairness, kind = words.finding.fairness, words.finding.kind
    assert fairness
    has_periods = kind.has_baseline or not kind.has_comparison_group
    idle = ["bad_spell", "drift"] if words.situation.design == "randomized" or not has_periods else []
    if kind.has_periods:
        idle = ["alike", "same_clock", "records", "loss", "who"]
    names = [name for name, check in fairness.checks.items() if check.status == "no_data"]
    listed = [words.say(f"unchecked.{name}") for name in names if name not in idle]
    return words.say("not_checked", names="; ".join(listed)) if listed else ""


def checks(words: Words) -> Section | None:
    fairness = words.finding.fairness
    if fairness is None:
        return None
    rows = tuple(
        (words.say(f"check.{name}"), words.say(f"status.{status(check)}"), found(words, name, check))
        for name, check in fairness.checks.items()
        if check.status != "no_data"
    )
    note = joined([unchecked(words), words.say("grade_is_ours")])
    title = words.say("checks_table_title", label=grade(words))
    if len(rows) <= MOST_NAMED:  # too few for a table
        said = joined([words.say(f"grade_means.{fairness.grade}"), *(row[2] for row in rows), note])
        return section(said, title=words.say("checks_heading"))
    header = words.header("check_header", "result_header", "found_header")
    return section(TableBlock(title=title, header=header, rows=rows, of_prose=True), note)
