"""Several outcomes or programs side by side, with better always to the right."""

from collections.abc import Sequence

from rdcore._report.figures import Row
from rdcore._report.headline import survives_multiplicity
from rdcore._report.parts import Exhibit, Table, joined
from rdcore._report.pictures import ranges
from rdcore._report.words import Words, bracketed, when
from rdcore._text import capitalized


def name_of(words: Words) -> str:
    """What sets a finding apart from the study's others."""
    study = words.study
    parts = [
        words.outcome_name if len(study.outcomes) > 1 else "",
        words.slots["program"] if len(study.arms) > 2 else "",
    ]
    first, *second = [*filter(None, parts)] or [""]
    return capitalized(first + bracketed("".join(second)))


def _rate(words: Words, arm: int) -> str:
    rates = words.rates
    now = f"{words.size((rates.program, rates.comparison)[arm])} {words.slots['of_per']}"
    return (
        words.phrase("before_after_cell", before=words.size(rates.before[arm]), after=now)
        if rates.before
        else now
    )


def comparisons(words: Words, everyone: Sequence[tuple[str, Words]]) -> Exhibit | None:
    if len(everyone) == 1:
        return None
    rows, cells = [], []
    for name, each in everyone:
        gain = each.finding.difference.mapped(each.per if "good" in each.tags else -each.per)
        text = each.gap_and_span(each.rates.difference)
        rows.append(
            Row(
                label=name,
                text=text,
                value=gain.value,
                limits=gain.limits,
                mark="square" if "clear" in each.tags else "hollow",
            )
        )
        cells.append((name, _rate(each, 0), _rate(each, 1), f"{each.say('verdict')}: {text}"))
    n = str(len(everyone))
    better, worse = (
        str(sum(verdict in each.tags for _, each in everyone)) for verdict in ("benefit", "harm")
    )
    title, axis = words.say("comparisons_title", n=n, better=better, worse=worse), words.say("mixed_axis")
    sentences = []
    if "no_range" not in words.tags:
        chance = words.percent(min(len(everyone) * (1 - words.study.level), 1))
        sentences.append(words.say("multiplicity", n=n, chance=chance))
    if "clear" in words.tags:
        sentences.append(words.say("bonferroni", *when(holds=survives_multiplicity(words, len(everyone)))))
    header = (
        *map(words.say, ("comparison_header", "program_header", "without_header")),
        words.say("verdict_header"),
    )
    return Exhibit(
        figure=ranges(words, title, axis, rows, ends=(words.say("worse_end"), words.say("better_end"))),
        table=Table(title=title, header=header, rows=tuple(cells)),
        notes=(joined(sentences),) if sentences else (),
    )
