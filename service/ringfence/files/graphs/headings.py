"""What the headings of a table of edges say about its columns."""

import re
from itertools import product

from ringfence.files.cells import NUMBER
from ringfence.files.rows import Row
from ringfence.files.tables import Header

# Words for someone's id, which say nothing about which end it is.
_ID = (
    "(?:node|vertex|uuid|uid|id|name|label|user|person|participant|individual|patient|case|agent"
    "|student|tag|device|gene|actor|code|no|nr|number|p|v)"
)
# From the surest pair of ends to the least sure. An empty second is a plain id, such as `case_id`.
_PAIRS = [
    ("source|src", "target|tgt|dst|dest|destination"),
    ("from", "to"),
    ("infector|infectedby|index|primary|parent", "infectee|secondary|contact|child"),
    ("ego|sender|origin", "alter|receiver|recipient|destination|dest"),
    ("1|a|i|u|x", "2|b|j|v|y"),
    ("infector|infectedby|parent", ""),
    ("source|index|contact|partner", ""),
]
_ENDS = [tuple(re.compile(f"{_ID}*(?:{end}){_ID}*") for end in pair) for pair in _PAIRS]
# These name times and places just as often, so they count only in the first two columns.
_LEADING = {("start", "end"), ("head", "tail"), ("startnode", "endnode"), ("startid", "endid")}
_TIME = re.compile(
    r"t|ts|(unix|contact)?(time|date|datetime|day|hour|epoch)(stamp|step|s|bin)?|step"
)
_WEIGHT = re.compile(r"(edge)?weights?")
_AMOUNT = re.compile(r".*(weight|duration|minutes|seconds|hours|count|strength).*|value|w|n|mins?")
# Titles above a header.
_MOST_TITLES = 5


def _name(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading[:60].lower())


def end_columns(headings: list[str]) -> list[tuple[int, int]]:
    """The likeliest columns for the two ends: none, one pair, or several that are as likely."""
    names = [_name(heading) for heading in headings[:200]]
    # R calls nameless columns V1, V2, V3, and pandas 0, 1, 2, which says nothing.
    if len(names) > 2 and all(re.fullmatch(r"(v|x|col|column)?\d*", name) for name in names):
        return []
    for patterns in _ENDS:
        sources, targets = (
            [i for i, n in enumerate(names) if n and p.fullmatch(n)] for p in patterns
        )
        pairs = [(a, b) for a, b in product(sources, targets) if a != b]
        # Ids are surer than names, since two people can share a name.
        by_id = [pair for pair in pairs if not any(re.search("name|label", names[i]) for i in pair)]
        if pairs:
            return [(0, 1)] if (0, 1) in (by_id or pairs) else by_id or pairs
    return [(0, 1)] if tuple(names[:2]) in _LEADING else []


def time_columns(headings: list[str]) -> list[int]:
    return [i for i, heading in enumerate(headings) if _TIME.fullmatch(_name(heading))]


def weight_column(headings: list[str]) -> int | None:
    return next((i for i, h in enumerate(headings) if _WEIGHT.fullmatch(_name(h))), None)


def amount_columns(headings: list[str]) -> list[int]:
    """Those that might be meant as the weight."""
    return [i for i, heading in enumerate(headings) if _AMOUNT.fullmatch(_name(heading))]


def _names_ends(row: Row, later: list[Row]) -> bool:
    if not (pairs := end_columns(row.cells)):
        return False
    ends = [row.cells[i] for i in pairs[0]]
    if any(map(NUMBER.fullmatch, ends)):
        return False
    # Single letters are as often labels, unless another heading stands beside them.
    if max(map(len, ends)) == 1 and not (time_columns(row.cells) or weight_column(row.cells)):
        return False
    # Labels such as "node1" make an edge, not a header, if others like them follow.
    stems = {
        cell.rstrip("0123456789")
        for other in later
        if other.cells != row.cells
        for cell in other.cells
    }
    return not (stems - {""}) & {end.rstrip("0123456789") for end in ends}


def find_header(rows: list[Row], declared: bool | None, named: tuple[str, ...]) -> Header:
    """`named` are headings that the request mentions."""
    if declared is False:
        return Header(0, None)
    for i, row in enumerate(rows[: _MOST_TITLES + 1]):
        if (named and set(named) <= set(row.cells)) or _names_ends(row, rows[i + 1 :]):
            return Header(2, i)
    # Words above nothing but numbers.
    numeric = [all(NUMBER.fullmatch(cell) for cell in row.cells[:2] if cell) for row in rows]
    first = numeric.index(True) if True in numeric else 0
    if 0 < first <= _MOST_TITLES and all(numeric[first:]):
        return Header(0, first - 1)
    # R and pandas leave the heading of their row names empty, or out.
    if len(rows) > 1 and (width := len(rows[0].cells)) > 1:
        blank = width > 2 and not rows[0].cells[0] and all(row.cells[0] for row in rows[1:])
        described = time_columns(rows[0].cells) or weight_column(rows[0].cells)
        again = {cell for row in rows[1:] for cell in row.cells} & set(rows[0].cells)
        if blank or (described and not again):
            return Header(0, 0)
    return Header(0, 0 if declared else None)
