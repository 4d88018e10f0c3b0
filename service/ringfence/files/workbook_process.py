"""The process that reads one workbook for `workbooks`. It is run as a script.

calamine lays a sheet out in memory from its first cell to its last, and ends the whole process if
that fails. So a file of a few kilobytes could take down a server's worker, or a user's notebook.
Here it can end only itself, and its memory has a cap. It imports little, so that it starts at once.

It reads a line of settings and the file's bytes, and then answers each line of JSON with another.
"""

import contextlib
import csv
import datetime
import io
import json
import re
import sys
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

# A cell with a formula and no stored value, as programs other than Excel write them.
_UNCALCULATED = re.compile(
    rb'r="([A-Z]{1,3})(\d{1,7})"(?![^<>]{0,80}t="str")[^<>]{0,80}>'
    rb"<f[^<>]{0,200}>[^<]*</f>(?:<v ?/>|<v></v>)?</c>"
)
# calamine gives an error such as #DIV/0! as an empty cell.
_ERROR = re.compile(
    rb'r="([A-Z]{1,3})(\d{1,7})"[^<>]{0,80}t="e"[^<>]{0,80}>'
    rb"(?:<f[^<>]{0,200}>[^<]*</f>|<f[^<>]{0,200}/>)?<v>([^<]{1,20})<"
)
_ESCAPED = re.compile("_x(00[01][0-9A-F])_")
_THREE_DECIMALS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
# The first rows only show which columns matter, so a long note in them is cut.
_LONGEST_AT_THE_TOP = 200


class Refusal(Exception):
    """Its kind, and what the caller needs in order to word it."""


def _text(value: Any) -> str:
    if isinstance(value, str):
        return _ESCAPED.sub(lambda found: chr(int(found[1], 16)), value) if "_x" in value else value
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, float):
        # Excel shows 15 digits. A further 0 makes clear that 1.125 is not 1125.
        digits = f"{value:.15g}"
        return f"{digits}0" if _THREE_DECIMALS.fullmatch(digits) else digits
    return str(value)


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**i for i, letter in enumerate(reversed(letters))) - 1


def _source(data: bytes, name: str) -> bytes:
    """A sheet's XML, if the workbook is an .xlsx."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        book, links = (
            ElementTree.fromstring(archive.read(part))
            for part in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
        )
        sheet = next(each for each in book.iterfind(".//{*}sheet") if each.get("name") == name)
        link = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
        target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
        return archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
    except (zipfile.BadZipFile, KeyError, StopIteration):
        return b""


class Reader:
    def __init__(self, data: bytes, limits: dict[str, int]) -> None:
        self._data, self._limits = data, limits
        self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self._loaded: tuple[str, Any] | None = None

    def names(self) -> list[str]:
        return [
            sheet.name
            for sheet in self._book.sheets_metadata
            if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet
        ]

    def _sheet(self, name: str) -> Any:
        if not self._loaded or self._loaded[0] != name:
            self._loaded = None
            self._loaded = name, self._book.get_sheet_by_name(name)
        sheet = self._loaded[1]
        if sheet.end and (sheet.end[0] + 1) * (sheet.end[1] + 1) > self._limits["cells"]:
            raise Refusal("cells")
        return sheet

    def _marks(self, name: str, columns: set[int] | None) -> dict[int, dict[int, str]]:
        """The error cells, by row and column."""
        source = _source(self._data, name)
        for cell in _UNCALCULATED.finditer(source) if b"</f>" in source else ():
            if columns is None or _column(cell[1]) in columns:
                raise Refusal("formula", cell[1].decode(), int(cell[2]))
        found: dict[int, dict[int, str]] = {}
        for letters, row, text in _ERROR.findall(source) if b't="e"' in source else ():
            found.setdefault(int(row) - 1, {})[_column(letters)] = text.decode("ascii", "replace")
        return found

    def _rows(self, name: str, columns: set[int] | None, top: int | None) -> Iterator[list[str]]:
        """From cell A1. Past the first rows, only these columns are filled."""
        sheet = self._sheet(name)
        marks = {} if top else self._marks(name, columns)
        if not sheet.end:
            return
        width, begins = sheet.end[1] + 1, dict[int, list[tuple[int, int]]]()
        for (first, column), (last, _) in sheet.merged_cell_ranges or ():
            begins.setdefault(first, []).append((column, last))
        # Cells merged downwards hold their value once, and mean it for each row.
        merged: dict[int, tuple[int, str]] = {}
        wanted = [i for i in range(width) if columns is None or i in columns]
        for number, values in enumerate(islice(sheet.iter_rows(), top)):
            values = [""] * (width - len(values)) + values
            row, is_top = [""] * width, number < self._limits["top"]
            for i in range(width) if is_top else wanted:
                last, text = merged.get(i, (-1, ""))
                row[i] = (
                    text if number <= last else marks.get(number, {}).get(i) or _text(values[i])
                )
                if top or (is_top and columns is not None and i not in columns):
                    row[i] = row[i][:_LONGEST_AT_THE_TOP]
            merged |= {i: (last, row[i]) for i, last in begins.get(number, ()) if i < width}
            while row and not row[-1]:
                row.pop()
            yield row

    def text(self, name: str, columns: list[int] | None, top: int | None) -> str:
        out = io.StringIO()
        writer, is_empty = csv.writer(out), True
        for row in self._rows(name, None if columns is None else set(columns), top):
            # Two cells at least, so that a title is no reason to doubt the delimiter.
            writer.writerow(row + [""] * (2 - len(row)))
            is_empty = is_empty and not row
            if out.tell() > self._limits["characters"]:
                raise Refusal("characters")
        return "" if is_empty else out.getvalue()


def _cap(memory: int, seconds: int) -> None:
    """Windows has no such caps, and macOS may refuse them. The other limits still hold there."""
    if sys.platform != "win32":
        import resource

        for kind, most in (resource.RLIMIT_AS, memory), (resource.RLIMIT_CPU, seconds):
            now, ceiling = resource.getrlimit(kind)
            if now == resource.RLIM_INFINITY or most < now:
                with contextlib.suppress(OSError, ValueError):
                    resource.setrlimit(kind, (most, ceiling))


def main() -> None:
    limits = json.loads(sys.stdin.buffer.readline())
    data, reader = sys.stdin.buffer.read(limits["size"]), None
    _cap(limits["memory"], limits["seconds"])
    for line in sys.stdin.buffer:
        method, *arguments = json.loads(line)
        try:
            reader = reader or Reader(data, limits)
            answer = json.dumps(["done", getattr(reader, method)(*arguments)])
        except Refusal as refusal:
            answer = json.dumps(refusal.args)
        except PasswordError:
            answer = '["password"]'
        except MemoryError:
            answer = '["memory"]'
        # A panic in calamine is no Exception.
        except BaseException as error:
            answer = json.dumps(["cells" if "limit exceeded" in str(error) else "damaged"])
        sys.stdout.buffer.write(answer.encode() + b"\n")
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    main()
