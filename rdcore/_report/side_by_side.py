"""Several programs → a Document: one claim, one table and one chart."""

import datetime
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from rdcore._analysis.results import Interval, Results
from rdcore._analysis.side_by_side import Program, SideBySide
from rdcore._report import document as doc
from rdcore._report import grade, masthead, rounding
from rdcore._report.catalogue import capitalized
from rdcore._report.document import Document, Headline, Section, TableBlock, joined, section
from rdcore._report.figures import Axis, Ranges, Row, extent, in_words, ticks
from rdcore._report.rounding import CENT
from rdcore._report.words import Words, words_for
from rdcore._version import __version__

_BLANK = "—"
_MOST_NAMED = 12  # in one sentence
_COLUMNS = ("program", "grade", "difference", "cost", "return", "chance")


def grade_of(words: Words) -> str:
    return grade.grade(words) or words.say("versus.ungraded")


def _names(everyone: Sequence[Words]) -> list[str]:
    """Each study's title. One that has none, or shares it, is told apart by its place in the list."""
    titles = []
    for at, words in enumerate(everyone, 1):
        numbered = words.say("versus.numbered", n=str(at))
        default = masthead.masthead(words).title if "named" in words.tags else numbered
        own = words.branding.title
        titles.append(words.labels.shown(own, default) or default)
    return [f"{each} ({at})" if titles.count(each) > 1 else each for at, each in enumerate(titles, 1)]


def _why_no_return(words: Words) -> str:
    plan = words.at_scale.projection
    if not words.finding.has_estimate:
        return "no_estimate"
    if not words.finding.is_fair:
        return "unfair"
    if words.finding.wanted is None:
        return "no_direction"
    return "refused" if words.situation.no_events or (plan and plan.refusal) else "no_costs"


def _remarks(words: Words, program: Program) -> Iterator[str]:
    """The keys of what a reader must know about one row."""
    back, scenario = program.return_per_unit, words.scenario
    if back is None:
        yield _why_no_return(words)
    facts = {
        "supposed": back and not words.situation.shows_cause,
        "no_range": back and not back.low < back.high,
        "overhead": back and words.has_overhead,
        "cashable": back and scenario.cashable < 1,
        "offer": words.assumptions.took_part,
        "exposure": words.situation.exposure,
        "several": len(words.everyone) > 1,
        "protected": words.results.privacy in ("merged", "details", "curve", "withheld"),
    }
    yield from (key for key, holds in facts.items() if holds)


