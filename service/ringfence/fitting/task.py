"""A fit as a task. Its tables are read at once, and only what the fit needs is kept."""

from functools import partial

import numpy as np

from ringfence.core.numerics.arrays import Partial
from ringfence.errors import InputError, NotSolvable
from ringfence.files import line_lists
from ringfence.files.line_lists import LineList
from ringfence.fitting import delays, observed, scenario, tracing, transmission
from ringfence.fitting.report import Cases, Report
from ringfence.models.distributions import delay
from ringfence.models.fitting import EXAMPLE
from ringfence.models.task import Chunk, Plan, Task, only_chunk, seed_of, whole
from ringfence_schemas import distributions as schema
from ringfence_schemas.fitting import FitOptions, FitRequest, FitResult

# With this many, the ends of an interval vary by about 2% of its width from seed to seed.
_LEAST_DRAWS = 1000
# Seconds for 1,000 draws, beside which the cases themselves count for little; and for each case.
_DELAY_SECONDS, _TRANSMISSION_SECONDS, _TRACING_SECONDS, _CASE_SECONDS = 0.3, 1.2, 0.3, 5e-5
_FAMILIES = {"gamma": schema.Gamma, "lognormal": schema.Lognormal, "weibull": schema.Weibull}


class Fit(FitOptions):
    """A request as it is stored."""

    lines: LineList


def _reduced(request: FitRequest) -> Fit:
    options = request.model_fields_set & set(FitOptions.model_fields)
    return Fit(lines=line_lists.read(request), **{n: getattr(request, n) for n in sorted(options)})


def _plan(request: Fit) -> Plan:
    lines = request.lines
    seconds = _DELAY_SECONDS * (lines.has("exposure_start") + lines.has("isolation"))
    seconds += _TRANSMISSION_SECONDS * any(i is not None for i in lines.infector)
    seconds *= max(request.samples / _LEAST_DRAWS, 1)
    return Plan(seconds + _TRACING_SECONDS * lines.has("traced") + _CASE_SECONDS * len(lines.row))


def _fit(request: Fit, rng: np.random.Generator) -> FitResult:
    lines, cases = request.lines, Cases(request.lines)
    report = Report(max(request.samples, _LEAST_DRAWS), warnings=list(lines.warnings))
    fit = (
        None if request.disease.incubation_period else delays.incubation(lines, cases, report, rng)
    )
    fitted = fit and _FAMILIES[fit.family](mean=float(fit.mean[0]), sd=float(fit.sd[0]))
    held = scenario.held(request, fitted, report)
    isolation = delays.isolation(lines, cases, request.missing_isolation, report, rng)
    incubation = delay(held.incubation_period) if held.incubation_period else None
    earlier = transmission.Earlier(held, incubation, fit, isolation)
    transmission.fit(request, lines, cases, earlier, report, rng)

    complete = scenario.is_complete(request, report)
    if request.tracing.coverage is None and not request.tracing.settings:
        share = partial(scenario.traced_share, request, report) if complete else None
        try:
            stated = "linked_fraction" in request.model_fields_set
            tracing.fit(
                lines, cases, share, request.linked_fraction if stated else None, report, rng
            )
        except InputError as error:
            report.cannot(tracing.PATH, f"the scenario cannot be solved: {error}")
    raw = observed.figures(lines, cases)
    observed.check(request, lines, cases, raw, report)
    if not complete:
        report.warn(
            "no_scenario",
            "The data do not give a whole scenario. Add the columns that `not_fitted` names, or "
            "supply those figures, or a preset, in `disease`.",
        )
    draws = {
        path: [float(f"{value:.6g}") for value in values[1 : request.samples + 1]]
        for path, values in report.scenario.items()
        if isinstance(values, np.ndarray)
    }
    return FitResult(
        scenario=scenario.finished(request, report) if complete else None,
        estimates=report.estimates,
        not_fitted=report.not_fitted,
        assumptions=report.assumptions if complete else [],
        draws=draws or None,
        observed=raw,
        histograms=report.histograms,
        readings=lines.readings,
        seed=seed_of(request),
        warnings=report.warnings,
    )


def _run(request: Fit, chunk: Chunk) -> Partial:
    try:
        result = _fit(request, chunk.stream(request))
    except (ArithmeticError, ValueError) as error:
        detail = "these dates fit no outbreak that the model can describe; check the columns' roles"
        raise NotSolvable.at("", detail) from error
    return whole(result)


def _first_weeks() -> dict[str, object]:
    rows = EXAMPLE.read_text(encoding="utf-8").splitlines(keepends=True)[:101]
    return {"cases": "".join(rows), "as_of": rows[-1].split(",")[2], "seed": 1}


TASK = Task(
    path="/fit",
    operation="fit",
    summary="Fit a disease and today's programme to a line list",
    request=FitRequest,
    result=FitResult,
    example=_first_weeks(),
    plan=_plan,
    run=_run,
    merge=only_chunk,
    upload=True,
    reduce=_reduced,
    reduced=Fit,
)
