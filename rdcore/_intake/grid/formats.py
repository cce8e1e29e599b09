"""Tell a file's format and a text's encoding from the first bytes."""

import codecs
import re
from typing import Literal

from rdcore._errors import InputError

Format = Literal["text", "parquet", "workbook", "stata", "spss", "sas", "sas_transport", "web"]

HEAD_BYTES = 2**16

_READABLE: tuple[tuple[bytes, Format], ...] = (
    (rb"PK\x03\x04|\xd0\xcf\x11\xe0", "workbook"),
    (rb"PAR1[\x00-\x1f]", "parquet"),
    (rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01", "stata"),
    (rb"\$FL[23]", "spss"),
    (rb"\x00{12}\xc2\xea\x81\x60", "sas"),
    (rb"HEADER RECORD\*{7}", "sas_transport"),
)
_WEB_PAGE = re.compile(
    r"\s*<(?:!doctype|!--|\?xml|(?:html|head|meta|body|table|div|style|p|h\d|span|center|font|br|b|form|title)\b)",
    re.IGNORECASE,
)
_UNREADABLE = (
    (rb"\s*%PDF-", "a PDF document"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|RIFF....WEBP|....ftyphei", "a picture"),
    (rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd", "a compressed archive"),
    (rb"\{\\rtf", "a word-processor document"),
    (rb"SQLite format|....Standard (Jet|ACE)", "a database"),
    (rb"RD[XA]\d\n", "an R data file"),
    (rb'(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*"', "JSON"),
)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# What Excel writes as "CSV" on Windows, on older Macs, and as "MS-DOS CSV".
_LEGACY = ("cp1252", "mac_roman", "cp850")
_LIKELY = re.compile(r"(?<=[^\W\d])[áéíóúñüàèçãõâêôäöß]|(?<![a-z])[ÁÉÍÓÚÑ]|(?<=\d)[–\xa0](?=\d)|’(?=s)")
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")


def _stray_byte(error: UnicodeError) -> tuple[str, int]:
    """Files that were joined together can be UTF-8 in one row and Windows text in the next."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


STRAY_BYTES = "rdcore-stray-bytes"
codecs.register_error(STRAY_BYTES, _stray_byte)


def not_a_table(what: str) -> InputError:
    return InputError(
        f"This file is {what}, which cannot be read as a table. "
        "Save the data as CSV or as an Excel workbook, or copy the table and paste it."
    )


def identify(head: bytes) -> Format:
    """The format of a file that starts with these bytes. One that holds no table is refused."""
    for pattern, kind in _READABLE:
        if re.match(pattern, head):
            return kind
    for pattern, what in _UNREADABLE:
        if re.match(pattern, head, re.DOTALL):
            raise not_a_table(what)
    text = head.decode(encoding_of(head), "replace").rstrip("\0")
    if _WEB_PAGE.match(text):
        return "web"
    if len(_CONTROLS.findall(text)) > len(text) / 50:
        raise not_a_table("damaged, or of a kind that is not text")
    return "text"


def encoding_of(head: bytes) -> str:
    """The likeliest encoding of a text that starts with these bytes."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[:2000:2].count(0), head[1:2000:2].count(0)
    if abs(even - odd) > min(len(head), 2000) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(head)
    broken = text.count("\ufffd")
    if len(re.findall("[^\x00-\x7f]", text)) >= 2 * broken:
        return "utf-8"
    return max(_LEGACY, key=lambda name: len(_LIKELY.findall(head.decode(name, "replace"))))
