import numpy as np
import pytest

from harness.scenarios import NETWORK
from tests.support.checks import agrees, codes
from tests.support.in_process import simulate

SPREAD = {name: value for name, value in NETWORK.items() if name != "degrees"}
EXACT = "r0", "r_effective", "mean_degree_forward", "mean_degree_backward", "outbreak_probability"


@pytest.mark.parametrize(
    "degrees",
    [
        {"family": "poisson", "mean": 6},
        {"family": "negative_binomial", "mean": 5, "dispersion": 1},
        {"family": "power_law", "exponent": 2.2, "min": 2, "max": 40},
        {"family": "empirical", "counts": [1, 0, 2, 0, 0, 0, 0, 5]},
    ],
)
def test_a_large_random_graph_agrees_with_the_theory(degrees):
    result = simulate("network", NETWORK | {"degrees": degrees}, runs=1500)
    assert all(agrees(result[name], result["theory"][name]) for name in EXACT)
    if degrees["family"] == "poisson":
        assert result["final_size"]["estimate"] == pytest.approx(
            result["theory"]["final_size"], abs=0.01
        )
        assert not result["warnings"]


def test_small_outbreaks_have_the_predicted_mean_size():
    result = simulate("network", NETWORK | {"tracing_coverage": 0.6}, runs=50_000)
    assert agrees(result["mean_outbreak_size"], result["theory"]["mean_outbreak_size"])
    assert result["final_size"] is None


def test_a_clustered_graph_gets_a_warning():
    rng, n = np.random.default_rng(1), 20_000
    a = np.repeat(np.arange(n), 3)
    b = np.where(
        rng.random(3 * n) < 0.1, rng.integers(n, size=3 * n), (a + np.tile([1, 2, 3], n)) % n
    )
    ring = "\n".join(f"{i} {j}" for i, j in zip(a, b, strict=True))
    result = simulate("network", SPREAD | {"tracing_failure": 0.3}, edge_list=ring)
    assert "theory_disagrees" in codes(result)
    assert result["outbreak_probability"]["estimate"] == pytest.approx(0.16, abs=0.06)
    assert result["theory"]["outbreak_probability"] == pytest.approx(0.59, abs=0.02)
