"""An adjacency matrix as a table: with labels above it, beside it, both or neither."""

from typing import NamedTuple

import numpy as np

from ringfence.core.numerics.arrays import Array
from ringfence.errors import InputError, TooMuchWork
from ringfence.files.cells import MISSING, Numbers, plain
from ringfence.files.graphs import headings
from ringfence.files.graphs.edges import Edges, option
from ringfence.files.rows import COMMENT, Row
from ringfence.files.tables import Table

# Nine million cells. A larger network is far smaller as a list of edges.
MOST_NODES = 3000
# A list of edges with more columns than this, and just as many rows, would be a great coincidence.
_NARROW = 6
_MOST_TITLES = 5
_WORDS = dict.fromkeys(("", "nan", "false", *MISSING), 0.0) | {"true": 1.0}


class _Square(NamedTuple):
    header: Row | None
    labels: list[str] | None
    cells: list[list[str]]


def _square(rows: list[Row]) -> _Square | None:
    """If these rows are a square of cells, with or without labels."""
    top, width = rows[0].cells, len(rows[-1].cells)
    for headed, sided in (True, True), (False, False), (True, False), (False, True):
        body, size = rows[headed:], width - sided
        if size < 2 or len(body) != size or any(len(row.cells) != width for row in body):
            continue
        above, beside = top[-size:], [row.cells[0] for row in body]
        labels = beside if sided else above if headed else None
        if labels and len(set(labels) - {""}) < size:
            continue
        if headed and len(top) not in (size, width):
            continue
        # R puts an X or a V before a heading that would start with a digit.
        same = [{label.lstrip("XV") for label in side} for side in (above, beside)]
        if headed and sided and same[0] != same[1] and top[0] and len(top) == width:
            continue
        cells = [row.cells[sided:] for row in body]
        if headed and sided and set(above) == set(beside):
            order = np.argsort(above)[np.argsort(np.argsort(beside))].tolist()
            cells = cells if above == beside else [[row[i] for i in order] for row in cells]
        return _Square(rows[0] if headed else None, labels, cells)
    return None


def _values(cells: list[list[str]], delimiter: str) -> Array | None:
    texts = {cell: plain(cell) for cell in set().union(*cells)}
    numbers = Numbers(delimiter, texts.values())
    try:
        known = {c: _WORDS[t] if t in _WORDS else numbers.read(t) for c, t in texts.items()}
    except ValueError:
        return None
    return np.array([np.fromiter(map(known.__getitem__, row), float) for row in cells])


def _is_matrix(square: _Square, values: Array) -> bool:
    """Whether a square of numbers is not rather a short list of edges."""
    size, no_loops = len(values), not values.diagonal().any()
    binary, symmetric = np.isin(values, (0, 1)).all(), np.array_equal(values, values.T)
    if square.header and headings.end_columns(square.header.cells) and not (no_loops and symmetric):
        return False
    if size > _NARROW or (no_loops and symmetric) or (binary and size > 2):
        return True
    if no_loops and size > 2:
        raise option(
            "format",
            "is needed: edge_list is square, so it could be a matrix or a list of edges; give "
            "adjacency_matrix or edge_list",
        )
    return False


def read(table: Table, *, certain: bool) -> Edges | None:
    """None if the table is no matrix, and was not said to be one."""
    width = len(table.top[-1].cells) if table.top else 0
    if width > MOST_NODES + 1 and (certain or len({len(row.cells) for row in table.top[1:]}) == 1):
        raise TooMuchWork.at("", f"as a matrix is limited to {MOST_NODES:,} nodes; list its edges")
    rows = table.first(width + _MOST_TITLES + 2)
    # Rows may end in a delimiter.
    while (
        rows
        and all(len(row.cells) > 1 and not row.cells[-1] for row in rows[-width:])
        and len(rows[-1].cells) >= width
    ):
        rows = [Row(row.number, row.cells[:-1] if not row.cells[-1] else row.cells) for row in rows]
    titles = 0
    while titles < min(_MOST_TITLES, len(rows) - 1) and len(
        list(filter(None, rows[titles].cells))
    ) < min(2, width - 1):
        titles += 1
    for skipped in dict.fromkeys((0, titles)) if rows else ():
        square = _square(rows[skipped:])
        values = _values(square.cells, table.delimiter) if square else None
        if square and values is not None and (certain or _is_matrix(square, values)):
            table.left_out.add(COMMENT, *(row.number for row in rows[:skipped]))
            table.header, labels = square.header, square.labels
            ends = np.argwhere(values)
            return Edges(
                len(values),
                labels.__getitem__ if labels else lambda node: str(node + 1),
                ends.astype(np.int32).ravel(),
                values[tuple(ends.T)],
                table.described() | {"format": "adjacency_matrix", "weight": "the entries"},
            )
    # With only 0 and 1 for labels, a list of edges could have but one edge.
    binary = (
        width > 2 and len(rows) > 2 and {c for row in rows[1:] for c in row.cells[1:]} == {"0", "1"}
    )
    # The same labels along the top and down a column make a matrix, whatever its cells hold.
    labelled = len(rows) > 3 and any(
        len(set(column)) == len(column) and set(column) <= set(rows[0].cells)
        for column in zip(*(row.cells for row in rows[1:]), strict=False)
    )
    if (
        certain
        or labelled
        or (binary and (width > 3 or {row.cells[0] for row in rows[1:]} <= {"0", "1"}))
    ):
        raise InputError.at(
            "",
            "is not a square matrix of numbers, with a row and a column for each node; make it "
            "one, or list the edges, or set edge_list_format",
        )
    return None
