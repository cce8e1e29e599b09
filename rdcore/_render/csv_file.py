"""Results as CSV. A label such as =SUM(A1) stays text."""

import csv
import io

from rdcore._render.job import Job
from rdcore._render.rows import Cell, header, rows

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def _as_text(cell: Cell) -> Cell:
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell


def render(job: Job) -> bytes:
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(header(job.release.results))
    writer.writerows(map(_as_text, row) for row in rows(job.release.results, job.document()))
    return out.getvalue().encode("utf-8-sig")  # the byte-order mark tells Excel that it is UTF-8
