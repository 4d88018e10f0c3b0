"""The thread that claims jobs, hands their chunks to workers, and stores what comes back."""

import logging
import threading
import time
from collections import Counter, deque
from collections.abc import Callable
from concurrent.futures import CancelledError, Executor, Future
from dataclasses import dataclass, field

from ringfence import problems
from ringfence.engine.chunks import merge_chunks, run_chunk
from ringfence.errors import RingfenceError, TooMuchWork, Unavailable, WorkerLost
from ringfence.jobs.executors import Workers
from ringfence.jobs.leases import Claim, Leases
from ringfence_schemas.problems import Problem

logger = logging.getLogger(__name__)

TRIES = 4
_TICK = 0.2
_MERGE = -1
# Requests past this many bytes in all are read again for each chunk.
_KEPT_REQUESTS = 64 << 20


@dataclass
class _Held:
    claim: Claim
    todo: deque[int]
    unsaved: int
    seconds: float
    request: bytes | None = None
    deaths: Counter[int] = field(default_factory=Counter)


class Runner:
    def __init__(
        self,
        leases: Leases,
        workers: Workers,
        *,
        timeout: float,
        on_end: Callable[[str, str, float], None],
        run_chunk: Callable[[str, bytes, int, int], bytes] = run_chunk,
    ) -> None:
        """`on_end` gets each job's kind, status and seconds of work; `timeout` bounds those."""
        self._leases, self._workers, self._timeout = leases, workers, timeout
        self._on_end, self._run_chunk = on_end, run_chunk
        self._held: dict[str, _Held] = {}
        self._calls: dict[Future[bytes], tuple[_Held, int]] = {}
        self._wake, self._stopping, self._may_claim = threading.Event(), False, True
        self._checked = self._renewed = self._swept = self._charged = time.monotonic()
        self.has_workers = False
        self._thread = threading.Thread(target=self._loop, name="runner", daemon=True)
        self._thread.start()

    def wake(self) -> None:
        """A job has been submitted or cancelled."""
        self._may_claim, self._checked = True, 0.0
        self._wake.set()

    def stop(self) -> None:
        self._stopping = True
        self._wake.set()
        self._thread.join(15)

    def _loop(self) -> None:
        while not self._stopping:
            self._wake.clear()
            try:
                self._turn()
            except Unavailable:
                # Finished calls stay in hand until they can be stored.
                self._charged = time.monotonic()
            except Exception:
                logger.exception("the job runner failed, and carries on")
            self._wake.wait(_TICK)
        self._workers.close()
        try:
            if self._held:
                self._leases.release(list(self._held))
        except Unavailable:
            logger.warning("unfinished jobs will resume when their leases run out")

    def _turn(self) -> None:
        found = self._workers.connect()
        self.has_workers = found is not None
        self._keep_leases()
        self._charge(found[1] if found else 0)
        for future in [future for future in self._calls if future.done()]:
            if future in self._calls:
                self._collect(future)
        if found:
            self._dispatch(*found)
            return
        for future, (job, index) in list(self._calls.items()):
            # An outage of the whole cluster is no chunk's fault.
            self._workers.abort(future)
            del self._calls[future]
            job.todo.appendleft(index)

    def _keep_leases(self) -> None:
        now = time.monotonic()
        if now - self._checked >= _TICK:
            self._checked, self._may_claim = now, True
            if self._held:
                for job_id in set(self._held) - self._leases.still_held():
                    self._drop(self._held[job_id])
        if self._held and now - self._renewed >= self._leases.seconds / 4:
            self._leases.renew(list(self._held))
            self._renewed = now
        if now - self._swept >= 1:
            self._swept = now
            self._leases.remove_expired()

    def _charge(self, size: int) -> None:
        """Book the time since the last turn to the jobs whose calls were first in line."""
        before, self._charged = self._charged, time.monotonic()
        for job, _ in list(self._calls.values())[:size]:
            job.seconds += self._charged - before
        for job in [job for job in self._held.values() if job.seconds > self._timeout]:
            detail = f"the job ran past its limit of {self._timeout:g} seconds; ask for less"
            self._end(job, problems.from_exception(TooMuchWork.at("", detail)))

    def _dispatch(self, executor: Executor, size: int) -> None:
        # One call waits its turn, so that no worker idles while an outcome is stored.
        while len(self._calls) <= size and not self._stopping:
            if self._may_claim:
                self._claim()
            ready = [job for job in self._held.values() if job.todo]
            if not ready:
                return
            # The job that has had least goes first, so a small one never waits for a large one.
            busy = Counter(job.claim.id for job, _ in self._calls.values())
            self._submit(executor, min(ready, key=lambda j: j.seconds + _TICK * busy[j.claim.id]))

    def _claim(self) -> None:
        claim = self._leases.claim(list(self._held))
        self._may_claim = claim is not None
        if claim:
            todo = [i for i in range(claim.chunk_count) if i not in claim.done]
            self._held[claim.id] = _Held(
                claim, deque(todo or [_MERGE]), len(todo), claim.seconds_used
            )
            logger.info(
                "job claimed", extra={"fields": {"job": claim.id, "chunks_left": len(todo)}}
            )

    def _submit(self, executor: Executor, job: _Held) -> None:
        claim, index = job.claim, job.todo[0]
        request = job.request or self._leases.request(claim.id)
        chunks = self._leases.chunks(claim.id) if index == _MERGE else None
        if request is None or (chunks is not None and len(chunks) != claim.chunk_count):
            # It has just been cancelled, or finished by another runner.
            return self._drop(job)
        if len(request) + sum(len(j.request or b"") for j in self._held.values()) <= _KEPT_REQUESTS:
            job.request = request
        if chunks is None:
            future = executor.submit(self._run_chunk, claim.kind, request, index, claim.chunk_count)
        else:
            future = executor.submit(merge_chunks, claim.kind, request, chunks)
        self._calls[future] = job, job.todo.popleft()
        future.add_done_callback(lambda _: self._wake.set())

    def _collect(self, future: Future[bytes]) -> None:
        job, index = self._calls[future]
        error = CancelledError() if future.cancelled() else future.exception()
        if error is not None:
            self._failed(job, index, error)
        elif index == _MERGE:
            self._end(job, future.result())
        elif self._leases.save_chunk(job.claim.id, index, future.result(), job.seconds):
            job.unsaved -= 1
            if not job.unsaved:
                job.todo.append(_MERGE)
        else:
            self._drop(job)
        self._calls.pop(future, None)

    def _failed(self, job: _Held, index: int, error: BaseException) -> None:
        if isinstance(error, CancelledError) or self._workers.lost(error):
            job.deaths[index] += 1
            if job.deaths[index] < TRIES:
                logger.warning("a worker was lost", extra={"fields": {"job": job.claim.id}})
                return job.todo.appendleft(index)
            error = WorkerLost(f"a worker died {TRIES} times on one part of this job; ask for less")
        if not isinstance(error, RingfenceError):
            logger.error("a job failed", exc_info=error, extra={"fields": {"job": job.claim.id}})
        self._end(job, problems.from_exception(error))

    def _end(self, job: _Held, outcome: bytes | Problem) -> None:
        if self._leases.finish(job.claim.id, outcome):
            status = "failed" if isinstance(outcome, Problem) else "successful"
            logger.info("job ended", extra={"fields": {"job": job.claim.id, "status": status}})
            self._on_end(job.claim.kind, status, job.seconds)
        self._drop(job)

    def _drop(self, job: _Held) -> None:
        del self._held[job.claim.id]
        for future in [future for future, call in self._calls.items() if call[0] is job]:
            self._workers.abort(future)
            del self._calls[future]
