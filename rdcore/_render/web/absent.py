"""The page that stands where a publication does not. Its reader's language is unknown, so it has both."""

from functools import cache

from rdcore._render.web import frame
from rdcore._render.web.markup import tag, text

_WORDS = {
    404: (
        ("Nothing is published at this address", "Check the address, or ask whoever sent it."),
        ("No hay nada publicado en esta dirección", "Revise la dirección o consulte a quien se la envió."),
    ),
    410: (
        ("This publication was withdrawn", "Whoever published it has taken it down. Please do not cite it."),
        ("Esta publicación fue retirada", "Quien la publicó la ha retirado. Por favor, no la cite."),
    ),
    503: (
        ("This page cannot be shown just now", "The fault is on this site. Try again later."),
        ("Ahora no se puede mostrar esta página", "El fallo es de este sitio. Inténtelo más tarde."),
    ),
}


@cache
def page(status: int) -> bytes:
    english, spanish = _WORDS[status]
    first = tag("div", tag("div", text("h1", english[0]), text("p", english[1])), kind="masthead")
    second = tag("section", text("h2", spanish[0]), text("p", spanish[1]), lang="es")
    return frame.whole("en", english[0], tag("main", first, second))
