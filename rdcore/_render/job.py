"""What a back end is given."""

import datetime
from dataclasses import dataclass

from rdcore._analysis import Release
from rdcore._report import Document, build_document


@dataclass(frozen=True)
class Job:
    release: Release
    today: datetime.date | None = None  # dates a study that has no date of its own
    link: str = ""

    def document(self) -> Document:
        return build_document(self.release.results, today=self.today)

    def printed_document(self) -> Document:
        """The document with stand-ins for what the brief's font cannot print."""
        from rdcore._render.drawing.style import can_print

        return build_document(self.release.results, today=self.today, printable=can_print)
