import math
from collections import Counter

import pytest

from harness.scenarios import GENERAL, changed
from tests.support import scenarios
from tests.support.checks import agrees, codes
from tests.support.in_process import outbreak, post

UNCONTROLLED = {"disease": GENERAL["disease"]}
THOROUGH = changed(
    GENERAL, {"tracing.direction": "both", "tracing.mode": "recursive", "disease.dispersion": 0.5}
)


@pytest.mark.parametrize("dispersion", [0.01, 0.16, 1])
def test_extinction_solves_the_negative_binomial_fixed_point(dispersion):
    q = 0
    for _ in range(5000):
        q = (1 + 2 * (1 - q) / dispersion) ** -dispersion
    scenario = changed(UNCONTROLLED, {"disease.dispersion": dispersion})
    result = outbreak(scenario, initial_cases=2, max_cases=int(30 / dispersion), runs=40_000)
    assert agrees(result["extinction_probability"], q**2)
    assert result["extinct_runs"] + result["max_cases_runs"] == 40_000


def test_bands_are_poisson_quantiles_and_null_past_the_cap():
    weekly = changed(UNCONTROLLED, {"disease.generation_time": 7.5})
    weeks = outbreak(weekly, initial_cases=10, max_cases=100, runs=50_000)["weekly_cases"]
    assert [weeks[1][name] for name in ("q025", "q25", "median", "q75", "q975")] == [
        12,
        17,
        20,
        23,
        29,
    ]
    assert weeks[0]["mean"] == 10
    assert (weeks[4]["median"], weeks[4]["mean"]) == (None, None)
    assert weeks[4]["capped_fraction"] > 0.95


@pytest.mark.parametrize("capacity", [None, 3])
def test_line_lists_tell_the_same_story_as_the_summary(capacity):
    options = {"initial_cases": 20, "max_days": 60, "tracing_capacity": capacity}
    result = outbreak(THOROUGH, runs=1, line_lists=1, **options)
    cases = result["line_lists"][0]["cases"]
    assert len(cases) == result["size"]["median"]
    for case in cases[20:]:
        infector = cases[case["infector"]]
        assert infector["infected"] <= case["infected"] < (infector["removed"] or math.inf)
        assert case["generation"] == infector["generation"] + 1
    traced = [case["removed"] for case in cases if case["removed_by"] == "tracing"]
    assert len(traced) == result["contacts_traced"]["median"] > 10
    assert (
        max(Counter(day // 7 for day in traced).values())
        == result["peak_weekly_contacts_traced"]["median"]
    )
    assert max(Counter(day // 1 for day in traced).values()) <= (capacity or math.inf)
    by_week = Counter(case["infected"] // 7 for case in cases)
    assert all(week["mean"] == by_week[week["week"]] for week in result["weekly_cases"])


def mean_size(scenario, **options):
    return outbreak(scenario, initial_cases=5, max_days=30, runs=30_000, **options)["size"]["mean"]


def same_mean(a, b):
    return abs(a["estimate"] - b["estimate"]) < 1.3 * (a["upper"] - a["lower"])


@pytest.mark.parametrize("action", ["quarantine", "monitor"])
def test_capacity_runs_from_no_tracing_to_full_tracing(action):
    scenario = changed(THOROUGH, {"tracing.action": action, "tracing.window": 6})
    none, some, ample = (mean_size(scenario, tracing_capacity=n) for n in (0, 1, 10**6))
    assert same_mean(none, mean_size(changed(scenario, {"tracing.coverage": 0})))
    assert same_mean(ample, mean_size(scenario))
    assert ample["upper"] < some["estimate"] < none["lower"]


def test_nothing_is_controlled_before_the_programme_starts():
    uncontrolled = mean_size({"disease": THOROUGH["disease"]})
    assert same_mean(mean_size(THOROUGH, programme_start=30), uncontrolled)
    halfway = mean_size(THOROUGH, programme_start=15)
    assert mean_size(THOROUGH)["upper"] < halfway["estimate"] < uncontrolled["lower"]


def test_runs_cut_short_make_extinction_a_lower_bound():
    result = outbreak(GENERAL, max_days=10)
    assert codes(result) == {"runs_stopped"}
    assert "lower bound" in result["warnings"][0]["message"]


def test_each_week_says_how_many_days_it_covers():
    weeks = post("/v1/general/outbreak", scenarios.case("partial-last-week"))["weekly_cases"]
    assert [week["days"] for week in weeks] == [7, 7, 7, 7, 2]


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({}, "under isolation alone, every outbreak ends in time"),
        ({"tracing_capacity": None}, "every outbreak ends in time"),
        # Tracing would bring control, were it not swamped.
        (
            {"scenario.testing.delay": 3, "scenario.tracing.coverage": 0.9},
            "Some may yet have died out",
        ),
    ],
)
def test_capped_outbreaks_that_could_still_end_say_what_to_raise(changes, said):
    result = post(
        "/v1/general/outbreak", changed(scenarios.case("extinction-capped-no-note"), changes)
    )
    (message,) = (w["message"] for w in result["warnings"] if w["code"] == "runs_stopped")
    assert result["extinction_probability"]["upper"] < 0.9
    assert said in message
    assert "only a lower bound; raise max_cases" in message


def test_capped_outbreaks_that_grow_fast_are_not_doubted():
    (stopped,) = outbreak(UNCONTROLLED, runs=200)["warnings"]
    assert "lower bound" not in stopped["message"]


@pytest.mark.parametrize(
    ("disease", "runs", "warned"),
    [
        (scenarios.case("size-interval")["scenario"]["disease"], 1000, True),
        ({"preset": "covid19", "r0": 0.8}, 100, True),
        (GENERAL["disease"] | {"r0": 0.3}, 3000, False),
    ],
)
def test_the_mean_sizes_interval_holds_or_says_that_it_may_not(disease, runs, warned):
    doubted = trustworthy = 0
    for seed in range(40):
        result = outbreak({"disease": disease}, runs=runs, max_cases=200_000, seed=seed)
        mean, doubt = result["size"]["mean"], "few_runs_dominate" in codes(result)
        doubted += doubt
        trustworthy += doubt or mean["lower"] <= 1 / (1 - disease["r0"]) <= mean["upper"]
    assert trustworthy >= 37
    assert (doubted > 20) == warned
