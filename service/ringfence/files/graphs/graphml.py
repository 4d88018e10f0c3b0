"""GraphML, through defusedxml, which never resolves an entity nor fetches anything."""

from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from ringfence.errors import InputError
from ringfence.files.graphs.edges import Edges, Options
from ringfence.files.graphs.records import Record, declared

# Characters parsed at a time, so that no tree of the whole file is ever held.
_PIECE = 1 << 16


class _Target:
    """Gets the parser's events, and keeps the nodes and edges that are complete."""

    def __init__(self) -> None:
        self.records: list[Record] = []
        self._open: list[tuple[str, dict[str, str]]] = []
        self._names: dict[str, str] = {}  # of the edges' attributes, by key
        self._defaults: dict[str, str] = {}
        self._text: list[str] = []
        self._graphs = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition("}")[2]
        if not self._open and tag != "graphml":
            raise InputError.at("", f"is XML of the kind {tag[:40]!r}; save it as GraphML")
        self._graphs += tag == "graph"
        if self._graphs > 1 or tag == "hyperedge":
            raise InputError.at("", "must hold one graph, with no nested ones and no hyperedges")
        if tag == "key" and attributes.get("for", "all") in ("edge", "all"):
            self._names[attributes.get("id", "")] = attributes.get("attr.name") or attributes.get(
                "id", ""
            )
        self._open.append((tag, attributes))
        self._text.clear()

    def data(self, text: str) -> None:
        self._text.append(text)

    def end(self, _: str) -> None:
        tag, attributes = self._open.pop()
        parent, above = self._open[-1] if self._open else ("", {})
        if tag == "default" and parent == "key" and above.get("id") in self._names:
            self._defaults[self._names[above["id"]]] = "".join(self._text)
        elif tag == "data" and parent == "edge":
            key = attributes.get("key", "")
            above.setdefault(self._names.get(key, key), "".join(self._text))
        elif tag in ("node", "edge") and parent == "graph":
            self.records.append(Record(tag, self._defaults | attributes))

    def close(self) -> None:
        pass


def _records(text: str) -> Iterator[Record]:
    target: Any = _Target()
    # The text is decoded already, whatever encoding it declares.
    parser, text = DefusedXMLParser(target=target, encoding="utf-8"), text.lstrip()
    try:
        for start in range(0, len(text), _PIECE):
            parser.feed(text[start : start + _PIECE])
            yield from target.records
            target.records.clear()
        parser.close()
        yield from target.records
    except DefusedXmlException:
        raise InputError.at(
            "", "declares XML entities, which are never read; remove them"
        ) from None
    except ParseError as error:
        raise InputError.at("", f"is not valid GraphML: {error}") from None


def read(text: str, options: Options) -> Edges:
    return declared(_records(text), options)
