"""Worker processes that can be stopped in mid-call, that die one at a time, and that take turns
among the owners of their calls. The standard library's pool can do none of these.
"""

import logging
import multiprocessing
import multiprocessing.util
import os
import sys
import tempfile
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import CancelledError, Future
from typing import Any, Self, TypeVar

from ringfence.engine import worker
from ringfence.engine.shares import Turns
from ringfence.errors import Unavailable, WorkerLost
from ringfence.logs import Trouble

T = TypeVar("T")
logger = logging.getLogger(__name__)

# Windows cannot fork, and macOS's own numerical libraries may crash in a forked process.
_FORKS = "forkserver" in multiprocessing.get_all_start_methods() and sys.platform != "darwin"
_CONTEXT: Any = multiprocessing.get_context("forkserver" if _FORKS else "spawn")
# A socket's path may have 104 bytes, and the fork server adds 32 to the temporary folder's.
_LONGEST_FOLDER = 70
# A new worker needs about this long to load its compiled code, so a younger call runs out.
_WORTH_KILLING = 0.5
_POLL, _START_AGAIN = 0.05, 1.0
_preparing = threading.Lock()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def prepare() -> None:
    """Start the process that workers are forked from. It imports everything once, so that a worker
    starts in milliseconds and shares those pages."""
    if not _FORKS:
        return
    from multiprocessing import forkserver

    with _preparing:
        if len(os.fsencode(usual := tempfile.gettempdir())) > _LONGEST_FOLDER:
            tempfile.tempdir = "/tmp"
            try:
                multiprocessing.util.get_temp_dir()
            finally:
                tempfile.tempdir = usual
        _CONTEXT.set_forkserver_preload(["ringfence.engine.preload"])
        forkserver.ensure_running()


class Call(Future[T]):
    """It fails with `WorkerLost` if its process dies, or `TimeoutError` past the pool's limit."""

    def __init__(self, work: tuple[Callable[..., T], tuple[Any, ...]], owner: str) -> None:
        super().__init__()
        self.work, self.owner, self.compiling, self.aborted = [work], owner, False, False

    def abort(self) -> None:
        """Cancel it, killing its worker if it has begun."""
        self.aborted = not self.cancel()


class _Worker:
    def __init__(self, niceness: int) -> None:
        prepare()
        self.pipe, far = _CONTEXT.Pipe()
        self.process = _CONTEXT.Process(target=worker.serve, args=(far, niceness), daemon=True)
        self.process.start()
        far.close()
        self.pipe.recv()

    @property
    def has_died(self) -> bool:
        """An idle worker has nothing to say, so its pipe is readable only once it has died. On
        Windows, asking is then an error."""
        try:
            return bool(self.pipe.poll())
        except OSError:
            return True

    def stop(self) -> None:
        self.process.kill()
        self.process.join(5)
        self.pipe.close()


class WorkerPool:
    # All pools of a process fail to start for the same cause, which the log should say once.
    trouble = Trouble(logger)

    def __init__(self, size: int, *, niceness: int = 0, timeout: float = float("inf")) -> None:
        self._niceness, self._timeout, self._closing = niceness, timeout, False
        self._waiting: dict[str, deque[Call[Any]]] = {}
        self._running: list[Call[Any]] = []
        self._turns, self._changed = Turns(), threading.Condition()
        # Set once a worker is up, or has failed to start.
        self.tried = threading.Event()
        self._threads = [threading.Thread(target=self._tend, daemon=True) for _ in range(size)]
        for thread in self._threads:
            thread.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.shutdown()

    def submit(self, function: Callable[..., T], *args: Any, owner: str = "") -> Call[T]:
        call = Call((function, args), owner)
        with self._changed:
            self._waiting.setdefault(owner, deque()).append(call)
            self._changed.notify()
        return call

    def shutdown(self) -> None:
        """Abandons the calls in hand; whoever needs them has them stored."""
        with self._changed:
            self._closing = True
            self._changed.notify_all()
            for call in [call for calls in self._waiting.values() for call in calls]:
                call.cancel()
        for thread in self._threads:
            thread.join(5)

    def _next(self) -> Call[Any] | None:
        """None if nothing came in a while, so that the caller can look after its worker."""
        with self._changed:
            self._changed.wait_for(lambda: self._waiting or self._closing, _START_AGAIN)
            while self._waiting and not self._closing:
                self._turns.keep({*self._waiting, *(call.owner for call in self._running)})
                owner = min(self._waiting, key=self._turns.used)
                call = self._waiting[owner].popleft()
                if not self._waiting[owner]:
                    del self._waiting[owner]
                if call.set_running_or_notify_cancel():
                    self._running.append(call)
                    return call
            return None

    def _alive(self, found: _Worker | None) -> _Worker | None:
        """This worker or a new one; None if none can start."""
        if found and not found.has_died:
            return found
        if found:
            found.stop()
        try:
            found = _Worker(self._niceness)
        except (OSError, EOFError) as error:
            found = None
            if not self._closing:
                self.trouble.report(
                    f"worker processes cannot start: {error or 'they exit at once'}"
                )
        else:
            self.trouble.clear()
        self.tried.set()
        return found

    def _tend(self) -> None:
        own = None
        while not self._closing:
            own = self._alive(own)
            if call := self._next():
                own = self._run(self._alive(own), call)
                with self._changed:
                    self._running.remove(call)
            del call
        if own:
            own.stop()

    def _outcome(self, own: _Worker, call: Call[Any]) -> worker.Outcome:
        own.pipe.send(call.work.pop())
        used, message = 0.0, None
        while not isinstance(message, worker.Outcome):
            began = time.monotonic()
            message = own.pipe.recv() if own.pipe.poll(_POLL) else None
            # Compiling is done once for all, so it is no owner's time.
            seconds = (time.monotonic() - began) * (not call.compiling)
            used += seconds
            with self._changed:
                self._turns.charge(call.owner, seconds)
            if isinstance(message, worker.Compiling):
                call.compiling = message.now
            elif message is None and (self._closing or (call.aborted and used > _WORTH_KILLING)):
                raise CancelledError
            elif message is None and used > self._timeout:
                raise TimeoutError
        return message

    def _run(self, own: _Worker | None, call: Call[Any]) -> _Worker | None:
        if own is None:
            call.set_exception(
                Unavailable(self.trouble.cause or "no worker could start; try again")
            )
            return None
        try:
            value, error = self._outcome(own, call)
        except Exception as failure:
            own.stop()
            died = isinstance(failure, EOFError | OSError) and not isinstance(failure, TimeoutError)
            call.set_exception(WorkerLost("a worker process died; try again") if died else failure)
            return None
        if error:
            call.set_exception(error)
        else:
            call.set_result(value)
        return own
