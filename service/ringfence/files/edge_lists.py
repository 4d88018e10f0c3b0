"""Read an edge list as people and their tools write them."""

import csv
import re
import unicodedata
from array import array
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, filterfalse, islice

import numpy as np

from ringfence.core.network import graphs
from ringfence.errors import Fault, InputError, TooMuchWork
from ringfence_schemas.base import ResultWarning
from ringfence_schemas.network import MOST_EDGES

Line = tuple[int, str]
Row = tuple[int, list[str]]

_SAMPLE = 200
_NUMBER = re.compile(r"[+-]?\d+(\.\d*)?")
_SUFFIX = r"(node)?(id)?[12abij]?(id)?"
_SOURCE = re.compile(
    r"(source|src|from|origin|ego|infector|head|start|node|vertex|id|person|case|index|v)" + _SUFFIX
)
_TARGET = re.compile(
    r"(target|dst|dest|destination|to|alter|infectee|tail|end|node|vertex|id|person|contact|v)"
    + _SUFFIX
)
_UNMISTAKABLE = ("source", "target"), ("from", "to"), ("src", "dst"), ("node1", "node2")
_NUMBER_PAIRS = re.compile(r"(?:(?:0|[1-9][0-9]{0,8})[ \t,;](?:0|[1-9][0-9]{0,8})(?:\n+|\Z))++")
_BLOCK = re.compile(r"(?s:.{1,65536}).*\n?")
_WORD = re.compile(r'"([^"]*)"|(\S+)')


@dataclass(frozen=True)
class EdgeList:
    graph: graphs.Graph
    warnings: list[ResultWarning]


def _refuse(line: int, detail: str) -> InputError:
    return InputError(Fault("/edge_list", f"line {line}: {detail}", row=line))


def _lines(text: str) -> Iterator[Line]:
    # A block at a time, since a list of all the lines would be several times the text's size.
    blocks = (block[0].removesuffix("\n").split("\n") for block in _BLOCK.finditer(text))
    for number, raw in enumerate(chain.from_iterable(blocks), start=1):
        line = raw.strip()
        if line and not line.startswith(("#", "%", "//", "sep=", "```", '"#', "\x1a")):
            yield number, line.partition(" #")[0].partition("\t#")[0] if "#" in line else line


def _words(line: str) -> list[str]:
    return [a or b for a, b in _WORD.findall(line)] if '"' in line else line.split()


def _delimiter(sample: list[str]) -> str | None:
    """What separates the two ends on most lines; None for spaces."""
    votes = dict.fromkeys(("\t", ";", ",", None), 0)
    for line in sample:
        bare = re.sub(r'"[^"]*"', "x", line)
        mark = next((m for m in "\t;," if m in bare), None)
        # After "1 2" or "a b {", a comma belongs to a weight or an attribute.
        words = bare.partition(mark or "\n")[0].split()
        if len(words) > 2 and (words[2][0] == "{" or _NUMBER.fullmatch(words[2])):
            mark = None
        votes[mark] += mark is not None or len(words) > 1
    return max(votes, key=lambda mark: (votes[mark], mark is None))


def _splitter(delimiter: str | None) -> Callable[[str], list[str]]:
    def split(line: str) -> list[str]:
        if '"' in line and line.count('"') % 2:
            raise csv.Error(f"close the quote on the line that starts {line[:40]!r}")
        if delimiter is None or delimiter not in line:
            fields = _words(line)
            # A line that has another separator than the rest still means an edge.
            if len(fields) == 1 or fields[0][-1:] in (",", ";"):
                return fields if '"' in line else re.split(r"[,;\s]+", line)
            return fields
        if '"' in line:
            fields = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        else:
            fields = line.split(delimiter)
        fields = [field.strip() for field in fields]
        return [field for field in fields if field] if delimiter == "\t" else fields

    return split


def _end_columns(fields: list[str]) -> tuple[int, int] | None:
    """Where a header puts the two ends; None if this does not look like a header."""
    names = [re.sub(r"[\W_]", "", field.lower()) for field in fields]
    for source, target in _UNMISTAKABLE:
        if source in names and target in names:
            return names.index(source), names.index(target)
    # R and pandas put row numbers first, under an empty heading.
    if len(fields) > 2 and not fields[0]:
        return 1, 2
    usual = len(names) > 1 and _SOURCE.fullmatch(names[0]) and _TARGET.fullmatch(names[1])
    return (0, 1) if usual else None


def _headings(rows: list[Row], header: bool | None) -> int:
    """How many of the first rows are a title or a header."""
    if header is False:
        return 0
    numeric = [all(_NUMBER.fullmatch(f) for f in fields[:2] if f) for _, fields in rows]
    first = numeric.index(True) if True in numeric else 0
    if 0 < first <= 5 and all(numeric[first:]):
        return first
    for i, (_, fields) in enumerate(rows[:5]):
        later = {label for _, others in rows[i + 1 :] for label in others[:2]}
        # Labels such as "node1" make an edge, not a header, if others like them follow.
        stems = {label.rstrip("0123456789") for label in later} - {""}
        if _end_columns(fields) and not stems & {f.rstrip("0123456789") for f in fields[:2]}:
            return i + 1
    return int(bool(header))


