"""Kojaku et al. 2021."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator
from typing_extensions import TypeAliasType

from ringfence_schemas.base import (
    WHOLE,
    Count,
    Estimate,
    Flag,
    NonNegative,
    Positive,
    Request,
    Response,
    Result,
    Share,
    SimulationRequest,
    SimulationResult,
    Tagged,
)
from ringfence_schemas.files import GraphReading

HIGHEST_DEGREE = 1_000_000
MOST_EDGES = 10_000_000

Degree = Annotated[int, Field(ge=1, le=HIGHEST_DEGREE), WHOLE]
MeanDegree = Annotated[float, Field(strict=True, ge=1e-12, le=HIGHEST_DEGREE)]


class PoissonDegrees(Tagged):
    family: Literal["poisson"] = "poisson"
    mean: MeanDegree


class NegativeBinomialDegrees(Tagged):
    family: Literal["negative_binomial"] = "negative_binomial"
    mean: MeanDegree
    dispersion: Positive = Field(description="κ: the variance is mean + mean²/κ.")


class PowerLawDegrees(Tagged):
    """p_k ∝ k^−exponent, from `min` to `max`."""

    family: Literal["power_law"] = "power_law"
    exponent: Annotated[float, Field(strict=True, ge=-100, le=100)]
    min: Degree = 1
    max: Degree = Field(description="Required, since a heavy tail's end drives R.")

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.min > self.max:
            raise ValueError("min must not be above max")
        return self


class EmpiricalDegrees(Tagged):
    family: Literal["empirical"] = "empirical"
    counts: list[NonNegative] = Field(
        min_length=2, max_length=HIGHEST_DEGREE + 1, description="Nodes of degree 0, 1, 2, ..."
    )

    @model_validator(mode="after")
    def _has_edges(self) -> Self:
        if not max(self.counts[1:]) >= 1e-12:
            raise ValueError("counts starts at degree 0, and needs some nodes of degree 1 or more")
        return self


Degrees = TypeAliasType(
    "Degrees",
    Annotated[
        PoissonDegrees | NegativeBinomialDegrees | PowerLawDegrees | EmpiricalDegrees,
        Field(discriminator="family"),
    ],
)


class NetworkRates(Request):
    """Rates in one unit of time, from which coverage and failure follow (eq. 5)."""

    infection: Positive = Field(description="β")
    incubation: Positive = Field(description="σ")
    recovery: Positive = Field(description="γ")
    tracing: NonNegative = Field(description="c")


class NetworkScenario(Tagged):
    """Give `tracing_coverage` and `tracing_failure`, or `rates`."""

    model: Literal["network"] = "network"
    degrees: Degrees | None = Field(
        default=None, description="Required, except in a simulation on your own edge list."
    )
    transmissibility: Share = Field(description="T: the chance of infecting each neighbour.")
    tracing_coverage: Share | None = Field(
        default=None, description="P: the chance that an infectee reports its infector."
    )
    tracing_failure: Share | None = Field(
        default=None, description="f: the chance that tracing is too late for an infectee."
    )
    rates: NetworkRates | None = None

    @model_validator(mode="after")
    def _tracing_once(self) -> Self:
        given = [self.tracing_coverage is not None, self.tracing_failure is not None]
        if given != [self.rates is None] * 2:
            raise ValueError("give both tracing_coverage and tracing_failure, or rates alone")
        return self


class NetworkResult(Result):
    model: Literal["network"] = "network"
    r0: float = Field(description="Infectees per case, after the first.")
    r_effective: float = Field(description="Those of them who are not isolated.")
    tracing_coverage: float
    tracing_failure: float
    mean_degree: float = Field(description="Of a random node.")
    mean_degree_forward: float = Field(description="Of a case reached from its infector.")
    mean_degree_backward: float | None = Field(description="Of an infector reached from a case.")
    outbreak_probability: float = Field(description="That one random case starts a major outbreak.")
    outbreak_probability_no_tracing: float
    mean_outbreak_size: float | None = Field(description="Null unless `r_effective` is below 1.")
    final_size: float = Field(description="The share infected in a major outbreak; approximate.")
    scenario: NetworkScenario


GraphFormat = TypeAliasType(
    "GraphFormat",
    Literal[
        "edge_list",
        "proximity_log",
        "adjacency_matrix",
        "adjacency_list",
        "gml",
        "graphml",
        "pajek",
        "matrix_market",
    ],
)
# Text to generated clients. The server also takes a column's number without quotes.
Column = Annotated[
    str, Field(max_length=200), BeforeValidator(lambda v: str(v) if type(v) is int else v)
]


class NetworkSimulationRequest(SimulationRequest):
    scenario: NetworkScenario
    nodes: Annotated[int, Field(ge=2, le=MOST_EDGES), WHOLE] = Field(
        default=100_000, description="The size of the graph drawn from `scenario.degrees`."
    )
    edge_list: str | None = Field(
        default=None, description="Your own graph instead: the text of a file, of any known format."
    )
    edge_list_format: GraphFormat | None = Field(default=None, description="Null: detect it.")
    edge_list_header: Flag | None = Field(
        default=None, description="Whether its first line names the columns. Null: detect it."
    )
    edge_list_columns: list[Column] | None = Field(
        default=None,
        min_length=2,
        max_length=2,
        description="A table's two ends: headings, or numbers from 1. Null: detect them.",
    )
    edge_list_weight: Column | None = Field(
        default=None,
        description="The column or attribute that holds the weight; or `rows`, to count a pair's "
        "rows. Null: the one named weight, or else the rows of a proximity log.",
    )
    edge_list_min_weight: NonNegative | None = Field(
        default=None,
        description="Keep the pairs whose weights add up to at least this. Null: all but 0.",
    )
    edge_list_missing: list[Column] | None = Field(
        default=None,
        max_length=50,
        description="The labels that stand for nobody. Null: NA, unknown, ? and the like, and a "
        "negative number in a table with headings or times.",
    )
    major_outbreak_size: Count | None = Field(
        default=None, description="Cases that make an outbreak major. Null: nodes^(2/3)."
    )

    @model_validator(mode="after")
    def _options_have_a_file(self) -> Self:
        names = "format", "columns", "weight", "min_weight", "missing"
        given = [name for name in names if getattr(self, f"edge_list_{name}") is not None]
        if given and self.edge_list is None:
            raise ValueError(f"edge_list_{given[0]} is about your own graph; give edge_list too")
        return self


class GraphSummary(Response):
    nodes: int
    edges: int
    self_loops_dropped: int
    duplicates_dropped: int


class NetworkSimulation(SimulationResult):
    """Reproduction numbers and degrees come from early cases; null where there were too few."""

    kind: Literal["network_simulation"] = "network_simulation"
    r0: Estimate | None
    r_effective: Estimate | None
    mean_degree_forward: Estimate | None
    mean_degree_backward: Estimate | None
    outbreak_probability: Estimate
    final_size: Estimate | None
    mean_outbreak_size: Estimate | None = Field(description="Over all runs, major ones too.")
    major_outbreak_size: int
    graph: GraphSummary
    reading: GraphReading | None = Field(default=None, description="How `edge_list` was read.")
    theory: NetworkResult
    scenario: NetworkScenario
