"""Dotted parameter paths, and setting them in a request."""

import copy
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from ringfence.errors import InputError
from ringfence.models.model import Model
from ringfence.models.parameters import Parameter, generic, is_index
from ringfence.validation import nearest

Document = dict[str, Any]


def parameter(model: Model[Any, Any], path: str, pointer: str) -> Parameter:
    if found := model.parameters.get(generic(path)):
        return found
    hint = nearest(path, model.parameters)
    raise InputError.at(pointer, f"{path!r} is not a parameter of {model.name}; {hint}")


def outputs(model: Model[Any, Any], names: Sequence[str], pointer: str) -> list[str]:
    for name in names:
        if name not in model.outputs:
            hint = nearest(name, model.outputs)
            raise InputError.at(pointer, f"{name!r} is not an output of {model.name}; {hint}")
    return list(dict.fromkeys(names))


def overlap(a: str, b: str) -> bool:
    """Whether setting one path would undo the other."""
    return f"{a}.".startswith(f"{b}.") or f"{b}.".startswith(f"{a}.")


def child(node: Any, step: str) -> Any:
    if isinstance(node, list):
        return node[int(step)] if int(step) < len(node) else None
    return node.get(step) if isinstance(node, dict) else None


def put(node: Any, step: str, value: Any) -> None:
    if isinstance(node, list):
        node.extend([None] * (int(step) + 1 - len(node)))
        node[int(step)] = value
    else:
        node[step] = value


def slot(document: Document, path: str, fallback: Document) -> tuple[Any, str]:
    """The object or list that holds a path's value, made if need be, and its key there.

    A distribution or list that the document leaves to a default or a preset is copied from
    `fallback`, so that the members not being set keep their values. So is a distribution given
    in another form than the path needs, such as by shape and scale when the mean is to be set.
    """
    steps = path.split(".")
    node: Any = document
    for step, following in pairwise(steps):
        own, fallback = child(node, step), child(fallback, step)
        if isinstance(fallback, dict) and following in fallback and "family" in fallback:
            other_form = own and own.get("family") == fallback["family"] and "mean" not in own
            if own is None or (other_form and following in ("mean", "sd")):
                own = copy.deepcopy(fallback)
        elif own is None and isinstance(fallback, list):
            own = copy.deepcopy(fallback)
        if own is None:
            own = [] if is_index(following) else {}
        put(node, step, own)
        node = own
    return node, steps[-1]
