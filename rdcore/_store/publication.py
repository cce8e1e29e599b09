"""What the store holds about one address."""

import datetime
import secrets
from dataclasses import dataclass, replace

from rdcore import _saved
from rdcore._analysis import Release, release
from rdcore._errors import InputError, quoted
from rdcore._report.edition import Edition
from rdcore._saved.file import linkable_study
from rdcore._saved.mapping import encode
from rdcore._study import Study
from rdcore._study.address import check_address, new_id
from rdcore._study.edits import figures_of, with_fields
from rdcore._study.rules import tidied

WITHDRAWN = "withdrawn"  # in place of a stamp
MAX_STUDY_BYTES = 1_000_000
MAX_CORRECTION = 300


@dataclass(frozen=True, kw_only=True)
class Listing:
    id: str
    base_url: str
    title: str
    published: datetime.date
    updated: datetime.date | None = None

    @property
    def address(self) -> str:
        return f"{self.base_url}/r/{self.id}"


@dataclass(frozen=True, kw_only=True)
class Publication(Listing):
    content: str  # a Release's study, as a study file
    stamp: str  # new at each update, so that a cache can tell
    correction: str = ""
    corrected: datetime.date | None = None

    def study(self) -> Study:
        return _saved.from_file(self.content.encode())

    @property
    def edition(self) -> Edition:
        return Edition(
            address=self.address,
            stamp=self.stamp,
            published=self.published,
            updated=self.updated,
            correction=self.correction,
            corrected=self.corrected,
        )

    def has_figures_of(self, released: Release) -> bool:
        """Whether the two agree in all but their branding, language and district."""
        as_stored = _saved.from_file(content_of(released).encode())
        return figures_of(self.study()) == figures_of(as_stored)

    def is_older_than(self, released: Release) -> bool:
        """Whether the other's data reach further: a later as-of date, or more periods."""
        own, other = self.release().results, released.results
        places = own.headline.places, other.headline.places
        had, has = (len(each.trend.periods) if each else 0 for each in places)
        return "" < own.recipe.as_of < other.recipe.as_of or 0 < had < has

    def remembered_by(self, study: Study) -> Study:
        return replace(study, address=self.address, edition=self.stamp)

    def reopened(self) -> Study:
        """The study, for a publisher who may update it."""
        return self.remembered_by(self.study())

    def release(self) -> Release:
        return release(self.study(), is_public=True)

    def regrading(self) -> str:
        """What the grade takes from a page that was published before there were grades, if anything."""
        results = self.release().results
        graded = [(each.fairness.grade, each.kind) for each in results.findings if each.fairness]
        if any(grade == "none" for grade, _ in graded):
            change = "now says “Not a fair test yet”, with no verdict or savings"
        elif any(grade != "strong" and results.assumptions.shows_cause(kind) for grade, kind in graded):
            change = "no longer says that the program caused the gap"
        else:
            return ""
        return (
            f"{quoted(self.title)} ({self.address}) was published by an earlier release, and {change}. "
            "Answer its checks in your saved study, and publish it again."
        )


def content_of(released: Release) -> str:
    """What would be stored: what a link holds, with the logo and the choice of a link in the PDF."""
    if not isinstance(released, Release):
        raise TypeError("Only a Release may be stored.")
    own = released.study.wording.branding
    return encode(with_fields(linkable_study(released), logo=own.logo, link_in_pdf=own.link_in_pdf)).decode()


def _checked_content(released: Release) -> str:
    content = content_of(released)
    if released.results.privacy in ("exposed", "impossible"):
        raise InputError(
            "Nothing was published: choose first how small counts are handled.", field="min_count"
        )
    if (size := len(content.encode())) > MAX_STUDY_BYTES:
        raise InputError(
            f"Nothing was published: this study takes {size / 1e6:.1f} MB, and the limit is "
            f"{MAX_STUDY_BYTES // 10**6} MB. Use fewer groups, outcomes or breakdowns, or a plainer logo."
        )
    return content


def publication_of(
    released: Release,
    *,
    base_url: str,
    title: str,
    today: datetime.date,
    earlier: Publication | None = None,
    correction: str | None = None,
    is_newer: bool = False,
) -> Publication:
    """A first publication, or the one that replaces `earlier`.

    With no `correction`, the earlier note stays. Newer data correct nothing, and end a note on the older.
    """
    fresh = Publication(
        id=earlier.id if earlier else new_id(),
        base_url=base_url,
        title=title,
        published=today,
        content=_checked_content(released),
        stamp=secrets.token_hex(6),
    )
    check_address(fresh.address)
    if earlier:
        fresh = replace(fresh, published=earlier.published, updated=max(today, earlier.published))
        if is_newer or earlier.is_older_than(released):
            return replace(fresh, correction=tidied(correction or "", "The note", MAX_CORRECTION))
        if earlier.corrected or earlier.has_figures_of(released):
            fresh = replace(fresh, correction=earlier.correction, corrected=earlier.corrected)
    note = fresh.correction if correction is None else tidied(correction, "The correction", MAX_CORRECTION)
    if note == fresh.correction:
        return fresh
    return replace(fresh, correction=note, corrected=today if note else None)
