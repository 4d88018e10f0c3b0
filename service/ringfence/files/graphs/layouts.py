"""Tell whether plain text is a table of edges, an adjacency matrix or an adjacency list."""

import re
from functools import partial
from itertools import takewhile

from ringfence.files import rows, tables
from ringfence.files.cells import NUMBER
from ringfence.files.graphs import edge_tables, headings, matrices
from ringfence.files.graphs.edges import Collector, Edges, Options, option
from ringfence.files.rows import Row
from ringfence.files.tables import Header, Table

# Enough of an adjacency list for most neighbours to have come up with a line of their own.
_LIST_SAMPLE = 5000
# Words of a file's own, and attributes as networkx writes them, are not labels.
_NOT_A_LABEL = re.compile(r"[{(\[].*|[+-]?\d*[.,]\d+.*")


def _headerless(text: str) -> Table:
    return tables.read(text, lambda _: Header(0, None), spreadsheet=False)


def _commented_header(text: str, table: Table) -> Row | None:
    """A last comment above the data that names the ends, such as `# timestamp,user_a,user_b`."""
    above = list(takewhile(lambda line: rows.is_comment(line[1]), rows.lines(text)))
    for number, line in above[-1:] if table.top else ():
        bare = line.lstrip(" #%/").replace('"', "")
        for cells in rows.split_line(number, bare, table.delimiter), bare.split():
            if len(cells) == len(table.top[0].cells) and headings.end_columns(cells):
                return Row(number, cells)
    return None


def _table_of_edges(text: str, options: Options) -> Table:
    named = tuple(n for n in options.columns or () if not n.isdigit())
    find = partial(headings.find_header, declared=options.header, named=named)
    table = tables.read(text, find, spreadsheet=False)
    words = [c for c in table.header.cells if not NUMBER.fullmatch(c)] if table.header else []
    by_name = words and (named or headings.end_columns(words))
    if not by_name and options.header is not False:
        bare = _headerless(text) if table.header else table
        if commented := _commented_header(text, bare):
            table, bare.header = bare, commented
    header = table.header
    if header and table.delimiter == "\t" and "" in header.cells[1:]:
        filled = list(filter(None, header.cells))
        if all(len(list(filter(None, row.cells))) <= len(filled) for row in table.top):
            # Several tabs in a row only line the columns up.
            table.header = Row(header.number, filled)
    if header and table.row_names is None and not options.columns:
        # The first column counts the rows, and there is one more column than there are headings.
        if all(NUMBER.fullmatch(row.cells[-1]) for row in table.top):
            raise option(
                "columns",
                "is needed: edge_list has one more column than headings, and the first may be row "
                "numbers; give [1, 2] or [2, 3]",
            )
        table.header, table.row_names = Row(header.number, ["", *header.cells]), True
    return table


def _neighbours(row: Row) -> list[str]:
    """A node and its neighbours, also where they are written `a: b, c`."""
    first, colon, rest = row.cells[0].partition(": ")
    cells = [first, *[rest] * bool(colon), *row.cells[1:]]
    return list(filter(None, (cell.rstrip(":,") for cell in cells)))


def _is_adjacency_list(table: Table) -> bool:
    if all(re.match(r"[^\s:]+:( |$)", row.cells[0]) for row in table.top):
        return True
    if table.header or max(len(row.cells) for row in table.top) < 3:
        return False
    lines = [line for line in map(_neighbours, table.first(_LIST_SAMPLE)) if line]
    own = {line[0]: set(line[1:]) for line in lines}
    further = [cell for line in lines for cell in line[2:]]
    # Each node has one line at most, and nothing on it but labels.
    if len(own) < len(lines) or not further or any(map(_NOT_A_LABEL.fullmatch, further)):
        return False
    widths, whole = {len(line) for line in lines}, len(lines) < _LIST_SAMPLE
    everyone_has_a_line = all(neighbours <= own.keys() for neighbours in own.values())
    if everyone_has_a_line and all(a in own[b] and a != b for a in own for b in own[a]):
        return True
    numeric = all(map(NUMBER.fullmatch, further))
    if len(widths) > 1 and everyone_has_a_line and (1 in widths or max(widths) > 3 or not numeric):
        return True
    nodes = {cell for line in lines for cell in line[:2]}
    mostly_nodes = sum(cell in nodes for cell in further) >= len(further) / 2
    if len(widths) > 2 and not whole and numeric:
        return True
    if len(widths) > 2 or (
        mostly_nodes and (len(widths) > 1 or (everyone_has_a_line and not numeric))
    ):
        raise option(
            "format",
            "is needed: the cells after the second could be more neighbours, or facts about one "
            "edge; give adjacency_list or edge_list",
        )
    return False


def _adjacency_list(table: Table) -> Edges:
    found = Collector()
    for node, *neighbours in filter(None, map(_neighbours, table.body())):
        found.node(node)
        for neighbour in neighbours:
            found.edge(node, neighbour)
    return found.edges(format="adjacency_list", **table.described())


def read(text: str, options: Options) -> Edges:
    if options.format == "adjacency_list":
        first = Header(0, 0 if options.header else None)
        return _adjacency_list(tables.read(text, lambda _: first, spreadsheet=False))
    undecided = options.format is None and options.columns is None
    square = undecided or options.format == "adjacency_matrix"
    if square and (matrix := matrices.read(_headerless(text), certain=not undecided)):
        return matrix
    table = _table_of_edges(text, options)
    if undecided and table.top and _is_adjacency_list(table):
        return _adjacency_list(table)
    return edge_tables.read(text, table, options)
