"""A table's cells as the values of a model's parameters."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from ringfence.analysis.batch.headings import MOST_COLUMNS, NAME, Columns, Headings, words
from ringfence.errors import Fault, InputError, TooMuchWork
from ringfence.files import tables
from ringfence.files.cells import MISSING, NUMBER, Numbers, plain, unguarded
from ringfence.files.rows import COMMENT, Row, fault, listed
from ringfence.files.tables import Table
from ringfence.models import paths
from ringfence.models.model import Model
from ringfence.models.parameters import Parameter
from ringfence.models.warnings import warning
from ringfence.validation import MOST_FAULTS
from ringfence_schemas.base import ResultWarning

MOST_ROWS = 200_000
# Empty ones count, since every column is in the result. It is twice what that may hold by default.
MOST_CELLS = 24_000_000

_NULL_WORDS = {"null", "none"}
_ENDLESS_WORDS = {"inf", "+inf", "infinity", "∞"}
_TRUTH = dict.fromkeys(("true", "yes", "y", "t", "1", "wahr", "vrai"), True)
_TRUTH |= dict.fromkeys(("false", "no", "n", "f", "0", "falsch", "faux"), False)
# A sentence, or the usual start of a remark under a table.
_NOTE = re.compile(r"(\S+\s+){3}|[*†‡]|(notes?|sources?)\b", re.IGNORECASE)


class Scenario(NamedTuple):
    row: int  # as the spreadsheet counts it
    values: dict[str, Any]  # by path. An empty cell is left out; None is a null that was given
    own: list[str | None]  # its cells in the carried columns


@dataclass(frozen=True)
class Sheet:
    columns: Columns
    scenarios: list[Scenario]
    # Fields of a `Reading`.
    reading: dict[str, Any]
    warnings: list[ResultWarning]


def _value(text: str, allowed: Parameter, numbers: Numbers) -> Any:
    simple = plain(text)
    if simple in _NULL_WORDS or (simple in _ENDLESS_WORDS and allowed.null_is_endless):
        return None
    if allowed.type == "text":
        return unguarded(text)
    if allowed.type == "integer" and simple.endswith("%"):
        raise ValueError("must be a whole number, not a percentage")
    if allowed.numeric:
        return numbers.read(simple)
    choices = (
        _TRUTH if True in allowed.choices else {"".join(words(str(c))): c for c in allowed.choices}
    )
    if (choice := choices.get("".join(words(simple)))) is None:
        raise ValueError(f"must be one of {', '.join(str(c).lower() for c in allowed.choices)}")
    return choice


def _body(table: Table, width: int) -> list[Row]:
    """The rows of scenarios, each as wide as the header; without the remarks under them."""
    body: list[Row] = []
    for row in islice(table.body(), MOST_ROWS + 1):
        if len(body) == MOST_ROWS or width > MOST_COLUMNS or len(body) * width >= MOST_CELLS:
            limit = (
                f"a batch takes {MOST_ROWS:,} rows and {MOST_COLUMNS} columns, and "
                f"{MOST_CELLS:,} cells in all; split the file"
            )
            raise TooMuchWork(fault(row.number, None, limit))
        body.append(row)
    while len(body) > 1:
        first, *others = filter(None, body[-1].cells)
        lone = not others and not NUMBER.fullmatch(first) and _NOTE.match(first)
        if not (lone or plain(first) in ("total", "totals")):
            break
        table.left_out.add(COMMENT, body.pop().number)
    advice = f"quote any cell that holds {table.delimiter!r}, such as a decimal comma"
    if table.row_names is None:
        advice += "; or if the first cell is a row's number, set `row_names`"
    wide = [row.number for row in body if any(row.cells[width:])][:MOST_FAULTS]
    if wide:
        raise InputError(
            *(fault(n, None, f"has more cells than there are headings; {advice}") for n in wide)
        )
    return [Row(number, (cells + [""] * (width - len(cells)))[:width]) for number, cells in body]


def _unheaded(table: Table, header: Row, body: list[Row]) -> list[Fault]:
    return [
        fault(filled, None, f"cell {i + 1} has no heading; give it one")
        for i, heading in enumerate(header.cells)
        if not heading and not (i == 0 and table.row_names)
        if (filled := next((row.number for row in body if row.cells[i]), None))
    ]


def _warnings(
    table: Table, columns: Columns, scenarios: list[Scenario], unknown: dict[str, list[int]]
) -> list[ResultWarning]:
    found = [
        warning(
            "rows_skipped",
            f"Read as {skipped.reason}, and skipped: {listed(skipped.rows, skipped.count)}.",
        )
        for skipped in table.left_out.report()
    ]
    found += [
        warning(
            "missing_values",
            f"{path} is missing in {listed(rows)}, so the default or the preset's is used.",
        )
        for path, rows in unknown.items()
    ]
    if bare := [scenario.row for scenario in scenarios if not scenario.values]:
        message = (
            f"No parameter is filled in on {listed(bare)}, so the result is that of the defaults."
        )
        found.append(warning("missing_values", message))
    if own := [repr(name[:40]) for name in columns.carried.values() if name != NAME]:
        message = (
            f"These columns are not parameters, and were only carried through: {', '.join(own)}."
        )
        found.append(warning("columns_carried", message))
    if columns.recomputed:
        message = (
            f"These were read as earlier results, and replaced: {', '.join(columns.recomputed)}."
        )
        found.append(warning("columns_recomputed", message))
    if table.row_names is None:
        message = (
            "Each row has an empty cell too many. If its first is its number, set `row_names`."
        )
        found.append(warning("row_names", message))
    return found


def read(
    model: Model[Any, Any], text: str, carry: Collection[str], row_names: bool | None
) -> Sheet:
    headings = Headings(model)
    table = tables.read(text, headings.find, spreadsheet=True, row_names=row_names)
    if not (table.header and table.top):
        raise InputError.at(
            "", "the file needs a row of parameter paths, then a row for each scenario"
        )
    names = [
        "" if table.row_names and i == 0 else name for i, name in enumerate(table.header.cells)
    ]
    while len(names) > MOST_COLUMNS and not names[-1]:
        names.pop()
    header = Row(table.header.number, names)
    columns = headings.sort(Row(header.number, names[:MOST_COLUMNS]), carry)
    body = _body(table, len(names))
    kinds = {i: paths.parameter(model, path, "") for i, path in columns.parameters.items()}
    texts = {row.cells[i] for row in body for i, kind in kinds.items() if kind.numeric}
    numbers = Numbers(table.delimiter, map(plain, texts))

    scenarios, faults = [], _unheaded(table, header, body)
    unknown: dict[str, list[int]] = {}
    for number, cells in body:
        values = {}
        for i, path in columns.parameters.items():
            try:
                if plain(cells[i]) in MISSING:
                    unknown.setdefault(path, []).append(number)
                elif plain(cells[i]):
                    values[path] = _value(cells[i], kinds[i], numbers)
            except ValueError as error:
                faults.append(fault(number, path, f"{cells[i][:40]!r} {error}"))
        if len(faults) >= MOST_FAULTS:
            break
        scenarios.append(
            Scenario(number, values, [unguarded(cells[i]) or None for i in columns.carried])
        )
    if faults:
        raise InputError(*faults[:MOST_FAULTS])
    reading = table.described() | {
        "columns_used": [names[i] for i in columns.parameters],
        "columns_ignored": ["1"] * bool(table.row_names)
        + [names[i] for i in columns.carried]
        + columns.recomputed,
    }
    return Sheet(columns, scenarios, reading, _warnings(table, columns, scenarios, unknown))
