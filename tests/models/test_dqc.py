import random

import numpy as np
import pytest

from harness.scenarios import changed
from tests.support.checks import agrees, codes
from tests.support.in_process import evaluate, refusal, simulate

SHARES = [
    "asymptomatic_fraction",
    "household_fraction",
    "testing_coverage.symptomatic",
    "testing_coverage.asymptomatic",
    "tracing_coverage.household",
    "tracing_coverage.community",
    "tracing_coverage.of_quarantined",
]
EVERYONE = {"symptomatic": 1, "asymptomatic": 1}


def test_the_closed_form_is_the_limit_of_the_matrices():
    rng = random.Random(1)
    for _ in range(150):
        scenario = changed({}, {path: rng.choice([0, 1, rng.random()]) for path in SHARES})
        if rng.random() < 0.3:
            scenario["start"] = {
                rng.choice(["quarantined_of_quarantined", "detected_symptomatic"]): 1
            }
        result = evaluate("dqc", scenario | {"include_matrices": True})
        step = np.array(result["matrices"]["infect"]) @ result["matrices"]["detect"]
        state = np.array(result["trajectory"][0]["shares"])
        for generation in result["trajectory"]:
            assert generation["shares"] == pytest.approx(state)
            assert generation["r"] == pytest.approx((state @ step).sum())
            state = state @ step / generation["r"]
        # Mixing in the last state damps any alternation, and keeps the eigenvectors.
        for _ in range(3000):
            state = state @ step + state / 10
            state /= state.sum()
        assert result["r_effective"] == pytest.approx((state @ step).sum(), abs=1e-7)
        assert list(result["compartments"].values()) == pytest.approx(state, abs=1e-7)


def test_transmission_that_ends_has_no_compartments():
    result = evaluate("dqc", {"r0": 0})
    assert (result["r_effective"], result["compartments"]) == (0, None)
    assert "undefined" in codes(result)


def test_alternating_generations_are_named():
    traced = {"household": 1, "community": 1, "of_quarantined": 0}
    result = evaluate("dqc", {"testing_coverage": EVERYONE, "tracing_coverage": traced})
    odd, even = (generation["r"] for generation in result["trajectory"][-2:])
    assert result["r_effective"] == pytest.approx((odd * even) ** 0.5)
    assert "no_equilibrium" in codes(result)


def test_isolation_that_ends_before_it_starts_does_nothing():
    result = evaluate("dqc", {"isolation_days": 1, "testing_coverage": EVERYONE})
    assert result["r_effective"] == pytest.approx(2.5)
    assert "no_effect" in codes(result)


@pytest.mark.parametrize(
    ("scenario", "pointer"),
    [
        (
            {"asymptomatic_fraction": 1, "asymptomatic_infectiousness": 0},
            "/asymptomatic_infectiousness",
        ),
        ({"household_fraction": 1, "household_relative_risk": 0}, "/household_relative_risk"),
        ({"infectiousness": {"offset": -30}}, "/infectiousness/offset"),
        ({"start": {"detected_symptomatic": 0.5}}, "/start"),
    ],
)
def test_impossible_scenarios_name_their_cause(scenario, pointer):
    assert refusal("/v1/dqc/evaluate", scenario)["pointer"] == pointer
    assert refusal("/v1/dqc/simulate", {"scenario": scenario})["pointer"] == f"/scenario{pointer}"


def test_large_generations_follow_the_recursion():
    scenario = {"testing_coverage": {"symptomatic": 0.7}, "trajectory_generations": 11}
    result = simulate("dqc", scenario, infections=100_000, runs=4000)
    *_, before, last = result["theory"]["trajectory"]
    assert agrees(result["r_effective"], last["r"])
    assert agrees(result["realised_r"]["mean"], before["r"])


def test_one_generation_has_the_negative_binomial_spread():
    nothing = {"asymptomatic_fraction": 0, "testing_coverage": {"symptomatic": 0}}
    spread = simulate("dqc", nothing, infections=10_000, generations=1, runs=50_000)["realised_r"]
    sd = ((2.5 + 2.5**2 / 0.1) / 10_000) ** 0.5
    assert spread["q975"] - spread["q025"] == pytest.approx(3.92 * sd, rel=0.02)


def test_runs_that_die_out_are_counted():
    nothing = {"asymptomatic_fraction": 0, "testing_coverage": {"symptomatic": 0}}
    result = simulate("dqc", nothing, infections=5, generations=3, runs=20_000)
    survives = (1 - (1 + 2.5 / 0.1) ** -0.5) ** 3
    assert result["extinct_runs"] / 20_000 == pytest.approx(1 - survives, abs=0.012)
    assert "runs_stopped" in codes(result)
