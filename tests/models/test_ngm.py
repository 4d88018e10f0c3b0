import math

import numpy as np
import pytest

from ringfence.core import ngm
from ringfence.core.ngm_types import Parameters
from tests.support.scenarios import NGM, agrees, codes


@pytest.mark.parametrize("seed", range(12))
def test_grid_matches_the_papers_closed_forms(seed):
    rng = np.random.default_rng(seed)
    r0, p, latent, delay = rng.uniform([1.1, 0.1, 0, 0], [4, 0.95, 0.7, 0.7])
    for model in (
        Parameters(r0, p, latent, math.inf, 1.0, delay, recursive=False),
        Parameters(r0, p, 0.0, math.inf, 1.0, 0.0, recursive=True),
        Parameters(r0, p, latent, math.inf, None, min(delay, latent), recursive=True),
    ):
        exact, grid = ngm.solve(model), ngm.solve(model, exact_forms=False)
        assert abs(grid.r - exact.r) <= grid.error < ngm.TOLERANCE


@pytest.mark.parametrize("coverage", [0.01, 0.5, 0.99, 0.999999])
def test_no_latency_has_a_closed_form(api, coverage):
    result = api.evaluate("ngm", {"r0_pre": 3, "tracing_coverage": coverage, "mode": "recursive"})
    assert result["r_effective"] == pytest.approx(-math.log1p(3 * coverage) / math.log1p(-coverage))
    assert result["cluster_r"] == pytest.approx(3 * (1 - coverage))
    assert result["critical_coverage"] == pytest.approx(2 / 3)


@pytest.mark.parametrize("mode", ["one_step", "recursive"])
def test_a_narrow_window_tends_to_the_burst(api, mode):
    burst, narrow = (
        api.evaluate("ngm", NGM | {"mode": mode, "infectious_end": 0.45 + width})["r_effective"]
        for width in (0, 1e-6)
    )
    assert narrow == pytest.approx(burst, abs=1e-4)


def test_quarantine_wins_a_tie(api):
    tie = {"latent_period": 0.5, "infectious_end": 0.5, "detection_shape": None}
    result = api.evaluate("ngm", {"r0_pre": 2, "tracing_coverage": 0.6} | tie)
    assert result["r_effective"] == pytest.approx(0.8)


def test_complete_timely_recursive_tracing_ends_transmission(api):
    result = api.evaluate("ngm", NGM | {"tracing_coverage": 1, "mode": "recursive"})
    assert (result["r_effective"], result["cluster_r"]) == (0, 0)


def test_a_late_burst_has_a_geometric_cluster(api):
    late = {"latent_period": 0.2, "infectious_end": 0.2, "tracing_delay": 0.3, "mode": "recursive"}
    result = api.evaluate("ngm", {"r0_pre": 1.5, "tracing_coverage": 0.4} | late)
    assert result["r_effective"] == pytest.approx(1.5)
    assert result["cluster_r"] == pytest.approx(0.6 * 1.5 / (1 - 0.4 * 1.5))
    assert result["critical_coverage"] is None
    assert codes(result) == {"undefined", "no_effect"}


@pytest.mark.parametrize("mode", ["one_step", "recursive"])
def test_r_is_the_dominant_eigenvalue_of_the_matrix(api, mode):
    result = api.evaluate("ngm", NGM | {"mode": mode, "include_matrix": True})
    largest = np.abs(np.linalg.eigvals(result["matrix"])).max()
    assert largest == pytest.approx(result["r_effective"], abs=1e-5)


@pytest.mark.parametrize(
    "change",
    [{"infectious_end": 0.1}, {"detection_shape": None, "latent_period": 1, "infectious_end": 2}],
)
def test_scenarios_without_transmission_are_refused(api, change):
    assert "latent_period" in api.refusal("/v1/ngm/evaluate", NGM | change)["detail"]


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
def test_simulated_trees_and_clusters_agree(api, mode, change):
    result = api.simulate("ngm", NGM | change | {"mode": mode}, runs=100_000)
    reached = [row for row in result["r_by_generation"] if row["simulated"]]
    assert len(reached) >= 4
    assert all(agrees(row["simulated"], row["solved"]) for row in reached)
    if mode == "recursive":
        assert agrees(result["cluster_r"], result["theory"]["cluster_r"])
