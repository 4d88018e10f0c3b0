"""One minute of mixed requests from 64 clients on loopback, while jobs run. Exits 1 on a miss."""

import asyncio
import json
import random
import statistics
import sys
import tempfile
import time
from collections import Counter

from benchmarks.measuring import Connection, memory_samples
from harness.scenarios import EVERY_MODEL, GENERAL
from harness.server import Server

CLIENTS, SECONDS, MOST_REQUESTS_EACH = 64, 60, 20_000
AXIS = {"parameter": "r0", "start": 1, "stop": 3, "count": 1000}
# Path, body, the status that is right, and how often.
MIX = [(f"/v1/{model}/evaluate", scenario, 200, 15) for model, scenario in EVERY_MODEL.items()] + [
    ("/v1/sweep", {"scenario": {"model": "dqc"}, "axes": [AXIS]}, 200, 5),
    (
        "/v1/threshold",
        {"scenario": {"model": "dqc"}, "parameter": "r0", "lower": 0, "upper": 5},
        200,
        3,
    ),
    ("/v1/dqc/evaluate", {"r0": -1}, 422, 5),
    ("/v1/dqc/simulate", {"scenario": {}, "runs": 100}, 202, 0.5),
    ("/v1/jobs?limit=5", None, 200, 5),
]


async def client(port, seed, end, outcomes, jobs):
    rng, weights = random.Random(seed), [weight for *_, weight in MIX]
    async with Connection(port) as connection:
        for path, body, expected, _ in rng.choices(MIX, weights, k=MOST_REQUESTS_EACH):
            if time.monotonic() > end:
                return
            sending = connection.send(path, None if body is None else json.dumps(body).encode())
            status, answer = await asyncio.wait_for(sending, 30)
            outcomes["right" if status == expected else f"{status} from {path}"] += 1
            if status == 202:
                jobs.append(json.loads(answer)["id"])


async def probe(port, end):
    times = []
    async with Connection(port) as connection:
        while (began := time.monotonic()) < end:
            status, _ = await connection.send("/healthz")
            assert status == 200
            times.append(time.monotonic() - began)
            await asyncio.sleep(0.02)
    return times


async def load(port, outcomes, jobs):
    end = time.monotonic() + SECONDS
    clients = (client(port, seed, end, outcomes, jobs) for seed in range(CLIENTS))
    return (await asyncio.gather(probe(port, end), *clients))[0]


def main():
    outcomes, jobs = Counter(), []
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server:
        server.outbreak(GENERAL)
        huge = server.submit("/v1/general/outbreak", {"scenario": GENERAL, "runs": 2 * 10**6})
        with memory_samples(server, every=1) as samples:
            times = asyncio.run(load(server.port, outcomes, jobs))
        progress = server.http.delete(f"/v1/jobs/{huge}").json()["progress"]
        finished = sum(server.job(job, 60)["status"] == "successful" for job in jobs)
    slowest, quarter = statistics.quantiles(times, n=100)[98], len(samples) // 4
    early, late = (
        statistics.median(part) for part in (samples[quarter : 2 * quarter], samples[-quarter:])
    )
    print(f"requests: {dict(outcomes)}")
    print(f"jobs: {finished} of {len(jobs)} small ones finished; the large one got to {progress}%")
    print(f"/healthz: median {1e3 * statistics.median(times):.1f} ms, p99 {1e3 * slowest:.1f} ms")
    print(f"memory: {early:.0f} MB in the second quarter, {late:.0f} MB in the last")
    return (
        set(outcomes) == {"right"}
        and finished == len(jobs)
        and slowest < 0.1
        and late < 1.1 * early
    )


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
