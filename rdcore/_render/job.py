"""What a back end is given."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass

from rdcore._analysis import Release
from rdcore._analysis.districts import Districts
from rdcore._report import Document
from rdcore._report.edition import Edition
from rdcore._report.packet import packet_document
from rdcore._report.words import words_for
from rdcore._study import Branding


@dataclass(frozen=True)
class Job:
    release: Release
    today: datetime.date | None = None  # dates a study that has no date of its own
    link: str = ""
    edition: Edition | None = None  # of a publication
    is_served: bool = False  # at the edition's address, beside its other files
    districts: Districts | None = None  # for their pages
    progress: Callable[[float], object] = lambda _: None  # hears the share done of a long job

    @property
    def branding(self) -> Branding:
        return self.release.results.wording.branding

    def document(self, printable: Callable[[str], bool] | None = None) -> Document:
        words = words_for(self.release.results, today=self.today, printable=printable)
        return packet_document(words, self.edition)

    def printed_document(self) -> Document:
        """The document with stand-ins for what the brief's font cannot print."""
        from rdcore._render.drawing.style import can_print

        return self.document(can_print)
