import math
from dataclasses import replace

import numpy as np
import pytest

from ringfence.core.ngm import matrix
from ringfence.core.ngm.parameters import Parameters
from ringfence.core.ngm.solver import TOLERANCE, critical_coverage, solve

USUAL = Parameters(r0=1.6, coverage=0.6, latent=0.45, end=1.3, shape=3, delay=0.1, recursive=False)
EITHER_MODE = pytest.mark.parametrize("model", [USUAL, replace(USUAL, recursive=True)])


@pytest.mark.parametrize("seed", range(12))
def test_grid_matches_the_papers_closed_forms(seed):
    rng = np.random.default_rng(seed)
    r0, p, latent, delay = rng.uniform([1.1, 0.1, 0, 0], [4, 0.95, 0.7, 0.7])
    for model in (
        Parameters(r0, p, latent, math.inf, 1.0, delay, recursive=False),
        Parameters(r0, p, 0.0, math.inf, 1.0, 0.0, recursive=True),
        Parameters(r0, p, latent, math.inf, None, min(delay, latent), recursive=True),
    ):
        exact, grid = solve(model), solve(model, exact_forms=False)
        assert abs(grid.r - exact.r) <= grid.error < TOLERANCE


@pytest.mark.parametrize("coverage", [0.01, 0.5, 0.99, 0.999999])
def test_no_latency_has_a_closed_form(coverage):
    model = Parameters(3, coverage, 0.0, math.inf, 1.0, 0.0, recursive=True)
    assert solve(model).r == pytest.approx(-math.log1p(3 * coverage) / math.log1p(-coverage))
    assert solve(model).cluster_r == pytest.approx(3 * (1 - coverage))
    assert critical_coverage(model).coverage == pytest.approx(2 / 3)


@EITHER_MODE
def test_a_narrow_window_tends_to_the_burst(model):
    burst, narrow = (solve(replace(model, end=0.45 + width), types=1).r for width in (0, 1e-6))
    assert narrow == pytest.approx(burst, abs=1e-4)


def test_quarantine_wins_a_tie():
    tie = replace(USUAL, r0=2, latent=0.5, end=0.5, shape=None, delay=0.0)
    assert solve(tie).r == pytest.approx(0.8)


def test_complete_timely_recursive_tracing_ends_transmission():
    found = solve(replace(USUAL, coverage=1, recursive=True), types=1)
    assert (found.r, found.cluster_r) == (0, 0)


@EITHER_MODE
def test_r_is_the_dominant_eigenvalue_of_the_matrix(model):
    found = solve(model, types=64)
    largest = np.abs(np.linalg.eigvals(matrix.entries(found.offspring, model.coverage))).max()
    assert largest == pytest.approx(found.r, abs=1e-5)
