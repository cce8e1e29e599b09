"""How each part is stored, worked out from its fields: an object with their names, less any defaults."""

from collections.abc import Callable
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from types import NoneType
from typing import Any, Literal, NamedTuple, get_args, get_origin, get_type_hints

import msgspec

from rdcore._study import Branding, ByArm, Cells, Clustering, Count, District, Option, Payer, TookPart
from rdcore._study.breakdown import Breakdown, Level
from rdcore._study.curve import Moment, NamedWindow
from rdcore._study.evidence import check_shape
from rdcore._study.likeness import Share, Weighted
from rdcore._study.published import Published
from rdcore._study.series import Series
from rdcore._study.summary import Reported


class Form(NamedTuple):
    stored: Any  # the type that JSON is checked against
    read: Callable[[Any], Any] = lambda value: value  # makes the part, which checks its own values


def _by_arm(values: tuple[Any, ...]) -> ByArm[Any]:
    check_shape(len(values) > 0)
    return ByArm.of(values)


def _sizes(values: tuple[float, ...] | None) -> Cells[float] | None:
    check_shape(len(values or ()) in (0, 2, 4))
    return Cells.of(values) if values else None


# A link has little room, so what a study holds many of is a plain list. The program's value comes first.
_LISTS = {
    Count: Form(tuple[int, int | float], Count._make),
    NamedWindow: Form(tuple[str, int], NamedWindow._make),
    Weighted: Form(
        tuple[float, float, float, float], lambda own: Weighted(risks=Cells(*own[:2]), sizes=Cells(*own[2:]))
    ),
    Share: Form(
        tuple[str, int, int, bool],
        lambda own: Share(name=own[0], people=Cells(*own[1:3]), beyond_chance=own[3]),
    ),
}
# In these, 5 does not come back as 5.0.
_AS_TYPED = (Clustering, District, Option, Payer, Published, Reported, TookPart)
# Where the format and the parts differ.
_FORMS = {(Reported, "sizes"): Form(tuple[int | float, ...], _sizes)}
_RENAMED = {District: {"usual_rate": "baseline"}}
_LEFT_OUT = {(Branding, "link_in_pdf"), (Published, "label"), (Series, "label")}  # these lie beside the part
_ALWAYS_WRITTEN = {(Level, "name"), (Breakdown, "scale"), (Breakdown, "basis"), (Published, "level")}


@cache
def _defaults(part: Any) -> dict[str, object]:
    """The fields that are stored, each with the value at which it is not written."""
    own = (each for each in fields(part) if each.init and (part, each.name) not in _LEFT_OUT)
    return {each.name: MISSING if (part, each.name) in _ALWAYS_WRITTEN else each.default for each in own}


def _form_of_part(part: Any) -> Form:
    forms, declared, hints = {}, list[Any](), get_type_hints(part)
    number = int | float if part in _AS_TYPED else float
    for name, default in _defaults(part).items():
        forms[name] = _FORMS.get((part, name)) or form_of(hints[name], number)
        declared.append((name, forms[name].stored, msgspec.NODEFAULT if default is MISSING else default))
    struct = msgspec.defstruct(
        part.__name__,
        declared,
        kw_only=True,
        forbid_unknown_fields=True,
        omit_defaults=True,
        array_like=part is Moment,
        rename=_RENAMED.get(part),
    )
    return Form(struct, lambda own: part(**{name: forms[name].read(getattr(own, name)) for name in forms}))


@cache
def form_of(hint: Any, number: Any = float) -> Form:
    """The form of a part, or of a field of that type."""
    origin, inner = get_origin(hint), get_args(hint)
    if hint in _LISTS:
        return _LISTS[hint]
    if is_dataclass(hint) and not origin:
        return _form_of_part(hint)
    if hint is float:
        return Form(number)
    if origin is Literal:  # the part's own message lists the choices
        return Form(str)
    is_optional = inner[1:] == (NoneType,)
    if not (is_optional or origin in (Cells, ByArm) or ... in inner):
        return Form(hint)
    item, read = form_of(inner[0], number)
    if is_optional:
        return Form(item | None, lambda own: None if own is None else read(own))
    if origin is Cells:
        return Form(tuple[item, item], lambda own: Cells(*map(read, own)))  # type: ignore[valid-type]
    if origin is ByArm:
        return Form(tuple[item, ...], lambda own: _by_arm(tuple(map(read, own))))  # type: ignore[valid-type]
    return Form(tuple[item, ...], lambda own: tuple(map(read, own)))  # type: ignore[valid-type]


def stored(value: Any) -> Any:
    """A value as it is written: never a NumPy scalar, and 5 in place of 5.0."""
    if isinstance(value, tuple | list | Cells | ByArm):
        return tuple(map(stored, value))
    if hasattr(value, "item"):
        value = value.item()
    if isinstance(value, float | int | str):
        return int(value) if isinstance(value, float) and value.is_integer() else value
    if isinstance(value, Weighted):
        return stored((*value.risks, *value.sizes))
    if isinstance(value, Share):
        return stored((value.name, *value.people, value.beyond_chance))
    if not is_dataclass(value):
        return value
    part: Any = type(value)
    own = {name: stored(getattr(value, name)) for name in _defaults(part)}
    # msgspec itself would omit only the identical object.
    return form_of(part).stored(**{name: each for name, each in own.items() if each != _defaults(part)[name]})
