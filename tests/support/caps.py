import resource
import signal
from contextlib import contextmanager

import psutil

from ringfence.errors import InputError


@contextmanager
def capped(most_bytes=2**30, most_seconds=10):
    """Past this much more memory or processor time, the test fails. A refusal must be clear."""

    def out_of_time(*_):
        raise SystemExit(f"over {most_seconds} seconds of processor time")

    usual = resource.getrlimit(resource.RLIMIT_AS)
    resource.setrlimit(
        resource.RLIMIT_AS, (psutil.Process().memory_info().vms + most_bytes, usual[1])
    )
    signal.signal(signal.SIGVTALRM, out_of_time)
    signal.setitimer(signal.ITIMER_VIRTUAL, most_seconds)
    try:
        yield
    except InputError as refusal:
        faults = refusal.faults
    else:
        return
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        resource.setrlimit(resource.RLIMIT_AS, usual)
    assert faults
    assert not any("ran out of memory" in fault.detail for fault in faults)
    assert all(0 < len(fault.detail) < 3000 for fault in faults)
