"""What whoever runs an analysis is told about it. Like errors, these are always in English."""

from collections.abc import Iterable, Iterator

from rdcore._analysis.release import why_held
from rdcore._analysis.results import Results
from rdcore._errors import listed
from rdcore._report import grade, methods, offer, rounding, scale
from rdcore._report.catalogue import capitalized, catalogue
from rdcore._report.groups import members
from rdcore._report.labels import Labels
from rdcore._report.likeness import few_matched
from rdcore._report.reading import date_in_words, filters_in_words
from rdcore._report.words import Words, words_for
from rdcore._study import Counted, Outcome, Published, Study, Summary, kinds
from rdcore._study.series import Series

DROPPED_DISTRICT = "The district was left out, because it would single out a group that protection hides."
_MANY_LEFT_OUT = (
    "Warning: more than a fifth of the rows were left out. If they differ from the rest, the result may "
    "mislead. Check the reasons given, and fill in what you can."
)


_MENDS = {
    "differ": (
        "For each, add --adjust-for if it was known before people entered, or --after-entry if it came later "
        "or only repeats the arm."
    ),
    "dates": (
        "For each, add --joined-date if it is when they joined, --end-date if it is when they were last "
        "seen, --death-date, --adjust-for if it was known before they started, or else --after-entry."
    ),
    "two_starts": "If so, give the start's column as --joined-date. If not, give it as --after-entry.",
    "one_arm": "Add --cluster if it is the place that decided who got the program, or else --after-entry.",
    "filter": "Add --adjust-for if it was known before people entered. If it came later, drop the filter.",
    "left_out": "Drop the filter, or count those who dropped out in the program with --same-arm.",
    "named": "If that is what they are, add --design completers. If not, give --design, and rename the arms.",
    "apart": "Add --picked-on-before yes or no.",
}


def _unfair(words: Words) -> Iterator[str]:
    """Each check that objects, with the flags that would answer it."""
    fairness = words.finding.fairness
    for name, check in fairness.objections.items() if fairness else ():
        assert fairness
        facts, flags = fairness.facts, [_MENDS.get(check.reason, grade.mend(words, name, check))]
        if check.reason == "stop":
            flags = [f"Give --as-of {facts.last_event}, or --records-complete if no event is missing."]
        elif name == "alike" and facts.shared_starts and facts.start in check.columns:
            first, last = (
                f'--where "{facts.start}{sign}{day}"'
                for sign, day in zip((">=", "<="), facts.shared_starts, strict=True)
            )
            flags.append(f"For the period that both groups share, give {first} {last}.")
        columns = f" The columns: {listed(check.columns, 60)}." * bool(check.columns)
        yield f"Not a fair test yet. {grade.found(words, name, check)}{columns} {' '.join(flags)}"
    if warning := few_matched(words):
        yield f"Warning: {warning}"


def _notices(words: Words) -> Iterator[str]:
    results = words.results
    yield from methods.data_notes(words)
    if results.recipe.leaves_out_many:
        yield _MANY_LEFT_OUT
    yield from _unfair(words)
    yield methods.method_notice(words)
    if "zero_width" in words.finding.cautions:
        yield words.say("caution.zero_width")
    if words.finding.wanted is None:
        has_population = results.scenario.population or any(each.population for each in results.groups)
        unused = " The population is left out." if has_population else ""
        yield f"{words.say('no_direction')}{unused} Add --good-outcome or --bad-outcome."
    elif results.assumptions.goals[words.finding.outcome].wanted is None:
        yield f"{words.say('assumed_unwanted')} If it is wanted, use --good-outcome."
    yield offer.warning(words)
    if published := words.finding.published:
        if not published.citation:
            yield "No citation was given, and page 1 says so. Add one with --citation."
        yield published.doubt
    if (district := words.at_scale.district) and district.refusal == "larger":
        yield f"{scale.why_no_projection(words, district)} Correct one of the two."
    if results.dropped_district:
        yield DROPPED_DISTRICT
    if results.privacy in (*methods.PROTECTED, "impossible"):
        yield from (methods.privacy(words), *members(words))
    elif results.privacy == "exposed":
        yield (
            f"{why_held(results)} Nothing can be shared until you give --min-count 11, or --cleared if the "
            "figures are public, made up or cleared for release."
        )
    if results.near_earlier and results.choice.protects:
        yield f"{why_held(results)} Those counts are not shared, unless you add --cleared."


def notices(results: Results) -> list[str]:
    """What was left out, rounded or assumed, for the command line and the JSON."""
    found = (notice for words in words_for(results, "en").everyone for notice in _notices(words))
    return list(dict.fromkeys(filter(None, found)))


def privacy_note(results: Results) -> str:
    """How small counts were handled."""
    return methods.privacy(words_for(results, "en"))


def note_lines(study: Study) -> list[str]:
    """A sentence for each of the recipe's notes."""
    labels = Labels(study.evidence.groups, catalogue("en"), None)
    return [methods.note_sentence(note, labels.text, labels) for note in study.recipe.notes]


def _size(outcome: Outcome) -> str:
    if isinstance(outcome, Summary):
        return "a result that was published without its counts"
    if isinstance(outcome, Published):
        return "a published result, with no local data"
    if isinstance(outcome, Series):
        return f"{len(outcome.periods):,} periods"
    if not isinstance(outcome, Counted):
        return "two known risks"
    total = sum(count.total for period in outcome.periods for row in period.counts for count in row)
    unit = "person-years" if outcome.kind.has_person_time else "people"
    if outcome.in_both:
        total, unit = total / 2, "people, before and after"
    elif outcome.kind in (kinds.BEFORE_AFTER, kinds.BEFORE_ONLY):
        unit = "records"  # one person may be counted in both periods
    return f"{catalogue('en').number(rounding.decimal(total))} {unit}"


def study_echo(study: Study) -> str:
    """Such as "12 counties, 8,115 people"."""
    outcome, evidence, text = study.headline_outcome, study.evidence, catalogue("en")
    noun = text.plural(text.noun(study.wording.group_noun) or "group")
    groups = sum(len(group.members) or 1 for group in evidence.groups)
    counted = [(len(evidence.outcomes), "outcomes"), (evidence.arm_count - 1, "programs"), (groups, noun)]
    shape = [f"{count:,} {what}" for count, what in counted if count > 1]
    echo = capitalized(", ".join([*shape, _size(outcome)]))
    if shape or not isinstance(outcome, Counted) or outcome.kind != kinds.RISK:
        return echo
    counts = outcome.cells(program=0, group=0).map(lambda each: f"{each.events:,.0f} of {each.total:,.0f}")
    return f"{echo}: {counts.program} had the outcome with the program, and {counts.comparison} without it"


def filters_in_english(where: Iterable[str]) -> str:
    return "; ".join(filters_in_words(catalogue("en"), where))


def date_in_english(written: str) -> str:
    return date_in_words(catalogue("en"), written)
