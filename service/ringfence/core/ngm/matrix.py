"""The next-generation matrix, and its dominant eigenvalue.

A case of type j has j traceable links directly above it and infects m_j others: a share p of
them of type j + 1, and the rest of type 0. One case of type 0 thus has n_j descendants of type j
along traceable links, with n_0 = 1 and n_{j+1} = p·n_j·m_j. Then

    R_c = (1 − p) Σ n_j m_j                    the untraceable infections that a cluster causes
    1   = (1 − p) Σ n_j m_j R^(−j−1)           which defines R, the eigenvalue

The matrix is endless. Past the last m_j known, the sums are geometric series.
"""

import math
from typing import NamedTuple

import numpy as np

from ringfence.core.ngm.parameters import OffspringSource, Parameters
from ringfence.core.numerics.arrays import Array
from ringfence.core.numerics.roots import root

# Ordinary scenarios settle within the first count. The last bounds the work near full coverage.
_FIRST_TYPES, _MOST_TYPES = 16, 1024
# A part of a sum that is a millionth of the tolerance.
_NEGLIGIBLE = 1e-10
# Widens the bounds on ln R, which R can equal, so that rounding leaves the root between them.
_MARGIN = 1e-3


class Sums(NamedTuple):
    r: float
    cluster_r: float  # infinite where clusters grow without bound; NaN for one-step tracing
    offspring: Array  # the first m_j
    error: float  # in R, from the types left out


class _Series(NamedTuple):
    total: float
    tail: float  # the part of it from types past the last one known


def entries(offspring: Array, coverage: float) -> Array:
    """k[i, j], the cases of type i per case of type j, closed at the last type as in the paper."""
    types = np.arange(len(offspring))
    matrix = np.zeros((len(types), len(types)))
    matrix[0] = (1 - coverage) * offspring
    matrix[np.minimum(types + 1, types[-1]), types] += coverage * offspring
    return matrix


def by_generation(offspring: Array, coverage: float) -> list[float]:
    """R of each generation that descends from one case of type 0."""
    matrix, mix, values = entries(offspring, coverage), np.eye(len(offspring))[0], []
    for _ in offspring:
        mix = matrix @ mix
        values.append(float(mix.sum()))
        mix /= values[-1] or 1.0
    return values


def summed(model: Parameters, source: OffspringSource, shown: int) -> Sums:
    """R and R_c, taking more types until the rest cannot matter; and `shown` values of m_j."""
    p, types, r = model.coverage, max(shown, _FIRST_TYPES), math.inf
    while True:
        means, settled = source(types)
        offspring = np.r_[means, np.full(shown, means[-1])][:shown]
        if p == 1 and model.chains_end:
            return Sums(0.0, 0.0, offspring, 0.0)
        with_fewer_types, r = r, _eigenvalue(means, p)
        cluster, error = _series(means, p, 1.0), 0.0
        if not settled:
            error = 2 * abs(r - with_fewer_types)
            if p < 1 and r > 0:
                error = min(error, r * _series(means, p, r).tail)
        cluster_known = settled or cluster.tail < _NEGLIGIBLE or not model.recursive
        if (error < _NEGLIGIBLE and cluster_known) or types >= _MOST_TYPES:
            return Sums(r, cluster.total if model.recursive else math.nan, offspring, error)
        types *= 2


def _series(means: list[float], p: float, r: float) -> _Series:
    """(1 − p) Σ n_j m_j r^(−j−1)."""
    total, weight = 0.0, 1 / r  # the weight is n_j·r^(−j−1)
    for mean in means:
        total += weight * mean
        weight *= p * mean / r
        if not weight < math.inf:
            return _Series(math.inf, math.inf)
    if p * means[-1] >= r:
        return _Series(math.inf, math.inf)
    tail = (1 - p) * weight * means[-1] / (1 - p * means[-1] / r)
    return _Series((1 - p) * total + tail, tail)


def _eigenvalue(means: list[float], p: float) -> float:
    """The r at which the series is 1."""
    if p == 1 or means[0] == 0:
        return means[-1]

    def gap(log_r: float) -> float:
        # In this form it stays finite where the series does not.
        return 1 / (1 + _series(means, p, math.exp(log_r)).total) - 0.5

    # R is at least each entry on the matrix's diagonal, and at most its largest column sum.
    lowest, highest = max(p * means[-1], (1 - p) * means[0]), max(means)
    return math.exp(root(gap, math.log(lowest) - _MARGIN, math.log(highest) + _MARGIN))
