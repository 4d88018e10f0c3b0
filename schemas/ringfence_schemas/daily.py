"""Kretzschmar et al. 2020."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ringfence_schemas.base import (
    WHOLE,
    Count,
    Estimate,
    Extra,
    Flag,
    Positive,
    Request,
    Response,
    Result,
    Share,
    SimulationRequest,
    SimulationResult,
    Summary,
    Tagged,
)

MOST_DAYS = 120

Days = Annotated[int, Field(ge=0, le=10**6), WHOLE]
ByDay = Annotated[list[Share], Field(min_length=1, max_length=MOST_DAYS)]
PerDay = Annotated[float, Field(strict=True, ge=0, le=1e6)]
Span = Annotated[float, Field(strict=True, ge=0.01, le=1000)]


class _Contacts(Request):
    tracing_coverage: Share | None = Field(
        default=None,
        description="C: the share of reachable contacts who are isolated. Default 0.8, or 1 "
        "with `app_uptake`.",
    )
    tracing_delay: Days = Field(default=0, description="D2: whole days from the diagnosis.")


class CloseContacts(_Contacts):
    contact_factor: Share = Field(default=0.6, description="r: the share kept under distancing.")
    contacts_per_day: PerDay = Field(default=4, description="m: the mean before distancing.")
    relative_transmissibility: Share = Field(default=1, description="q")


class CasualContacts(_Contacts):
    contact_factor: Share = Field(default=0.3, description="r: the share kept under distancing.")
    contacts_per_day: PerDay = Field(
        default=1.6 * 0.85 / 0.15, description="m: the mean before distancing."
    )
    relative_transmissibility: Share = Field(default=0.25, description="q")
    dispersion: Positive = Field(
        default=1.6, description="n: the negative binomial size. Only simulations use it."
    )


class SerialInterval(Request):
    """A Weibull, in days, from which `transmission_probability` follows."""

    mean: Span = 4.8
    sd: Span = 2.3


class IncubationPeriod(Request):
    """A Weibull, in days, from which the hazard of onset follows."""

    mean: Span = 6.4
    sd: Span = 2.3


class DailyScenario(Tagged):
    """The defaults are the paper's, for COVID-19."""

    model: Literal["daily"] = "daily"
    testing_delay: Days = Field(default=0, description="D1: whole days from onset to isolation.")
    testing_coverage: Share = Field(default=0.8, description="f: multiplies the hazard of onset.")
    close: CloseContacts = Field(default_factory=CloseContacts)
    casual: CasualContacts = Field(default_factory=CasualContacts)
    app_uptake: Share | None = Field(
        default=None, description="u: if given, tracing is by app alone, and both people need it."
    )
    test_app_users_only: Flag = Field(default=False, description="Needs `app_uptake`.")
    asymptomatic_fraction: Share = Field(default=0.2, description="a: never have symptoms.")
    tracing_window: Days = Field(default=7, description="w: whole days back from the diagnosis.")
    formula: Literal["published", "consistent"] = Field(
        default="published",
        description="ψ as the authors computed it, or as the process that they describe implies.",
    )
    latent_probability: ByDay | None = Field(
        default=None, description="s: the chance of a latent period of 1, 2, ... days; sums to 1."
    )
    transmission_probability: ByDay | None = Field(
        default=None, description="P_T: per close contact, on each infectious day."
    )
    onset_hazard: ByDay | None = Field(
        default=None,
        description="h: on each infectious day. It is scaled to fit `asymptomatic_fraction`.",
    )
    serial_interval: SerialInterval | None = Field(
        default=None, description="In place of `transmission_probability`."
    )
    incubation_period: IncubationPeriod | None = Field(
        default=None, description="In place of `onset_hazard`."
    )
    infectious_days: Annotated[int, Field(ge=1, le=MOST_DAYS), WHOLE] | None = Field(
        default=None, description="D_I: the length of the vectors; 10 if none is given."
    )
    include_vectors: Extra = Field(default=False, description="Return the per-day vectors.")

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if self.test_app_users_only and self.app_uptake is None:
            raise ValueError("test_app_users_only needs app_uptake")
        if self.latent_probability and abs(sum(self.latent_probability) - 1) > 1e-6:
            raise ValueError(
                f"latent_probability must sum to 1, not {sum(self.latent_probability)}"
            )
        if self.onset_hazard and not max(self.onset_hazard) >= 1e-12:
            raise ValueError("onset_hazard needs at least one day above 0")
        lengths = {"infectious_days": self.infectious_days} if self.infectious_days else {}
        pairs = (
            ("transmission_probability", "serial_interval"),
            ("onset_hazard", "incubation_period"),
        )
        for name, other in pairs:
            vector = getattr(self, name)
            if vector and getattr(self, other):
                raise ValueError(f"give {name} or {other}, not both")
            if not getattr(self, other):
                lengths[name if vector else f"the default {name}"] = len(vector) if vector else 10
        if len(set(lengths.values())) > 1:
            found = ", ".join(f"{name} has {days}" for name, days in lengths.items())
            raise ValueError(f"the infectious period must have one number of days, but {found}")
        return self


class DailyVectors(Response):
    """Each starts on day 1 of the infectious period, unless it says otherwise."""

    transmission_probability: list[float] = Field(description="P_T")
    onset_probability: list[float] = Field(description="P_S")
    diagnosis_probability: list[float] = Field(description="P_D")
    undiagnosed: list[float] = Field(description="φ")
    transmitted: list[float] = Field(description="ρ: the share of transmission so far.")
    transmitted_since_infection: list[float] = Field(description="λ, from day 1 after infection.")
    traced_close: list[float] = Field(description="The chance that that day's infectee is traced.")
    traced_casual: list[float]
    averted_close: list[float] = Field(description="ψ: the share of its transmission averted.")
    averted_casual: list[float]
    infections: list[float] = Field(description="e: each day's part of `r_effective`.")


class DailyResult(Result):
    model: Literal["daily"] = "daily"
    r0: float = Field(description="R_e: with distancing, and no testing.")
    r_isolation: float = Field(description="R_iso: with testing and isolation.")
    r_effective: float = Field(description="R_cts: with tracing as well, by the chosen formula.")
    r_effective_consistent: float = Field(description="The same by the `consistent` formula.")
    prevented_fraction: float | None = Field(description="1 − r_effective / r0.")
    growth_rate: float | None = Field(description="Per day.")
    doubling_time: float | None = Field(description="In days; null unless cases grow.")
    vectors: DailyVectors | None = None
    scenario: DailyScenario


class DailySimulationRequest(SimulationRequest):
    runs: Count = Field(default=100_000, description="Index cases.")
    scenario: DailyScenario


class OffspringShare(Response):
    infections: int
    probability: Estimate


class DailySimulation(SimulationResult):
    kind: Literal["daily_simulation"] = "daily_simulation"
    r_effective: Estimate | None
    individual_r: Summary = Field(description="The number that one case infects.")
    variance: float | None
    distribution: list[OffspringShare] = Field(description="Each number that occurred.")
    theory: DailyResult
    scenario: DailyScenario
