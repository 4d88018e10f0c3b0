"""Trees under Müller and Koopmann's model."""

from collections.abc import Iterable

from ringfence.core.kappa.curves import curves, even_ages
from ringfence.core.kappa.world import world
from ringfence.core.numerics.arrays import Partial
from ringfence.core.numerics.statistics import combine
from ringfence.models.kappa import MODEL, parameters, resolve
from ringfence.models.simulations import trees
from ringfence.models.simulations.results import ratio, shared_fields, theory
from ringfence.models.task import Chunk, Plan, Task
from ringfence.models.warnings import undefined
from ringfence_schemas.kappa import KappaPoint, KappaSimulation, KappaSimulationRequest

_POINTS = 41


def _plan(request: KappaSimulationRequest) -> Plan:
    solved = theory(MODEL, request.scenario)
    setup = world(parameters(solved.scenario))
    return trees.plan(request, setup, solved.r_by_generation, fates=True, more_cases=10)


def _run(request: KappaSimulationRequest, chunk: Chunk) -> Partial:
    model = parameters(resolve(request.scenario)[0])
    return trees.run(request, chunk, world(model), ages=even_ages(model, _POINTS))


def _merge(request: KappaSimulationRequest, partials: Iterable[Partial]) -> KappaSimulation:
    total, solved = combine(partials), theory(MODEL, request.scenario)
    figures, warnings = trees.by_generation(total, solved.r_by_generation, solved.r_effective)
    model, curve = parameters(solved.scenario), None
    if figures["r_effective"] and not total["fates_open"]:
        ages = even_ages(model, _POINTS)
        exact = curves(model, ages, request.generations - 1).exact
        curve = [
            KappaPoint(age=age, simulated=free, solved=value)
            for age, sums, value in zip(ages, total["free"], exact, strict=True)
            if (free := ratio(sums, most=1.0))
        ]
    else:
        warnings.append(undefined("curve", "too few cases could be followed to their end"))
    fields = shared_fields(request, solved, warnings)
    return KappaSimulation(**figures, curve=curve, theory=solved, **fields)


TASK = Task(
    path="/kappa/simulate",
    operation="simulate_kappa",
    summary="Simulate transmission trees and the κ curve, beside the solver",
    request=KappaSimulationRequest,
    result=KappaSimulation,
    example={"scenario": MODEL.example, "runs": 10_000, "generations": 5, "seed": 1},
    plan=_plan,
    run=_run,
    merge=_merge,
)
