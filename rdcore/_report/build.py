"""Results → Report."""

import datetime
import re
from collections.abc import Callable, Iterable, Iterator

from rdcore._report import methods, money, pictures, rounding, scale, trust
from rdcore._report.comparisons import comparisons, name_of
from rdcore._report.front import ALWAYS, NEVER, Candidate, figure_text, front_page, sections
from rdcore._report.groups import groups, members
from rdcore._report.headline import flags, headline
from rdcore._report.impact import impact
from rdcore._report.key_numbers import key_numbers
from rdcore._report.labels import Labels
from rdcore._report.measures import counts, measures
from rdcore._report.parts import Furniture, Report, joined, section
from rdcore._report.words import Words, when
from rdcore._report.worked import worked
from rdcore._results import Projection, Results
from rdcore._study import Study
from rdcore._text import capitalized, catalogue
from rdcore._version import __version__

_EMPTY_WORDS = re.compile(
    r"(?i)\b(events?|eventos?|cases?|casos?|outcomes?|counts?|number|percent|risk|true|program)\b"
)
_WORDS_OF_MASTHEAD = 25  # the most that the manager's own title and name take from page 1's budget


def _vocabularies(results: Results, language: str, printable: Callable[[str], bool] | None) -> list[Words]:
    study, text = results.study, catalogue(language)
    labels = Labels(study, text, printable)
    per = rounding.denominator(
        [(each, study.outcomes[each.outcome].kind == "rate") for each in results.findings]
    )
    return [Words(results, finding, text, labels, per) for finding in results.findings]


def _candidates(words: Words) -> Iterator[Candidate]:
    """Every sentence that belongs on page 1, in reading order, ranked by its claim to the space."""

    def ranked(title: str, texts: Iterable[str], *ranks: int) -> Iterator[Candidate]:
        return (
            Candidate(title=title, text=text, rank=rank)
            for text, rank in zip(texts, ranks, strict=True)
            if text
        )

    def priced(title: str, projection: Projection, rank: int) -> Iterator[Candidate]:
        if projection.served and (text := money.money_sentences(words, projection.money)):
            reminder = words.say("money_for", served=scale.served(words, projection))
            yield Candidate(title=title, text=text, rank=rank, reminder=reminder)

    if projection := words.finding.projection:
        title = words.say("scale_title")
        reach = scale.reach(words, projection) if scale.can_project(words, projection) else ""
        yield from ranked(title, [reach, scale.projection_sentence(words, projection)], 4, 2)
        yield from priced(title, projection, 3)
    if district := words.finding.district:
        yield from ranked(scale.district_title(words), [scale.district_sentence(words, district)], 1)
        yield from priced(scale.district_title(words), district, 8)
    yield from ranked(words.say("sure_title"), trust.sure(words), ALWAYS, 5, 5, 6)
    yield from ranked(words.say("limits_title"), trust.limits(words), ALWAYS, 2, 6)
    yield from ranked(
        words.say("cautions_title"), [joined(trust.cautions(words)), trust.e_value(words)], 7, NEVER
    )


def _default_title(words: Words) -> str:
    """With no noun for the outcome, the file's heading says what was counted, if it says anything."""
    label = words.outcome.label
    telling = (
        not label.islower()
        and re.search(r"[^\W\d]{4}", _EMPTY_WORDS.sub("", label))
        and "named_outcome" not in words.tags
    )
    shown = words.labels.in_sentence(label, words.slots["cases"]) if telling else ""
    return words.say("default_title", *when(labelled=shown), label=capitalized(shown))


def _furniture(words: Words) -> Furniture:
    return Furniture(
        evidence=words.say("evidence_title"),
        appendix=words.say("appendix_title"),
        see_appendix=words.phrase("see_appendix", n="{n}"),
        page=words.phrase("page", page="{page}", pages="{pages}"),
        logo_alt=words.say("logo_alt"),
        link_text=words.say("link_text"),
        link_alt=words.say("link_alt"),
    )


