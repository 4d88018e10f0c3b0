"""Whole outbreaks under the general model."""

import math
from collections.abc import Iterable
from typing import Any

from ringfence.core.general.programme import Programme
from ringfence.core.general.world import world
from ringfence.core.numerics.arrays import Partial
from ringfence.core.numerics.statistics import combine, tallied
from ringfence.core.tree import outbreaks
from ringfence.core.tree.growth import ENDED, FULL, HORIZON, Scope
from ringfence.errors import InputError, NotSolvable
from ringfence.models.general import MODEL, programme, resolve
from ringfence.models.simulations.results import proportion, summary, theory
from ringfence.models.simulations.trees import SECONDS_PER_CASE
from ringfence.models.task import Chunk, Plan, Task, seed_of
from ringfence.models.warnings import INACCURATE, undefined, warning
from ringfence_schemas.base import Quantiles, ResultWarning
from ringfence_schemas.outbreak import (
    Case,
    Ending,
    LineList,
    OutbreakRequest,
    OutbreakResult,
    WeeklyCases,
)

_ENDINGS: dict[int, Ending] = {ENDED: "extinct", FULL: "max_cases", HORIZON: "max_days"}


def _programme(request: OutbreakRequest) -> Programme:
    return programme(resolve(request.scenario)[0])


def _solver_r(request: OutbreakRequest) -> tuple[float | None, list[ResultWarning]]:
    try:
        solved = theory(MODEL, request.scenario)
    except NotSolvable:
        return None, [undefined("r_effective", "the solver does not converge on this scenario")]
    return solved.r_effective, [w for w in solved.warnings if w.code == INACCURATE]


def _plan(request: OutbreakRequest) -> Plan:
    r, _ = _solver_r(request)
    model = _programme(request)
    typical = model.typical_generation_time
    if request.max_days is not None and request.max_days < typical:
        raise InputError.at(
            "/max_days",
            f"ends before a typical case transmits, on day {typical:.3g}, so the runs would say "
            "nothing about control; raise it or leave it out",
        )
    cases = float(request.max_cases)
    if r is not None and r < 1 and request.tracing_capacity is None and not request.programme_start:
        cases = min(cases, request.initial_cases * (1 + model.r0) / (1 - r))
    # Large trees outgrow the processor's caches.
    seconds = SECONDS_PER_CASE * (cases + 5) * (1 + min(cases / 2e5, 2))
    most = max(request.runs // max(request.line_lists, 1), 1)
    return Plan(request.runs * seconds, runs=request.runs, parts=most)


def _run(request: OutbreakRequest, chunk: Chunk) -> Partial:
    setup, capacity = world(_programme(request)), request.tracing_capacity
    rules = setup.rules._replace(
        start=float(request.programme_start),
        capacity=math.inf if capacity is None else float(capacity),
    )
    return outbreaks.measure(
        setup._replace(rules=rules),
        Scope(request.initial_cases, float(request.max_days or math.inf)),
        max_cases=request.max_cases,
        runs=len(chunk.of(request.runs)),
        kept=request.line_lists if chunk.index == 0 else 0,
        rng=chunk.stream(request),
    )


def _line_list(total: Partial, index: int) -> LineList:
    run = {name: column.tolist() for name, column in outbreaks.kept_run(total, index).items()}
    stop, end = run["stop"]
    cases = []
    for i, removed in enumerate(run["removed"]):
        cause: Any = "tracing" if removed < run["diagnosed"][i] else "diagnosis"
        cases.append(
            Case(
                id=i,
                infector=run["infector"][i] if run["generation"][i] else None,
                generation=run["generation"][i],
                infected=run["infected"][i],
                onset=run["onset"][i] if run["symptomatic"][i] else None,
                removed=removed if removed < end else None,
                removed_by=cause if removed < end else None,
            )
        )
    return LineList(ending=_ENDINGS[int(stop)], cases=cases)


def _cut_short(request: OutbreakRequest, total: Partial, r: float | None) -> list[ResultWarning]:
    extinct, capped, timed_out = total["stops"].tolist()
    notes = []
    if capped + timed_out:
        notes.append(
            f"{capped} runs reached max_cases and {timed_out} max_days. They count as not extinct, "
            "and their size, duration and workload are those at the stop."
        )
    # Roughly the chance that a capped run would have ended, if a fifth of its cases were active.
    odds = (extinct / request.runs) ** (request.max_cases / request.initial_cases / 5)
    controlled = r is not None and r <= 1 and request.tracing_capacity is None
    if timed_out > 0.01 * request.runs or (capped and (controlled or odds > 0.01)):
        notes.append("Some may yet have died out, so extinction_probability is a lower bound.")
    warnings = [warning("runs_stopped", " ".join(notes))] if notes else []
    if tallied(total["tally_duration"])[0][-1] > 7 * outbreaks.WEEKS:
        warnings.append(warning("truncated", f"weekly_cases ends after {outbreaks.WEEKS} weeks."))
    return warnings


def _merge(request: OutbreakRequest, partials: Iterable[Partial]) -> OutbreakResult:
    total, (scenario, warnings) = combine(partials), resolve(request.scenario)
    r, doubts = _solver_r(request)
    extinct, capped, timed_out = total["stops"].tolist()
    limits = request.max_cases, request.max_days or math.inf, math.inf, math.inf
    size, duration, traced, peak = (
        summary(total[f"tally_{name}"], sums, most=most)
        for name, sums, most in zip(outbreaks.MEASURES, total["means"], limits, strict=True)
    )
    weekly = [
        WeeklyCases(
            week=i,
            mean=week.mean,
            capped_fraction=week.capped,
            **{
                name: value if value < math.inf else None
                for name, value in zip(Quantiles.model_fields, week.quantiles, strict=True)
            },
        )
        for i, week in enumerate(outbreaks.weeks(total, request.runs))
    ]
    return OutbreakResult(
        r_effective=r,
        extinction_probability=proportion(extinct, request.runs),
        extinct_runs=extinct,
        max_cases_runs=capped,
        max_days_runs=timed_out,
        size=size,
        duration=duration,
        contacts_traced=traced,
        peak_weekly_contacts_traced=peak,
        weekly_cases=weekly,
        line_lists=[_line_list(total, index) for index in range(request.line_lists)],
        runs=request.runs,
        seed=seed_of(request),
        scenario=scenario,
        warnings=warnings + doubts + _cut_short(request, total, r),
    )


TASK = Task(
    path="/general/outbreak",
    operation="simulate_outbreaks",
    summary="Simulate whole outbreaks: extinction, size, weekly cases and workload",
    request=OutbreakRequest,
    result=OutbreakResult,
    example={"scenario": MODEL.example, "initial_cases": 5, "runs": 2000, "seed": 1},
    plan=_plan,
    run=_run,
    merge=_merge,
)
