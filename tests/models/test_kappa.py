import math

import numpy as np
import pytest

from harness.scenarios import KAPPA, gamma
from tests.support.checks import agrees, codes
from tests.support.in_process import evaluate, post, refusal, simulate

TABLE = {
    "rates_by_age": [
        {"from_age": 0.3, "contact_rate": 0, "recovery_rate": 0, "diagnosis_rate": 0.2},
        {"from_age": 0.7, "contact_rate": 4, "recovery_rate": 0.1, "diagnosis_rate": 0.5},
        {"from_age": 1.33, "contact_rate": 0, "recovery_rate": 0.3, "diagnosis_rate": 1.5},
        {"from_age": 1.9, "contact_rate": 1, "recovery_rate": 0.6, "diagnosis_rate": 0.4},
    ],
    "tracing_coverage": 0.7,
    "tracing_delay": gamma(0.4, 0.3),
}


@pytest.mark.parametrize("scenario", [TABLE, KAPPA | {"latent_period": 0.8}])
def test_first_order_is_the_slope_at_no_tracing(scenario):
    result = evaluate("kappa", scenario | {"tracing_coverage": 0.001, "include_curves": True})
    assert result["r0"] - result["r_effective"] == pytest.approx(
        result["r0"] - result["r_first_order"], rel=0.01
    )
    curves = {name: np.array(values) for name, values in result["curves"].items()}
    effect = (curves["no_tracing"] - curves["exact"]).max()
    assert np.abs(curves["first_order"] - curves["exact"]).max() < 0.02 * effect


def test_a_misleading_first_order_value_gets_a_warning():
    far, near = (evaluate("kappa", KAPPA | {"tracing_coverage": p}) for p in (0.8, 0.05))
    assert "other side of 1" in far["warnings"][0]["message"]
    assert not near["warnings"]


def test_tracing_that_overtakes_every_chain_gives_zero():
    perfect = {"recovery_rate": 0, "tracing_coverage": 1, "latent_period": 0.5}
    assert evaluate("kappa", KAPPA | perfect)["r_effective"] == 0


def test_slow_convergence_is_reported():
    slow = {"contact_rate": 2, "recovery_rate": 0, "diagnosis_rate": 1, "tracing_coverage": 1}
    result = evaluate("kappa", slow | {"tracing_delay": 0.002})
    assert "accuracy_not_reached" in codes(result)
    # With no unseen recovery this is also Klinkenberg's model, whose solver has no such trouble.
    same = {"r0_pre": 2, "tracing_coverage": 1, "tracing_delay": 0.002, "mode": "recursive"}
    error = abs(result["r_effective"] - evaluate("ngm", same)["r_effective"])
    assert 1e-4 < error <= result["error_estimate"]


@pytest.mark.parametrize("mode", ["one_step", "recursive"])
@pytest.mark.parametrize("direction", ["forward", "backward", "both"])
@pytest.mark.parametrize(
    "scenario", [TABLE, KAPPA | {"tracing_coverage": 0.8, "latent_period": 0.7}]
)
def test_simulated_trees_agree(scenario, direction, mode):
    scenario = scenario | {"direction": direction, "mode": mode}
    result = simulate("kappa", scenario, runs=40_000, generations=4)
    assert all(agrees(row["simulated"], row["solved"]) for row in result["r_by_generation"])
    assert all(agrees(point["simulated"], point["solved"]) for point in result["curve"][1::8])


@pytest.mark.parametrize(
    ("coverage", "method", "expected"),
    [
        (0.3, "exact", 0.3649),
        (0.3, "first_order", 0.349),
        (0.8, "exact", 0.1886),
        (0.8, "first_order", 0),
    ],
)
def test_figure_5_equilibria(coverage, method, expected):
    scenario = KAPPA | {"recovery_rate": 0.2, "tracing_coverage": coverage}
    request = {"scenario": scenario, "method": method, "duration": 400, "points": 801}
    result = post("/v1/kappa/prevalence", request)
    assert result["equilibrium_prevalence"] == pytest.approx(expected, abs=5e-4)
    assert result["prevalence"][-1] == pytest.approx(expected, abs=5e-4)
    # Until day 15.5 the course is logistic.
    assert result["prevalence"][10] == pytest.approx(0.45 / (1 + 44 * math.exp(-0.9 * 5)))
    assert result["prevalence"][31] == pytest.approx(0.45, abs=1e-4)
    assert result["prevalence"][32] < 0.44


def test_a_negative_first_order_rate_is_refused():
    scenario = KAPPA | {"tracing_coverage": 1, "tracing_delay": 0}
    error = refusal("/v1/kappa/prevalence", {"scenario": scenario, "method": "first_order"})
    assert error["pointer"] == "/method"
