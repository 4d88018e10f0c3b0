"""What one server process holds, and how requests reach it."""

import asyncio
import ctypes
import platform
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from typing import Any, TypeVar

from fastapi import Request

from ringfence.api.metrics import Metrics
from ringfence.engine.pool import WorkerPool
from ringfence.errors import BodyTooLarge, Busy, TooMuchWork, UnsupportedMediaType
from ringfence.jobs import executors
from ringfence.jobs.database import Database
from ringfence.jobs.leases import Leases
from ringfence.jobs.runner import Runner
from ringfence.jobs.store import Store
from ringfence.settings import Settings

T = TypeVar("T")
JSON, CSV = "application/json", "text/csv"
_LARGE_BODIES = 4


def _return_large_buffers() -> None:
    """glibc learns to keep large freed blocks, so each thread would hold on to an upload."""
    if platform.libc_ver()[0] == "glibc":
        m_mmap_threshold = -3
        ctypes.CDLL(None).mallopt(m_mmap_threshold, 1 << 20)


class Service:
    def __init__(self, settings: Settings, metrics: Metrics) -> None:
        self.settings, self.limits, self.metrics = settings, settings.work_limits, metrics
        _return_large_buffers()
        self._database = Database(settings)
        self.store = Store(self._database, settings)
        # Direct answers have processes of their own, so that they never wait behind a job.
        self._pool = WorkerPool(
            settings.direct_workers, niceness=5, timeout=settings.direct_timeout_seconds
        )
        self.runner = Runner(
            Leases(self._database, settings),
            executors.workers(settings),
            timeout=settings.job_timeout_seconds,
            on_end=metrics.job_ended,
        )
        self._waiting = self._large_bodies = 0

    def close(self) -> None:
        self.runner.stop()
        self._pool.shutdown()
        self._database.close()

    async def compute(self, function: Callable[..., T], *args: Any) -> T:
        """Run a call in a worker process, away from the event loop."""
        if self._waiting >= self.settings.max_waiting_requests:
            raise Busy("too many requests are waiting to be computed; try again shortly")
        self._waiting += 1
        try:
            return await asyncio.wrap_future(self._pool.submit(function, *args))
        except TimeoutError:
            limit = self.settings.direct_timeout_seconds
            detail = f"stopped after {limit:g} seconds; ask for less, or use a route under /v1/jobs"
            raise TooMuchWork.at("", detail) from None
        finally:
            self._waiting -= 1

    @asynccontextmanager
    async def body(
        self, request: Request, *, media_type: str = JSON, upload: bool = False
    ) -> AsyncIterator[bytes]:
        """The body, counted as it arrives. Only a few large ones are in memory at a time."""
        _check_type(request, media_type)
        usual = self.settings.max_body_bytes
        limit = self.settings.max_upload_bytes if upload else usual
        pieces, size, large = [], 0, False
        declared = int(request.headers.get("content-length", 0))
        try:
            if declared <= limit:
                async for piece in request.stream():
                    pieces.append(piece)
                    if (size := size + len(piece)) > limit:
                        break
                    if size > usual and not large:
                        large, self._large_bodies = True, self._large_bodies + 1
                        if self._large_bodies > _LARGE_BODIES:
                            raise Busy("too many large uploads are under way; try again shortly")
            if max(size, declared) > limit:
                raise BodyTooLarge(f"this route takes a body of up to {limit:,} bytes; send less")
            whole = b"".join(pieces)
            pieces.clear()
            yield whole
        finally:
            self._large_bodies -= large


def _check_type(request: Request, expected: str) -> None:
    given = request.headers.get("content-type", expected).partition(";")[0].strip().lower()
    # Browsers and tools call a CSV file all sorts of things.
    wrong = given == JSON or given.startswith("multipart/") if expected == CSV else given != JSON
    if wrong:
        raise UnsupportedMediaType(f"send the body itself, with 'Content-Type: {expected}'")


def service(request: Request) -> Service:
    found: Service = request.scope["state"]["service"]
    return found


def owner(request: Request) -> str:
    return str(request.scope["state"]["owner"])