def build_report(
    results: Results, *, today: datetime.date | None = None, printable: Callable[[str], bool] | None = None
) -> Report:
    """`today` dates a study that has no date of its own. Labels that fail `printable` get stand-ins."""
    study, branding = results.study, results.study.branding
    vocabularies = _vocabularies(results, study.language, printable)
    words = next(each for each in vocabularies if each.finding is results.headline)
    labels, everyone = words.labels, [(name_of(each), each) for each in vocabularies]

    default_title, day = _default_title(words), branding.date or today
    title = labels.shown(branding.title, default_title) or default_title
    organization, date = labels.shown(branding.organization), words.text.date(day) if day else ""
    note, source = labels.shown(branding.note), labels.shown(branding.source)
    top, warnings, numbers = headline(words), flags(words, everyone), key_numbers(words)
    picture, interval, furniture = pictures.picture(words), pictures.interval(words), _furniture(words)
    candidates = list(_candidates(words))
    by_title = sections(candidates)
    masthead = f"{title} {organization}".split()[:_WORDS_OF_MASTHEAD]
    fixed = [
        *masthead,
        date,
        top.text,
        *warnings,
        *(each.text for each in numbers),
        *figure_text(picture),
        furniture.page,
    ]

    # Sentences that show labels come first, so that the note on stand-ins knows of them all.
    by_group, scaled = groups(words), impact(words)
    data = [joined(methods.data_notes(words)), *members(words)]
    in_full = [
        words.say("full_name", short=capitalized(short), name=name)
        for name, short in labels.shortened.items()
    ]
    return Report(
        language=study.language,
        title=title,
        organization=organization,
        date=date,
        note=note,
        headline=top,
        flags=warnings,
        key_numbers=numbers,
        picture=picture,
        interval=interval,
        contrast=methods.contrast(words),
        scale=by_title.get(words.say("scale_title")),
        district=by_title.get(scale.district_title(words)),
        sure=by_title.get(words.say("sure_title")),
        limits=by_title.get(words.say("limits_title")),
        cautions=by_title.get(words.say("cautions_title")),
        front=front_page(fixed, candidates, interval),
        comparisons=comparisons(words, everyone),
        groups=by_group,
        impact=scaled,
        counts=counts(words),
        measures=measures(words),
        worked=worked(words),
        methods=section(
            words.say("methods_title"),
            joined([*methods.analysis(words), *methods.projection(words), methods.privacy(words)]),
        ),
        data=section(
            words.say("data_title"), *data, *in_full, words.say("stand_ins") if labels.replaced else ""
        ),
        reading=section(words.say("reading_title"), words.say("reading")),
        source=section(
            words.say("source_title"),
            joined(
                [
                    source + "." if source[-1:].isalnum() else source,
                    date and f"{date}.",
                    words.say("made_with", version=__version__),
                ]
            ),
        ),
        furniture=furniture,
        headlines=tuple(top.text if each is words else headline(each).text for each in vocabularies),
        finding_names=tuple(
            (each.outcome.name or each.outcome.label, study.arms[each.finding.arm].name)
            for each in vocabularies
        ),
        replaced=tuple(labels.replaced.items()),
    )


def notices(results: Results) -> list[str]:
    """What whoever ran the analysis must be told. Like errors, these are always in English."""
    found = []
    for words in _vocabularies(results, "en", None):
        found += [*methods.data_notes(words), methods.method_notice(words)]
        found += [words.phrase("caution", "zero_width")] if "zero_width" in words.finding.cautions else []
        if words.outcome.wanted is None:
            found.append(f"{words.say('assumed_unwanted')} If it is wanted, use --good-outcome.")
        if results.privacy in ("merged", "withheld", "impossible"):
            found += [methods.privacy(words), *members(words)]
        elif results.privacy == "exposed":
            found.append(
                "This study has a count between 1 and 10, which could identify someone. Before you publish "
                "it, use --min-count 11, unless the figures are public, made up or cleared for release."
            )
    return list(dict.fromkeys(filter(None, found)))


def privacy_note(results: Results) -> str:
    """How small counts were handled, in English."""
    return methods.privacy(_vocabularies(results, "en", None)[0])


def note_lines(study: Study) -> list[str]:
    """What was left out, rounded or assumed in reading a study, in English."""
    text = catalogue("en")
    labels = Labels(study, text, None)
    return [methods.note_sentence(note, text, labels) for note in study.notes]


def reading_echo(study: Study) -> str:
    """Such as "12 counties, 8,115 people"."""
    text, outcome = catalogue("en"), study.outcomes[study.headline_outcome]
    total = rounding.decimal(
        sum(count.total for table in (outcome.counts, outcome.before) for row in table for count in row)
    )
    unit = {"rate": "person-years", "before_after": "records", "before_only": "records"}.get(
        outcome.kind, "people"
    )
    noun = text.plural(text.noun(study.group_noun) or "group")
    groups = sum(len(group.members) or 1 for group in study.groups)
    parts = [
        f"{len(study.outcomes)} outcomes" if len(study.outcomes) > 1 else "",
        f"{len(study.arms) - 1} programs" if len(study.arms) > 2 else "",
        f"{groups:,} {noun}" if groups > 1 else "",
        "two known risks" if outcome.kind == "known_risks" else f"{text.number(total)} {unit}",
    ]
    echo = capitalized(", ".join(filter(None, parts)))
    if outcome.kind != "risk" or any(parts[:-1]):
        return echo
    program, comparison = (
        f"{text.number(events)} of {text.number(size)}" for events, size in outcome.counts[0]
    )
    return f"{echo}: {program} had the outcome with the program, and {comparison} without it"
