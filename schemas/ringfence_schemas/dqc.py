"""Grantz et al. 2021, with the defaults of the authors' R package `tti`."""

from typing import Annotated, Literal

from pydantic import Field

from ringfence_schemas.base import (
    WHOLE,
    Count,
    Estimate,
    Extra,
    NonNegative,
    NonNegativeOrEndless,
    Number,
    Positive,
    Presentation,
    Request,
    Response,
    Result,
    Share,
    SimulationRequest,
    SimulationResult,
    Summary,
    Tagged,
)


class DqcTestingCoverage(Request):
    """ρ: the share of infections that surveillance detects."""

    symptomatic: Share = 0.1
    asymptomatic: Share = 0.05


class DqcIsolationDelay(Request):
    """τ: days from onset to isolation."""

    symptomatic: Number = 3
    asymptomatic: Number = 3


class DqcTracingCoverage(Request):
    """ω: the share of infected contacts who are quarantined."""

    household: Share = 0.5
    community: Share = 0.5
    of_quarantined: Share = 0.5


class DqcQuarantineDelay(Request):
    """τ: days from the index case's onset to the contact's quarantine."""

    household_of_symptomatic: NonNegative = 3
    community_of_symptomatic: NonNegative = 3
    household_of_asymptomatic: NonNegative = 3
    community_of_asymptomatic: NonNegative = 3
    of_quarantined: NonNegative = 3


class DqcInfectiousness(Request):
    """f: a gamma curve that starts `offset` days from onset."""

    offset: Number = -2.31
    shape: Positive = 1.65
    rate: Positive = 0.5


class DqcCompartments(Request):
    """Shares of one generation's infections, in the order of the matrices (Table S1)."""

    detected_symptomatic: Share = 0
    detected_asymptomatic: Share = 0
    quarantined_community_of_symptomatic: Share = 0
    quarantined_household_of_symptomatic: Share = 0
    quarantined_community_of_asymptomatic: Share = 0
    quarantined_household_of_asymptomatic: Share = 0
    quarantined_of_quarantined: Share = 0
    undetected_symptomatic: Share = 0
    undetected_asymptomatic: Share = 0


class DqcScenario(Tagged):
    """A group given in part keeps the defaults of its other members."""

    model: Literal["dqc"] = "dqc"
    r0: NonNegative = Field(default=2.5, description="R: with no testing or tracing.")
    asymptomatic_fraction: Share = Field(default=0.2, description="α")
    asymptomatic_infectiousness: NonNegative = Field(
        default=0.5, description="κ: relative to a symptomatic case."
    )
    household_fraction: Share = Field(default=0.5, description="η: the share of contacts.")
    household_relative_risk: NonNegative = Field(
        default=4, description="ν: relative to a community contact."
    )
    testing_coverage: DqcTestingCoverage = Field(default_factory=DqcTestingCoverage)
    isolation_delay: DqcIsolationDelay = Field(default_factory=DqcIsolationDelay)
    tracing_coverage: DqcTracingCoverage = Field(default_factory=DqcTracingCoverage)
    quarantine_delay: DqcQuarantineDelay = Field(default_factory=DqcQuarantineDelay)
    quarantine_days: NonNegativeOrEndless = Field(default=None, description="Null: no end.")
    isolation_days: NonNegativeOrEndless = Field(
        default=None, description="The day after onset on which isolation ends. Null: no end."
    )
    incubation_mean: NonNegative = Field(default=5.5, description="Days from infection to onset.")
    infectiousness: DqcInfectiousness = Field(default_factory=DqcInfectiousness)
    start: DqcCompartments | None = Field(
        default=None, description="Generation 0, summing to 1. Null: everyone is undetected."
    )
    trajectory_generations: Annotated[int, Field(ge=0, le=1000), WHOLE, Presentation] = Field(
        default=10, description="How many generations the trajectory shows."
    )
    include_matrices: Extra = Field(default=False, description="Return INFECT and DETECT.")


class DqcGeneration(Response):
    generation: int
    r: float = Field(description="Infections caused per case of this generation.")
    shares: list[float] = Field(description="The nine compartments, in their usual order.")


class DqcMatrices(Response):
    infect: list[list[float]] = Field(
        description="9×6: from each compartment to infections by a detected symptomatic case "
        "(community, household), a detected asymptomatic case (the same), a quarantined case "
        "and an undetected case."
    )
    detect: list[list[float]] = Field(description="6×9: from those to the compartments.")


class DqcResult(Result):
    model: Literal["dqc"] = "dqc"
    r_effective: float = Field(description="R at the equilibrium.")
    isolated_fraction: float | None = Field(description="Detected by surveillance.")
    quarantined_fraction: float | None = Field(description="Found by tracing.")
    identified_fraction: float | None = Field(description="Either.")
    compartments: DqcCompartments | None = Field(description="The equilibrium; null if R is 0.")
    trajectory: list[DqcGeneration] = Field(description="It ends early if transmission does.")
    matrices: DqcMatrices | None = None
    scenario: DqcScenario


class DqcSimulationRequest(SimulationRequest):
    """The stochastic model of Figure S3."""

    scenario: DqcScenario
    infections: Count = Field(default=1000, description="N: infections in each generation.")
    dispersion: Positive | None = Field(default=0.1, description="θ. Null: Poisson.")
    generations: Annotated[int, Field(ge=1, le=1000), WHOLE] = 10


class DqcSimulation(SimulationResult):
    kind: Literal["dqc_simulation"] = "dqc_simulation"
    r_effective: Estimate | None = Field(description="The mean of `expected_r`.")
    expected_r: Summary | None = Field(
        description="R given the last composition, over the runs that did not die out."
    )
    realised_r: Summary | None = Field(
        description="New infections over N in the last step, over the runs that got there."
    )
    extinct_runs: int
    theory: DqcResult
    scenario: DqcScenario