def _rows(text: str, header: bool | None) -> tuple[Iterator[Row], list[Row]]:
    """The rows of edges, and the rows skipped above them."""
    lines = _lines(text)
    sample = list(islice(lines, _SAMPLE))
    split = _splitter(_delimiter([line for _, line in sample]))
    first = [(number, fields) for number, line in sample if any(fields := split(line))]
    rest = ((number, split(line)) for number, line in lines)
    skipped = _headings(first, header)
    rows: Iterator[Row] = chain(first[skipped:], rest)
    a, b = (_end_columns(first[skipped - 1][1]) if skipped else None) or (0, 1)
    if {a, b} != {0, 1}:
        rows = ((number, fields[a : a + 1] + fields[b : b + 1] or [""]) for number, fields in rows)
    return rows, first[:skipped]


def _warnings(
    labels: list[str], graph: graphs.Graph, skipped: list[Row], header: bool | None
) -> list[ResultWarning]:
    found, doubt = [], ""
    alone = graph.starts[2] == 2 and graph.neighbours[0] == 1 and graph.edges > 1
    if skipped:
        doubt = f"Line {skipped[-1][0]} was read as a heading, not as an edge."
    elif alone and not all(map(_NUMBER.fullmatch, labels[:2])):
        doubt = (
            f"{labels[0][:40]!r} and {labels[1][:40]!r} occur only once, yet were read as an edge."
        )
    if doubt and header is None:
        found.append(
            ResultWarning(
                code="edge_list_header", message=f"{doubt} If that is wrong, set edge_list_header."
            )
        )
    seen: dict[str, str] = {}
    for label in filterfalse(str.isdigit, labels):
        key = unicodedata.normalize("NFKC", label).casefold().rstrip(".")
        if (twin := seen.setdefault(key, label)) != label:
            message = f"{twin[:40]!r} and {label[:40]!r} were read as two nodes."
            return [*found, ResultWarning(code="similar_labels", message=message)]
    return found


def _by_label(rows: Iterator[Row]) -> tuple[list[str], int, graphs.Nodes]:
    """The labels, their number, and each edge's ends. Nodes are numbered as they first appear."""
    ids: dict[str, int] = {}
    ends = array("i")
    for number, fields in rows:
        if fields[0]:
            a = ids.setdefault(fields[0], len(ids))
            if len(fields) > 1 and fields[1]:
                ends.append(a)
                ends.append(ids.setdefault(fields[1], len(ids)))
        elif any(fields[:2]):
            raise _refuse(number, "the first node is missing")
    return list(ids), len(ids), np.frombuffer(ends, dtype=np.int32)


def _by_number(body: str) -> tuple[list[str], int, graphs.Nodes]:
    """The same, ten times faster, for the pairs of whole numbers that most large files hold."""
    labels = np.fromstring(body.replace(",", " ").replace(";", " "), np.int32, sep=" ")
    if labels.max() > len(labels):
        labels = np.unique(labels, return_inverse=True)[1].astype(np.int32)
    first = np.full(labels.max() + 1, len(labels), np.int32)
    np.minimum.at(first, labels, np.arange(len(labels), dtype=np.int32))
    order = np.argsort(np.argsort(first)).astype(np.int32)
    return [], int(np.sum(first < len(labels))), order[labels]


@lru_cache(maxsize=1)
def read(text: str, header: bool | None) -> EdgeList:
    """A line with one label declares a node; columns other than the two ends are ignored."""
    if "\0" in text:
        raise InputError.at(
            "/edge_list", "holds zero bytes; decode the file (UTF-16?) to text first"
        )
    text = unicodedata.normalize("NFC", text.lstrip("\ufeff"))
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > MOST_EDGES:
        raise TooMuchWork.at("/edge_list", f"is limited to {MOST_EDGES:,} lines")
    try:
        rows, skipped = _rows(text, header)
        top = list(islice(rows, 1))
        body = text.split("\n", top[0][0] - 1)[-1] if top else ""
        numbered = _NUMBER_PAIRS.fullmatch(body)
        labels, nodes, ends = _by_number(body) if numbered else _by_label(chain(top, rows))
    except csv.Error as error:
        raise InputError.at(
            "/edge_list", f"has a quoted label that cannot be read: {error}"
        ) from None
    graph = graphs.from_edges(max(nodes, 1), ends)
    if not graph.edges:
        raise InputError.at(
            "/edge_list",
            "has no edges; put the two ends of each on a line, with a space, tab, comma or "
            "semicolon between them",
        )
    return EdgeList(graph, _warnings(labels, graph, skipped, header))
