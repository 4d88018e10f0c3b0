"""A result's columns as a CSV file that is safe to open in a spreadsheet."""

import csv
import io
from typing import Any

import orjson

_FORMULA = ("=", "+", "-", "@", "\t", "\r", "\n")


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return str(value).lower()
    # The apostrophe keeps a spreadsheet from running the text as a formula.
    if isinstance(value, str) and (
        value.startswith(_FORMULA) or value.lstrip().startswith(_FORMULA)
    ):
        return f"'{value}"
    return value


def _columns(table: bytes) -> dict[str, list[Any]]:
    """A file has no place for the table's own warnings, so their codes go into every row."""
    document = orjson.loads(table)
    columns: dict[str, list[Any]] = document["columns"]
    cells = set(columns.get("warnings", ()))
    in_rows = {code for cell in cells for code in (cell or "").split()}
    # Invalid rows show in `reason`.
    general = {warning["code"] for warning in document["warnings"]} - in_rows - {"invalid_points"}
    if cells and general:
        joined = {cell: " ".join(sorted(general.union((cell or "").split()))) for cell in cells}
        columns["warnings"] = [joined[cell] for cell in columns["warnings"]]
    return columns


def to_csv(table: bytes) -> bytes:
    """An encoded table's columns. Excel needs the byte-order mark to read text beyond ASCII."""
    columns = _columns(table)
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(columns)
    writer.writerows(zip(*(map(_cell, column) for column in columns.values()), strict=True))
    text = out.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")
