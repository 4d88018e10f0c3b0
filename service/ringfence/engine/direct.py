"""Answers in one call. These run in worker processes too, so they take and give plain bytes."""

from ringfence.analysis.batch import Upload
from ringfence.engine.tasks import TASKS, encoded, merged, plan, read, seeded
from ringfence.errors import TooMuchWork, enough_memory
from ringfence.files import line_lists
from ringfence.files.writing import Form, check_size, converted
from ringfence.models import kappa
from ringfence.models.registry import MODELS
from ringfence.models.task import Chunk
from ringfence.settings import WorkLimits
from ringfence.validation import parsed
from ringfence_schemas.fitting import FitRequest
from ringfence_schemas.kappa import PrevalenceRequest


def evaluate(model: str, body: bytes) -> bytes:
    return encoded(MODELS[model].evaluate(parsed(MODELS[model].scenario, body)))


def prevalence(body: bytes) -> bytes:
    return encoded(kappa.prevalence(parsed(PrevalenceRequest, body)))


@enough_memory()
def fit_columns(body: bytes) -> bytes:
    return encoded(line_lists.columns(parsed(FitRequest, body)))


def answer(kind: str, body: bytes | Upload, limits: WorkLimits, form: Form = "json") -> bytes:
    """A task in one call: the same chunks as its job would have, so the same result."""
    task, request = TASKS[kind], seeded(read(kind, body))
    found = plan(kind, request, limits)
    if found.seconds - found.grace > limits.max_direct_seconds:
        raise TooMuchWork.at(
            "",
            f"this would take about {found.seconds:.2g} seconds, and a direct answer is limited to "
            f"{limits.max_direct_seconds:g}; send the same request to /v1/jobs{task.path}",
        )
    check_size(form, found.points, found.cells)
    chunks = (task.run(request, Chunk(index, found.chunks)) for index in range(found.chunks))
    return converted(merged(kind, request, chunks), form)
