"""The compact view, for a frame in another site's page. Its caveat and source travel with it."""

from rdcore._render.job import Job
from rdcore._render.web import frame
from rdcore._render.web.blocks import Writer
from rdcore._render.web.markup import tag, text

# The caveat comes before the picture, since a short frame cuts off whatever is last.
_OUTLINE = ("edition", "headline", "flags", "key-numbers", "caveat")


def render(job: Job) -> bytes:
    document = job.document()
    writer, link = Writer(document), ""
    if job.edition:
        own = job.edition.address.rpartition("/")[2]
        anchor = text("a", writer.words.label("whole"), href=f"../{own}", target="_blank", rel="noopener")
        link = tag("p", anchor, kind="whole")
    body = tag("header", frame.masthead(job, document)) + tag(
        "main", writer.sections(_OUTLINE), link, writer.sections(["picture"])
    )
    title = document.masthead.title
    return frame.whole(document.language, title, body, accent=job.branding.accent, kind="embed")
