"""A chunk runner that kills its own process on one job."""

import os
import signal

from ringfence.engine import chunks

SEED = 666


def run_chunk(kind, request, index, count):
    if f'"seed":{SEED}'.encode() in request and index == 1:
        os.kill(os.getpid(), signal.SIGKILL)
    return chunks.run_chunk(kind, request, index, count)
