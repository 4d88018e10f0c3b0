"""Outbreaks with their work, a backlog and a schedule; and in sweeps and thresholds."""

import numpy as np
import pytest
from scipy import optimize

from harness.scenarios import GENERAL, changed, reference
from tests.support.checks import agrees, codes
from tests.support.in_process import evaluate, outbreak, post, refusal

PRICES = {"index_case": 40, "contact": 5, "quarantine_day": 2, "test": 3}
PROGRAMMES = {
    case["name"]: case["request"] | {"prices": PRICES} for case in reference("programmes")
}
TRACED = changed(
    GENERAL,
    {
        "model": "general",
        "disease.r0": 1.8,
        "tracing.coverage": 0.9,
        "tracing.lookback": 4,
        "tracing.contacts_per_day": 3,
        "tracing.follow_up": {"days": 14},
    },
)
# No incubation period to speak of, and every infection on day 5.
CLOCKWORK = {
    "model": "general",
    "disease": {"r0": 1.5, "incubation_period": 1, "generation_time": 5},
}


@pytest.mark.parametrize("name", ["mixed 17", "mixed 29", "mixed 35", "mixed 43"])
def test_totals_agree_with_the_solver_and_with_the_weeks(name):
    scenario = changed(PROGRAMMES[name], {"disease.r0": 1.3})
    work, solved = outbreak(scenario, runs=40_000)["staffing"], evaluate("general", scenario)
    assert agrees(work["cost"]["mean"], solved["cost_per_introduction"])
    for total, weekly, days in (
        ("cost", "weekly_cost", 1),
        ("tests", "weekly_tests", 1),
        ("contacts_reached", "weekly_contacts_reached", 1),
        ("quarantine_days", "weekly_people_in_quarantine", 7),
    ):
        in_weeks = days * sum(week["mean"] for week in work[weekly])
        assert in_weeks == pytest.approx(work[total]["mean"]["estimate"])


def test_work_falls_in_the_weeks_in_which_it_is_done():
    tracing = {"coverage": 1, "delay": 3, "regular_contacts": 4, "follow_up": {"days": 12}}
    scenario = changed(
        CLOCKWORK, {"disease.r0": 0, "testing": {"coverage": 1, "delay": 1}, "tracing": tracing}
    )
    work = outbreak(scenario, runs=10, initial_cases=5)["staffing"]
    # Twenty people are met on day 2, reached on day 5 and released on day 14.
    assert [week["median"] for week in work["weekly_contacts_reached"]] == [20]
    assert [week["mean"] for week in work["weekly_people_in_quarantine"]] == pytest.approx(
        [40 / 7, 20]
    )
    assert work["peak_people_in_quarantine"]["median"] == 20

    # At two a day, and three days' wait at most, the first seven are reached.
    work = outbreak(scenario, runs=10, initial_cases=5, contact_capacity=2, max_backlog_days=3)[
        "staffing"
    ]
    assert (work["contacts_reached"]["median"], work["contacts_dropped"]["median"]) == (7, 13)


@pytest.mark.parametrize(("capacity", "coverage"), [(0, 0), (10**9, 0.9)])
def test_no_capacity_is_no_tracing_and_a_vast_one_is_no_limit(capacity, coverage):
    scenario = changed(TRACED, {"disease.r0": 1.1})
    expected = evaluate("general", changed(scenario, {"tracing.coverage": coverage}))
    size = outbreak(scenario, runs=40_000, contact_capacity=capacity)["size"]["mean"]
    assert agrees(size, expected["cases_per_introduction"])


def test_a_swamped_staff_reach_their_capacity_and_no_more():
    result = outbreak(
        changed(TRACED, {"disease.r0": 2.5}),
        runs=8,
        initial_cases=200,
        max_cases=500_000,
        max_days=42,
        contact_capacity=30,
    )
    assert result["staffing"]["weekly_contacts_reached"][4]["median"] == pytest.approx(210, abs=3)
    # Hardly anyone is traced, so cases grow as under isolation alone.
    untraced = evaluate("general", changed(TRACED, {"disease.r0": 2.5, "tracing.coverage": 0}))
    weeks = [week["mean"] for week in result["weekly_cases"]]
    assert np.log(weeks[5] / weeks[3]) / 14 == pytest.approx(untraced["growth_rate"], abs=4e-3)


def test_a_schedule_changes_r0_and_testing_from_their_days():
    schedule = [
        {"day": 10, "changes": {"disease.r0": 2}},
        {"day": 16, "changes": {"testing.coverage": 0.9, "testing.delay": 1}},
    ]
    result = outbreak(CLOCKWORK, runs=50_000, schedule=schedule)
    # Those infected on day 15 have their onset on day 16, so from them on R is 0.2.
    assert agrees(result["size"]["mean"], 1 + 1.5 + 3 + 6 / (1 - 0.2))
    assert result["r_effective"] == pytest.approx(0.2)


