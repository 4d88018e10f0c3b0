"""A stop that every request survives with a result or a problem."""

import asyncio
import signal
import threading
from collections.abc import Callable
from typing import Any

from ringfence.engine.worker import STOP_SIGNALS, when_parent_dies

# Seconds for the requests in hand. uvicorn allows one more, and then answers a bare 500 itself.
GRACE = 4


class InHand:
    """The requests that are being answered."""

    def __init__(self) -> None:
        self.tasks: set[asyncio.Task[Any] | None] = set()

    def _cancel(self) -> None:
        for task in filter(None, self.tasks):
            task.cancel()

    def stop_on_signals(self, at_once: Callable[[], None]) -> None:
        """uvicorn tells an application of a stop only after its requests have ended."""
        loop = asyncio.get_running_loop()

        def stop() -> None:
            at_once()
            loop.call_later(GRACE, self._cancel)

        def chain(number: int) -> None:
            if callable(usual := signal.getsignal(number)):
                signal.signal(number, lambda *a: (loop.call_soon_threadsafe(stop), usual(*a)))

        if threading.current_thread() is threading.main_thread():
            for number in STOP_SIGNALS:
                chain(number)
        # One of several server processes must not go on holding the port alone. On Windows,
        # `os.kill` would end it without running any handler.
        when_parent_dies(lambda: signal.raise_signal(signal.SIGTERM))
