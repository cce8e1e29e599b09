"""Every chart as PNG and SVG, in one ZIP file. Each carries the caveat and the source."""

import math
from dataclasses import replace
from itertools import pairwise

from rdcore._render.archive import zipped
from rdcore._render.job import Job
from rdcore._render.pictures import Picture
from rdcore._report.document import Exhibit
from rdcore._report.figures import Figure, Ranges

_MOST_ROWS = 50  # which fill a page


def _parts(figure: Figure, totals: int) -> list[Figure]:
    """The chart, or a long one in even parts. Each has the same axis, and ends with the `totals` rows."""
    if not isinstance(figure, Ranges) or (count := len(figure.rows) - totals) <= _MOST_ROWS:
        return [figure]
    parts = math.ceil(count / _MOST_ROWS)
    cuts = [count * at // parts for at in range(parts + 1)]
    return [
        replace(
            figure,
            title=f"{figure.title} ({start + 1:,}–{stop:,} / {count:,})",
            rows=figure.rows[start:stop] + figure.rows[count:],
        )
        for start, stop in pairwise(cuts)
    ]


def render(job: Job) -> bytes:
    document, files = job.printed_document(), {}
    for name, figure in document.figures.items():
        exhibits = document.find(Exhibit, name)
        own = [note for each in exhibits for note in each.notes]
        notes = [*own, *document.lines("flags", "caveat", "edition", "source-line")]
        parts = _parts(figure, exhibits[-1].table.totals if exhibits else 0)
        is_whole, digits = len(parts) == 1, len(str(len(parts)))
        for number, part in enumerate(parts, 1):
            stem = name if is_whole else f"{name}-part-{number:0{digits}}"
            picture = Picture(figure=part, accent=job.branding.accent, notes=notes)
            files[f"{stem}.png"] = picture.png(small=not is_whole)
            files[f"{stem}.svg"] = picture.svg()
    return zipped(files.items())
