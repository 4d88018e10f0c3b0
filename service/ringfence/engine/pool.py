"""Worker processes that can be stopped in mid-call, and that die one at a time.

The standard library's pool can do neither: one dead worker fails every call in it.
"""

import contextlib
import multiprocessing
import os
import queue
import signal
import threading
import time
import traceback
from collections.abc import Callable
from concurrent.futures import CancelledError, Executor, Future
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

from ringfence.errors import RingfenceError, WorkerLost

T = TypeVar("T")

_FORKS = "forkserver" in multiprocessing.get_all_start_methods()
_CONTEXT: Any = multiprocessing.get_context("forkserver" if _FORKS else "spawn")
if _FORKS:
    # Imported once, so that a new worker starts in milliseconds and shares those pages.
    _CONTEXT.set_forkserver_preload(["ringfence.engine.chunks", "ringfence.engine.direct"])


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _exit_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent
    wait([parent.sentinel])
    os._exit(1)


def _serve(pipe: Connection, niceness: int) -> None:
    # Signals to the whole process group are the parent's to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(niceness)
    with contextlib.suppress(EOFError, OSError):
        while True:
            function, args, kwargs = pipe.recv()
            outcome: tuple[Any, Exception | None]
            try:
                outcome = function(*args, **kwargs), None
            except RingfenceError as error:
                outcome = None, error
            except Exception:
                outcome = None, RuntimeError(traceback.format_exc())
            pipe.send(outcome)
            del function, args, kwargs, outcome


class _Worker:
    def __init__(self, niceness: int) -> None:
        self.pipe, far = _CONTEXT.Pipe()
        self.process = _CONTEXT.Process(target=_serve, args=(far, niceness), daemon=True)
        self.process.start()
        far.close()

    def stop(self) -> None:
        self.process.kill()
        self.process.join(5)
        self.pipe.close()


class WorkerPool(Executor):
    """A call fails with `WorkerLost` if its process dies, or `TimeoutError` past `timeout`."""

    def __init__(self, size: int, *, niceness: int = 0, timeout: float = float("inf")) -> None:
        self._niceness, self._timeout = niceness, timeout
        self._calls: queue.SimpleQueue[tuple[Future[Any], Any] | None] = queue.SimpleQueue()
        self._aborted: set[Future[Any]] = set()
        self._closing = False
        self._threads = [threading.Thread(target=self._tend, daemon=True) for _ in range(size)]
        for thread in self._threads:
            thread.start()

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        future: Future[T] = Future()
        self._calls.put((future, (fn, args, kwargs)))
        return future

    def abort(self, future: Future[Any]) -> None:
        """Cancel a call, killing its worker if it has begun."""
        if not future.cancel():
            self._aborted.add(future)
            future.add_done_callback(self._aborted.discard)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Always abandons the calls in hand; whoever needs them has them stored."""
        self._closing = True
        for _ in self._threads:
            self._calls.put(None)
        for thread in self._threads if wait else ():
            thread.join()

    def _tend(self) -> None:
        worker = None
        with contextlib.suppress(OSError, EOFError):
            worker = _Worker(self._niceness)
        while item := self._calls.get():
            future, call = item
            if self._closing:
                future.cancel()
            if future.set_running_or_notify_cancel():
                worker = self._run(worker, future, call)
            del item, future, call
        if worker:
            worker.stop()

    def _run(self, worker: _Worker | None, future: Future[Any], call: Any) -> _Worker | None:
        try:
            # An idle worker has nothing to say, so a readable pipe means that it has died.
            if worker and worker.pipe.poll():
                worker.stop()
                worker = None
            worker = worker or _Worker(self._niceness)
            worker.pipe.send(call)
            deadline = time.monotonic() + self._timeout
            while not worker.pipe.poll(0.05):
                if self._closing or future in self._aborted:
                    raise CancelledError
                if time.monotonic() > deadline:
                    raise TimeoutError
            value, error = worker.pipe.recv()
        except Exception as failure:
            if worker:
                worker.stop()
            died = isinstance(failure, EOFError | OSError) and not isinstance(failure, TimeoutError)
            future.set_exception(
                WorkerLost("a worker process died; try again") if died else failure
            )
            return None
        if error:
            future.set_exception(error)
        else:
            future.set_result(value)
        return worker