def test_a_schedule_from_day_0_is_another_scenario():
    changes = {
        "disease.r0": 1.4,
        "tracing.coverage": 0.7,
        "tracing.delay": 0.5,
        "testing.delay.mean": 1.5,
        "self_isolation.coverage": 0.3,
        "tracing.follow_up.adherence": 0.8,
    }
    before = changed(TRACED, {"tracing.coverage": 0, "prices": PRICES})
    result = outbreak(before, runs=50_000, schedule=[{"day": 0, "changes": changes}])
    solved = evaluate("general", changed(before, changes))
    assert agrees(result["size"]["mean"], solved["cases_per_introduction"])
    assert agrees(result["staffing"]["cost"]["mean"], solved["cost_per_introduction"])


def sweep(scenario, path, values, **options):
    axes, outbreaks = (
        [{"parameter": path, "values": values}],
        {"seed": 1, "max_cases": 300} | options,
    )
    return post("/v1/sweep", {"scenario": scenario, "axes": axes, "outbreak": outbreaks})["columns"]


def test_the_chance_of_control_in_a_sweep_is_that_of_the_branching_process():
    columns = sweep(CLOCKWORK, "outbreak.initial_cases", [1, 2, 4], runs=20_000)
    one = optimize.brentq(lambda q: np.exp(1.5 * (q - 1)) - q, 0, 0.9)
    assert columns["extinction_probability"] == pytest.approx(one ** np.array([1, 2, 4]), abs=0.01)
    assert columns["extinction_probability_upper"][0] - columns["extinction_probability_lower"][
        0
    ] == pytest.approx(0.0137, abs=3e-4)


@pytest.mark.parametrize(
    "scenario", [GENERAL | {"model": "general"}, TRACED], ids=["plain", "full"]
)
@pytest.mark.parametrize("path", ["tracing.coverage", "testing.coverage"])
def test_the_same_random_numbers_make_a_smooth_curve(scenario, path):
    scenario, values = changed(scenario, {"disease.r0": 3}), np.linspace(0.5, 0.6, 21).tolist()
    chances = np.array(sweep(scenario, path, values, runs=1000)["extinction_probability"])
    # Independent runs would differ from their neighbours by 0.022.
    assert np.std(np.diff(chances)) < 0.005
    alone = outbreak(changed(scenario, {path: 0.55}), runs=20_000, max_cases=300)
    assert chances[10] == pytest.approx(alone["extinction_probability"]["estimate"], abs=0.05)


def test_the_capacity_that_gives_a_90_percent_chance_of_control(api):
    options = {"initial_cases": 20, "max_cases": 1000, "runs": 1000}
    request = {
        "scenario": TRACED,
        "parameter": "outbreak.contact_capacity",
        "lower": 0,
        "upper": 120,
        "target": 0.9,
    }
    result = api.run("/v1/jobs/threshold", request | {"outbreak": options})
    found = int(result["value"])
    chances = sweep(
        TRACED, "outbreak.contact_capacity", [found - 1, found], **options, seed=result["seed"]
    )["extinction_probability"]
    assert chances[0] < 0.9 <= chances[1] == result["output_value"]
    assert (result["crossings"][0]["controlled"], "simulated" in codes(result)) == ("above", True)


@pytest.mark.parametrize(
    ("scenario", "options", "pointer"),
    [
        (GENERAL, {"contact_capacity": 5}, "/contact_capacity"),
        (changed(TRACED, {"tracing.lookback": None}), {"contact_capacity": 5}, "/contact_capacity"),
        *(
            (GENERAL, {"schedule": [{"day": 3, "changes": changes}]}, "/schedule/0/changes")
            for changes in (
                {"tracing.mode": "recursive"},
                {"tracing.coverage": 80},
                {"tracing.settings.0.coverage": 1},
                {"testing.delay": 2, "testing.delay.mean": 1},
                {"screening.coverage": 1},
            )
        ),
    ],
)
def test_refusals_name_the_field(scenario, options, pointer):
    assert refusal("/v1/general/outbreak", {"scenario": scenario} | options)["pointer"] == pointer
    request = {
        "scenario": scenario | {"model": "general"},
        "axes": [{"parameter": "disease.r0", "values": [1]}],
    }
    assert refusal("/v1/sweep", request | {"outbreak": options})["pointer"] == f"/outbreak{pointer}"
