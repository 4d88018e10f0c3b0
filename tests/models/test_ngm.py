import numpy as np
import pytest

from harness.scenarios import NGM
from tests.support.checks import agrees, codes
from tests.support.in_process import evaluate, refusal, simulate


def test_complete_timely_recursive_tracing_ends_transmission():
    result = evaluate("ngm", NGM | {"tracing_coverage": 1, "mode": "recursive"})
    assert (result["r_effective"], result["cluster_r"]) == (0, 0)


def test_a_late_burst_has_a_geometric_cluster():
    late = {"latent_period": 0.2, "infectious_end": 0.2, "tracing_delay": 0.3, "mode": "recursive"}
    result = evaluate("ngm", {"r0_pre": 1.5, "tracing_coverage": 0.4} | late)
    assert result["r_effective"] == pytest.approx(1.5)
    assert result["cluster_r"] == pytest.approx(0.6 * 1.5 / (1 - 0.4 * 1.5))
    assert result["critical_coverage"] is None
    assert codes(result) == {"undefined", "no_effect"}


@pytest.mark.parametrize("mode", ["one_step", "recursive"])
def test_r_is_the_dominant_eigenvalue_of_the_matrix(mode):
    result = evaluate("ngm", NGM | {"mode": mode, "include_matrix": True})
    largest = np.abs(np.linalg.eigvals(result["matrix"])).max()
    assert largest == pytest.approx(result["r_effective"], abs=1e-5)


@pytest.mark.parametrize(
    "change",
    [{"infectious_end": 0.1}, {"detection_shape": None, "latent_period": 1, "infectious_end": 2}],
)
def test_scenarios_without_transmission_are_refused(change):
    assert "latent_period" in refusal("/v1/ngm/evaluate", NGM | change)["detail"]


@pytest.mark.parametrize("mode", ["one_step", "recursive"])
@pytest.mark.parametrize(
    "change",
    [
        {},
        {"infectious_end": 0.45},
        {"detection_shape": 0.25, "infectious_end": 0.6, "tracing_coverage": 1},
        {"latent_period": 0, "infectious_end": 0, "tracing_coverage": 0.4},
        {"detection_shape": None, "infectious_end": None, "latent_period": 0.2},
        {"detection_shape": 0.5, "infectious_end": None, "tracing_delay": 0.6},
    ],
)
def test_simulated_trees_and_clusters_agree(mode, change):
    result = simulate("ngm", NGM | change | {"mode": mode}, runs=100_000)
    reached = [row for row in result["r_by_generation"] if row["simulated"]]
    assert len(reached) >= 4
    assert all(agrees(row["simulated"], row["solved"]) for row in reached)
    if mode == "recursive":
        assert agrees(result["cluster_r"], result["theory"]["cluster_r"])
