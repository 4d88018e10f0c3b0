"""A time limit on calls to a database server, kept on our side.

A frozen server's kernel still acknowledges every packet, so neither TCP's timeouts nor the server's
own ever fire.
"""

import contextlib
import socket
import threading
from typing import Any


class Deadline:
    """When it passes, the watched connection is shut, which ends any call that waits on it."""

    def __init__(self) -> None:
        self._socket: socket.socket | None = None
        self._timer: threading.Timer | None = None
        self._lock, self.passed = threading.Lock(), False

    def watch(self, connection: Any, seconds: float) -> None:
        self.lift()
        with self._lock:
            # A copy, so that the number cannot come to mean another file. On Windows a socket
            # is no file, and `os.dup` fails.
            self._socket = socket.socket(fileno=socket.dup(connection.fileno()))
            self._timer = threading.Timer(seconds, self._shut, [self._socket])
            self._timer.daemon = True
            self._timer.start()

    def _shut(self, watched: socket.socket) -> None:
        with self._lock, contextlib.suppress(OSError):
            if watched is self._socket:
                self.passed = True
                watched.shutdown(socket.SHUT_RDWR)

    def lift(self) -> None:
        with self._lock:
            if self._socket and self._timer:
                self._timer.cancel()
                self._socket.close()
            self._socket = self._timer = None
