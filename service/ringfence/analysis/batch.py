"""A file of scenarios in, the same rows with their results out."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from ringfence.analysis import paths, points, spreadsheet
from ringfence.analysis.columns import encode
from ringfence.analysis.outcomes import Outcomes
from ringfence.analysis.spreadsheet import EMPTY, NAME, Row, Sheet
from ringfence.core.numerics.arrays import Partial
from ringfence.errors import Fault, InputError
from ringfence.files.text import FALLBACK, decode
from ringfence.models.model import Model
from ringfence.models.registry import MODELS
from ringfence.models.task import Chunk, Plan, Task
from ringfence.models.warnings import warning
from ringfence.validation import MOST_FAULTS, nearest, validated
from ringfence_schemas.analysis import BatchRequest, BatchResult


def from_file(
    data: bytes, model: str, *, outputs: list[str] | None = None, encoding: str | None = None
) -> BatchRequest:
    if model not in MODELS:
        raise InputError.at("/query/model", f"is not a model; {nearest(model, MODELS)}")
    text, guessed = decode(data, encoding)
    assumed = FALLBACK if guessed else None
    return BatchRequest(model=model, text=text, outputs=outputs, assumed_encoding=assumed)


@lru_cache(maxsize=1)
def _sheet(model: str, text: str) -> Sheet:
    return spreadsheet.read(MODELS[model], text)


def _opened(request: BatchRequest) -> tuple[Model[Any, Any], Sheet, list[str]]:
    model = MODELS[request.model]
    outputs = paths.outputs(model, request.outputs or model.outputs, "/query/outputs")
    return model, _sheet(request.model, request.text), outputs


def _document(model: Model[Any, Any], sheet: Sheet, row: Row) -> paths.Document:
    given = {p: v for p, v in zip(sheet.columns, row.cells, strict=True) if v is not EMPTY}
    given.pop(NAME, None)
    for path in given:
        if whole := next((p for p in given if path.startswith(f"{p}.")), None):
            raise InputError.at(
                "/" + path.replace(".", "/"), f"clashes with {whole!r}; fill in one"
            )
    return points.build(model, {}, given)


def _located(sheet: Sheet, row: Row, found: Fault) -> Fault:
    path = found.pointer[1:].replace("/", ".")
    related = [column for column in sheet.columns if path and paths.overlap(column, path)]
    column = path if path in related or len(related) != 1 else related[0]
    return spreadsheet.fault(row.number, column or None, found.detail)


def _plan(request: BatchRequest) -> Plan:
    model, sheet, outputs = _opened(request)
    seconds, faults = 0.0, []
    for row in sheet.rows:
        try:
            scenario = validated(model.scenario, _document(model, sheet, row))
            seconds += (
                model.cost(scenario, outputs) + model.resolve_cost(scenario, sheet.columns) + 1e-4
            )
        except InputError as error:
            faults += [_located(sheet, row, found) for found in error.faults]
        if len(faults) >= MOST_FAULTS:
            break
    if faults:
        raise InputError(*faults[:MOST_FAULTS])
    rows = len(sheet.rows)
    return Plan(seconds, points=rows, cells=rows * (len(sheet.columns) + len(outputs)))


def _run(request: BatchRequest, chunk: Chunk) -> Partial:
    model, sheet, outputs = _opened(request)
    own = chunk.of(len(sheet.rows))
    found = Outcomes(outputs, len(own))
    for i, row in enumerate(sheet.rows[own.start : own.stop]):
        try:
            found.solve(i, model, _document(model, sheet, row))
        except InputError as error:
            found.refuse(i, error)
    return found.partial()


def _merge(request: BatchRequest, partials: Iterable[Partial]) -> bytes:
    model, sheet, outputs = _opened(request)
    inputs = {
        path: [None if row.cells[i] is EMPTY else row.cells[i] for row in sheet.rows]
        for i, path in enumerate(sheet.columns)
    }
    notes = []
    for i, path in enumerate(sheet.columns):
        filled = next((row for row in sheet.rows if row.cells[i] is not EMPTY), None)
        if filled and path != NAME:
            others = paths.without(_document(model, sheet, filled), path)
            notes += points.collapsed(model, others, path)
    if sheet.skipped:
        rows = ", ".join(map(str, sheet.skipped[:20]))
        notes.append(
            warning("rows_skipped", f"Read as a title or comment, and skipped: row {rows}.")
        )
    if request.assumed_encoding:
        message = (
            f"The file is not UTF-8, and was read as {request.assumed_encoding}. If names look "
            "wrong, save it as UTF-8 or declare its charset."
        )
        notes.append(warning("encoding_assumed", message))
    head = BatchResult(columns={}, model=model.name, warnings=notes)
    return encode(head, inputs, Outcomes.joined(outputs, partials))


TASK = Task(
    path="/batch",
    operation="batch",
    summary="Evaluate each row of a CSV file",
    request=BatchRequest,
    result=BatchResult,
    example="name,disease.preset,testing.coverage,tracing.coverage\n"
    "Testing alone,sars,80%,0\nWith tracing,sars,80%,70%\n",
    plan=_plan,
    run=_run,
    merge=_merge,
    upload=True,
)
