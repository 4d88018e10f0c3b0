"""Trees and clusters under Klinkenberg's model."""

from collections.abc import Iterable

from ringfence.core.ngm import matrix, solver
from ringfence.core.ngm.world import world
from ringfence.core.numerics import random
from ringfence.core.numerics.arrays import Partial
from ringfence.core.numerics.statistics import combine
from ringfence.core.tree import generations
from ringfence.models.ngm import MODEL, parameters
from ringfence.models.simulations import trees
from ringfence.models.simulations.results import ratio, shared_fields, theory
from ringfence.models.task import Chunk, Plan, Task, seed_of
from ringfence.models.warnings import inaccurate, undefined
from ringfence_schemas.ngm import NgmSimulation, NgmSimulationRequest

_LARGEST_CLUSTER = 10_000


def _cluster_size(request: NgmSimulationRequest) -> float | None:
    """The mean size of a cluster, if clusters are to be simulated."""
    model = parameters(request.scenario)
    per_cluster, p = solver.solve(model, types=1).cluster_r, model.coverage
    size = per_cluster / (1 - p) if p < 1 else 1.0
    return size if model.recursive and per_cluster + size < _LARGEST_CLUSTER else None


def _by_generation(request: NgmSimulationRequest) -> tuple[list[float], float]:
    model = parameters(request.scenario)
    found = solver.solve(model, types=max(request.generations, 2), cluster=False)
    return matrix.by_generation(found.offspring, model.coverage), found.offspring_error


def _plan(request: NgmSimulationRequest) -> Plan:
    theory(MODEL, request.scenario)
    setup, solved = world(parameters(request.scenario)), _by_generation(request)[0]
    return trees.plan(request, setup, solved, fates=False, more_cases=_cluster_size(request) or 0)


def _run(request: NgmSimulationRequest, chunk: Chunk) -> Partial:
    setup = world(parameters(request.scenario))
    total = trees.run(request, chunk, setup)
    if _cluster_size(request) is not None:
        rng = random.stream(seed_of(request), 1, chunk.index)
        total |= generations.clusters(setup, runs=len(chunk.of(request.runs)), rng=rng)
    return total


def _merge(request: NgmSimulationRequest, partials: Iterable[Partial]) -> NgmSimulation:
    total, solved = combine(partials), theory(MODEL, request.scenario)
    by_generation, error = _by_generation(request)
    figures, warnings = trees.by_generation(total, by_generation, solved.r_effective)
    warnings += inaccurate("The solved R by generation", error, solver.TOLERANCE)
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
