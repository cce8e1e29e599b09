"""Study files: readable JSON that starts with its format number."""

import codecs
import re
from dataclasses import replace

import msgspec

from rdcore._analysis import Release
from rdcore._errors import InputError, quoted
from rdcore._saved.mapping import encode, study_of
from rdcore._saved.migrations import Json, migrated
from rdcore._saved.schema import FORMAT
from rdcore._study import Study
from rdcore._study.edits import ATTRIBUTION, senders_fields, with_fields, with_sender
from rdcore._study.logo import prepare_logo

MAX_FILE_BYTES = 8_000_000
_UPGRADE = "was made by a newer version of rdcore. Upgrade rdcore to open it."
_ROW_OF_COUNTS = re.compile(rb"^( +)\[\n(?: +\[\n +[-+.\de]+,\n +[-+.\de]+\n +\],?\n)+ +\]", re.MULTILINE)


class _Header(msgspec.Struct):
    rdcore_study: int


def decode(data: bytes, what: str) -> Study:
    """The study in a file or link of any format. `what` names the source in messages."""
    try:
        version = msgspec.json.decode(data, type=_Header).rdcore_study
        if version > FORMAT:
            raise InputError(f"{what} {_UPGRADE}")
        return study_of(migrated(msgspec.json.decode(data, type=Json), version))
    except msgspec.ValidationError as error:
        if "unknown field" in str(error):
            raise InputError(f"{what} has a mistyped field ({quoted(error, 120)}), or {_UPGRADE}") from None
        raise InputError(f"{what} is not valid: {quoted(error, 160)}. Ask for a new copy.") from None
    except (msgspec.DecodeError, RecursionError, UnicodeDecodeError):
        raise InputError(f"{what} is cut short or damaged. Ask for a new copy.") from None


def linkable_study(release: Release) -> Study:
    """The study that a link may hold."""
    study = replace(release.study, listed=None, address="", edition="", sender=None)
    return with_fields(study, logo=b"", link_in_pdf=None)


def to_file(study: Study) -> bytes:
    """The whole study, small counts included."""
    text = msgspec.json.format(encode(study), indent=2)
    text = _ROW_OF_COUNTS.sub(lambda row: row[1] + b"".join(row[0].split()).replace(b",", b", "), text)
    return text + b"\n"


def to_shared_file(release: Release) -> bytes:
    """What a link would hold. Whoever opens it has a copy, as with a link."""
    return to_file(with_sender(linkable_study(release), ATTRIBUTION))


def _as_utf8(data: bytes) -> bytes:
    """Windows editors add a byte-order mark, and PowerShell saves UTF-16."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace").encode()
    return data.removeprefix(codecs.BOM_UTF8)


def is_study_file(start: bytes) -> bool:
    """Any JSON object counts, so that a damaged study gets a message about studies."""
    return re.match(rb'\s*\{\s*("|\}|$)', _as_utf8(start[:1024])) is not None


def from_file(data: bytes) -> Study:
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"This study file is larger than the limit of {MAX_FILE_BYTES // 10**6} MB.")
    if b"rdcore_study" not in _as_utf8(data):
        raise InputError("This is not a saved rdcore study. Choose a file made by “Save”.")
    study = decode(_as_utf8(data), "This study file")
    logo = study.wording.branding.logo
    if not logo:
        return study
    checked = with_fields(study, logo=prepare_logo(logo))
    return with_sender(checked, senders_fields(study)) if study.sender else checked
