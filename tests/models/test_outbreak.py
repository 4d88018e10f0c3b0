import math
from collections import Counter

import pytest

from harness.scenarios import GENERAL, changed
from tests.support.checks import agrees, codes
from tests.support.in_process import outbreak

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
