"""What goes on which page. Page 1 carries the decision, page 2 the evidence, an appendix the overflow."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product

from reportlab.lib.pagesizes import A4, LETTER

from rdcore._brief import blocks
from rdcore._brief.blocks import Block, Look, height_of
from rdcore._brief.qr import qr_code
from rdcore._brief.style import BOLD, LOCK, MUTED, REGULAR, SMALLEST, accent_color
from rdcore._brief.tables import TableLayout
from rdcore._brief.tagging import TaggedDocument
from rdcore._report.parts import Exhibit, Report, Section
from rdcore._study import Branding

Page = list[Block]

_SIDE, _TOP, _BOTTOM = 54.0, 46.0, 54.0
# Body size and picture height, from the roomiest to the tightest.
_FRONT_FITS = ((12, 235), (11.5, 215), (11, 200), (11, 150), (10.5, 150), (10.5, 95), (10, 95), (10, 72))
_EVIDENCE_SIZES = (11.5, 10.75, 10)
_LEAST_ROW_HEIGHT = 13
_MOST_STRETCH = 2.2
_LONGEST_QR_LINK = 1_000  # characters; a longer one makes a code too dense for a phone
_QR_DOT = 1.1  # points, about 0.4 mm


def _sections(look: Look, sections: Iterable[Section | None]) -> list[Block]:
    return [block for section in sections if section for block in blocks.section(look, section)]


def _note(look: Look, report: Report) -> list[Block]:
    return [blocks.callout(look, blocks.text(report.note, look.width - 22, look.size))] if report.note else []


def _front(look: Look, report: Report, logo: bytes, room: float) -> tuple[Page, list[Block], bool]:
    """Page 1, whatever it has no room for, and whether the interval chart is on it."""
    for size, picture_height in _FRONT_FITS:
        look = replace(look, size=size)
        page = [blocks.masthead(look, report, logo), blocks.headline(look, report)]
        if report.flags:
            flags = [blocks.text(flag, look.width - 22, size, font=BOLD, gap=3) for flag in report.flags]
            page.append(blocks.callout(look, blocks.stacked(flags)))
        page.append(blocks.key_numbers(look, report.key_numbers))
        rest = [*_sections(look, report.front.sections), *_note(look, report)]
        if report.picture:
            if height_of(page + rest) + picture_height > room + 100 and size > _FRONT_FITS[-1][0]:
                continue
            page.append(blocks.figure(look, report.picture, picture_height, titled=False))
        if report.interval and report.front.has_interval:
            with_interval = [*page, blocks.figure(look, report.interval, 50, titled=True), *rest]
            if height_of(with_interval) <= room:
                return with_interval, [], True
            if size > 11:
                continue
        if height_of(page + rest) <= room:
            return page + rest, [], False
    # The manager's note gives way first, and then the picture: never the range or the limits.
    moved = [rest.pop()] if report.note else []
    if report.picture and height_of(page + rest) > room:
        moved.insert(0, page.pop())
    page += rest
    while height_of(page) > room:
        moved.insert(0, page.pop())
    return page, moved, False


def _ending(look: Look, report: Report, link: str, code: Block | None) -> Block:
    narrow = replace(look, width=look.width - (code.height + 14 if code else 0))
    words = _sections(narrow, [report.source])
    if link:
        words.append(blocks.link(look, report.furniture.link_text, link))
    return blocks.beside(
        [(0, blocks.stacked(words)), *([(look.width - code.height, code)] if code else [])], look.gap
    )


def _notes(look: Look, notes: Sequence[str]) -> list[Block]:
    return [blocks.text(note, look.width, 10, color=MUTED, gap=3) for note in notes]


def _evidence(
    look: Look,
    report: Report,
    exhibits: Sequence[Exhibit],
    deferred: Sequence[Exhibit],
    chosen: Sequence[str],
) -> list[Block]:
    """Page 2 without its ending. `chosen` names the optional pieces to include."""
    page = []
    for exhibit in exhibits:
        page += [TableLayout(look, exhibit.table, exhibit.figure).whole(), *_notes(look, exhibit.notes)]
    for exhibit in deferred:
        pointer = report.furniture.see_appendix.format(n=len(exhibit.table.rows) - exhibit.table.totals)
        page.append(
            blocks.stacked(
                [
                    blocks.heading(look, exhibit.table.title),
                    blocks.text(pointer, look.width, look.size, gap=2),
                ],
                look.gap,
            )
        )
    if report.groups and not report.groups.forest:
        page.append(blocks.text(report.groups.summary, look.width, look.size, gap=look.gap))
    if "interval" in chosen and report.interval:
        page.append(blocks.figure(look, report.interval, 50, titled=True))
    page += [
        TableLayout(look, getattr(report, name)).whole() for name in ("counts", "measures") if name in chosen
    ]
    return page + _sections(
        look,
        [*report.front.carried, report.methods, report.data, report.reading if "reading" in chosen else None],
    )


def _flow(pieces: Iterable[Block], room: float) -> Iterator[Page]:
    page: Page = []
    for block in pieces:
        if page and height_of([*page, block]) > room:
            yield page
            page = []
        page.append(block)
    yield page


def _appendix(
    look: Look, report: Report, loose: list[Block], exhibits: Sequence[Exhibit], room: float
) -> list[Page]:
    pages = list(_flow([blocks.heading(look, report.furniture.appendix, 17), *loose], room))
    for exhibit in exhibits:
        table = TableLayout(look, exhibit.table, exhibit.figure)
        head, foot = table.head(), table.foot()
        opening = [head, *_notes(look, exhibit.notes)]
        if height_of([*pages[-1], *opening, *table.rows[:2], foot]) > room:
            pages.append([])
        pages[-1].append(head)
        used = height_of(pages[-1])
        for row in table.rows:
            if used + row.height + foot.height > room:
                pages[-1].append(foot)
                pages.append([table.head(repeated=True)])
                used = height_of(pages[-1])
            pages[-1].append(row)
            used += row.height
        pages[-1:] = _flow([*pages[-1], foot, *_notes(look, exhibit.notes)], room)
    return pages


def _attempts(look: Look, *, by_group: bool, interval: bool) -> list[tuple[list[str], Look]]:
    """Optional pieces and looks for page 2, from the fullest and roomiest to the barest and tightest."""
    wanted = (
        ["measures", "reading"] if by_group else ["counts", "measures", "reading", *["interval"] * interval]
    )
    pieces = [*(wanted[:count] for count in range(len(wanted), 0, -1)), ["reading"], []]
    return [
        *product(pieces, [replace(look, size=size) for size in _EVIDENCE_SIZES]),
        ([], replace(look, tight=True)),
    ]


def _later_pages(
    look: Look, report: Report, link: str, moved: list[Block], interval: bool, room: float
) -> list[Page]:
    forest = report.groups.forest if report.groups else None
    exhibits, code = [each for each in (report.comparisons, forest) if each], None
    if 0 < len(link) <= _LONGEST_QR_LINK:
        code = blocks.artwork(qr_code(link, _QR_DOT), report.furniture.link_alt)
    for count in range(len(exhibits), -1, -1):
        kept, deferred = exhibits[:count], exhibits[count:]
        if sum(len(each.table.rows) for each in kept) * _LEAST_ROW_HEIGHT > room:
            continue
        for chosen, tried in _attempts(look, by_group=forest in kept, interval=interval):
            title, ending = (
                blocks.heading(tried, report.furniture.evidence, 17),
                _ending(tried, report, link, code),
            )
            page = [title, *moved, *_evidence(tried, report, kept, deferred, chosen)]
            if height_of([*page, ending]) <= room:
                return [[*page, ending], *(_appendix(look, report, [], deferred, room) if deferred else [])]
    first, *others = _flow(page, room - ending.height - ending.gap)
    return [
        [*first, ending],
        *_appendix(look, report, [block for each in others for block in each], exhibits, room),
    ]


def render(report: Report, branding: Branding, link: str = "", *, most_pages: int | None = None) -> bytes:
    """The same report always gives the same bytes. `most_pages` stops early, for a preview."""
    width, height = A4 if branding.paper == "a4" else LETTER
    room = height - _TOP - _BOTTOM
    look = Look(width=width - 2 * _SIDE, accent=accent_color(branding.accent), size=10)
    with LOCK:
        front, moved, has_interval = _front(look, report, branding.logo, room)
        pages = [front, *_later_pages(look, report, link, moved, not has_interval, room)]
        document = TaggedDocument(
            (width, height), title=report.title, author=report.organization, language=report.language
        )
        for number, page in enumerate(pages[:most_pages], 1):
            if number > 1:
                document.next_page()
            gaps = sum(block.gap for block in page[1:] if block.gap > 5)
            stretch = min(1 + (room - height_of(page)) / gaps, _MOST_STRETCH) if gaps and number <= 2 else 1
            spaced = [replace(block, gap=block.gap * stretch) if block.gap > 5 else block for block in page]
            blocks.stacked(spaced).draw(document, _SIDE, height - _TOP)
            with document.decoration() as canvas:
                canvas.setFont(REGULAR, SMALLEST + 0.5)
                canvas.setFillColor(MUTED)
                canvas.drawRightString(
                    width - _SIDE, _BOTTOM - 22, report.furniture.page.format(page=number, pages=len(pages))
                )
        return document.finish()
