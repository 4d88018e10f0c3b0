"""The parts that every simulation's result is built from."""

from typing import Any

from ringfence.core.numerics import statistics
from ringfence.core.numerics.arrays import Array, Integers
from ringfence.errors import InputError
from ringfence.models.model import Model, R, S
from ringfence.models.task import seed_of
from ringfence.models.warnings import INACCURATE, undefined
from ringfence_schemas.base import Estimate, Quantiles, ResultWarning, SimulationRequest, Summary


def theory(model: Model[S, R], scenario: S) -> R:
    """The solver's result for a request's scenario, which also checks that scenario."""
    try:
        return model.evaluate(scenario)
    except InputError as error:
        raise error.under("/scenario") from None


def shared_fields(
    request: SimulationRequest, solved: Any, warnings: list[ResultWarning]
) -> dict[str, Any]:
    carried = [w for w in solved.warnings if w.code in ("preset_incomplete", INACCURATE)]
    return {
        "runs": request.runs,
        "seed": seed_of(request),
        "scenario": solved.scenario,
        "warnings": carried + warnings,
    }


def estimate(interval: statistics.Interval | None) -> Estimate | None:
    return Estimate(**interval._asdict()) if interval else None


def proportion(hits: float, runs: int) -> Estimate:
    return Estimate(**statistics.proportion(hits, runs)._asdict())


def ratio(sums: Array, *, most: float = float("inf")) -> Estimate | None:
    return estimate(statistics.ratio(sums, most=most))


def summary(counts: Integers, sums: Array, *, most: float = float("inf")) -> Summary:
    values = statistics.quantiles(*statistics.tallied(counts))
    levels = zip(Quantiles.model_fields, values, strict=True)
    return Summary(**{name: min(value, most) for name, value in levels}, mean=ratio(sums))


def too_few(figures: dict[str, Any]) -> list[ResultWarning]:
    missing = ", ".join(name for name, value in figures.items() if value is None)
    return [undefined(missing, "too few runs had such cases; raise runs")] if missing else []
