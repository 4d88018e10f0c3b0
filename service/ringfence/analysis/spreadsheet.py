"""Read a CSV file of scenarios as people really save it."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from ringfence.analysis import paths
from ringfence.errors import Fault, InputError, TooMuchWork
from ringfence.models.model import Model
from ringfence.models.parameters import Parameter, generic
from ringfence.validation import MOST_FAULTS, nearest

MOST_ROWS, MOST_COLUMNS = 200_000, 500
NAME = "name"
# An empty cell, which leaves the default in place; None is an explicit null.
EMPTY: Any = ...

_EMPTY_WORDS = {"", "na", "n/a"}
_NULL_WORDS = {"null", "none"}
_TRUTH = dict.fromkeys(("true", "yes", "y", "t", "1", "wahr", "vrai"), True)
_TRUTH |= dict.fromkeys(("false", "no", "n", "f", "0", "falsch", "faux"), False)
_NUMBER = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?", re.ASCII)
# 1,234 and 1.234 are each a decimal in one country and a thousand-odd in another.
_TWO_READINGS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


class Row(NamedTuple):
    number: int  # as the spreadsheet counts it
    cells: list[Any]


@dataclass(frozen=True)
class Sheet:
    columns: list[str]
    rows: list[Row]
    skipped: list[int]  # rows with text that are neither header nor scenario


def fault(row: int, column: str | None, detail: str) -> Fault:
    where = f"row {row}" + (f", column {column[:80]!r}" if column else "")
    return Fault("", f"{where}: {detail}", row, column and column[:80])


def _plain(text: str) -> str:
    """Without typographic spaces, minus signs and full-width forms."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-")
        text = text.replace("\u200b", "").replace("\ufeff", "")
    return text.strip().lower()


def _key(heading: str) -> str:
    """The same for every spelling of a path: `Tracing Delay (mean)`, `tracing.delay.mean`."""
    return ".".join(re.findall(r"[^\W\d_]+\d*|\d+|%", _plain(heading)))


class _Headings:
    def __init__(self, model: Model[Any, Any]) -> None:
        self._paths = {_key(path).replace(".", ""): path for path in [NAME, *model.parameters]}

    def path(self, heading: str) -> str | None:
        steps = _key(heading).split(".")
        indices = iter([str(int(step)) for step in steps if generic(step) == "0"])
        path = self._paths.get(generic(".".join(steps)).replace(".", ""))
        return path and ".".join(next(indices, s) if s == "0" else s for s in path.split("."))


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _find_header(text: str, headings: _Headings) -> tuple[str, int]:
    """The delimiter and the row that give the most known headings among the first rows."""
    best, found = (-1, 0), (",", 1)
    for delimiter in ",;\t|":
        try:
            for number, record in zip(
                range(1, 51), _records(text[:1_000_000], delimiter), strict=False
            ):
                filled = [cell for cell in record[:MOST_COLUMNS] if cell.strip()]
                known = sum(headings.path(cell[:300]) is not None for cell in filled)
                # With no known heading at all, the first wide row gets the advice.
                score = known, 0 if known else min(len(filled), 2)
                if score > best:
                    best, found = score, (delimiter, number)
        except csv.Error:
            continue
    return found


class _Cells:
    """Turns text into values, with the file's own habit deciding the decimal mark."""

    def __init__(self, delimiter: str, numbers: list[str]) -> None:
        clear = (text.rstrip("% ") for text in numbers)
        marks = {
            mark
            for text in clear
            for mark in ".,"
            if mark in text and not _TWO_READINGS.fullmatch(text) and _NUMBER.fullmatch(text)
        }
        self._decimal = marks or {"," if delimiter == ";" else "."}
        if not marks and delimiter == "\t" and any("," in text for text in numbers):
            self._decimal = set()

    def number(self, text: str, allowed: Parameter) -> float:
        digits = text.removesuffix("%").strip()
        if not _NUMBER.fullmatch(digits):
            raise ValueError("is not a number; write one such as 0.35, 0,35 or 35%, with no unit")
        mark = "," if "," in digits else "."
        if _TWO_READINGS.fullmatch(digits) and self._decimal != {mark}:
            whole, part = digits.split(mark)
            raise ValueError(
                f"could mean {whole}{part} or {whole}{mark}{part}0; write one of those"
            )
        value = float(digits.replace(",", "."))
        if digits == text:
            return value
        if allowed.type == "integer":
            raise ValueError("must be a whole number, not a percentage")
        return float(f"{value / 100:.15g}")

    def value(self, text: str, allowed: Parameter) -> Any:
        plain = _plain(text)
        if plain in _EMPTY_WORDS or plain in _NULL_WORDS:
            return None if plain in _NULL_WORDS else EMPTY
        if allowed.type == "text":
            return text.strip()
        if allowed.numeric:
            return self.number(plain, allowed)
        choices = _TRUTH if True in allowed.choices else {_key(str(c)): c for c in allowed.choices}
        if (choice := choices.get(_key(plain))) is None:
            raise ValueError(f"must be one of {', '.join(str(c).lower() for c in allowed.choices)}")
        return choice


