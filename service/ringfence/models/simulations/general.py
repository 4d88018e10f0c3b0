"""Trees under the general model."""

from collections.abc import Iterable

from ringfence.core.general.world import world
from ringfence.core.numerics.arrays import Partial
from ringfence.core.numerics.statistics import combine
from ringfence.core.tree import generations
from ringfence.models.general import FATES, MODEL, programme
from ringfence.models.simulations import trees
from ringfence.models.simulations.results import estimate, ratio, shared_fields, theory
from ringfence.models.task import Chunk, Plan, Task
from ringfence.models.warnings import undefined
from ringfence_schemas.general import GeneralSimulation, GeneralSimulationRequest


def _plan(request: GeneralSimulationRequest) -> Plan:
    solved = theory(MODEL, request.scenario)
    setup = world(programme(solved.scenario))
    return trees.plan(request, setup, solved.r_by_generation, fates=True)


def _run(request: GeneralSimulationRequest, chunk: Chunk) -> Partial:
    solved = theory(MODEL, request.scenario)
    setup = world(programme(solved.scenario))
    return trees.run(request, chunk, setup, fates=True, growth=solved.growth_rate or 0.0)


def _merge(request: GeneralSimulationRequest, partials: Iterable[Partial]) -> GeneralSimulation:
    total, solved = combine(partials), theory(MODEL, request.scenario)
    figures, warnings = trees.by_generation(total, solved.r_by_generation, solved.r_effective)
    figures["growth_rate"] = None
    if solved.growth_rate is not None:
        figures["growth_rate"] = estimate(generations.growth_rate(total, solved.growth_rate))
    if figures["growth_rate"] is None:
        warnings.append(undefined("growth_rate", "too few cases, or no steady rate, to measure"))
    for name, sums in zip(FATES, total["fates"], strict=True):
        figures[name] = None if total["fates_open"] else ratio(sums, most=1.0)
    if figures[FATES[0]] is None:
        reason = "they depend on too many later cases" if total["fates_open"] else "too few cases"
        warnings.append(undefined(", ".join(FATES), reason))
    return GeneralSimulation(**figures, theory=solved, **shared_fields(request, solved, warnings))


TASK = Task(
    path="/general/simulate",
    operation="simulate_general",
    summary="Simulate transmission trees, beside the solver",
    request=GeneralSimulationRequest,
    result=GeneralSimulation,
    example={"scenario": MODEL.example, "runs": 20_000, "seed": 1},
    plan=_plan,
    run=_run,
    merge=_merge,
)
