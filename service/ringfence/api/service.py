"""What one server process holds, and how requests reach it."""

import asyncio
import ctypes
import logging
import platform
import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar

from fastapi import Request

from ringfence.api.bodies import Bodies
from ringfence.api.metrics import Metrics
from ringfence.api.places import Places, owner, while_connected
from ringfence.api.polls import Polls
from ringfence.engine import warmup
from ringfence.engine.pool import WorkerPool, cores
from ringfence.errors import TooMuchWork, Unavailable
from ringfence.jobs.database import Database
from ringfence.jobs.executors import STARTING, LocalWorkers, Workers
from ringfence.jobs.leases import Leases
from ringfence.jobs.runner import Runner
from ringfence.jobs.store import Store
from ringfence.settings import Settings

T = TypeVar("T")
logger = logging.getLogger(__name__)
# Two, so that one large file does not hold up every other submission.
_SUBMISSION_WORKERS = 2
# After this long, the server answers even without workers, if only to say so.
_LONGEST_START = 30


def _return_large_buffers() -> None:
    """glibc learns to keep large freed blocks, so each thread would hold on to an upload."""
    if platform.libc_ver()[0] == "glibc":
        m_mmap_threshold = -3
        ctypes.CDLL(None).mallopt(m_mmap_threshold, 1 << 20)


class Lane:
    """Worker processes for requests that someone is waiting on, away from the event loop."""

    def __init__(self, size: int, settings: Settings) -> None:
        self._limit = settings.direct_timeout_seconds
        self.pool = WorkerPool(size, niceness=1, timeout=self._limit)
        complaint = "too many requests are waiting to be computed"
        self._places = Places(settings.max_waiting_requests, settings, complaint)

    async def compute(self, request: Request, function: Callable[..., T], *args: Any) -> T:
        """The work stops if the client goes away."""
        # Without keys, clients can still be told apart by their address.
        client = owner(request) or (request.client.host if request.client else "")
        with self._places.held(request):
            call = self.pool.submit(function, *args, owner=client)
            future = asyncio.wrap_future(call)
            try:
                await while_connected(request, future)
                return future.result()
            except TimeoutError:
                advice = "ask for less, or use a route under /v1/jobs"
                raise TooMuchWork.at(
                    "", f"stopped after {self._limit:g} seconds; {advice}"
                ) from None
            finally:
                if future.cancel():
                    call.abort()


def _workers(settings: Settings) -> Workers:
    if settings.dask_scheduler:
        from ringfence.jobs.cluster import DaskWorkers

        return DaskWorkers(settings.dask_scheduler)
    return LocalWorkers(settings.job_workers or min(cores(), 8))


def _compile() -> None:
    began = time.monotonic()
    with WorkerPool(1) as pool:
        if error := pool.submit(warmup.compile_unless_begun).exception():
            logger.warning("code will be compiled when it is first used: %s", error)
        elif warmup.is_done():
            logger.info(
                "all code is compiled", extra={"fields": {"seconds": time.monotonic() - began}}
            )


class Service:
    def __init__(self, settings: Settings, metrics: Metrics) -> None:
        self.limits, self.metrics, self.bodies = settings.work_limits, metrics, Bodies(settings)
        _return_large_buffers()
        self._database = Database(settings)
        self.store = Store(self._database, settings)
        self.polls = Polls(self.store, settings)
        # Direct answers, submissions and jobs have processes of their own, and never wait for
        # each other.
        self.direct = Lane(settings.direct_workers, settings)
        self.submissions = Lane(_SUBMISSION_WORKERS, settings)
        self.runner = Runner(
            Leases(self._database, settings),
            _workers(settings),
            timeout=settings.job_timeout_seconds,
            on_end=self.job_ended,
        )
        if settings.compile_at_start and not warmup.is_done():
            threading.Thread(target=_compile, daemon=True).start()

    def job_ended(self, kind: str, status: str, seconds: float = 0.0) -> None:
        self.metrics.job_ended(kind, status, seconds)
        self.polls.look_now()

    def _starting(self) -> bool:
        lanes = self.direct, self.submissions
        return (
            not all(lane.pool.tried.is_set() for lane in lanes) or self.runner.trouble() == STARTING
        )

    async def started(self) -> None:
        """Once this returns, a request is answered promptly."""
        deadline = time.monotonic() + _LONGEST_START
        while self._starting() and time.monotonic() < deadline:
            await asyncio.sleep(0.01)

    def check_ready(self) -> None:
        """Raise, with the cause, unless jobs can be both stored and run."""
        self._database.check()
        if (
            cause := WorkerPool.trouble.cause
            or self.runner.trouble()
            or STARTING * self._starting()
        ):
            raise Unavailable(cause)

    def close(self) -> None:
        self.runner.stop()
        self.direct.pool.shutdown()
        self.submissions.pool.shutdown()
        self._database.close()


def service(request: Request) -> Service:
    found: Service = request.scope["state"]["service"]
    return found
