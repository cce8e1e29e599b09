"""The forest plot and its table, and what to make of the groups. Groups stay in the file's order."""

import math
from collections.abc import Iterator

from rdcore._report import rounding, scale
from rdcore._report.figures import Ranges, Row
from rdcore._report.headline import raw_totals
from rdcore._report.parts import Exhibit, Groups, Table, joined
from rdcore._report.pictures import overall_row, ranges
from rdcore._report.rounding import Printed
from rdcore._report.words import Words, bracketed, when
from rdcore._results import Heterogeneity, Pooling, Ranged
from rdcore._study import Count
from rdcore._text import capitalized

_MOST_NAMED = 3
_CHARACTERS_OF_NAMES = 1_000  # in one paragraph, so that a long list can break across pages


def arm_cells(words: Words, counts: tuple[Count, ...]) -> tuple[str, str]:
    cells = [words.count(count) for count in counts]
    if cells[2:]:
        cells = [words.phrase("before_after_cell", before=cells[arm + 2], after=cells[arm]) for arm in (0, 1)]
    return cells[0], cells[1]


def _notes(words: Words, rows: list[Row]) -> tuple[str, ...]:
    overall, sentences = words.finding.difference.value, []
    against = [row for row in rows if row.value * overall < 0]
    by_chance = all(row.limits and row.limits[0] < 0 < row.limits[1] for row in against)
    if against and by_chance and "clear" in words.tags and "differ" not in words.tags:
        names = words.names([row.label for row in against])
        if len(against) > _MOST_NAMED:
            names = words.say("n_groups", n=str(len(against)))
        direction = words.say("direction", *words.direction(overall))
        sentences.append(
            words.say("other_way", *when(one=len(against) == 1), names=names, direction=direction)
        )
    sentences.append(words.say("not_ranking"))
    for each in words.finding.groups:
        if each.group.members:
            sentences.append(words.say("combined", n=words.text.number(len(each.group.members))))
    return (joined(sentences),)


