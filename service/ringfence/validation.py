"""Pydantic's errors, retold so that each names the field and the fix."""

import codecs
import difflib
import types
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Annotated, Any, TypeVar, Union, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic_core import from_json

from ringfence.errors import Fault, InputError

Checked = TypeVar("Checked", bound=BaseModel)
MOST_FAULTS = 50
DEEPEST = 16


def unwrap(annotation: Any) -> tuple[list[Any], list[Any]]:
    """The members of a type, through unions, aliases and annotations; and those annotations."""
    if hasattr(annotation, "__value__"):
        return unwrap(annotation.__value__)
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        members, notes = unwrap(arguments[0])
        return members, notes + list(arguments[1:])
    if origin in (Union, types.UnionType):
        parts = [unwrap(argument) for argument in arguments]
        return [m for members, _ in parts for m in members], [n for _, ns in parts for n in ns]
    return [annotation], []


def is_schema(member: Any) -> bool:
    return isinstance(member, type) and issubclass(member, BaseModel)


@cache
def tag_of(schema: type[BaseModel]) -> str | None:
    field = schema.model_fields.get("family") or schema.model_fields.get("model")
    return field.default if field else None


def nearest(name: str, valid: Iterable[str]) -> str:
    """A hint at the name that was probably meant."""
    names = list(valid)
    name = name[:200].lower()
    close = difflib.get_close_matches(name, names, n=1, cutoff=0.6)
    close = close or [n for n in names if len(name) > 2 and (name in n or n in name)]
    close = close or difflib.get_close_matches(name, names, n=1, cutoff=0)
    return f"the nearest is {close[0]!r}"


def _locate(root: Any, location: Sequence[str | int]) -> tuple[list[str], list[str]]:
    """The path without the tags of unions, and the fields of the object that it ends in."""
    path: list[str] = []
    names: list[str] = []
    members = unwrap(root)[0]
    for step in location:
        schemas = [m for m in members if is_schema(m)]
        if len(schemas) > 1:
            members = [m for m in schemas if tag_of(m) == step]
            continue
        if step != "[key]":
            path.append(str(step))
        if schemas:
            names = list(schemas[0].model_fields)
            field = schemas[0].model_fields.get(step)
            members = unwrap(field.annotation)[0] if field else []
        else:
            members = [
                inner for m in members if get_args(m) for inner in unwrap(get_args(m)[-1])[0]
            ]
    return path, names


def out_of_range(value: Any, lower: float | None, upper: float | None) -> str:
    """What to say of a number that passed the given bound."""
    if upper is None:
        return f"must be at least {lower:g}"
    if upper == 1 and isinstance(value, int | float) and 1 < value <= 100:
        return f"must be a share from 0 to 1; for {value:g}% write {value / 100:g}"
    return f"must be at most {upper:,.0f}" if 1e3 < upper < 1e12 else f"must be at most {upper:g}"


def _detail(error: Any, path: list[str], names: list[str]) -> str:
    context = error.get("ctx", {})
    match error["type"]:
        case "extra_forbidden":
            return f"is not a field here; {nearest(path[-1], names)}"
        case "missing":
            return "is required"
        case "less_than_equal" | "greater_than_equal":
            return out_of_range(error["input"], context.get("ge"), context.get("le"))
        case "finite_number":
            return "must be a finite number; where there is no limit, write null or leave it out"
        case "float_type":
            return "must be a number, without quotes"
        case "int_from_float":
            return "must be a whole number"
        case "model_type" | "model_attributes_type" | "dict_type":
            return "must be an object"
        case "union_tag_not_found":
            return f"needs the field {context['discriminator']}, which says what kind it is"
        case "union_tag_invalid":
            return f"{context['discriminator']} must be one of {context['expected_tags']}"
    message: str = error["msg"].removeprefix("Value error, ")
    return message.replace("Input should", "must")[:500]


def faults(errors: Iterable[Any], root: Any) -> list[Fault]:
    """`root` is the type that was being validated."""
    found: list[Fault] = []
    for error in errors:
        path, names = _locate(root, error["loc"])
        pointer = "".join("/" + step[:200].replace("~", "~0").replace("/", "~1") for step in path)
        found.append(Fault(pointer, _detail(error, path, names)))
        if len(found) == MOST_FAULTS:
            break
    return found


def validated(schema: type[Checked], document: Any) -> Checked:
    try:
        return schema.model_validate(document)
    except ValidationError as error:
        raise InputError(*faults(error.errors(include_url=False), schema)) from None


def _check_depth(document: Any) -> None:
    level = [document]
    for _ in range(DEEPEST + 1):
        nested = [node for node in level if isinstance(node, dict | list)]
        level = [x for node in nested for x in (node.values() if isinstance(node, dict) else node)]
    if nested:
        raise InputError.at("", f"the body is nested more than {DEEPEST} levels deep; flatten it")


def parsed(schema: type[Checked], body: bytes) -> Checked:
    """NaN and Infinity get through the parser, so that their error can name the field."""
    try:
        document = from_json(body.removeprefix(codecs.BOM_UTF8), allow_inf_nan=True)
    except ValueError as error:
        raise InputError.at("", f"the body must be valid JSON in UTF-8: {error}") from None
    if body.count(b"{") + body.count(b"[") > DEEPEST:
        _check_depth(document)
    return validated(schema, document)
