"""What holds for the whole server: its routes and headers, a log free of data, and no calls out."""

import asyncio
import base64
import contextlib
import hashlib
import io
import logging
import re
import sys
import threading
import time
import webbrowser
from collections.abc import AsyncIterator
from pathlib import Path
from typing import Any

import streamlit
from starlette.datastructures import MutableHeaders
from starlette.middleware import Middleware
from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit import net_util

from rdcore._api.folder import studies_folder
from rdcore._errors import without_message
from rdcore._store import Unavailable
from rdcore._store.location import own_folder
from rdcore._ui import pacing, upload_room, warm_up
from rdcore._ui.state import shelf
from rdcore._web import key
from rdcore._web.owner import OWNER, OwnersDoor
from rdcore._web.routes import PublishedPages

# Streamlit styles its widgets inline, decodes tables with WebAssembly and loads our two scripts as blobs.
_POLICY = (
    "default-src 'self'; script-src 'self' blob: 'wasm-unsafe-eval' {inline}; "
    "style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; font-src 'self' data:; worker-src 'self' blob:; object-src 'none'; "
    "base-uri 'self'; form-action 'self'; frame-ancestors 'self'"
)


class _SafeHeaders:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        page = (Path(streamlit.__file__).parent / "static" / "index.html").read_bytes()
        scripts = re.findall(rb"<script>(.*?)</script>", page, re.DOTALL)
        hashes = (base64.b64encode(hashlib.sha256(script).digest()).decode() for script in scripts)
        self._headers = {
            "Content-Security-Policy": _POLICY.format(inline=" ".join(f"'sha256-{each}'" for each in hashes)),
            "Referrer-Policy": "no-referrer",  # an address may hold a study
            "X-Content-Type-Options": "nosniff",
        }

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(self._headers)
            await send(message)

        await self._app(scope, receive, with_headers)


def _base_path() -> str:
    """Streamlit gives its own routes this prefix, and not ours."""
    path = streamlit.get_option("server.baseUrlPath").strip("/")
    return path and f"/{path}"


class _DataIsHome:
    """Streamlit serves its first page at / alone, and would meet /data with a box that blocks the page."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and scope["path"] == f"{_base_path()}/data":
            query = scope["query_string"].decode("latin-1")
            await RedirectResponse(f"{_base_path()}/{query and '?'}{query}")(scope, receive, send)
        else:
            await self._app(scope, receive, send)


MIDDLEWARE = [
    Middleware(PublishedPages, _base_path),  # first, since those pages have their own, stricter headers
    Middleware(_SafeHeaders),
    Middleware(_DataIsHome),
    Middleware(OwnersDoor, _base_path),
    Middleware(upload_room.UploadsTakeTurns),
    Middleware(warm_up.HoldVisitors),
]


def without_values(record: logging.LogRecord) -> None:
    """An exception's message may quote a cell, so the log keeps only its type and place."""
    if record.exc_info and (error := record.exc_info[1]):
        record.exc_text = without_message(error)
        record.exc_info = None
    if isinstance(record.args, tuple):
        record.args = tuple(
            type(each).__name__ if isinstance(each, BaseException) else each for each in record.args
        )


def _start_log() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # Windows-1252 cannot spell every folder's name
    handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    logging.getLogger("rdcore").addHandler(handler)
    make = logging.getLogRecordFactory()

    def made(*given: Any, **named: Any) -> logging.LogRecord:
        without_values(record := make(*given, **named))
        return record

    # Each record is filtered as it is made. Streamlit gives every logger its own handler, some of them late.
    logging.setLogRecordFactory(made)


def _warm_up_then_pace() -> None:
    try:
        warm_up.run()
    finally:
        pacing.watch()


def _say_who_may_publish() -> None:
    try:
        key.publishers_key()
        line = "RDCORE_PUBLISH_KEY holds the publisher's key."
        if file := key.key_file():
            line = f"The publisher's key is in {file}"
    except Unavailable as error:
        line = f"{error} {error.remedy}"
    print(f"  {line}", flush=True)


def open_the_owners_browser() -> None:
    """Streamlit opens none for an App. The port is bound by now, so the browser waits for its answer."""
    host, port = (streamlit.get_option(name) for name in ("browser.serverAddress", "server.port"))
    webbrowser.open(f"http://{f'[{host}]' if ':' in host else host}:{port}{_base_path()}{OWNER.invitation()}")


async def _free_idle_uploads() -> None:
    """Streamlit frees a visitor's memory only when another leaves, which on a quiet server is never."""
    while True:
        await asyncio.sleep(shelf.SWEEP_SECONDS)
        shelf.sweep(time.monotonic())


@contextlib.asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    # Streamlit asks outside hosts for this computer's addresses when it meets a foreign origin.
    for look_up in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, look_up, lambda: None)
    _start_log()
    _say_who_may_publish()
    if studies_folder():
        OWNER.file = own_folder() / "owner.key"
    upload_room.fit_to_host()
    threading.Thread(target=_warm_up_then_pace, daemon=True).start()
    if not streamlit.get_option("server.headless"):
        threading.Thread(target=open_the_owners_browser, daemon=True).start()
    sweeper = asyncio.create_task(_free_idle_uploads())
    yield
    sweeper.cancel()
