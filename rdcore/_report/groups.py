"""The forest plot and its table, and what to make of the groups. Groups stay in the file's order."""

from collections.abc import Iterator

from rdcore._report import claims, forest
from rdcore._report.catalogue import when
from rdcore._report.document import Exhibit, Section, joined, section
from rdcore._report.figures import Mark, Row
from rdcore._report.headline import raw_totals
from rdcore._report.words import MOST_NAMED, Words
from rdcore._study import Cells, Count

_CHARACTERS_OF_NAMES = 1_000  # in one paragraph, so that a long list can break across pages


def _other_way(words: Words, rows: list[Row]) -> str:
    """That some groups point against a clear result, where chance explains it."""
    situation = words.situation
    against = [row for row in rows if row.value * situation.sign < 0]
    one_clear_result = situation.is_clear and not situation.groups_differ
    allow_both = all(row.limits and row.limits[0] < 0 < row.limits[1] for row in against)
    if not (against and one_clear_result and allow_both):
        return ""
    names = words.names([row.label for row in against])
    if len(against) > MOST_NAMED:
        names = words.say("n_groups", n=str(len(against)))
    direction = words.say(f"direction.{claims.allowed_direction(situation)}")
    return words.say("other_way", *when(one=len(against) == 1), names=names, direction=direction)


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
        label = words.labels.group(each.group)
        rows.append(forest.gap_row(words, label, each.difference, weight=each.weight / heaviest))
    merged = [each.group.members for each in groups if each.group.members]
    combined = [words.say("combined", n=words.text.number(len(names))) for names in merged]
    contrary = forest.groups_clearly_worse(words), _other_way(words, rows)
    note = joined([*contrary, words.say("not_ranking"), *combined])
    title = words.say("forest_title.differ" if words.situation.groups_differ else "forest_title.agree")
    counts = [forest.with_before(words, each.counts.map(words.count)) for each in groups]
    rows.append(forest.overall_row(words, words.say("overall")))
    return forest.of_gaps(words, title, words.slots["group"], rows, counts, note)


def _clusters(words: Words, sums: Cells[Count]) -> Exhibit:
    """Each cluster's rate, then each arm's average over its clusters, and its rate over all its people."""
    assert words.finding.risks and words.risks
    rows, cells = [], []

    def add(name: str, arm: str, count: Count, mark: Mark) -> None:
        rate = count.events * words.per / count.total
        text = words.whole_number(rate)
        beside = text if mark == "diamond" else f"{arm}: {text}"
        rows.append(Row(label=name, text=beside, value=rate, mark=mark))
        cells.append((name, arm, words.count(count), text))

    for each in words.finding.by_group.rows:
        if each.counts.program.total:
            add(words.labels.group(each.group), words.arm_labels.program, each.counts.program, "square")
        else:
            add(words.labels.group(each.group), words.arm_labels.comparison, each.counts.comparison, "hollow")
    for arm, exact, rounded in zip(words.arm_labels, words.finding.risks, words.risks, strict=True):
        name, text = words.say("cluster_mean", label=arm), words.size(rounded)
        rows.append(Row(label=name, text=text, value=float(exact * words.per), mark="diamond"))
        cells.append((name, arm, "–", text))
    for arm, count in zip(words.arm_labels, sums, strict=True):
        add(words.say("cluster_people", label=arm), arm, count, "diamond")
    axis, note = words.say("per_axis"), joined(map(words.say, ("cluster_key", "not_ranking")))
    figure = forest.ranges(words, words.say("forest_title.clusters"), axis, rows, ends=("", ""))
    header = words.heading("group"), words.say("arm_column"), words.heading("cases"), axis
    return forest.exhibit(figure, header, cells, note, totals=4)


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
    text = words.plain_gap(pooling.raw_difference)
    rows = [
        Row(label=words.say("raw_totals"), text=text, value=float(raw), mark="hollow"),
        forest.overall_row(words, words.say("like_for_like")),
    ]
    return section(forest.ranges(words, words.say("reversal_title"), words.say("difference_axis"), rows))


def each_group(words: Words) -> Section | None:
    """The groups' chart and table, or why there is none."""
    finding = words.finding
    if finding.by_group.count == 1 or finding.places:
        return None
    if not finding.by_group.rows or finding.counts is None:
        why = "one_row" if words.results.privacy == "merged" else "withheld"
        return section(words.say(f"no_rows.{why}"))
    return section(_clusters(words, finding.counts) if finding.kind.has_one_arm_per_group else _forest(words))