def _columns(
    model: Model[Any, Any], headings: _Headings, header: Row, body: list[Row]
) -> dict[int, str]:
    """The path at each position that is in use."""
    columns: dict[int, str] = {}
    faults = []
    for i, heading in enumerate(header.cells):
        if not heading.strip():
            cells = [(row.number, row.cells[i].strip()) for row in body if i < len(row.cells)]
            used = [(number, text) for number, text in cells if text]
            # R and pandas number their rows in a first column that has no heading.
            if used and not (i == 0 and all(text.isdigit() for _, text in used)):
                faults.append(fault(used[0][0], None, f"cell {i + 1} has no heading; give it one"))
        elif (path := headings.path(heading[:300])) is None:
            hint = nearest(_plain(heading), [NAME, *model.parameters])
            faults.append(
                fault(header.number, heading, f"is not a parameter of {model.name}; {hint}")
            )
        elif path in columns.values():
            faults.append(fault(header.number, heading, "appears twice; keep one"))
        else:
            columns[i] = path
    if faults:
        raise InputError(*faults[:MOST_FAULTS])
    return columns


def _split(text: str, headings: _Headings) -> tuple[str, Row, list[Row], list[int]]:
    delimiter, top = _find_header(text, headings)
    body: list[Row] = []
    header, skipped, number = Row(top, []), [], 0
    try:
        for number, record in enumerate(_records(text, delimiter), start=1):
            if len(record) > MOST_COLUMNS and not any(record[MOST_COLUMNS:]):
                del record[MOST_COLUMNS:]
            filled = [cell for cell in record if cell.strip()]
            if len(record) > MOST_COLUMNS or len(body) > MOST_ROWS:
                limit = (
                    f"a batch takes {MOST_ROWS:,} rows and {MOST_COLUMNS} columns; split the file"
                )
                raise TooMuchWork(fault(number, None, limit))
            if number == top:
                header = Row(number, record)
            elif filled and (
                number < top or (len(record) == 1 and record[0].startswith(("#", "```")))
            ):
                skipped.append(number)
            elif filled:
                body.append(Row(number, record))
    except csv.Error as error:
        raise InputError(
            fault(number + 1, None, f"cannot be read ({error}); check its quotes")
        ) from None
    if not body:
        raise InputError.at(
            "", "the file needs a row of parameter paths, then a row for each scenario"
        )
    return delimiter, header, body, skipped


def read(model: Model[Any, Any], text: str) -> Sheet:
    headings = _Headings(model)
    delimiter, header, body, skipped = _split(text.rstrip("\x1a"), headings)
    columns = _columns(model, headings, header, body)
    kinds = {i: paths.parameter(model, path, "") for i, path in columns.items() if path != NAME}
    numeric = [i for i, kind in kinds.items() if kind.numeric]
    texts = {row.cells[i] for row in body for i in numeric if i < len(row.cells)}
    cells = _Cells(delimiter, [_plain(text) for text in texts])

    rows, faults = [], []
    for number, record in body:
        if any(cell.strip() for cell in record[len(header.cells) :]):
            advice = f"quote any cell that holds {delimiter!r}, such as a decimal comma"
            faults.append(fault(number, None, f"has more cells than there are headings; {advice}"))
        elif any("\n" in cell and delimiter in cell.partition("\n")[2] for cell in record[-1:]):
            faults.append(fault(number, None, "has a quote that is never closed; close it"))
        values = []
        for i, path in columns.items():
            text = record[i] if i < len(record) else ""
            try:
                values.append(
                    text.strip() or EMPTY if path == NAME else cells.value(text, kinds[i])
                )
            except ValueError as error:
                faults.append(fault(number, path, f"{text.strip()[:40]!r} {error}"))
        rows.append(Row(number, values))
        if len(faults) >= MOST_FAULTS:
            break
    if faults:
        raise InputError(*faults[:MOST_FAULTS])
    return Sheet(list(columns.values()), rows, skipped)
