"""Small pieces of HTML. All text passes through `escape` here."""

import base64
from html import escape


def _attributes(named: dict[str, object]) -> str:
    """`kind` is the class, and an underscore a hyphen. A blank is left out."""
    names = {name: "class" if name == "kind" else name.replace("_", "-") for name in named}
    return "".join(f' {names[name]}="{escape(str(value))}"' for name, value in named.items() if value != "")


def tag(element: str, /, *markup: str, **attributes: object) -> str:
    """An element around other markup."""
    return f"<{element}{_attributes(attributes)}>{''.join(markup)}</{element}>"


def text(element: str, content: str, /, **attributes: object) -> str:
    """An element around plain text, or nothing if there is none."""
    return tag(element, escape(content, quote=False), **attributes) if content else ""


def empty(element: str, /, **attributes: object) -> str:
    return f"<{element}{_attributes(attributes)}/>"


def data_address(media_type: str, data: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"
