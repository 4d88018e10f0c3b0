"""Klinkenberg, Fraser and Heesterbeek 2006."""

from typing import Literal, Self

from pydantic import Field, model_validator

from ringfence_schemas.base import (
    Estimate,
    Extra,
    Mode,
    NonNegative,
    NonNegativeOrEndless,
    Positive,
    PositiveOrEndless,
    Result,
    Share,
    Tagged,
    TreeRequest,
    TreeResult,
)


class NgmScenario(Tagged):
    """All times share one unit, of your choice."""

    model: Literal["ngm"] = "ngm"
    r0_pre: NonNegative = Field(description="R0^pre: R with isolation on detection, no tracing.")
    tracing_coverage: Share = Field(description="p_c: the chance that a link is traceable.")
    latent_period: NonNegative = Field(default=0, description="τ_lat: when transmission starts.")
    infectious_end: NonNegativeOrEndless = Field(
        default=None,
        description="τ_inf: the age at which transmission ends. Null: never. Equal to "
        "`latent_period`: all transmission comes in one burst.",
    )
    detection_mean: Positive = Field(
        default=1, description="Mean time from infection to detection."
    )
    detection_shape: PositiveOrEndless = Field(
        default=1, description="α: the gamma shape of that time. Null: it is exactly the mean."
    )
    tracing_delay: NonNegative = Field(default=0, description="δ: the time one tracing step takes.")
    mode: Mode = Field(
        default="one_step",
        description="`one_step`: only a case's own detection starts tracing, even in quarantine. "
        "`recursive`: so does being quarantined.",
    )
    include_matrix: Extra = Field(default=False, description="Return the next-generation matrix.")

    @model_validator(mode="after")
    def _someone_transmits(self) -> Self:
        if self.infectious_end is not None and self.infectious_end < self.latent_period:
            raise ValueError(
                "infectious_end is counted from infection, so it must be at least latent_period"
            )
        if self.detection_shape is None and self.latent_period >= self.detection_mean:
            raise ValueError(
                "with a fixed detection time, latent_period must be below detection_mean, or "
                "nobody transmits"
            )
        return self


class NgmResult(Result):
    model: Literal["ngm"] = "ngm"
    r_effective: float = Field(description="The growth factor per generation of infection.")
    cluster_r: float | None = Field(
        description="R_c: untraceable infections per cluster of traceably linked cases."
    )
    critical_coverage: float | None = Field(description="p_c*: the coverage at which R is 1.")
    error_estimate: float = Field(description="The numerical error in `r_effective`.")
    matrix: list[list[float]] | None = Field(
        default=None,
        description="k_ij: cases of type i per case of type j, where a case's type is its number "
        "of traceable ancestors. The last type stands for all later ones.",
    )
    scenario: NgmScenario


class NgmSimulationRequest(TreeRequest):
    scenario: NgmScenario


class NgmSimulation(TreeResult):
    kind: Literal["ngm_simulation"] = "ngm_simulation"
    cluster_r: Estimate | None
    theory: NgmResult
    scenario: NgmScenario
