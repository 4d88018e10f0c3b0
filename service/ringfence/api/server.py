"""Run the application under uvicorn."""

import ipaddress
import logging
import os
import signal
import sys
import tempfile
from contextlib import ExitStack, suppress

import uvicorn

from ringfence import logs
from ringfence.api.stopping import GRACE
from ringfence.engine import pool
from ringfence.settings import Settings

logger = logging.getLogger(__name__)


def warn_if_open(host: str, settings: Settings) -> None:
    try:
        loopback = ipaddress.ip_address(host).is_loopback
    except ValueError:
        loopback = host == "localhost"
    if not loopback and not settings.api_keys:
        logger.warning(
            "serving on %s without RINGFENCE_API_KEYS: anyone who can reach it can use it, and "
            "can read and cancel every job",
            host,
        )


def serve(settings: Settings, *, host: str, port: int, workers: int) -> None:
    logs.configure(settings.log_level)
    warn_if_open(host, settings)
    # uvicorn raises the signal again once it has shut down, which would look like a failure.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    if workers == 1:
        # Its imports then run beside this process's own. If it fails, the pools will say why.
        with suppress(OSError):
            pool.prepare()
    with ExitStack() as stack:
        if workers > 1 and "PROMETHEUS_MULTIPROC_DIR" not in os.environ:
            # Windows cannot remove a file that a process still has open.
            folder = tempfile.TemporaryDirectory(
                prefix="ringfence-metrics-", ignore_cleanup_errors=True
            )
            os.environ["PROMETHEUS_MULTIPROC_DIR"] = stack.enter_context(folder)
        uvicorn.run(
            "ringfence.api.app:create_app",
            factory=True,
            host=host,
            port=port,
            workers=workers,
            log_config=None,
            access_log=False,
            server_header=False,
            timeout_graceful_shutdown=GRACE + 1,
            # Longer than clients keep idle connections, so that none is closed under a request.
            timeout_keep_alive=75,
        )
