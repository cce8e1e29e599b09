"""The forest plot and its table, and what to make of the groups. Groups stay in the file's order."""

from collections.abc import Iterator

from rdcore._report import claims
from rdcore._report.catalogue import capitalized
from rdcore._report.document import Exhibit, Section, TableBlock, joined, section
from rdcore._report.figures import Row
from rdcore._report.harm import groups_clearly_worse
from rdcore._report.headline import plain_gap, raw_totals
from rdcore._report.pictures import overall_row, ranges
from rdcore._report.situation import when
from rdcore._report.words import Words
from rdcore._study import Cells, Count

_MOST_NAMED = 3
_CHARACTERS_OF_NAMES = 1_000  # in one paragraph, so that a long list can break across pages


def with_before(words: Words, cells: Cells[str]) -> Cells[str]:
    """Each arm's text, after its text from before the program if it has one."""
    if cells.before is None:
        return cells
    return Cells(
        words.phrase("before_after_cell", before=cells.before.program, after=cells.program),
        words.phrase("before_after_cell", before=cells.before.comparison, after=cells.comparison),
    )


def is_reweighted(words: Words) -> bool:
    """Whether the overall counts, taken at face value, would visibly give another gap than the result."""
    assert words.finding.counts
    rates = words.finding.counts.map(lambda count: count.events / count.total)
    recorded = rates.program - rates.comparison
    if rates.before:
        recorded -= rates.before.program - rates.before.comparison
    return abs(recorded - words.finding.difference.value) * words.per >= 1


def total_cells(words: Words) -> Cells[str]:
    """The arms' cells in a table's last row. They lead with the rates that the overall gap is between."""
    assert words.finding.counts and words.risks
    counts = with_before(words, words.finding.counts.map(words.count))
    if not is_reweighted(words):
        return counts
    rates = with_before(words, words.risks.map(lambda rate: f"{words.size(rate)} {words.slots['of_per']}"))
    return Cells.of(
        [words.phrase("weighted_cell", rate=rate, n=count) for rate, count in zip(rates, counts, strict=True)]
    )


def _other_way(words: Words, rows: list[Row]) -> str:
    """That some groups point against a clear result, where chance explains it."""
    situation = words.situation
    against = [row for row in rows if row.value * situation.sign < 0]
    one_clear_result = situation.is_clear and not situation.groups_differ
    allow_both = all(row.limits and row.limits[0] < 0 < row.limits[1] for row in against)
    if not (against and one_clear_result and allow_both):
        return ""
    names = words.names([row.label for row in against])
    if len(against) > _MOST_NAMED:
        names = words.say("n_groups", n=str(len(against)))
    direction = words.say(f"direction.{claims.allowed_direction(situation)}")
    return words.say("other_way", *when(one=len(against) == 1), names=names, direction=direction)


def _notes(words: Words, rows: list[Row]) -> tuple[str, ...]:
    merged = [each.group.members for each in words.finding.by_group.rows if each.group.members]
    combined = [words.say("combined", n=words.text.number(len(members))) for members in merged]
    return (
        joined([groups_clearly_worse(words), _other_way(words, rows), words.say("not_ranking"), *combined]),
    )


