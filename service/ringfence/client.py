"""A typed client. It needs only httpx and the schemas."""

import json
import time
import uuid
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, Generic, Self, TypeVar, overload
from urllib.parse import quote

from pydantic import BaseModel, TypeAdapter

from ringfence.errors import InputError, JobFailed
from ringfence.transport import Transport
from ringfence_schemas import analysis, daily, dqc, general, kappa, network, ngm, outbreak
from ringfence_schemas.catalogue import DiseaseList, ModelList
from ringfence_schemas.jobs import UNFINISHED, Job, JobList, JobResult, Status
from ringfence_schemas.problems import Problem

R = TypeVar("R")
Json = Mapping[str, Any]

_RESULTS: dict[str, type[BaseModel]] = {
    "general": general.GeneralResult,
    "ngm": ngm.NgmResult,
    "kappa": kappa.KappaResult,
    "dqc": dqc.DqcResult,
    "daily": daily.DailyResult,
    "network": network.NetworkResult,
}


@cache
def _job_results() -> TypeAdapter[Any]:
    return TypeAdapter(JobResult)


def _document(request: BaseModel | Json) -> Json:
    # Only what was given, since a preset fills in what was not.
    return request.model_dump(exclude_unset=True) if isinstance(request, BaseModel) else request


def _json(request: BaseModel | Json) -> dict[str, Any]:
    content = json.dumps(dict(_document(request)), default=_document)
    return {"content": content, "headers": {"Content-Type": "application/json"}}


def _csv(table: bytes | str | Path, model: str, outputs: Sequence[str] | None) -> dict[str, Any]:
    return {
        "content": table.read_bytes() if isinstance(table, Path) else table,
        "params": {"model": model, "outputs": list(outputs or ())},
        "headers": {"Content-Type": "text/csv"},
    }


def _model(scenario: Any, pointer: str) -> str:
    name = _document(scenario).get("model")
    if name not in _RESULTS:
        raise InputError.at(pointer, f"must be one of {', '.join(_RESULTS)}")
    return str(name)


class JobHandle(Generic[R]):
    """A job on the server. `status` is its state when last read."""

    def __init__(self, transport: Transport, status: Job) -> None:
        self._transport, self.status, self.id = transport, status, status.id
        self._path = f"/v1/jobs/{status.id}"

    def refresh(self, *, wait: float = 0) -> Job:
        answer = self._transport.send("GET", self._path, params={"wait": wait})
        self.status = Job.model_validate_json(answer)
        return self.status

    def wait(
        self, *, on_progress: Callable[[Job], object] | None = None, timeout: float | None = None
    ) -> R:
        """The result. Raises `JobFailed`, or `TimeoutError`, after which the job still runs."""
        self.finish(on_progress=on_progress, timeout=timeout)
        return self.result()

    def finish(
        self, *, on_progress: Callable[[Job], object] | None = None, timeout: float | None = None
    ) -> None:
        """`wait`, without fetching the result."""
        deadline = time.monotonic() + (float("inf") if timeout is None else timeout)
        while True:
            left = max(deadline - time.monotonic(), 0)
            job = self.refresh(wait=min(0.3 if on_progress else 10, left))
            if on_progress:
                on_progress(job)
            if job.status == "successful":
                return
            if job.status not in UNFINISHED:
                kind = "urn:ringfence:problem:no-result"
                cancelled = Problem(
                    type=kind, title="No result", status=409, detail="it was cancelled"
                )
                raise JobFailed(job.error or cancelled)
            if time.monotonic() >= deadline:
                raise TimeoutError(f"job {self.id} is at {job.progress}% after {timeout} seconds")

    def result(self) -> R:
        found: R = _job_results().validate_json(self._transport.send("GET", f"{self._path}/result"))
        return found

    def cancel(self) -> Job:
        """Cancel the job, or remove it if it has finished."""
        self.status = Job.model_validate_json(
            self._transport.send("DELETE", self._path, retry=False)
        )
        return self.status


