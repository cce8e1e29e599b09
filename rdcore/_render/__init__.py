"""Release → a file. Each format is one back end and one line here."""

from importlib import import_module
from typing import NamedTuple

from rdcore._analysis import Release
from rdcore._render import heavy
from rdcore._render.job import Job

__all__ = ["FORMATS", "Job", "heavy", "render"]


class Format(NamedTuple):
    back_end: str  # a module here with `render(job)`, imported on use since some load heavy libraries
    suffix: str
    media_type: str


_OFFICE = "application/vnd.openxmlformats-officedocument"
FORMATS = {
    "pdf": Format("pdf", ".pdf", "application/pdf"),
    "csv": Format("rows", ".csv", "text/csv"),
    "xlsx": Format("workbook", ".xlsx", f"{_OFFICE}.spreadsheetml.sheet"),
    "docx": Format("word", ".docx", f"{_OFFICE}.wordprocessingml.document"),
    "pptx": Format("slides", ".pptx", f"{_OFFICE}.presentationml.presentation"),
    "districts": Format("district_pages", "-districts.zip", "application/zip"),
    "charts": Format("charts", "-charts.zip", "application/zip"),
    "html": Format("web.page", ".html", "text/html"),
    "embed": Format("web.embed", "-embed.html", "text/html"),
    "card": Format("web.card", "-card.png", "image/png"),
    "text": Format("text", ".txt", "text/plain"),
}


def render(name: str, job: Job) -> bytes:
    """The file in one format. The same job always gives the same bytes."""
    if not isinstance(job.release, Release):
        raise TypeError("Only a Release may be rendered.")
    data: bytes = heavy.done(name, import_module(f"{__name__}.{FORMATS[name].back_end}").render, job)
    return data
