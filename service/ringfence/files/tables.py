"""The one reader of tables: it finds the delimiter, the header and any row names.

What a header looks like is the caller's to say, since only it knows the names to expect.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any, NamedTuple

from ringfence.errors import InputError
from ringfence.files import rows
from ringfence.files.rows import COMMENT, SPACES, LeftOut, Row

# Rows, and characters, that are enough to tell how a file is laid out.
SAMPLE, _SAMPLE_CHARACTERS = 200, 1_000_000


class Header(NamedTuple):
    known: int  # how many of its headings the caller knows
    position: int | None  # among the first rows; None if there is no header


@dataclass
class Table:
    delimiter: str
    header: Row | None  # lined up with the cells below it
    top: list[Row]  # the first rows below the header
    rest: Iterator[Row]
    # Whether the first column is R's or pandas's row names. None if that cannot be told.
    row_names: bool | None
    left_out: LeftOut
    above: list[str] = field(default_factory=list)  # the row just above the header

    def body(self) -> Iterator[Row]:
        """All the rows below the header. They can be gone through only once."""
        return chain(self.top, self.rest)

    def first(self, count: int) -> list[Row]:
        self.top += islice(self.rest, max(count - len(self.top), 0))
        return self.top[:count]

    def described(self) -> dict[str, Any]:
        """For a `Reading`, once the rows have been gone through."""
        return {
            "delimiter": self.delimiter,
            "header_row": self.header.number if self.header else None,
            "rows_left_out": self.left_out.report(),
        }


def read(
    text: str,
    find_header: Callable[[list[Row]], Header],
    *,
    spreadsheet: bool,
    row_names: bool | None = None,
    delimiter: str | None = None,
) -> Table:
    """A `spreadsheet` has records, not lines, and its delimiter is the one that gives the most
    known headings. Other files have the delimiter that most of their lines have.
    """
    split, start = rows.by_record if spreadsheet else rows.by_line, text[:_SAMPLE_CHARACTERS]
    first_lines = list(islice(rows.lines(start.replace("\r\n", "\n").replace("\r", "\n")), SAMPLE))
    usual = rows.likeliest_delimiter(line for _, line in first_lines if not rows.is_comment(line))

    def known_headings(delimiter: str) -> int:
        sample: list[Row] = []
        # The rows so far still count. If this is the delimiter, the full read will refuse.
        with suppress(InputError):
            sample += islice(split(start, delimiter, LeftOut()), SAMPLE)
        return find_header(sample).known

    if spreadsheet and not delimiter:
        # The first of equals wins. Spaces would make headings of the words in a note, so they
        # are tried only if most lines have nothing else, and must then do better than the rest.
        marks = [",", ";", "\t", "|"]
        likeliest_first = [*marks, SPACES] if usual == SPACES else [usual, *marks]
        delimiter = max(dict.fromkeys(likeliest_first), key=known_headings)
    delimiter = delimiter or usual
    left_out = LeftOut()
    rest = split(text, delimiter, left_out)
    top = list(islice(rest, SAMPLE))
    header, above, position = None, list[str](), find_header(top).position
    if position is not None and top:
        left_out.add(COMMENT, *(row.number for row in top[:position]))
        above = top[position - 1].cells if position else []
        header, top = top[position], top[position + 1 :]
    table = Table(delimiter, header, top, rest, False, left_out, above)
    if header and top:
        starts = {line.lstrip()[0] for number, line in first_lines if number >= header.number}
        _find_row_names(table, header, quoted=starts == {'"'}, declared=row_names)
    return table


def counts_rows(cells: list[str]) -> bool:
    return cells in ([str(first + i) for i in range(len(cells))] for first in (0, 1))


def _find_row_names(table: Table, header: Row, *, quoted: bool, declared: bool | None) -> None:
    """pandas and R's write.csv leave their heading empty. R's write.table leaves it out."""
    names = [row.cells[0] for row in table.top]
    if not header.cells[0]:
        table.row_names = all(names) if declared is None else declared
        return
    if any(len(row.cells) != len(header.cells) + 1 for row in table.top):
        table.row_names = bool(declared)
        return
    if declared is not None:
        table.row_names = declared
    elif len(set(names)) < len(names):
        table.row_names = False
    elif quoted:
        # Rows that only end in a delimiter look the same, but have no quoted numbers.
        filled = any(row.cells[-1] for row in table.top)
        table.row_names = filled or all(name.replace(".", "").isdigit() for name in names)
    else:
        table.row_names = None if counts_rows(names) else False
    if table.row_names:
        table.header = Row(header.number, ["", *header.cells])
