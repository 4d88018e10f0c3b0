"""R, the cluster R and the critical coverage in Klinkenberg's model.

The offspring m_j of each type come from `closed_forms` where the paper has one. Otherwise they
come from `grid`, on ever finer grids with extrapolation. `matrix` turns them into R.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ringfence.core.ngm.closed_forms import closed_form
from ringfence.core.ngm.grid import last_age, on_grid
from ringfence.core.ngm.matrix import summed
from ringfence.core.ngm.parameters import Parameters
from ringfence.core.numerics.arrays import Array
from ringfence.core.numerics.convergence import GENERATIONS, extrapolate
from ringfence.core.numerics.roots import root

TOLERANCE = 1e-4
# R is refined further than that, since the critical coverage is a root found through it.
_R_TOLERANCE = TOLERANCE / 4
# Three levels from 64 cells settle ordinary scenarios; ten end at 32,768, about a second's work.
_FIRST_CELLS, _LEVELS = 64, 10
# As a share of R, what every level gets wrong alike: the end of the grid, and the margin for ties.
_SHARED_ERROR = 1e-6
# A coverage or an R0 below this is none at all, and too small to divide by.
_NONE = 1e-100
# Where to look for the critical coverage. Full coverage converges slowest, so it comes last.
_RANGES = (0.0, 0.9), (0.9, 1.0)


@dataclass(frozen=True)
class Solution:
    r: float
    cluster_r: float  # infinite where clusters grow without bound
    offspring: Array  # m_j; the last entry stands for all later types
    error: float = 0.0
    cluster_error: float = 0.0
    offspring_error: float = 0.0


class CriticalCoverage(NamedTuple):
    coverage: float | None  # None if R stays above 1 at full coverage
    error: float  # in R there


def solve(
    model: Parameters, *, types: int = GENERATIONS, cluster: bool = True, exact_forms: bool = True
) -> Solution:
    """R, the first `types` values of m_j, and the cluster R, refined only if `cluster`."""
    if min(model.coverage, model.r0) < _NONE:
        return Solution(model.r0, model.r0, np.full(types, model.r0))
    if exact_forms and (source := closed_form(model)):
        sums = summed(model, source, types)
        found = Solution(sums.r, sums.cluster_r, sums.offspring, sums.error, sums.error)
    else:
        found = _on_grids(model, types, cluster)
    return replace(
        found,
        r=min(max(found.r, 0.0), model.r0),
        cluster_r=found.cluster_r if math.isfinite(found.cluster_r) else math.inf,
        offspring=np.maximum(found.offspring, 0.0),
    )


def _on_grids(model: Parameters, types: int, cluster: bool) -> Solution:
    def levels() -> Iterator[tuple[Array, float]]:
        end = last_age(model)
        for level in range(_LEVELS):
            sums = summed(model, on_grid(model, end, _FIRST_CELLS << level), types)
            yield np.r_[sums.r, sums.cluster_r, sums.offspring], sums.error

    # Asked for by type, the m_j must be right in themselves, also where R is known to be 0.
    by_type = np.where((np.arange(types) < GENERATIONS) & (types > 1), TOLERANCE, np.inf)
    tolerances = np.r_[_R_TOLERANCE, _R_TOLERANCE if cluster else np.inf, by_type]
    (r, cluster_r, *offspring), errors = extrapolate(levels(), tolerances)
    error, cluster_error, *offspring_errors = errors + _SHARED_ERROR * r
    worst_type = np.max(offspring_errors[:GENERATIONS])
    return Solution(r, cluster_r, np.array(offspring), error, cluster_error, worst_type)


def controllable(model: Parameters) -> bool:
    """Whether there is a critical coverage, without looking for it."""
    return model.chains_end or any(
        solve(replace(model, coverage=upper), types=1, cluster=False).r <= 1 for _, upper in _RANGES
    )


def critical_coverage(model: Parameters) -> CriticalCoverage:
    """The coverage at which R = 1. R never rises with coverage, so there is at most one."""
    if model.r0 <= 1:
        return CriticalCoverage(0.0, 0.0)
    seen: dict[float, Solution] = {}

    def at(coverage: float) -> Solution:
        if coverage not in seen:
            seen[coverage] = solve(replace(model, coverage=coverage), types=1, cluster=False)
        return seen[coverage]

    for lower, upper in _RANGES:
        if at(upper).r <= 1:
            # A closed form is worth more digits than a grid.
            within = 1e-9 if at(upper).error < 1e-9 else 1e-6
            found = root(lambda coverage: at(coverage).r - 1, lower, upper, within)
            return CriticalCoverage(found, at(found).error)
    # The error matters only if it could put R below 1 after all.
    full = at(1.0)
    return CriticalCoverage(None, full.error if full.error > full.r - 1 else 0.0)
