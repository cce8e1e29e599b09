"""The formats. Each is one back end and one line here."""

from typing import NamedTuple


class Format(NamedTuple):
    back_end: str  # a module here with `render(job)`, imported on use since some load heavy libraries
    suffix: str
    media_type: str


_OFFICE = "application/vnd.openxmlformats-officedocument"
FORMATS = {
    "pdf": Format("pdf", ".pdf", "application/pdf"),
    "csv": Format("csv_file", ".csv", "text/csv"),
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