class Client:
    """Each call takes a request from `ringfence_schemas`, or the same as a plain mapping."""

    def __init__(
        self,
        url: str = "http://127.0.0.1:8000",
        *,
        api_key: str | None = None,
        timeout: float = 90,
        retries: int = 5,
    ) -> None:
        self._transport = Transport(url, api_key=api_key, timeout=timeout, retries=retries)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._transport.close()

    def _post(self, path: str, result: type[R], options: dict[str, Any]) -> R:
        return TypeAdapter(result).validate_json(self._transport.send("POST", path, **options))

    def _submit(self, path: str, options: dict[str, Any], key: str | None) -> JobHandle[Any]:
        options["headers"]["Idempotency-Key"] = key or uuid.uuid4().hex
        return JobHandle(self._transport, self._post(path, Job, options))

    @overload
    def evaluate(self, scenario: general.GeneralScenario) -> general.GeneralResult: ...
    @overload
    def evaluate(self, scenario: ngm.NgmScenario) -> ngm.NgmResult: ...
    @overload
    def evaluate(self, scenario: kappa.KappaScenario) -> kappa.KappaResult: ...
    @overload
    def evaluate(self, scenario: dqc.DqcScenario) -> dqc.DqcResult: ...
    @overload
    def evaluate(self, scenario: daily.DailyScenario) -> daily.DailyResult: ...
    @overload
    def evaluate(self, scenario: network.NetworkScenario) -> network.NetworkResult: ...
    @overload
    def evaluate(self, scenario: Json) -> Any: ...
    def evaluate(self, scenario: BaseModel | Json) -> Any:
        model = _model(scenario, "/model")
        return self._post(f"/v1/{model}/evaluate", _RESULTS[model], _json(scenario))

    def prevalence(self, request: kappa.PrevalenceRequest | Json) -> kappa.PrevalenceResult:
        return self._post("/v1/kappa/prevalence", kappa.PrevalenceResult, _json(request))

    @overload
    def simulate(
        self, request: general.GeneralSimulationRequest, *, idempotency_key: str | None = None
    ) -> JobHandle[general.GeneralSimulation]: ...
    @overload
    def simulate(
        self, request: ngm.NgmSimulationRequest, *, idempotency_key: str | None = None
    ) -> JobHandle[ngm.NgmSimulation]: ...
    @overload
    def simulate(
        self, request: kappa.KappaSimulationRequest, *, idempotency_key: str | None = None
    ) -> JobHandle[kappa.KappaSimulation]: ...
    @overload
    def simulate(
        self, request: dqc.DqcSimulationRequest, *, idempotency_key: str | None = None
    ) -> JobHandle[dqc.DqcSimulation]: ...
    @overload
    def simulate(
        self, request: daily.DailySimulationRequest, *, idempotency_key: str | None = None
    ) -> JobHandle[daily.DailySimulation]: ...
    @overload
    def simulate(
        self, request: network.NetworkSimulationRequest, *, idempotency_key: str | None = None
    ) -> JobHandle[network.NetworkSimulation]: ...
    @overload
    def simulate(self, request: Json, *, idempotency_key: str | None = None) -> JobHandle[Any]: ...
    def simulate(
        self, request: BaseModel | Json, *, idempotency_key: str | None = None
    ) -> JobHandle[Any]:
        model = _model(_document(request).get("scenario", {}), "/scenario/model")
        return self._submit(f"/v1/{model}/simulate", _json(request), idempotency_key)

    def outbreak(
        self, request: outbreak.OutbreakRequest | Json, *, idempotency_key: str | None = None
    ) -> JobHandle[outbreak.OutbreakResult]:
        return self._submit("/v1/general/outbreak", _json(request), idempotency_key)

    def sweep(self, request: analysis.SweepRequest | Json) -> analysis.SweepResult:
        return self._post("/v1/sweep", analysis.SweepResult, _json(request))

    def threshold(self, request: analysis.ThresholdRequest | Json) -> analysis.ThresholdResult:
        return self._post("/v1/threshold", analysis.ThresholdResult, _json(request))

    def uncertainty(
        self, request: analysis.UncertaintyRequest | Json
    ) -> analysis.UncertaintyResult:
        return self._post("/v1/uncertainty", analysis.UncertaintyResult, _json(request))

    def batch(
        self, table: bytes | str | Path, *, model: str, outputs: Sequence[str] | None = None
    ) -> analysis.BatchResult:
        """`table` is a CSV file's content, or a `Path` to it."""
        return self._post("/v1/batch", analysis.BatchResult, _csv(table, model, outputs))

    def submit_sweep(
        self, request: analysis.SweepRequest | Json, *, idempotency_key: str | None = None
    ) -> JobHandle[analysis.SweepResult]:
        return self._submit("/v1/jobs/sweep", _json(request), idempotency_key)

    def submit_threshold(
        self, request: analysis.ThresholdRequest | Json, *, idempotency_key: str | None = None
    ) -> JobHandle[analysis.ThresholdResult]:
        return self._submit("/v1/jobs/threshold", _json(request), idempotency_key)

    def submit_uncertainty(
        self, request: analysis.UncertaintyRequest | Json, *, idempotency_key: str | None = None
    ) -> JobHandle[analysis.UncertaintyResult]:
        return self._submit("/v1/jobs/uncertainty", _json(request), idempotency_key)

    def submit_batch(
        self,
        table: bytes | str | Path,
        *,
        model: str,
        outputs: Sequence[str] | None = None,
        idempotency_key: str | None = None,
    ) -> JobHandle[analysis.BatchResult]:
        return self._submit("/v1/jobs/batch", _csv(table, model, outputs), idempotency_key)

    def job(self, job_id: str) -> JobHandle[JobResult]:
        answer = self._transport.send("GET", f"/v1/jobs/{quote(job_id, safe='')}")
        return JobHandle(self._transport, Job.model_validate_json(answer))

    def jobs(self, *, status: Status | None = None) -> Iterator[Job]:
        """All your jobs, newest first."""
        query: dict[str, str] = {"status": status} if status else {}
        while True:
            page = JobList.model_validate_json(
                self._transport.send("GET", "/v1/jobs", params=query)
            )
            yield from page.jobs
            if page.next_cursor is None:
                return
            query["cursor"] = page.next_cursor

    def models(self) -> ModelList:
        return ModelList.model_validate_json(self._transport.send("GET", "/v1/models"))

    def diseases(self) -> DiseaseList:
        return DiseaseList.model_validate_json(self._transport.send("GET", "/v1/diseases"))
