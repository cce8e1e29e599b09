"""A web page → its tags and text, in one pass.

Python's own parser starts again at each tag that is never closed, so a small damaged page could take hours.
"""

import html
import re
from collections.abc import Iterator
from typing import NamedTuple

from rdcore._intake.grid.formats import not_a_table

# Each kind runs to the end of the page if it must, so that nothing is ever scanned twice.
_MARKUP = re.compile(
    r"""<(?:!--.*?(?:-->|\Z)|(?:[!?]|/(?![a-z]))[^>]*>?"""
    r"""|(/?)([a-z][^\s/>]*)((?:[^>=]+|=\s*"[^"]*"?|=\s*'[^']*'?|=){0,1000}[^>]*)(>?))""",
    re.IGNORECASE | re.DOTALL,
)
_ATTRIBUTE = re.compile(r"""([^\s=/]+)(?:\s*=\s*(?:"([^"]*)|'([^']*)|(\S*))["']?)?""")
_UNSEEN = {name: re.compile(rf"</{name}|\Z", re.IGNORECASE) for name in ("style", "script", "title")}


class Tag(NamedTuple):
    name: str
    is_end: bool
    written: str  # its attributes

    @property
    def attributes(self) -> dict[str, str]:
        """In lower case. Of two with one name, the first holds."""
        found = _ATTRIBUTE.findall(self.written.lower())
        return {name: "".join(value) for name, *value in reversed(found)}


def _text(written: str) -> str:
    try:
        return html.unescape(written)
    except ValueError:  # a character's number, thousands of digits long
        raise not_a_table("a damaged web page") from None


def _is_closed(remark: str) -> bool:
    return remark.endswith("-->" if remark.startswith("<!--") else ">")


def pieces_of(page: str) -> Iterator[Tag | str]:
    """The tags and the text between them, without comments, styles and scripts."""
    at = 0
    while found := _MARKUP.search(page, at):
        if found.start() > at:
            yield _text(page[at : found.start()])
        at, (slash, name, written, closing) = found.end(), found.groups()
        if not (closing if name else _is_closed(found[0])):  # it may have swallowed rows
            raise not_a_table("a web page that is damaged or cut short")
        if not name:
            continue
        yield (tag := Tag(name.lower(), bool(slash), written))
        if tag.name in _UNSEEN and not (slash or written.endswith("/")):
            at = next(_UNSEEN[tag.name].finditer(page, at)).start()
    yield _text(page[at:])
