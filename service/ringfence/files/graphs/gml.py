"""GML. networkx's reader refuses repeated edges, which many published files have."""

import re
from collections.abc import Iterator

from ringfence.errors import InputError
from ringfence.files.graphs.edges import Edges, Options
from ringfence.files.graphs.records import Record, declared

_TOKEN = re.compile(r'"[^"]*"?|#[^\n]*|[\[\]]|[^\s\[\]"]+')


def _records(text: str) -> Iterator[Record]:
    """Each node and edge of the graph, with its own plain attributes."""
    path: list[str] = []
    attributes: dict[str, str] = {}
    key, graphs = None, 0
    for found in _TOKEN.finditer(text):
        token = found[0]
        if token[0] == "#":
            continue
        if token == "[" and key is not None:
            path.append(key)
            graphs += path == ["graph"]
            attributes = {} if len(path) == 2 else attributes
        elif token == "]" and key is None and path:
            if len(path) == 2 and path[0] == "graph" and path[1] in ("node", "edge"):
                yield Record(path[1], attributes)
            path.pop()
        elif token in ("[", "]") or (token[0] == '"' and (key is None or token.count('"') < 2)):
            line = text.count("\n", 0, found.start()) + 1
            raise InputError.at("", f"is not valid GML: line {line} has a stray {token[0]}")
        elif key is None:
            key = token
            continue
        elif len(path) == 2:
            attributes[key] = token.strip('"')
        key = None
    if path:
        raise InputError.at(
            "", "is not valid GML: it ends before its brackets close; is it cut short?"
        )
    if graphs != 1:
        raise InputError.at("", f"must hold one graph, and this GML has {graphs}")


def read(text: str, options: Options) -> Edges:
    return declared(_records(text), options)
