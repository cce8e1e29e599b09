"""Several outcomes or programs side by side."""

from dataclasses import replace

from rdcore._report import claims
from rdcore._report.catalogue import capitalized
from rdcore._report.document import Section, bracketed, joined, section
from rdcore._report.figures import Mark
from rdcore._report.forest import exhibit, gap_row, ranges, rate_cells, with_before
from rdcore._report.words import Words

_MOST_OTHERS = 4  # findings named beside the headline


def _name_of(words: Words) -> str:
    """What sets a finding apart from the study's others."""
    wording, parts = words.results.wording, []
    if len(wording.outcome_words) > 1:
        name = words.outcome_name
        parts.append(words.say("or_death.case", case=name) if words.counts_deaths else name)
    if len(wording.arm_names.programs) > 1:
        parts.append(words.slots["program"])
    first, *second = parts or [""]
    return capitalized(first + bracketed("".join(second)))


def _survives_multiplicity(words: Words) -> bool:
    """Whether the finding stays clear after Bonferroni's correction."""
    p = words.finding.statistics.p_value
    return p is not None and p * len(words.everyone) < 1 - words.assumptions.level


def flag(words: Words) -> str:
    """That this is one of several comparisons, and how the others came out. A harm is always named."""
    clear = [each for each in words.everyone if each.situation.is_clear]
    could_be_a_fluke = clear == [words] and words.situation.has_rates and not _survives_multiplicity(words)
    key = "comparisons_flag.lone" if could_be_a_fluke else "comparisons_flag.one_of"
    sentences = [words.say(key, n=str(len(words.everyone)))]
    for verdict in ("harm", "benefit", "more", "fewer", "negligible", "unclear"):
        alike = (each for each in words.everyone if each.finding.verdict == verdict and each is not words)
        if others := list(map(_name_of, alike)):
            is_named = verdict == "harm" or len(words.everyone) <= _MOST_OTHERS + 1
            names = words.names(others, _MOST_OTHERS) if is_named else str(len(others))
            sentences.append(words.say("others_flag", verdict=words.say(f"verdict.{verdict}"), names=names))
    return joined(sentences)


def _title(words: Words) -> str:
    verdicts = [each.finding.verdict for each in words.everyone]
    if not words.situation.is_fair:
        return words.say("comparisons_title.unfair", n=str(len(verdicts)))
    if words.finding.verdict and any(each.finding.wanted is None for each in words.everyone):
        clear = sum(each.situation.is_clear for each in words.everyone)
        return words.say("comparisons_title.clear", n=str(len(verdicts)), k=str(clear))
    key = "comparisons_title.counted" if words.finding.verdict else "comparisons_title.no_range"
    better, worse = str(verdicts.count("benefit")), str(verdicts.count("harm"))
    return words.say(key, n=str(len(verdicts)), better=better, worse=worse)


def comparisons(words: Words) -> Section | None:
    if (count := len(words.everyone)) == 1:
        return None
    rows, cells, notes = [], [], []
    for own in words.everyone:
        mark: Mark = "square" if own.situation.is_clear else "hollow"
        rows.append(row := gap_row(own, _name_of(own), own.finding.difference, mark))
        verdict = own.say(f"verdict.{claims.verdict_name(own.situation, own.finding.verdict)}")
        before = own.risks and own.risks.map(own.size).before
        rates = own.risks and with_before(own, replace(rate_cells(own), before=before))
        cells.append((row.label, *(rates or ()), f"{verdict}: {row.text}"))
    if words.finding.verdict:
        chance = words.percent(min(count * (1 - words.assumptions.level), 1))
        notes.append(words.say("multiplicity", n=str(count), chance=chance))
    if words.situation.is_clear and words.finding.statistics.p_value is not None:
        notes.append(words.say("bonferroni.holds" if _survives_multiplicity(words) else "bonferroni.fails"))
    arms = ("program_header", "without_header") if words.risks else ()
    ends = words.say("mixed_end.fewer"), words.say("mixed_end.more")
    figure = ranges(words, _title(words), words.say("mixed_axis"), rows, ends=ends)
    header = words.header("comparison_header", *arms, "verdict_header")
    return section(exhibit(figure, header, cells, *filter(None, [joined(notes)])))
