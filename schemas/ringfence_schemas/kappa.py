"""Müller and Koopmann 2016."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ringfence_schemas.base import (
    WHOLE,
    Direction,
    Estimate,
    Extra,
    Mode,
    NonNegative,
    Positive,
    Presentation,
    Request,
    Response,
    Result,
    Share,
    Tagged,
    TreeRequest,
    TreeResult,
)
from ringfence_schemas.distributions import Duration, no_delay


class AgeRates(Request):
    """The rates from one age of infection until the next row's."""

    from_age: NonNegative
    contact_rate: NonNegative
    recovery_rate: NonNegative
    diagnosis_rate: NonNegative


class KappaScenario(Tagged):
    """Give the three rates, or `rates_by_age`. All times and rates share one unit."""

    model: Literal["kappa"] = "kappa"
    contact_rate: NonNegative | None = Field(default=None, description="β: infections per time.")
    recovery_rate: NonNegative | None = Field(default=None, description="α: unseen recovery.")
    diagnosis_rate: NonNegative | None = Field(default=None, description="σ: diagnosis.")
    latent_period: NonNegative = Field(default=0, description="T_i: all rates are 0 until then.")
    rates_by_age: list[AgeRates] | None = Field(
        default=None,
        min_length=1,
        max_length=100,
        description="Piecewise constant rates, by rising age; all are 0 before the first row.",
    )
    tracing_coverage: Share = Field(description="p: the chance that tracing reaches a contact.")
    tracing_delay: Duration = Field(
        default_factory=no_delay, description="T: drawn afresh for each contact. Default 0."
    )
    direction: Direction = Field(
        default="both", description="Trace infectees (`forward`), the infector, or both."
    )
    mode: Mode = Field(
        default="recursive",
        description="`recursive`: a traced case starts more tracing. `one_step`: it never does.",
    )
    include_curves: Extra = Field(default=False, description="Return the κ curves.")
    curve_generation: Annotated[int, Field(ge=0, le=100), WHOLE, Presentation] | None = Field(
        default=None, description="The generation that the curves show. Null: the limit."
    )

    @model_validator(mode="after")
    def _rates_once(self) -> Self:
        names = "contact_rate", "recovery_rate", "diagnosis_rate"
        missing = [name for name in names if getattr(self, name) is None]
        if self.rates_by_age is None:
            if missing:
                raise ValueError(f"give {' and '.join(missing)}, or rates_by_age in their place")
        elif len(missing) < 3 or self.latent_period:
            raise ValueError("rates_by_age replaces the three rates and latent_period; drop those")
        elif any(a.from_age >= b.from_age for a, b in pairwise(self.rates_by_age)):
            raise ValueError("each from_age in rates_by_age must be above the one before")
        last = self.rates_by_age[-1] if self.rates_by_age else self
        if (last.recovery_rate or 0) + (last.diagnosis_rate or 0) < 1e-12:
            where = "in the last row of rates_by_age, " if self.rates_by_age else ""
            raise ValueError(
                f"{where}recovery_rate or diagnosis_rate must be above 0, or cases never end"
            )
        return self


class KappaCurves(Response):
    """The chance of not yet being removed, by age of infection."""

    age: list[float]
    no_tracing: list[float]
    exact: list[float]
    first_order: list[float]


class KappaResult(Result):
    model: Literal["kappa"] = "kappa"
    r0: float = Field(description="R without tracing; diagnosis already counts.")
    r_effective: float = Field(description="The exact limit of R over the generations.")
    r_by_generation: list[float] = Field(description="Generations 0 to 19.")
    r_first_order: float = Field(description="r0 + p·dR/dp at p = 0. It can be negative.")
    first_order_backward: float = Field(description="p·r₋: what backward tracing takes off r0.")
    first_order_forward: float = Field(description="p·r₊: what forward tracing takes off r0.")
    error_estimate: float = Field(description="The numerical error in the exact values of R.")
    curves: KappaCurves | None = None
    scenario: KappaScenario


class PrevalenceRequest(Request):
    """The SIS epidemic of Figure 5. It needs constant rates and no latency."""

    scenario: KappaScenario
    method: Literal["exact", "first_order"] = Field(
        default="exact", description="How the effective recovery rate is found."
    )
    tracing_start: NonNegative = Field(default=15, description="Tracing acts one mean delay later.")
    duration: Positive = 40
    initial_prevalence: Annotated[float, Field(strict=True, ge=1e-12, le=1)] = 0.01
    points: Annotated[int, Field(ge=2, le=10_000), WHOLE] = 201


class PrevalenceResult(Result):
    r_effective: float = Field(description="R with everyone susceptible, by the chosen method.")
    equilibrium_prevalence: float = Field(description="Where this course ends up.")
    equilibrium_prevalence_no_tracing: float
    error_estimate: float = Field(description="The numerical error in R along the course.")
    time: list[float]
    prevalence: list[float]
    scenario: KappaScenario


class KappaSimulationRequest(TreeRequest):
    scenario: KappaScenario


class KappaPoint(Response):
    age: float
    simulated: Estimate
    solved: float


class KappaSimulation(TreeResult):
    kind: Literal["kappa_simulation"] = "kappa_simulation"
    curve: list[KappaPoint] | None = Field(description="κ in the last generation measured.")
    theory: KappaResult
    scenario: KappaScenario
