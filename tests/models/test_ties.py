"""Whole days make fixed times coincide. Removal wins a tie, and a window includes its end."""

import itertools
import random

import numpy as np
import pytest
from scipy import stats

from harness.scenarios import changed, gamma
from tests.support.checks import agrees, z
from tests.support.in_process import evaluate, simulate
from tests.support.scenarios import case

TIE = case("window-tie")


def backward_r(incubation, testing_delay, tracing_delay, window):
    """For the stored scenario's kind, R is one integral: an infectee's news takes a fixed time."""
    timing, diagnosis = stats.gamma(144 / 25, scale=25 / 12), incubation + testing_delay

    def free(age):
        reporting = (
            2.6 * 0.9 * 0.6 * (diagnosis <= window) * timing.cdf(age - diagnosis - tracing_delay)
        )
        return (1 + reporting / 0.2) ** -1.2

    return 2.6 * (timing.cdf(diagnosis) + 0.4 * timing.expect(free, lb=diagnosis))


def test_a_window_that_ends_on_the_day_of_diagnosis_includes_it():
    result = simulate("general", TIE, runs=200_000, generations=2)
    assert result["theory"]["r_effective"] == pytest.approx(0.93584, abs=2e-5)
    assert all(agrees(row["simulated"], 0.93584) for row in result["r_by_generation"])


@pytest.mark.parametrize("past_diagnosis", [-1, -1e-6, 0, 1e-6, 1])
def test_the_error_estimate_covers_the_error_on_a_lattice(past_diagnosis):
    for incubation, testing, tracing in itertools.product((2, 5), (0, 1, 2), (0, 1)):
        window = incubation + testing + past_diagnosis
        times = {"disease.incubation_period": incubation, "testing.delay": testing}
        times |= {"tracing.delay": tracing, "tracing.window": window}
        result = evaluate("general", changed(TIE, times))
        error = abs(result["r_effective"] - backward_r(incubation, testing, tracing, window))
        assert error <= result["error_estimate"] < 1e-3, times


def test_tenths_of_a_day_tie_although_their_sum_is_rounded():
    tenths = {"disease.incubation_period": 0.1, "testing.delay": 0.2, "tracing.window": 0.3}
    scenario = changed(TIE, tenths | {"disease.generation_time": gamma(0.6, 0.25)})
    result = simulate("general", scenario, runs=200_000, generations=1)
    assert result["theory"]["r_effective"] == pytest.approx(backward_r(2, 4, 0, 6), abs=1e-3)
    assert agrees(result["r_effective"], backward_r(2, 4, 0, 6))


@pytest.mark.parametrize(("generation_time", "expected"), [(4.9, 2), (5, 0), (5.1, 0)])
def test_isolation_on_the_day_of_transmission_prevents_it(generation_time, expected):
    disease = {"r0": 2, "incubation_period": 3, "generation_time": generation_time}
    scenario = {"disease": disease, "testing": {"coverage": 1, "delay": 2}}
    result = simulate("general", scenario, generations=1)
    assert result["theory"]["r_effective"] == pytest.approx(expected, abs=1e-6)
    assert agrees(result["r_effective"], expected)


def on_the_lattice(rng):
    incubation, delay = rng.choice([2, 3, 5]), rng.choice([0, 1, 2])
    timings = [
        {"generation_time": gamma(7, 3)},
        {"onset_to_transmission": gamma(4, 2, shift=-2)},
        {"generation_time": incubation + rng.choice([-1, 0, 1, 2, 3])},
        {"onset_to_transmission": rng.choice([-1, 0, 1, 2])},
    ]
    return {
        "disease": {
            "r0": 2.2,
            "dispersion": rng.choice([None, 0.3]),
            "asymptomatic_fraction": rng.choice([0, 0.3]),
            "incubation_period": incubation,
            **rng.choice(timings),
        },
        "testing": {"coverage": 0.6, "delay": rng.choice([delay] * 4 + [gamma(2, 1)])},
        "tracing": {
            "coverage": 0.8,
            "delay": rng.choice([0, 1, 2, gamma(1, 1)]),
            "window": rng.choice([None, 1, 2, incubation, *[incubation + delay] * 2]),
            "direction": rng.choice(["forward", "backward", "both", "both"]),
            "mode": rng.choice(["one_step", "recursive"]),
            "action": rng.choice(["quarantine", "monitor"]),
        },
        "isolation_effectiveness": rng.choice([1, 0.8]),
    }


def test_solver_and_simulator_agree_on_a_lattice_of_whole_days():
    rng, scores = random.Random(7), []
    for seed in range(60):
        result = simulate("general", on_the_lattice(rng), runs=15_000, generations=3, seed=seed)
        assert result["theory"]["error_estimate"] < 1e-3
        scores += [z(row["simulated"], row["solved"]) for row in result["r_by_generation"]]
    assert np.abs(scores).max() < 4
    assert (np.mean(scores), np.std(scores)) == pytest.approx((0, 1), abs=0.25)
