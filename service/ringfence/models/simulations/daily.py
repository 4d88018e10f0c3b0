"""Individual reproduction numbers under Kretzschmar's model."""

from collections.abc import Iterable

from ringfence.core import daily
from ringfence.core.numerics import statistics
from ringfence.core.numerics.arrays import Partial
from ringfence.models.daily import MODEL, course, resolve
from ringfence.models.simulations.results import (
    dominated,
    proportion,
    shared_fields,
    summary,
    theory,
    too_few,
)
from ringfence.models.task import Chunk, Plan, Task
from ringfence_schemas.daily import DailySimulation, DailySimulationRequest, OffspringShare


def _plan(request: DailySimulationRequest) -> Plan:
    days = theory(MODEL, request.scenario).scenario.infectious_days or 1
    return Plan(request.runs * days * 1e-7, runs=request.runs)


def _run(request: DailySimulationRequest, chunk: Chunk) -> Partial:
    s, _ = resolve(request.scenario)
    infections = daily.simulate(
        course(s)[0],
        published=s.formula == "published",
        dispersion=s.casual.dispersion / max(s.casual.contacts_per_day, 1e-100),
        runs=len(chunk.of(request.runs)),
        rng=chunk.stream(request),
    )
    return {
        "sums": statistics.ratio_sums(infections),
        "skew": statistics.skew_sums(infections),
        "tally_r": statistics.tally(infections),
    }


def _merge(request: DailySimulationRequest, partials: Iterable[Partial]) -> DailySimulation:
    total, solved, n = statistics.combine(partials), theory(MODEL, request.scenario), request.runs
    individual = summary(total["tally_r"], total["sums"])
    first, _, second, *_ = total["sums"].tolist()
    variance = max(second - first * first / n, 0.0) / (n - 1) if n > 1 else None
    warnings = too_few({"r_effective or variance": variance})
    warnings += dominated({"r_effective": total["skew"]})
    return DailySimulation(
        r_effective=individual.mean,
        individual_r=individual,
        variance=variance,
        distribution=[
            OffspringShare(infections=int(value), probability=proportion(count, n))
            for value, count in zip(*statistics.tallied(total["tally_r"]), strict=True)
        ],
        theory=solved,
        **shared_fields(request, solved, warnings),
    )


TASK = Task(
    path="/daily/simulate",
    operation="simulate_daily",
    summary="Simulate the distribution of individual reproduction numbers",
    request=DailySimulationRequest,
    result=DailySimulation,
    example={"scenario": MODEL.example, "runs": 100_000, "seed": 1},
    plan=_plan,
    run=_run,
    merge=_merge,
)
