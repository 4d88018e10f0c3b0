"""The calls that worker processes run. They take and give only plain, picklable things."""

import hashlib
import io
import secrets
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

import numpy as np
from pydantic import BaseModel

from ringfence import tables
from ringfence.analysis import batch, sweep, threshold, uncertainty
from ringfence.core.arrays import Partial
from ringfence.errors import TooMuchWork
from ringfence.models import kappa
from ringfence.models.model import arithmetic
from ringfence.models.registry import MODELS, SIMULATIONS
from ringfence.models.task import Chunk, Plan, Task
from ringfence.settings import WorkLimits
from ringfence.validation import parsed
from ringfence_schemas.base import Seeded
from ringfence_schemas.kappa import PrevalenceRequest

ANALYSES: tuple[Task[Any], ...] = sweep.TASK, threshold.TASK, uncertainty.TASK, batch.TASK
TASKS: Mapping[str, Task[Any]] = MappingProxyType({t.kind: t for t in SIMULATIONS + ANALYSES})


@dataclass(frozen=True)
class Upload:
    """A batch as it arrives: the file, and what the query and headers say about it."""

    data: bytes
    model: str
    outputs: list[str] | None = None
    encoding: str | None = None


@dataclass(frozen=True)
class Prepared:
    """A request that has passed every check, ready to be stored as a job."""

    request: bytes
    chunks: int
    seed: int | None
    fingerprint: str


def _read(kind: str, body: bytes | Upload) -> BaseModel:
    if isinstance(body, Upload):
        return batch.from_file(body.data, body.model, outputs=body.outputs, encoding=body.encoding)
    return parsed(TASKS[kind].request, body)  # type: ignore[no-any-return]


def _seeded(request: BaseModel) -> BaseModel:
    if isinstance(request, Seeded) and request.seed is None:
        return request.model_copy(update={"seed": secrets.randbits(31)})
    return request


def _stored(request: BaseModel) -> bytes:
    """Only what was given, since a preset fills in what was not."""
    return request.model_dump_json(exclude_unset=True).encode()


def evaluate(model: str, body: bytes) -> bytes:
    return encoded(MODELS[model].evaluate(parsed(MODELS[model].scenario, body)))


def prevalence(body: bytes) -> bytes:
    return encoded(kappa.prevalence(parsed(PrevalenceRequest, body)))


def encoded(result: BaseModel | bytes) -> bytes:
    return result if isinstance(result, bytes) else result.__pydantic_serializer__.to_json(result)


def _plan(kind: str, request: BaseModel, limits: WorkLimits) -> Plan:
    """Check a request in full, and its size against the limits."""
    with arithmetic():
        found = TASKS[kind].plan(request)
    size = next((f"/{n}" for n in ("runs", "axes", "samples", "along") if hasattr(request, n)), "")
    for amount, limit, unit in (
        (found.runs, limits.max_runs, "runs"),
        (found.points, limits.max_points, "points"),
        (found.cells, limits.max_table_cells, "cells in its table"),
        (found.seconds, limits.max_job_seconds, "seconds of estimated work"),
    ):
        if amount > limit:
            detail = (
                f"this asks for {amount:,.0f} {unit}, and the limit is {limit:,.10g}; ask for less"
            )
            raise TooMuchWork.at(size, detail)
    return found


def _merged(kind: str, request: BaseModel, partials: Iterable[Partial]) -> bytes:
    with arithmetic():
        return encoded(TASKS[kind].merge(request, partials))


def prepare(kind: str, body: bytes | Upload, limits: WorkLimits) -> Prepared:
    given = _read(kind, body)
    request = _seeded(given)
    fingerprint = hashlib.sha256(kind.encode() + _stored(given)).hexdigest()
    chunks = _plan(kind, request, limits).chunks
    return Prepared(_stored(request), chunks, getattr(request, "seed", None), fingerprint)


def answer(kind: str, body: bytes | Upload, limits: WorkLimits, csv: bool) -> bytes:
    """A task in one call: the same chunks as its job would have, so the same result."""
    task, request = TASKS[kind], _seeded(_read(kind, body))
    found = _plan(kind, request, limits)
    if found.seconds > limits.max_direct_seconds:
        raise TooMuchWork.at(
            "",
            f"this would take about {found.seconds:.2g} seconds, and a direct answer is limited to "
            f"{limits.max_direct_seconds:g}; send the same request to /v1/jobs{task.path}",
        )
    chunks = (task.run(request, Chunk(index, found.chunks)) for index in range(found.chunks))
    table = _merged(kind, request, chunks)
    return tables.to_csv(table) if csv else table


def run_chunk(kind: str, request: bytes, index: int, count: int) -> bytes:
    task, out = TASKS[kind], io.BytesIO()
    with arithmetic():
        partial = task.run(task.request.model_validate_json(request), Chunk(index, count))
    np.savez_compressed(out, allow_pickle=False, **partial)
    return out.getvalue()


def merge_chunks(kind: str, request: bytes, chunks: list[bytes]) -> bytes:
    partials = (dict(np.load(io.BytesIO(chunk))) for chunk in chunks)
    return _merged(kind, TASKS[kind].request.model_validate_json(request), partials)
