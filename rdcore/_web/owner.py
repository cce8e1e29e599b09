"""Lets in the browser that the server itself opens, so that its owner need not look for the key.

Coming from this computer proves nothing, since a proxy's visitors all do.
"""

import secrets
import time
from collections.abc import Callable, Mapping

from starlette.datastructures import QueryParams
from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from rdcore._web.key import is_same_secret

_SECONDS_VALID = 600


class Owner:
    def __init__(self) -> None:
        self._token, self._expires = "", 0.0
        # Cookies are shared between ports, so each server's has a name of its own.
        self.cookie = f"rdcore_owner_{secrets.token_hex(4)}", secrets.token_urlsafe(24)

    def invitation(self) -> str:
        """A path under the site's address that works once, for ten minutes."""
        self._token, self._expires = secrets.token_urlsafe(24), time.monotonic() + _SECONDS_VALID
        return f"/owner?token={self._token}"

    def redeems(self, token: str) -> bool:
        if not (self._token and time.monotonic() < self._expires and is_same_secret(token, self._token)):
            return False
        self._token = ""
        return True

    def is_among(self, cookies: Mapping[str, str]) -> bool:
        name, value = self.cookie
        return is_same_secret(str(cookies.get(name, "")), value)


OWNER = Owner()


class OwnersDoor:
    def __init__(self, app: ASGIApp, base_path: Callable[[], str]) -> None:
        self._app, self._base_path = app, base_path

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or scope["path"] != f"{self._base_path()}/owner":
            await self._app(scope, receive, send)
            return
        home = f"{self._base_path()}/"
        response = RedirectResponse(home, 303, {"Cache-Control": "no-store"})
        if OWNER.redeems(QueryParams(scope["query_string"]).get("token", "")):
            response.set_cookie(*OWNER.cookie, path=home, httponly=True, samesite="lax")
        await response(scope, receive, send)