class _Report:
    def __init__(self, found: SideBySide, everyone: Sequence[Words]) -> None:
        self.found, self.everyone, self.names = found, everyone, _names(everyone)
        self.rows = list(zip(self.names, everyone, found.programs, strict=True))
        self.words, self.say = everyone[0], everyone[0].phrase
        self.has_one_currency = len({each.results.scenario.currency for each in everyone}) == 1
        self.clear = [gap for gap in found.gaps if gap.is_clear]

    def _amount(self, number: Decimal) -> str:
        """A return is a ratio, so it can do without a currency that the studies do not share."""
        return self.words.signed(number) if self.has_one_currency else self.words.text.number(number)

    def _return(self, words: Words, back: Interval) -> str:
        rounded = rounding.two_figures(back, CENT)
        ends = [self._amount(each.number) for each in rounded.span or ()]
        return self._amount(rounded.value.number) + words.bracket(words.from_to(*ends) if ends else "")

    def _listed(self, places: Sequence[int]) -> str:
        names = [self.say("quoted", text=self.names[at]) for at in places[:_MOST_NAMED]]
        return self.words.text.listed(names, len(places) - len(names))

    def _cells(self, name: str, words: Words, program: Program) -> tuple[str, ...]:
        back, chance, per_case = program.return_per_unit, program.chance_pays, ""
        gap = words.gap(words.difference.value, noun=True)
        bracket = words.bracket(words.limits(words.difference))
        difference = words.say("versus.difference", gap_cases=gap, bracket=bracket)
        if program.cost_per_case:
            rounded = rounding.two_figures(program.cost_per_case)
            per_case = words.cash(rounded.value.number) + words.bracket(words.cash_span(rounded.span))
        return (
            name,
            grade_of(words),
            difference if words.finding.has_estimate else "",
            "" if program.cost_per_person is None else words.cost(program.cost_per_person),
            self._return(words, back) if back else "",
            "" if chance is None else capitalized(words.chance(chance)),
            per_case,
        )

    def _header(self, column: str) -> str:
        return self.say(f"versus.header.{column}", amount=self._amount(Decimal(1)))

    def table(self) -> TableBlock:
        header = list(map(self._header, _COLUMNS))
        header += [words.say("versus.header.per_case") for _, words, each in self.rows if each.cost_per_case][
            :1
        ]
        rows = (self._cells(*each) for each in self.rows)
        cells = tuple(tuple(cell or _BLANK for cell in row[: len(header)]) for row in rows)
        return TableBlock(title=self.say("versus.table_title"), header=tuple(header), rows=cells)

    def chart(self) -> Section | None:
        """Each return is drawn less 1, so that the chart's line is where a program pays for itself."""
        rows = []
        for name, words, program in self.rows:
            if back := program.return_per_unit:
                net = back.scaled(1, -1)
                row = Row(label=name, text=self._return(words, back), value=net.value, limits=net.limits)
                rows.append(row if words.situation.shows_cause else replace(row, mark="hollow"))
        if not rows:
            return None
        marks = ticks(extent(rows), lambda net: self._amount(net + 1), both_sides=True)
        axis = Axis(title="", ticks=marks, ends=(self.say("versus.loses"), self.say("versus.pays")))
        title = self._header("return")
        hollow = self.say("versus.hollow") if any(row.mark == "hollow" for row in rows) else ""
        figure = Ranges(title=title, alt=f"{title}. {in_words(rows)}", axis=axis, rows=tuple(rows))
        return section(figure, hollow)

    def _suppose(self, places: Sequence[int], claim: str) -> str:
        shows_cause = all(self.everyone[at].situation.shows_cause for at in places)
        return claim if shows_cause else self.say("versus.supposing", text=claim)

    def claims(self) -> Iterator[str]:
        """A sentence for each program that clearly returns more than another."""
        for first in dict.fromkeys(gap.first for gap in self.clear):
            own = [gap for gap in self.clear if gap.first == first]
            others = [gap.second for gap in own]
            slots = {"name": self._listed([first]), "names": self._listed(others)}
            size = self._return(self.everyone[first], own[0].difference)
            key = "versus.beats.one" if len(own) == 1 else "versus.beats.several"
            claim = self.say(key, amount=self._amount(Decimal(1)), gap=size, **slots)
            yield self._suppose([first, *others], claim)

    def headline(self) -> Headline:
        pairs, clear = len(self.found.gaps), len(self.clear)
        if not clear:
            form = "unclear" if pairs else "untested"
            return Headline(lead=self.say(f"versus.lead.{form}"), detail=self.say(f"versus.detail.{form}"))
        best = self.clear[0].first
        others = [gap.second for gap in self.clear if gap.first == best]
        lead = self.say("versus.lead.no_best")
        if len(others) == sum(bool(each.return_per_unit) for each in self.found.programs) - 1:
            among = "some" if len(others) < len(self.names) - 1 else "two" if len(others) == 1 else "all"
            lead = self.say(f"versus.lead.best_of_{among}", name=self._listed([best]))
            lead = self._suppose([best, *others], lead)
        detail = [self.say("versus.detail.costs")]
        detail += [self.say("versus.detail.rest")] * (clear < pairs)
        detail += [self.say("versus.detail.many", n=str(pairs))] * (pairs > 1)
        return Headline(lead=lead, detail=joined(detail))

    def notes(self) -> Iterator[str]:
        remarked: dict[str, list[int]] = {}
        for at, (_, words, program) in enumerate(self.rows):
            for key in _remarks(words, program):
                remarked.setdefault(key, []).append(at)
        for key, own in remarked.items():
            yield self.say(f"versus.remark.{key}", names=self._listed(own))
        levels = {each.results.assumptions.level for each in self.everyone}
        level = self.words.slots["level"]
        yield self.say("versus.levels.same" if len(levels) == 1 else "versus.levels.mixed", level=level)
        yield joined([self.say("versus.same_cases"), self.say("versus.method"), self.say("grade_is_ours")])

    def sources(self) -> Iterator[str]:
        for name, words, _ in self.rows:
            published, through = words.finding.published, masthead.data_through(words)
            lines = (words.branding.source, published.citation if published else "", through)
            if said := [words.labels.shown(line).rstrip(".") + "." for line in lines if line]:
                yield f"{name}: {joined(said)}"
        yield self.say("made_with", version=__version__)


def _words(results: Sequence[Results], printable: Callable[[str], bool] | None = None) -> list[Words]:
    """In the studies' language, or in English where they differ."""
    is_shared = len({each.wording.language for each in results}) == 1
    return [words_for(each, None if is_shared else "en", printable=printable) for each in results]


def names_of(results: Sequence[Results]) -> list[str]:
    return _names(_words(results))


def document_of(
    found: SideBySide, today: datetime.date | None = None, printable: Callable[[str], bool] | None = None
) -> Document:
    report = _Report(found, _words([each.results for each in found.programs], printable))
    words, headline = report.words, report.headline()
    sections: dict[str, Section | None] = {
        "headline": section(headline),
        "claims": section(*report.claims()),
        "table": section(report.table()),
        "chart": report.chart(),
        "notes": section(*report.notes(), title=words.say("versus.notes_title")),
        "source": section(*report.sources(), title=words.say("source_title")),
    }
    owners = {each.results.wording.branding.organization for each in found.programs}
    languages = {each.results.wording.language for each in found.programs}
    return Document(
        language=languages.pop() if len(languages) == 1 else "en",
        masthead=doc.Masthead(
            title=words.say("versus.title"),
            organization=words.labels.shown(owners.pop()) if len(owners) == 1 else "",
            date=words.text.date(today) if today else "",
        ),
        sections=doc.with_ids(sections),
        headlines=(headline.text,),
        replaced=tuple(pair for each in report.everyone for pair in each.labels.replaced.items()),
    )
