"""A job on the server, as its owner follows it."""

import time
from collections.abc import Callable
from typing import Any, Generic

from ringfence.client.messages import R, read
from ringfence.client.transport import Transport
from ringfence.errors import JobFailed
from ringfence_schemas.jobs import UNFINISHED, Job, JobResult
from ringfence_schemas.problems import Problem


class JobHandle(Generic[R]):
    """A job on the server. `status` is its state when last read."""

    def __init__(self, transport: Transport, status: Job) -> None:
        self._transport, self.status, self.id = transport, status, status.id
        self._path = f"/v1/jobs/{status.id}"

    def refresh(self, *, wait: float = 0) -> Job:
        answer = self._transport.send("GET", self._path, params={"wait": wait})
        self.status = read(Job, answer)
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
        any_kind: Any = JobResult
        found: R = read(any_kind, self._transport.send("GET", f"{self._path}/result"))
        return found

    def cancel(self) -> Job:
        """Cancel the job, or remove it if it has finished."""
        self.status = read(Job, self._transport.send("DELETE", self._path, retry=False))
        return self.status
