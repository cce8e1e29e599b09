"""The compact view, for a frame in another site's page. Its caveat and source travel with it."""

from rdcore._render.job import Job
from rdcore._render.web import frame
from rdcore._render.web.blocks import Writer
from rdcore._render.web.markup import tag, text
from rdcore._report.figures import Lines
from rdcore._report.front import CAUTIONS, fronted

_OUTLINE = ("edition", "headline", "origin", "flags", "key-numbers", "sure")
# In pixels, measured in a frame 300 wide. A wide frame has the picture too, and shorter paragraphs.
_BASE, _PER_PASSAGE, _PER_CHARACTER, _PER_TITLE_CHARACTER, _LEAST = 230, 26, 0.5, 0.9, 660
_FOR_LINES = 150  # which are taller than icons


def frame_height(job: Job) -> int:
    """A height at which the whole view shows, even on a phone. With no script, a frame cannot find it."""
    document = fronted(job.document(), CAUTIONS)
    texts = document.lines(*_OUTLINE)
    title = document.masthead.title + document.masthead.byline
    height = _BASE + _PER_TITLE_CHARACTER * len(title) * (1.5 if job.branding.logo else 1)
    height += sum(_PER_PASSAGE + _PER_CHARACTER * len(each) for each in texts)
    has_lines = isinstance(document.figures.get("picture"), Lines)
    return max(round(height), _LEAST) + _FOR_LINES * has_lines


def render(job: Job) -> bytes:
    document = fronted(job.document(), CAUTIONS)
    writer, link = Writer(document), ""
    if job.edition:
        own = job.edition.address.rpartition("/")[2]
        anchor = text("a", document.say("web.whole"), href=f"../{own}", target="_blank", rel="noopener")
        link = tag("p", anchor, kind="whole")
    top = tag("header", frame.masthead(job, document), link)
    picture = tag("div", writer.sections(["picture"]), kind="wide-only")
    body = top + tag("main", writer.sections(_OUTLINE), picture)
    title = document.masthead.title
    return frame.whole(document.language, title, body, accent=job.branding.accent, kind="embed")