def members(words: Words) -> Iterator[str]:
    """Paragraphs that name the combined groups, where no row's label does."""
    for group in words.results.groups:
        if group.members and not (words.finding.by_group.rows and words.labels.lists_members(group)):
            names = [words.labels.shown(name) for name in group.members]
            step = max(1, _CHARACTERS_OF_NAMES * len(names) // sum(len(name) + 2 for name in names))
            for start in range(0, len(names), step):
                yield words.say("members", names=", ".join(names[start : start + step]))


def _forest(words: Words) -> Exhibit:
    groups, rows = words.finding.by_group.rows, []
    heaviest = max(each.weight for each in groups)
    for each in groups:
        assert each.difference is not None
        scaled = each.difference.scaled(words.per)
        rounded = words.out_of(each.difference)
        label, text, weight = (
            words.labels.group(each.group),
            words.gap_and_span(rounded),
            each.weight / heaviest,
        )
        rows.append(Row(label=label, text=text, value=scaled.value, limits=scaled.limits, weight=weight))
    all_rows = [*rows, overall_row(words, words.say("overall"))]
    counts = [*(with_before(words, each.counts.map(words.count)) for each in groups), total_cells(words)]
    cells = tuple((row.label, *own, row.text) for row, own in zip(all_rows, counts, strict=True))
    title = words.say("forest_title.differ" if words.situation.groups_differ else "forest_title.agree")
    axis = words.say("difference_axis")
    header = (
        capitalized(words.slots["group"]),
        *(words.say("arm_header", label=label) for label in words.arm_labels),
        words.say("difference_header", axis=axis),
    )
    return Exhibit(
        figure=ranges(words, title, axis, all_rows),
        table=TableBlock(title=title, header=header, rows=cells, totals=1),
        notes=_notes(words, rows),
    )


def _cluster_summaries(words: Words, sums: Cells[Count]) -> Iterator[tuple[Row, tuple[str, str, str, str]]]:
    """Each arm's average over its clusters, and then its rate over all its people."""
    assert words.finding.risks and words.risks
    for arm, exact, rounded in zip(words.arm_labels, words.finding.risks, words.risks, strict=True):
        name, text = words.say("cluster_mean", label=arm), words.size(rounded)
        yield (
            Row(label=name, text=text, value=float(exact * words.per), mark="diamond"),
            (name, arm, "–", text),
        )
    for arm, count in zip(words.arm_labels, sums, strict=True):
        name, rate = words.say("cluster_people", label=arm), count.events * words.per / count.total
        row = Row(label=name, text=words.whole_number(rate), value=rate, mark="diamond")
        yield row, (name, arm, words.count(count), row.text)


def _clusters(words: Words, sums: Cells[Count]) -> Exhibit:
    labels, rows, cells = words.arm_labels, [], []
    for each in words.finding.by_group.rows:
        in_program = each.counts.program.total > 0
        arm = labels.program if in_program else labels.comparison
        count = each.counts.program if in_program else each.counts.comparison
        name, rate = words.labels.group(each.group), count.events * words.per / count.total
        text = words.whole_number(rate)
        rows.append(
            Row(label=name, text=f"{arm}: {text}", value=rate, mark="square" if in_program else "hollow")
        )
        cells.append((name, arm, words.count(count), text))
    for row, own_cells in _cluster_summaries(words, sums):
        rows.append(row)
        cells.append(own_cells)
    title, axis = words.say("forest_title.clusters"), words.say("per_axis")
    group, cases = capitalized(words.slots["group"]), capitalized(words.slots["cases"])
    header = group, words.say("arm_column"), cases, axis
    return Exhibit(
        figure=ranges(words, title, axis, rows, ends=("", "")),
        table=TableBlock(title=title, header=header, rows=tuple(cells), totals=4),
        notes=(joined(map(words.say, ("cluster_key", "not_ranking"))),),
    )


def summary(words: Words) -> Section | None:
    """What the groups' chart shows, in a sentence."""
    if not words.finding.by_group.rows:
        return None
    if not words.situation.pooled:
        return section(words.say("approach"))
    verdict = words.say("groups_differ" if words.situation.groups_differ else "groups_agree")
    return section(joined([verdict, raw_totals(words)]))


def raw_and_adjusted(words: Words) -> Section | None:
    pooling = words.finding.by_group.pooling
    if not (pooling and words.situation.reversal and words.finding.by_group.rows):
        return None
    raw = pooling.raw_difference * words.per
    text = plain_gap(words, pooling.raw_difference)
    rows = [
        Row(label=words.say("raw_totals"), text=text, value=float(raw), mark="hollow"),
        overall_row(words, words.say("like_for_like")),
    ]
    return section(ranges(words, words.say("reversal_title"), words.say("difference_axis"), rows))


def each_group(words: Words) -> Section | None:
    """The groups' chart and table, or why there is none."""
    finding = words.finding
    if finding.by_group.count == 1 or finding.places:
        return None
    if not finding.by_group.rows or finding.counts is None:
        return section(
            words.say("no_rows.one_row" if words.results.privacy == "merged" else "no_rows.withheld")
        )
    return section(_clusters(words, finding.counts) if finding.kind.has_one_arm_per_group else _forest(words))
