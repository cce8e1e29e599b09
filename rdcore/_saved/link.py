"""Links: the protected study, compressed into the address, so that it needs no store."""

import base64
import ipaddress
import re
import zlib
from dataclasses import replace
from urllib.parse import parse_qs, urlsplit

from rdcore._analysis import Release
from rdcore._errors import InputError, quoted
from rdcore._saved.file import decode, linkable_study
from rdcore._saved.mapping import encode
from rdcore._saved.schema import FORMAT
from rdcore._study import Study

MAX_LINK_LENGTH = 8_000  # proxies commonly refuse longer request lines
_MAX_TOKEN_LENGTH = 130_000
_MAX_UNPACKED_BYTES = 1_000_000
_TOKEN = re.compile(r"(?P<version>[0-9]{1,6})\.(?P<packed>[A-Za-z0-9_-]+)\.(?P<checksum>[0-9a-f]{8})")
_DAMAGED = "This link is cut short or damaged. Copy the whole link again, or ask the sender for a new one."


def _checksum(packed: str) -> str:
    return f"{zlib.crc32(packed.encode()):08x}"


def base_of(base_url: str) -> str:
    """A site's address, checked, with no query and no slash at its end."""
    try:
        parts = urlsplit(base_url.strip())
        is_web = parts.scheme in ("http", "https") and parts.hostname
        if is_web and not re.search(r"[\s<>\"]", parts.geturl()):
            # A name and password in the address must not be passed on.
            return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path.rstrip('/')}"
    except ValueError:
        pass
    raise InputError(f"The base address is {quoted(base_url)}. Write it like https://example.org/rdcore.")


def is_local(base_url: str) -> bool:
    """Whether the address works only on this computer or its own network."""
    host = urlsplit(base_of(base_url)).hostname or ""
    try:
        return not ipaddress.ip_address(host).is_global
    except ValueError:
        return "." not in host or host.endswith((".localhost", ".local", ".internal", ".lan"))


def to_link(release: Release, base_url: str) -> str:
    data = encode(linkable_study(release))
    packed = base64.urlsafe_b64encode(zlib.compress(data, 9)).decode().rstrip("=")
    link = f"{base_of(base_url)}/?s={FORMAT}.{packed}.{_checksum(packed)}"
    if len(link) > MAX_LINK_LENGTH or len(data) > _MAX_UNPACKED_BYTES:
        raise InputError(
            f"This study is too large for a link: it would need {len(link):,} characters, and the limit is "
            f"{MAX_LINK_LENGTH:,}. Save a study file to share instead.",
            field="to_share",
        )
    return link


def _unpacked(packed: str) -> bytes:
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(base64.urlsafe_b64decode(packed + "=="), _MAX_UNPACKED_BYTES + 1)
    except (ValueError, zlib.error):
        raise InputError(_DAMAGED) from None
    if len(data) > _MAX_UNPACKED_BYTES:
        raise InputError("This link unpacks to more than a link may hold. Ask the sender for a study file.")
    if not unpacker.eof:
        raise InputError(_DAMAGED)
    return data


def from_token(token: str) -> Study:
    """The study in the text that follows `?s=`. Mail programs wrap links, and sentences end in a stop."""
    token = "".join(token[: _MAX_TOKEN_LENGTH + 1].split()).rstrip(".,;)>")
    if (version := re.match(r"[0-9]{1,6}(?=\.)", token)) and int(version[0]) > FORMAT:
        raise InputError("This link was made by a newer version of rdcore. Upgrade rdcore to open it.")
    parts = _TOKEN.fullmatch(token)
    if not parts or parts["version"].startswith("0") or parts["checksum"] != _checksum(parts["packed"]):
        raise InputError(_DAMAGED)
    study = decode(_unpacked(parts["packed"]), "This link")
    if study.wording.branding.logo:
        raise InputError("This link holds a picture, which no rdcore link does. Ask for a new link.")
    if study.listed:
        raise InputError(
            "This link holds a list of districts, which no rdcore link does. Ask for a new link."
        )
    # With an address, a link could aim an update.
    return replace(study, sender=study.wording.branding, earlier=(), address="")


def is_link(source: str) -> bool:
    return source.lstrip().lower().startswith(("http://", "https://"))


def from_link(link: str) -> Study:
    """The link is only decoded. Its host is never contacted."""
    try:
        tokens = parse_qs(urlsplit(link.strip()).query).get("s")
    except ValueError:
        raise InputError(_DAMAGED) from None
    if not tokens:
        raise InputError(
            "This address holds no study: an rdcore link has “?s=” in it. Copy the whole link. "
            "To use a data file on the web, download it first."
        )
    return from_token(tokens[-1])
