"""Klinkenberg, Fraser and Heesterbeek 2006: the next-generation matrix of traceable ancestry.

A case of type j has j traceable links directly above it and infects m_j others, a share p of
them of type j + 1 and the rest of type 0. `ngm_types` finds the m_j; this module sums them.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ringfence.core import ngm_types
from ringfence.core.arrays import Array
from ringfence.core.convergence import GENERATIONS, extrapolate
from ringfence.core.ngm_types import Offspring, Parameters
from ringfence.core.roots import root

TOLERANCE = 1e-4
_NEGLIGIBLE = 1e-10


@dataclass(frozen=True)
class Solution:
    r: float
    cluster_r: float  # infinite where clusters grow without bound
    error: float
    cluster_error: float
    offspring: Array  # m_j; the last entry stands for all later types
    offspring_error: float = 0.0


def solve(
    model: Parameters, *, types: int = GENERATIONS, cluster: bool = True, exact_forms: bool = True
) -> Solution:
    """R, the first `types` values of m_j, and the cluster R, refined only if `cluster`."""
    if min(model.coverage, model.r0) < 1e-100:
        return Solution(model.r0, model.r0, 0.0, 0.0, np.full(types, model.r0))
    exact = ngm_types.exact(model) if exact_forms else None
    if exact is not None:
        values, error = _summed(model, exact, types)
        errors = np.r_[error, error, 0.0]
    else:
        # Asked for by type, the m_j must be right in themselves, also where R is known to be 0.
        by_type = np.where((np.arange(types) < GENERATIONS) & (types > 1), TOLERANCE, np.inf)
        tolerance = np.r_[TOLERANCE / 4, TOLERANCE / 4 if cluster else np.inf, by_type]
        values, errors = extrapolate(_levels(model, types), tolerance)
        # For what every level shares: the end of the grid, and the margin that settles ties.
        errors += 1e-6 * values[0]
    r = min(max(values[0], 0.0), model.r0)
    per_cluster = values[1] if math.isfinite(values[1]) else math.inf
    return Solution(
        r,
        per_cluster,
        errors[0],
        errors[1],
        np.maximum(values[2:], 0.0),
        errors[2 : 2 + GENERATIONS].max(),
    )


def critical_coverage(model: Parameters) -> tuple[float | None, float]:
    """The coverage at which R = 1 (None if there is none), and the error of R there."""
    if model.r0 <= 1:
        return 0.0, 0.0
    seen: dict[float, Solution] = {}

    def surplus(p: float) -> float:
        if p not in seen:
            seen[p] = solve(replace(model, coverage=p), types=1, cluster=False)
        return seen[p].r - 1

    # Full coverage converges slowest, so it is tried only if it must be.
    lower = 0.0
    for upper in (0.9, 1.0):
        if surplus(upper) <= 0:
            found = root(surplus, lower, upper, 1e-9 if seen[upper].error < 1e-9 else 1e-6)
            surplus(found)
            return found, seen[found].error
        lower = upper
    return None, seen[1.0].error if seen[1.0].error > surplus(1.0) else 0.0


def matrix(offspring: Array, coverage: float) -> Array:
    """k[i, j], the cases of type i per case of type j, closed at the last type as in the paper."""
    size = len(offspring)
    k = np.zeros((size, size))
    k[0] = (1 - coverage) * offspring
    k[np.minimum(np.arange(1, size + 1), size - 1), np.arange(size)] += coverage * offspring
    return k


def by_generation(offspring: Array, coverage: float) -> list[float]:
    """R of each generation that descends from one case of type 0."""
    k, mix, values = matrix(offspring, coverage), np.eye(len(offspring))[0], []
    for _ in offspring:
        mix = k @ mix
        values.append(float(mix.sum()))
        mix /= values[-1] or 1.0
    return values


def _levels(model: Parameters, types: int) -> Iterator[tuple[Array, float]]:
    end = ngm_types.last_age(model)
    for level in range(10):
        yield _summed(model, ngm_types.on_grid(model, end, 64 << level), types)


def _summed(model: Parameters, source: Offspring, types: int) -> tuple[Array, float]:
    """[R, R_c, m_0, m_1, ...], taking more types until the rest cannot matter."""
    p, count, r = model.coverage, max(types, 16), math.inf
    while True:
        m, settled = source(count)
        first = np.r_[m, np.full(types, m[-1])][:types]
        if p == 1 and model.chains_end:
            return np.r_[0.0, 0.0, first], 0.0
        before, r = r, _growth(m, p)
        cluster, rest = _cluster(m, p, 1.0)
        error = 0.0
        if not settled:
            error = 2 * abs(r - before)
            if p < 1 and r > 0:
                error = min(error, r * _cluster(m, p, r)[1])
        done = error < _NEGLIGIBLE and (settled or rest < _NEGLIGIBLE or not model.recursive)
        if done or count >= 1024:
            if not model.recursive:
                cluster = math.nan
            return np.r_[r, cluster, first], error
        count *= 2


def _cluster(m: list[float], p: float, r: float) -> tuple[float, float]:
    """(1 − p) Σ_j n_j m_j r^(−j−1), and the part of it that the geometric tail makes up."""
    total, term = 0.0, 1 / r
    for value in m:
        total += term * value
        term *= p * value / r
        if not term < math.inf:
            return math.inf, math.inf
    if p * m[-1] >= r:
        return math.inf, math.inf
    rest = (1 - p) * term * m[-1] / (1 - p * m[-1] / r)
    return (1 - p) * total + rest, rest


def _growth(m: list[float], p: float) -> float:
    """The dominant eigenvalue: where the series above is 1."""
    if p == 1 or m[0] == 0:
        return m[-1]

    def gap(log_r: float) -> float:
        return 1 / (1 + _cluster(m, p, math.exp(log_r))[0]) - 0.5

    lower = max(p * m[-1], (1 - p) * m[0])
    return math.exp(root(gap, math.log(lower) - 1e-3, math.log(max(m)) + 1e-3))
