"""Prometheus metrics. With PROMETHEUS_MULTIPROC_DIR set, they add up over server processes."""

import os
from collections.abc import Mapping
from functools import lru_cache

from prometheus_client import CollectorRegistry, Counter, Histogram, generate_latest, multiprocess
from prometheus_client.core import GaugeMetricFamily

from ringfence_schemas.jobs import UNFINISHED


class _Snapshot:
    """The queue is read from the database at each scrape, so every process tells the same."""

    def __init__(self, waiting: Mapping[str, int] | None) -> None:
        self._waiting = waiting

    def collect(self) -> list[GaugeMetricFamily]:
        up = self._waiting is not None
        queue = GaugeMetricFamily("ringfence_queued_jobs", "Unfinished jobs.", labels=["status"])
        if self._waiting is not None:
            for status in UNFINISHED:
                queue.add_metric([status], self._waiting.get(status, 0))
        return [queue, GaugeMetricFamily("ringfence_database_up", "1 if reachable.", value=up)]


class Metrics:
    def __init__(self) -> None:
        self._registry = registry = CollectorRegistry()
        requests = Counter(
            "ringfence_requests",
            "Answered requests.",
            ["method", "route", "status"],
            registry=registry,
        )
        latency = Histogram(
            "ringfence_request_seconds",
            "Time to answer.",
            ["route"],
            buckets=(0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 60),
            registry=registry,
        )
        self._jobs = Counter("ringfence_jobs", "Ended jobs.", ["kind", "status"], registry=registry)
        self._work = Counter(
            "ringfence_job_seconds", "Worker time of ended jobs.", ["kind"], registry=registry
        )
        self._series = lru_cache(maxsize=None)(
            lambda method, route, status: (
                requests.labels(method, route, status),
                latency.labels(route),
            )
        )

    def request_answered(self, method: str, route: str, status: int, seconds: float) -> None:
        count, latency = self._series(method, route, status)
        count.inc()
        latency.observe(seconds)

    def job_ended(self, kind: str, status: str, seconds: float = 0.0) -> None:
        self._jobs.labels(kind, status).inc()
        self._work.labels(kind).inc(seconds)

    def exposition(self, waiting: Mapping[str, int] | None) -> bytes:
        registry = CollectorRegistry()
        if "PROMETHEUS_MULTIPROC_DIR" in os.environ:
            multiprocess.MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
        else:
            registry.register(self._registry)
        registry.register(_Snapshot(waiting))
        return generate_latest(registry)
