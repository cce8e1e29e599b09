"""The whole page: as it is served at a publication's address, or as one file that needs no server."""

import gzip

from rdcore._render import pdf, rows
from rdcore._render.job import Job
from rdcore._render.web import card, frame
from rdcore._render.web.blocks import Writer
from rdcore._render.web.markup import data_address, empty, tag, text
from rdcore._report import Document, outlines
from rdcore._report.document import joined
from rdcore._report.edition import Edition
from rdcore._report.front import fronted
from rdcore._study.address import is_address

MOST_BYTES = 100_000  # compressed
_MOST_ROWS_FOR_PDF = 500  # more would make a PDF too heavy to put inside, and slow to find that out
# A phone's first screen holds the grade, the finding and the picture, and the request comes next.
_FRONT = ("headline", "picture", "origin", "flags", "request", "key-numbers", *outlines.DECISION)


def weight(page: bytes) -> int:
    return len(gzip.compress(page, 6))


def _previews(document: Document, edition: Edition | None) -> str:
    """What mail and messages show. A caveat travels with the finding."""
    top, finding = document.masthead, document.headline.text
    gap = "".join(f"{each.text}." for each in document.numbers()[:1])  # which has the range
    description = joined([document.headline.lead, gap, *document.lines("caveat")])
    shown: dict[str, object] = {
        "type": "article",
        "title": top.title,
        "description": description,
        "site_name": top.organization,
    }
    if edition:
        picture = f"{edition.address}/card.png?v={edition.stamp}"  # others' caches must fetch a new one
        shown |= {"url": edition.address, "image": picture, "image:alt": finding}
        shown |= {"image:width": card.SIZE[0], "image:height": card.SIZE[1]}
    named = {"description": description, "twitter:card": "summary_large_image" if edition else "summary"}
    tags = [empty("meta", name=name, content=value) for name, value in named.items()]
    tags += [empty("meta", property=f"og:{name}", content=value) for name, value in shown.items() if value]
    return "".join(tags)


def _page(job: Job, document: Document, *, brief: str, figures: str, explore: str) -> bytes:
    """The last three are addresses, or "" for none."""
    writer = Writer(fronted(document))
    repeated = ("range", "counts") if document.get("groups") else ()  # the groups' table has both

    def link(label: str, address: str, kind: str = "", file: str = "") -> str:
        download = file if address.startswith("data:") else ""
        return address and text("a", label, href=address, kind=kind, download=download)

    actions = [
        link(document.say("web.pdf"), brief, "button first", "brief.pdf"),
        link(document.say("web.explore"), explore, "button"),
    ]
    served = job.edition if job.is_served else None
    ending = [link(document.say("web.csv"), figures, "no-print", "data.csv")]
    if served:
        published = document.say("web.published", when=document.catalogue.date(served.published))
        ending += [text("span", published), text("span", served.address)]
    body = [
        tag("header", frame.masthead(job, document)),
        tag(
            "main",
            writer.sections(["edition", *_FRONT, "about", "note", "contact"]),
            tag("p", *actions, kind="actions") * any(actions),
            writer.part("budget_heading", outlines.PLAN if document.get("plan-table") else outlines.BUDGET),
            writer.part("evidence_title", (each for each in outlines.EVIDENCE if each not in repeated)),
            writer.part("web.more", outlines.EVIDENCE_NOTES),
        ),
        tag("footer", writer.sections(["source"]), tag("p", " ".join(ending), kind="ending")),
    ]
    title, head = document.masthead.title, _previews(document, served)
    return frame.whole(document.language, title, "".join(body), accent=job.branding.accent, head=head)


def _as_one_file(job: Job, document: Document) -> bytes:
    """The page with its figures inside, and its PDF too if that leaves it light."""
    explore = "/?p=".join(job.link.rsplit("/r/", 1)) if is_address(job.link) else job.link
    figures = data_address("text/csv", rows.render(job))
    if len(job.release.results.groups) <= _MOST_ROWS_FOR_PDF:
        brief = data_address("application/pdf", pdf.render(job))
        if weight(page := _page(job, document, brief=brief, figures=figures, explore=explore)) < MOST_BYTES:
            return page
    return _page(job, document, brief="", figures=figures, explore=explore)


def render(job: Job) -> bytes:
    document = job.document()
    if not (job.edition and job.is_served):
        return _as_one_file(job, document)
    own = job.edition.address.rpartition("/")[2]  # relative links hold under any of a site's names
    return _page(job, document, brief=f"{own}/brief.pdf", figures=f"{own}/data.csv", explore=f"../?p={own}")
