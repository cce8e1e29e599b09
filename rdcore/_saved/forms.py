"""How each part is stored, worked out from its fields: an object with their names, less any defaults."""

from collections.abc import Callable
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from types import NoneType
from typing import Any, Literal, NamedTuple, TypeVar, get_args, get_origin, get_type_hints

import msgspec

from rdcore._errors import InputError
from rdcore._study import Branding, ByArm, Cells, Clustering, Count, Option, Payer, TookPart
from rdcore._study.breakdown import Breakdown, Level
from rdcore._study.curve import Moment, NamedWindow
from rdcore._study.evidence import MISSHAPEN
from rdcore._study.likeness import Share, Weighted
from rdcore._study.summary import Reported

_Part = TypeVar("_Part")


class Form(NamedTuple):
    stored: Any  # the type that JSON is checked against
    read: Callable[[Any], Any] = lambda value: value  # makes the part, which checks its own values


def _by_arm(values: tuple[Any, ...]) -> ByArm[Any]:
    if not values:
        raise InputError(MISSHAPEN)
    return ByArm.of(values)


def _sizes(values: tuple[float, ...]) -> Cells[float] | None:
    if len(values) not in (0, 2, 4):
        raise InputError(MISSHAPEN)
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
_AS_TYPED = (Clustering, TookPart, Payer, Option, Reported)  # in these, 5 does not come back as 5.0
# Fields whose stored form or default is not the part's own.
_FORMS = {
    (Reported, "sizes"): Form(tuple[int | float, ...], _sizes),
    (Branding, "link_in_pdf"): Form(None),  # it lies beside the branding
}
_DEFAULTS: dict[tuple[type, str], object] = {
    (Reported, "sizes"): (),
    (Level, "name"): MISSING,
    (Breakdown, "scale"): MISSING,
    (Breakdown, "basis"): MISSING,
}


def _form_of_part(part: Any) -> Form:
    forms, declared = {}, list[Any]()
    number = int | float if part in _AS_TYPED else float
    for (name, hint), field in zip(get_type_hints(part).items(), fields(part), strict=True):
        forms[name] = _FORMS.get((part, name)) or form_of(hint, number)
        default = _DEFAULTS.get((part, name), field.default)
        declared.append((name, forms[name].stored, msgspec.NODEFAULT if default is MISSING else default))
    struct = msgspec.defstruct(
        part.__name__,
        declared,
        kw_only=True,
        forbid_unknown_fields=True,
        omit_defaults=True,
        array_like=part is Moment,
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
    written = {}
    for field in fields(value):
        own = stored(getattr(value, field.name))
        if own != field.default or _DEFAULTS.get((part, field.name)) is MISSING:
            written[field.name] = own  # msgspec itself would omit only the identical object
    return form_of(part).stored(**written)


def copied(part: type[_Part], *sources: object, **given: object) -> _Part:
    """The part, with each field as given, or else from the first source that has one of its name.

    A field that none has is an error, so a renamed one is never lost in silence.
    """
    own: Any = part
    for name in (each.name for each in fields(own) if each.init and each.name not in given):
        source = next((each for each in sources if hasattr(each, name)), None)
        given[name] = getattr(source, name)
    return part(**given)
