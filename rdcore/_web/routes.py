"""/r/ID and its files. They are answered before Streamlit sees the request, and need no session."""

import logging
from collections.abc import Callable
from urllib.parse import quote

from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

from rdcore import _store
from rdcore._render import FORMATS
from rdcore._study.address import id_in
from rdcore._web.editions import ROUTES, Editions, File

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'"
_HEADERS = {
    "Cache-Control": "no-store",  # a correction or a withdrawal must reach every reader at once
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "X-Robots-Tag": "noindex",
    "Vary": "Accept-Encoding",
}
_NOT_FRAMED = {"Content-Security-Policy": f"{_POLICY}; frame-ancestors 'none'", "X-Frame-Options": "DENY"}
_OWN_HEADERS = {
    "embed": {"Content-Security-Policy": f"{_POLICY}; frame-ancestors *"},
    # A browser's PDF viewer is blocked by a policy that allows nothing.
    "pdf": _NOT_FRAMED | {"Content-Security-Policy": "frame-ancestors 'none'"},
}
_DISPOSITIONS = {"pdf": 'inline; filename="brief.pdf"', "csv": 'attachment; filename="data.csv"'}
_STATUSES = {None: 404, _store.WITHDRAWN: 410}
_LOG = logging.getLogger(__name__)


def _headers(name: str) -> dict[str, str]:
    return _HEADERS | _OWN_HEADERS.get(name, _NOT_FRAMED)


def _absent(status: int, name: str = "html") -> Response:
    from rdcore._render.web import absent

    headers = _headers("embed" if name == "embed" else "html")
    if status == 503:
        headers["Retry-After"] = "60"
    return Response(absent.page(status), status, headers, "text/html")


class PublishedPages:
    def __init__(self, app: ASGIApp, base_path: Callable[[], str]) -> None:
        """`base_path` gives "" or such as "/rdcore". It is not known until the server has started."""
        self._app, self._base_path, self._editions = app, base_path, Editions()

    async def _file(self, publication_id: str, name: str, scope: Scope) -> Response:
        try:
            file = await self._editions.file(publication_id, name)
        except _store.TurnedOff:
            return _absent(404, name)
        except _store.Unavailable:
            return _absent(503, name)
        except Exception:
            _LOG.exception("A publication could not be drawn")
            return _absent(503, name)
        if not isinstance(file, File):
            return _absent(_STATUSES[file], name)
        headers, data = _headers(name), file.data
        if name in _DISPOSITIONS:
            headers["Content-Disposition"] = _DISPOSITIONS[name]
        if file.zipped and "gzip" in Headers(scope=scope).get("accept-encoding", ""):
            headers["Content-Encoding"], data = "gzip", file.zipped
        return Response(data, 200, headers, FORMATS[name].media_type)

    async def _answer(self, start: str, rest: str, scope: Scope) -> Response:
        if scope["method"] not in ("GET", "HEAD"):
            return Response(status_code=405, headers={"Allow": "GET, HEAD"})
        written, slash, ending = rest.partition("/")
        publication_id, route = id_in(written), (slash + ending).rstrip("/")
        if not publication_id or route not in ROUTES:
            return _absent(404)
        if rest != publication_id + route:  # retyped in capitals, or copied with a sentence's last stop
            location = quote(start + publication_id + route)
            return Response(status_code=302, headers=_HEADERS | {"Location": location})
        return await self._file(publication_id, ROUTES[route], scope)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        start = f"{self._base_path()}/r/" if scope["type"] == "http" else ""
        if start and scope["path"].startswith(start):
            response = await self._answer(start, scope["path"].removeprefix(start), scope)
            await response(scope, receive, send)
        else:
            await self._app(scope, receive, send)
