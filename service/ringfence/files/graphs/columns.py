"""Which columns of a table hold the two ends and the weight: as told, as headed, or by the data."""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from ringfence.files.cells import NUMBER
from ringfence.files.graphs import headings
from ringfence.files.graphs.edges import ROWS, Options, option
from ringfence.files.rows import Row
from ringfence.files.tables import Table, counts_rows

# Enough rows for a log's first column to move on, and for its pairs to recur.
_SAMPLE = 5000
# No file puts its ends further along without headings to say so.
_FURTHEST = 6
# A date, a time of day, or seconds since 1970.
_MOMENT = re.compile(
    r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}([ T].*)?|\d{1,2}:\d\d(:\d\d)?|1\d{9}(\d{3})?"
)


class Columns(NamedTuple):
    """Positions from 0."""

    source: int
    target: int
    weight: int | None
    timed: bool  # a row is one moment of contact
    guessed: bool  # the ends are not the first two, and only the data said so


def _column(rows: list[Row], i: int) -> list[str]:
    return [row.cells[i] if i < len(row.cells) else "" for row in rows]


def _shared(a: list[str], b: list[str]) -> float:
    """The share of two columns' labels that both have."""
    first, second = set(a) - {""}, set(b) - {""}
    return len(first & second) / max(len(first | second), 1)


def _loops(a: list[str], b: list[str]) -> int:
    return sum(x == y != "" for x, y in zip(a, b, strict=True))


def _could_be_ends(a: list[str], b: list[str]) -> bool:
    """Ends share their labels, yet match in one row far less often than by chance."""
    counts = Counter(b)
    by_chance = sum(counts[label] for label in a if label) / len(a)
    return all(b) and _shared(a, b) >= 0.2 and _loops(a, b) <= by_chance / 4


def _orders_rows(cells: list[str]) -> bool:
    """Times never fall, and the ids of rows never recur."""
    if all(map(_MOMENT.fullmatch, cells)) or len(set(cells)) == len(cells):
        return True
    if not all(map(NUMBER.fullmatch, cells)):
        return False
    return all(float(a.replace(",", ".")) <= float(b.replace(",", ".")) for a, b in pairwise(cells))


def _by_data(table: Table, free: list[int]) -> tuple[int, int]:
    """The first two of these columns, unless the first looks like a time or a row's number."""
    rows = table.first(_SAMPLE)
    cells = [_column(rows, i) for i in free[:_FURTHEST]]
    first, second = cells[:2]
    if len(cells) < 3 or not _orders_rows(first):
        return free[0], free[1]
    untidy = _loops(first, second) or len(set(zip(first, second, strict=True))) < len(rows)
    dated = all(map(_MOMENT.fullmatch, first)) and not _shared(first, second)
    for at, (a, b) in enumerate(pairwise(cells[1:]), start=1):
        if _could_be_ends(a, b) and (untidy or _shared(a, b) > 2 * _shared(first, second)):
            if dated:
                return free[at], free[at + 1]
            usual, other = [free[0] + 1, free[1] + 1], [free[at] + 1, free[at + 1] + 1]
            raise option(
                "columns",
                f"is needed: column {usual[0]} of edge_list looks like a time or a row's number, "
                f"so the ends may be in columns {other}, not {usual}; give the right two",
            )
    return free[0], free[1]


def _position(given: str, names: list[str], width: int, field: str) -> int:
    exactly = [i for i, name in enumerate(names) if name == given]
    nearly = [i for i, name in enumerate(names) if name.lower() == given.strip().lower()]
    if len(found := exactly or nearly) == 1:
        return found[0]
    if given.isascii() and given.isdigit() and 1 <= int(given) <= width:
        return int(given) - 1
    known = ", ".join(repr(name[:40]) for name in names[:20] if name)
    raise option(
        field,
        f"{given[:40]!r} is not one column of edge_list; give a number from 1 to {width}"
        + (f", or one of {known}" if known else ""),
    )


def _ends(table: Table, names: list[str], width: int, options: Options) -> tuple[int, int]:
    if options.columns:
        source, target = (_position(given, names, width, "columns") for given in options.columns)
        if source == target:
            raise option("columns", "must be two different columns")
        return source, target
    pairs = headings.end_columns(names)
    if len(pairs) > 1:
        offered = " or ".join(str([names[a][:40], names[b][:40]]) for a, b in pairs[:4])
        raise option("columns", f"is needed: the ends could be {offered}; give the right two")
    if pairs:
        return pairs[0]
    taken = {*headings.time_columns(names), *headings.amount_columns(names)}
    if table.row_names or (options.format == "proximity_log" and not names):
        taken.add(0)
    # A table may start to the right of a sheet's first column.
    free = [i for i in range(min(width, 200)) if i not in taken and any(_column(table.top, i))]
    return _by_data(table, free) if len(free) > 1 else (0, 1)


def choose(table: Table, options: Options) -> Columns:
    names = table.header.cells if table.header else []
    width = max(len(names), *(len(row.cells) for row in table.top), 2)
    source, target = _ends(table, names, width, options)
    told = bool(options.columns or names or options.format)
    timed = options.format == "proximity_log" or bool(headings.time_columns(names))
    if not names and min(source, target) > 0:
        first = _column(table.top, 0)
        times = all(_MOMENT.fullmatch(cell) or NUMBER.fullmatch(cell) for cell in first)
        timed |= times and _orders_rows(first) and not counts_rows(first)
    if options.weight is None:
        weight = headings.weight_column(names)
    else:
        weight = (
            None if options.weight == ROWS else _position(options.weight, names, width, "weight")
        )
    if weight in (source, target):
        raise option("weight", "is one of the two ends; name another column")
    guessed = not told and any(any(_column(table.top, i)) for i in range(min(source, target)))
    return Columns(source, target, weight, timed, guessed)
