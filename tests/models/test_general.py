import math

import numpy as np
import pytest

from harness.scenarios import GENERAL, NGM, changed, gamma
from tests.support.checks import agrees, codes
from tests.support.in_process import evaluate, outbreak, refusal, simulate

FATES = "isolated_fraction", "traced_fraction", "missed_fraction"


@pytest.mark.parametrize("mode", ["one_step", "recursive"])
def test_it_contains_ngm(mode):
    special = evaluate("ngm", NGM | {"mode": mode})
    disease = {
        "r0": 1,
        "incubation_period": {"family": "gamma", "shape": 3, "rate": 3},
        "generation_time": {"family": "uniform", "lower": 0.45, "upper": 1.3},
    }
    tracing = {"coverage": 0.6, "delay": 0.1, "direction": "both", "mode": mode}
    scenario = {"disease": disease, "testing": {"coverage": 1}, "tracing": tracing}
    disease["r0"] = 1.6 / evaluate("general", scenario)["r_isolation"]
    result = evaluate("general", scenario)
    assert result["r_effective"] == pytest.approx(special["r_effective"], abs=2e-4)


@pytest.mark.parametrize("direction", ["forward", "backward", "both"])
def test_it_contains_kappa(direction):
    delay = gamma(0.35, 0.6)
    rates = {"contact_rate": 2, "recovery_rate": 0, "diagnosis_rate": 1, "direction": direction}
    special = evaluate("kappa", rates | {"tracing_coverage": 0.6, "tracing_delay": delay})
    disease = {
        "r0": 2 * 30,
        "incubation_period": {"family": "exponential", "mean": 1},
        "generation_time": {"family": "uniform", "lower": 0, "upper": 30},
    }
    tracing = {"coverage": 0.6, "delay": delay, "direction": direction, "mode": "recursive"}
    result = evaluate(
        "general", {"disease": disease, "testing": {"coverage": 1}, "tracing": tracing}
    )
    assert abs(result["r_effective"] - special["r_effective"]) <= result["error_estimate"] < 1e-3
    assert result["r_by_generation"] == pytest.approx(special["r_by_generation"], abs=1e-3)


@pytest.mark.parametrize("r0", [0.6, 1, 3])
def test_uncontrolled_growth_solves_euler_and_lotka(r0):
    result = evaluate("general", {"disease": GENERAL["disease"] | {"r0": r0}})
    assert result["growth_rate"] == pytest.approx((r0**0.25 - 1) / 1.5, abs=1e-4)
    assert (result["r_effective"], result["missed_fraction"]) == (r0, 1)
    if r0 > 1:
        assert result["doubling_time"] == pytest.approx(math.log(2) / result["growth_rate"])


def test_a_decline_that_only_the_tail_decides_has_no_rate():
    heavy = {"r0": 0.3, "generation_time": {"family": "lognormal", "mean": 5, "sd": 10}}
    result = evaluate("general", {"disease": GENERAL["disease"] | heavy})
    assert result["growth_rate"] is None
    assert "undefined" in codes(result)


def test_transmission_before_onset_and_isolation_have_closed_forms():
    exponential = {"family": "exponential", "mean": 4}
    disease = {
        "r0": 2,
        "incubation_period": exponential,
        "generation_time": exponential | {"mean": 6},
    }
    result = evaluate("general", {"disease": disease, "testing": {"coverage": 0.5}})
    assert result["presymptomatic_fraction"] == pytest.approx(0.4, abs=1e-3)
    assert result["r_isolation"] == pytest.approx(2 * (0.5 + 0.5 * 0.4), abs=1e-3)


def test_the_growth_rate_is_that_of_cases_in_calendar_time():
    scenario = changed(
        GENERAL, {"disease.r0": 2.8, "tracing.direction": "both", "tracing.mode": "recursive"}
    )
    rate = evaluate("general", scenario)["growth_rate"]
    weeks = outbreak(scenario, initial_cases=2000, max_cases=10**6, max_days=84, runs=40)[
        "weekly_cases"
    ]
    assert rate > 0.02
    assert np.log(weeks[11]["mean"] / weeks[6]["mean"]) / 35 == pytest.approx(rate, abs=5e-4)


def test_fixed_times_that_coincide_are_never_answered_silently():
    disease = {"r0": 2, "incubation_period": 5, "generation_time": 5}
    scenario = {"disease": disease, "testing": {"coverage": 1}}
    assert "did not converge" in refusal("/v1/general/evaluate", scenario)["detail"]
    for generation_time, expected in (4.9, 2), (5.1, 0):
        result = evaluate(
            "general", changed(scenario, {"disease.generation_time": generation_time})
        )
        assert result["r_effective"] == pytest.approx(expected, abs=1e-3)


def test_one_setting_is_plain_tracing():
    same = {"share": 0.5, "coverage": 0.7, "delay": 1}
    split = evaluate("general", GENERAL | {"tracing": {"settings": [same, same]}})
    assert split["r_effective"] == pytest.approx(evaluate("general", GENERAL)["r_effective"])
    assert sum(split[name] for name in FATES) == pytest.approx(1)


def test_figures_beside_a_preset_override_it():
    own = {"r0": 1.1, "dispersion": None, "onset_to_transmission": gamma(2, 1)}
    result = evaluate("general", {"disease": {"preset": "sars"} | own})
    disease = result["scenario"]["disease"]
    assert (disease["r0"], disease["dispersion"], disease["generation_time"]) == (1.1, None, None)
    assert disease["incubation_period"]["mean"] == 4.77
    assert "asymptomatic_fraction" in result["warnings"][0]["message"]


def test_a_generation_short_of_the_limit_is_flagged():
    result = simulate("general", GENERAL, generations=1)
    assert agrees(result["r_effective"], result["theory"]["r_isolation"])
    assert "not_at_limit" in codes(result)


def test_trees_that_would_be_too_large_are_refused():
    request = {"scenario": changed(GENERAL, {"disease.r0": 20}), "generations": 10}
    assert "use at most" in refusal("/v1/general/simulate", request)["detail"]
