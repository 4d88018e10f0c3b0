"""Where chunks run: in local worker processes, or on a Dask cluster."""

import contextlib
import logging
import time
from concurrent.futures import Executor, Future
from typing import Any, Protocol

from ringfence.engine.pool import WorkerPool, cores
from ringfence.errors import WorkerLost
from ringfence.settings import Settings

logger = logging.getLogger(__name__)


class Workers(Protocol):
    def connect(self) -> tuple[Executor, int] | None:
        """An executor and how many calls it runs at once, or None while there is none."""

    def abort(self, future: Future[Any]) -> None: ...

    def lost(self, error: BaseException) -> bool:
        """Whether the workers caused this failure, so that the call is worth another try."""

    def close(self) -> None: ...


class LocalWorkers:
    def __init__(self, size: int) -> None:
        # Jobs yield the processor to the requests that someone is waiting on.
        self._pool, self._size = WorkerPool(size, niceness=15), size

    def connect(self) -> tuple[Executor, int]:
        return self._pool, self._size

    def abort(self, future: Future[Any]) -> None:
        self._pool.abort(future)

    def lost(self, error: BaseException) -> bool:
        return isinstance(error, WorkerLost)

    def close(self) -> None:
        self._pool.shutdown()


class DaskWorkers:
    """Dask cannot stop a call that has begun, so cancelling relies on chunks being short."""

    def __init__(self, address: str) -> None:
        import distributed

        self._distributed: Any = distributed
        self._address, self._next_check = address, 0.0
        self._client: Any = None
        self._found: tuple[Executor, int] | None = None

    def connect(self) -> tuple[Executor, int] | None:
        if time.monotonic() >= self._next_check:
            try:
                if self._client is None or self._client.status != "running":
                    self.close()
                    self._client = self._distributed.Client(
                        self._address, timeout=2, set_as_default=False
                    )
                threads = self._client.sync(self._client.scheduler.ncores, callback_timeout=2)
                size = sum(threads.values())
                self._found = (self._client.get_executor(pure=False), size) if size else None
            except Exception as error:
                logger.warning("the Dask scheduler cannot be reached: %s", error)
                self.close()
            self._next_check = time.monotonic() + 1
        return self._found

    def abort(self, future: Future[Any]) -> None:
        future.cancel()

    def lost(self, error: BaseException) -> bool:
        return isinstance(error, self._distributed.KilledWorker | OSError)

    def close(self) -> None:
        client, self._client, self._found = self._client, None, None
        if client is not None:
            with contextlib.suppress(Exception):
                client.close(timeout=2)


def workers(settings: Settings) -> Workers:
    if settings.dask_scheduler:
        return DaskWorkers(settings.dask_scheduler)
    return LocalWorkers(settings.job_workers or min(cores(), 8))