def members(words: Words) -> Iterator[str]:
    """Names the combined groups, where no row's label does."""
    for group in words.study.groups:
        if group.members and not (words.finding.groups and words.labels.lists_members(group)):
            names = [words.labels.shown(name) for name in group.members]
            step = max(1, _CHARACTERS_OF_NAMES * len(names) // sum(len(name) + 2 for name in names))
            for start in range(0, len(names), step):
                yield words.say("members", names=", ".join(names[start : start + step]))


def _forest(words: Words) -> Exhibit:
    finding, rows, cells = words.finding, [], []
    heaviest = max(each.weight for each in finding.groups)
    for each in finding.groups:
        if each.rates and each.difference:
            scaled = each.difference.mapped(words.per)
            text = words.gap_and_span(
                rounding.scaled_difference(each.rates.difference, each.difference, words.per)
            )
            label = words.labels.group(each.group)
            rows.append(
                Row(
                    label=label,
                    text=text,
                    value=scaled.value,
                    limits=scaled.limits,
                    weight=each.weight / heaviest,
                )
            )
            cells.append((label, *arm_cells(words, each.counts), text))
    overall, title, axis = (
        overall_row(words, words.say("overall")),
        words.say("forest_title"),
        words.say("difference_axis"),
    )
    header = (
        capitalized(words.slots["group"]),
        *(words.say("arm_header", label=words.slots[arm]) for arm in ("program_label", "comparison_label")),
        words.say("difference_header", axis=axis),
    )
    cells.append((overall.label, *arm_cells(words, finding.counts), overall.text))
    return Exhibit(
        figure=ranges(words, title, axis, [*rows, overall]),
        table=Table(title=title, header=header, rows=tuple(cells), totals=1),
        notes=_notes(words, rows),
    )


def _clusters(words: Words) -> Exhibit:
    finding, rows, cells = words.finding, [], []
    labels = words.slots["program_label"], words.slots["comparison_label"]
    for each in finding.groups:
        arm = 0 if each.counts[0].total else 1
        rate = each.counts[arm].events * words.per / each.counts[arm].total
        name, text = words.labels.group(each.group), scale.whole_number(words, rate)
        rows.append(
            Row(label=name, text=f"{labels[arm]}: {text}", value=rate, mark="hollow" if arm else "square")
        )
        cells.append((name, labels[arm], words.count(each.counts[arm]), text))
    means = (finding.rates.program, words.rates.program), (finding.rates.comparison, words.rates.comparison)
    for label, count, (exact, printed) in zip(labels, finding.counts, means, strict=True):
        name, text = words.say("cluster_mean", label=label), words.size(printed)
        rows.append(Row(label=name, text=text, value=float(exact * words.per), mark="diamond"))
        cells.append((name, label, words.count(count), text))
    title, axis = words.say("forest_title"), words.say("per_axis")
    header = (
        capitalized(words.slots["group"]),
        words.say("arm_column"),
        capitalized(words.slots["cases"]),
        axis,
    )
    return Exhibit(
        figure=ranges(words, title, axis, rows, ends=("", "")),
        table=Table(title=title, header=header, rows=tuple(cells), totals=2),
        notes=(joined(map(words.say, ("cluster_key", "not_ranking"))),),
    )


def _reversal(words: Words, pooling: Pooling) -> Ranges:
    raw = pooling.raw.difference * words.per
    text = words.gap(Printed.of(rounding.whole(raw), raw))
    rows = [
        Row(label=words.say("raw_totals"), text=text, value=float(raw), mark="hollow"),
        overall_row(words, words.say("like_for_like")),
    ]
    return ranges(words, words.say("reversal_title"), words.say("difference_axis"), rows)


def _checks(words: Words, heterogeneity: Heterogeneity, pooling: Pooling) -> Iterator[tuple[str, str]]:
    def figure(value: float) -> str:
        return words.text.number(rounding.apart([value], 2, ())[0])

    def difference(ranged: Ranged) -> str:
        value, span = words.technical(ranged)
        return value + bracketed(span)

    df, p = str(len(words.finding.groups) - 1), words.p_value(heterogeneity.p_value)
    yield words.say("q_test"), words.say("q_result", q=figure(heterogeneity.q), df=df, p=p)
    yield words.say("i2"), words.rough_percent(heterogeneity.i2)
    if pooling.q_inverse_variance is not None:
        yield words.say("q_inverse"), figure(pooling.q_inverse_variance)
    for method, ranged in pooling.intervals.items():
        name = capitalized(words.method(method))
        yield (
            words.say("headline_mark", method=name) if method == words.finding.method else name,
            difference(ranged),
        )
    if pooling.tau2 is not None:
        yield words.say("tau"), difference(Ranged(value=math.sqrt(pooling.tau2), limits=None))
    yield words.say("raw_check"), difference(Ranged(value=float(pooling.raw.difference), limits=None))
    if standard := pooling.standardized:
        yield (
            words.say("standardized_check", n=words.amount(standard.population)),
            difference(standard.difference),
        )
        change = rounding.people(scale.change_in_events(words, standard.cases))
        yield words.say("standardized_cases"), words.gap_and_span(change)


def _check_notes(words: Words, pooling: Pooling) -> Iterator[str]:
    yield words.say("why_method", words.finding.method.split("-")[0])
    causal = when(causal="causal" in words.tags)
    changes = [
        words.say(
            "without_group", name=words.labels.group(group), verdict=words.phrase("verdict", verdict, *causal)
        )
        for group, verdict in pooling.pivotal
    ]
    tags = when(stable=not changes, some=pooling.groups_tried < len(words.finding.groups))
    yield words.say("leave_one_out", *tags, n=str(pooling.groups_tried), names="; ".join(changes))
    if pooling.tau2 is not None:
        yield words.say("random_caveat")
    if pooling.standardized and pooling.standardized.unreliable:
        yield words.say("standardized_narrow")


def groups(words: Words) -> Groups | None:
    finding, heterogeneity, pooling = words.finding, words.finding.heterogeneity, words.finding.pooling
    if finding.group_count == 1:
        return None
    if not finding.groups:
        return Groups(
            summary=words.say("no_rows", *when(one_row=words.results.privacy == "merged")), forest=None
        )
    if heterogeneity is None or pooling is None:
        return Groups(summary=words.say("approach"), forest=_clusters(words))
    header = words.say("check_header"), words.say("result_header")
    return Groups(
        summary=joined(
            [words.say("groups_differ" if heterogeneity.differs else "groups_agree"), raw_totals(words)]
        ),
        forest=_forest(words),
        reversal=_reversal(words, pooling) if pooling.reversal else None,
        checks=Table(
            title=words.say("checks_title"), header=header, rows=tuple(_checks(words, heterogeneity, pooling))
        ),
        check_notes=tuple(_check_notes(words, pooling)),
    )
