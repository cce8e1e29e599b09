"""Every chart as PNG and SVG, in one ZIP file."""

import io
import zipfile

from rdcore._render.drawing.images import figure_png, figure_svg
from rdcore._render.job import Job


def render(job: Job) -> bytes:
    accent, out = job.release.results.wording.branding.accent, io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, figure in job.printed_document().figures.items():
            for extension, draw in (("png", figure_png), ("svg", figure_svg)):
                entry = zipfile.ZipInfo(f"{name}.{extension}")  # undated, so that the bytes repeat
                archive.writestr(entry, draw(figure, accent), zipfile.ZIP_DEFLATED)
    return out.getvalue()
