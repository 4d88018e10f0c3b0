"""The stochastic model of Grantz et al.'s Figure S3."""

from collections.abc import Iterable

from ringfence.core import dqc
from ringfence.core.numerics import statistics
from ringfence.core.numerics.arrays import Partial
from ringfence.errors import InputError
from ringfence.models.dqc import MODEL, parameters
from ringfence.models.simulations.results import dominated, shared_fields, summary, theory, too_few
from ringfence.models.task import Chunk, Plan, Task
from ringfence.models.warnings import warning
from ringfence_schemas.dqc import DqcSimulation, DqcSimulationRequest


def _plan(request: DqcSimulationRequest) -> Plan:
    theory(MODEL, request.scenario)
    largest = dqc.matrices(dqc.flows(parameters(request.scenario)[0]))[0].max()
    if largest * (request.infections + 100 / (request.dispersion or 1)) > 1e16:
        raise InputError.at(
            "/infections",
            "a generation could pass 1e16 cases; lower this or r0, or raise dispersion",
        )
    return Plan(request.runs * request.generations * 1.2e-6, runs=request.runs)


def _run(request: DqcSimulationRequest, chunk: Chunk) -> Partial:
    model, start, _ = parameters(request.scenario)
    realised, expected = dqc.simulate(
        dqc.flows(model),
        start,
        infections=request.infections,
        dispersion=request.dispersion,
        generations=request.generations,
        runs=len(chunk.of(request.runs)),
        rng=chunk.stream(request),
    )
    return {
        "realised_r": statistics.ratio_sums(realised),
        "expected_r": statistics.ratio_sums(expected),
        "realised_skew": statistics.skew_sums(realised),
        "tally_realised_r": statistics.tally(realised),
        "tally_expected_r": statistics.tally(expected),
    }


def _merge(request: DqcSimulationRequest, partials: Iterable[Partial]) -> DqcSimulation:
    total, solved = statistics.combine(partials), theory(MODEL, request.scenario)
    realised, expected = (
        summary(total[f"tally_{name}"], total[name]) if total[f"tally_{name}"].size else None
        for name in ("realised_r", "expected_r")
    )
    mean = expected.mean if expected else None
    warnings = too_few({"r_effective": mean, "expected_r": expected, "realised_r": realised})
    warnings += dominated({"realised_r": total["realised_skew"]})
    if extinct := request.runs - int(total["tally_expected_r"][1].sum()):
        message = f"{extinct} of {request.runs} runs died out, and the figures leave them out."
        warnings.append(warning("runs_stopped", message))
    return DqcSimulation(
        r_effective=mean,
        expected_r=expected,
        realised_r=realised,
        extinct_runs=extinct,
        theory=solved,
        **shared_fields(request, solved, warnings),
    )


TASK = Task(
    path="/dqc/simulate",
    operation="simulate_dqc",
    summary="Simulate generations with few infections and superspreading",
    request=DqcSimulationRequest,
    result=DqcSimulation,
    example={"scenario": MODEL.example, "infections": 100, "runs": 1000, "seed": 1},
    plan=_plan,
    run=_run,
    merge=_merge,
)
