"""Whole outbreaks under the general model."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator
from typing_extensions import TypeAliasType

from ringfence_schemas.base import (
    WHOLE,
    Change,
    Estimate,
    NonNegative,
    Positive,
    Request,
    Response,
    SimulationRequest,
    SimulationResult,
    Summary,
)
from ringfence_schemas.general import GeneralScenario

MOST_CASES = 2_000_000
MOST_LINES = 200_000

Cases = Annotated[int, Field(ge=1, le=MOST_CASES), WHOLE]
RemovalCause = TypeAliasType("RemovalCause", Literal["diagnosis", "tracing", "self_isolation"])
Ending = Literal["extinct", "max_cases", "max_days"]


class Phase(Request):
    day: NonNegative = Field(description="From when these changes hold, on top of earlier ones.")
    changes: dict[Annotated[str, Field(max_length=200)], Change] = Field(
        min_length=1,
        max_length=60,
        description="Coverages, delays or `disease.r0`, by dotted path.",
    )


class OutbreakOptions(SimulationRequest):
    initial_cases: Cases = Field(default=1, description="All are infected on day 0.")
    max_cases: Cases = Field(default=5000, description="A run stops at this many cases.")
    max_days: Positive | None = Field(default=None, description="And on this day. Null: never.")
    tracing_capacity: Annotated[int, Field(ge=0, le=10**9), WHOLE] | None = Field(
        default=None,
        description="Infected contacts that can be traced a day; the rest of that day's go "
        "untraced. Null: no limit.",
    )
    programme_start: NonNegative = Field(
        default=0, description="Diagnoses due before this day, and their tracing, never happen."
    )
    contact_capacity: Annotated[int, Field(ge=0, le=10**9), WHOLE] | None = Field(
        default=None,
        description="Contacts, infected or not, that staff can reach a day. The rest wait in a "
        "backlog. Null: no limit.",
    )
    max_backlog_days: NonNegative = Field(
        default=7, description="A contact who would wait longer is dropped."
    )
    schedule: list[Phase] | None = Field(default=None, max_length=20, description="By rising day.")

    @model_validator(mode="after")
    def _can_run(self) -> Self:
        if self.max_cases <= self.initial_cases:
            raise ValueError("max_cases must be above initial_cases, or every run stops at once")
        if any(a.day >= b.day for a, b in pairwise(self.schedule or ())):
            raise ValueError("the days of the schedule must rise; sort them, and give each once")
        return self


class OutbreakRequest(OutbreakOptions):
    scenario: GeneralScenario
    line_lists: Annotated[int, Field(ge=0, le=20), WHOLE] = Field(
        default=0, description="How many runs to return case by case."
    )

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.line_lists > self.runs:
            raise ValueError("line_lists must not be above runs")
        if self.line_lists * self.max_cases > MOST_LINES:
            raise ValueError(f"line_lists × max_cases is limited to {MOST_LINES}; lower either")
        return self


class WeeklyCases(Response):
    """New infections, or work, in one week. Runs that have reached `max_cases` rank above all
    others, and a quantile that falls among them is null."""

    week: int = Field(description="Week 0 starts on day 0.")
    days: float | None = Field(
        default=None,
        description="How many days it covers: 7, or fewer where `max_days` cuts it short. Leave "
        "such a week out of a chart, where it would look like a fall.",
    )
    q025: float | None
    q25: float | None
    median: float | None
    q75: float | None
    q975: float | None
    mean: float | None = Field(description="Null once any run has reached `max_cases`.")
    capped_fraction: float = Field(description="The share of runs that have, by the week's end.")


class Case(Response):
    id: int
    infector: int | None
    generation: int
    infected: float = Field(description="The day of infection.")
    onset: float | None = Field(description="Null for an asymptomatic case.")
    removed: float | None = Field(description="The first time; null if not before the run stopped.")
    removed_by: RemovalCause | None


class LineList(Response):
    ending: Ending
    cases: list[Case]


class Staffing(Response):
    """The work, uninfected contacts included. A figure that has no end is null."""

    contacts_reached: Summary | None
    contacts_dropped: Summary | None = Field(description="From the backlog.")
    quarantine_days: Summary | None
    tests: Summary | None
    cost: Summary | None
    peak_weekly_contacts_reached: Summary | None
    peak_people_in_quarantine: Summary | None = Field(description="The mean of the worst week.")
    peak_weekly_tests: Summary | None
    peak_weekly_cost: Summary | None
    weekly_contacts_reached: list[WeeklyCases] | None
    weekly_people_in_quarantine: list[WeeklyCases] | None = Field(description="At any one time.")
    weekly_tests: list[WeeklyCases] | None
    weekly_cost: list[WeeklyCases] | None


class OutbreakResult(SimulationResult):
    kind: Literal["outbreak"] = "outbreak"
    r_effective: float | None = Field(
        description="The solver's R for the programme in its last phase, with no limit on capacity."
    )
    extinction_probability: Estimate
    extinct_runs: int
    max_cases_runs: int
    max_days_runs: int
    size: Summary = Field(description="Cases until the run ended or was stopped.")
    duration: Summary = Field(description="The day of the last infection, or of the stop.")
    contacts_traced: Summary = Field(description="Infected contacts reached before diagnosis.")
    peak_weekly_contacts_traced: Summary
    weekly_cases: list[WeeklyCases]
    staffing: Staffing | None = Field(default=None, description="If there are contacts or prices.")
    line_lists: list[LineList]
    scenario: GeneralScenario
