"""Trees and clusters under Klinkenberg's model."""

from collections.abc import Iterable

from ringfence.core import ngm, random
from ringfence.core.arrays import Partial
from ringfence.core.statistics import combine
from ringfence.core.tree import generations, world
from ringfence.models.ngm import MODEL, parameters
from ringfence.models.simulations import trees
from ringfence.models.simulations.results import ratio, shared_fields, theory
from ringfence.models.task import Chunk, Plan, Task, seed_of
from ringfence.models.warnings import undefined
from ringfence_schemas.ngm import NgmSimulation, NgmSimulationRequest

_LARGEST_CLUSTER = 10_000


def _solved(request: NgmSimulationRequest) -> tuple[list[float], float | None]:
    """R by generation, and the mean size of a cluster if clusters are to be simulated."""
    model = parameters(request.scenario)
    found, p = ngm.solve(model), model.coverage
    size = found.cluster_r / (1 - p) if p < 1 else 1.0
    simulated = model.recursive and found.cluster_r + size < _LARGEST_CLUSTER
    return ngm.by_generation(found.offspring, p), size if simulated else None


def _plan(request: NgmSimulationRequest) -> Plan:
    theory(MODEL, request.scenario)
    by_generation, cluster = _solved(request)
    setup = world.from_ngm(parameters(request.scenario))
    return trees.plan(request, setup, by_generation, fates=False, more_cases=cluster or 0.0)


def _run(request: NgmSimulationRequest, chunk: Chunk) -> Partial:
    setup = world.from_ngm(parameters(request.scenario))
    total = trees.run(request, chunk, setup)
    if _solved(request)[1] is not None:
        rng = random.stream(seed_of(request), 1, chunk.index)
        total |= generations.clusters(setup, runs=len(chunk.of(request.runs)), rng=rng)
    return total


def _merge(request: NgmSimulationRequest, partials: Iterable[Partial]) -> NgmSimulation:
    total, solved = combine(partials), theory(MODEL, request.scenario)
    figures, warnings = trees.by_generation(total, _solved(request)[0], solved.r_effective)
    cluster = None if total.get("cluster_overgrown", 1) else ratio(total["cluster"])
    if cluster is None:
        reason = "it needs recursive tracing, clusters of bounded size, and two runs or more"
        warnings.append(undefined("cluster_r", reason))
    fields = shared_fields(request, solved, warnings)
    return NgmSimulation(**figures, cluster_r=cluster, theory=solved, **fields)


TASK = Task(
    path="/ngm/simulate",
    operation="simulate_ngm",
    summary="Simulate transmission trees and traceable clusters, beside the solver",
    request=NgmSimulationRequest,
    result=NgmSimulation,
    example={"scenario": MODEL.example, "runs": 20_000, "seed": 1},
    plan=_plan,
    run=_run,
    merge=_merge,
)
