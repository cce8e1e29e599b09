"""The published routes, called with no server."""

import asyncio
import html
import re
from typing import NamedTuple

from starlette.responses import Response

from rdcore._web.routes import PublishedPages
from tests.helpers import flat, typed

BASE = "https://example.org/rdcore"
ENDINGS = ("", "/embed", "/brief.pdf", "/data.csv", "/card.png")


def study(program="150/1500", comparison="600/1500", **options):
    return typed(program, comparison, design="randomized", **options)


def words(page):
    body = re.sub("<style>.*?</style>|</?strong>", "", page.decode())
    return flat(html.unescape(re.sub("<[^>]*>", " ", body)))


class Answer(NamedTuple):
    status: int
    headers: dict
    body: bytes


class Site:
    """One replica, with its own cache."""

    def __init__(self):
        self._app, self._loop = (
            PublishedPages(Response("Streamlit"), lambda: "/rdcore"),
            asyncio.new_event_loop(),
        )

    async def _ask(self, address, method="GET", headers=()):
        sent = []

        async def send(message):
            sent.append(message)

        path = address.removeprefix("https://example.org")
        await self._app(
            {"type": "http", "method": method, "path": path, "headers": list(headers)}, None, send
        )
        heard = {name.decode(): value.decode() for name, value in sent[0]["headers"]}
        return Answer(sent[0]["status"], heard, sent[1]["body"])

    def get(self, address, **options):
        return self._loop.run_until_complete(self._ask(address, **options))

    def get_together(self, addresses):
        async def together():
            return await asyncio.gather(*map(self._ask, addresses))

        return self._loop.run_until_complete(together())
