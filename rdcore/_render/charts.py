"""Every chart as PNG and SVG, in one ZIP file. Each carries the caveat and the source."""

from rdcore._render.archive import zipped
from rdcore._render.job import Job
from rdcore._render.pictures import Picture
from rdcore._report.document import Exhibit
from rdcore._report.packet import lines_of


def render(job: Job) -> bytes:
    document, files = job.printed_document(), []
    for name, figure in document.figures.items():
        own = [note for each in document.blocks([name]) if isinstance(each, Exhibit) for note in each.notes]
        notes = [*own, *lines_of(document, "flags", "caveat", "source-line")]
        picture = Picture(figure=figure, accent=job.branding.accent, notes=notes)
        files += [(f"{name}.png", picture.png()), (f"{name}.svg", picture.svg())]
    return zipped(files)
