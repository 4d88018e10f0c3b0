"""Nodes and edges with named attributes, as GML and GraphML both have them."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from ringfence.errors import InputError
from ringfence.files.graphs.edges import ROWS, Collector, Edges, Options, option


class Record(NamedTuple):
    kind: str  # node or edge
    attributes: dict[str, str]


def number(text: str, what: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError.at("", f"has {text[:40]!r} as {what}; it must be a number") from None


def _needed(record: Record, name: str) -> str:
    if name not in record.attributes:
        raise InputError.at("", f"has one {record.kind} without its {name}; give each one")
    return record.attributes[name]


def declared(records: Iterable[Record], options: Options) -> Edges:
    found, nodes, offered = Collector(), set(), set[str]()
    weight = "weight" if options.weight in (None, ROWS) else str(options.weight)
    for record in records:
        if record.kind == "node":
            nodes.add(label := _needed(record, "id"))
            found.node(label)
            continue
        offered.update(record.attributes)
        try:
            amount = number(record.attributes.get(weight, "nan"), "an edge's weight")
        except InputError:
            # It matters only if it was asked for.
            if options.weight or options.min_weight is not None:
                raise
            amount = math.nan
        found.edge(_needed(record, "source"), _needed(record, "target"), amount)
    if nodes and (strays := sorted(found.ids.keys() - nodes)):
        raise InputError.at("", f"has an edge to {strays[0][:40]!r}, but no such node; declare it")
    others = sorted(name[:80] for name in offered - {"source", "target", "id", weight})[:50]
    if options.weight not in (None, ROWS) and weight not in offered:
        raise option("weight", f"is no attribute of the edges; they have {others or 'none'}")
    return found.edges(weight, columns_ignored=others)
