"""R under tracing, in each generation and in the limit.

`grid` iterates the equations for κ on one grid. This module does so on ever finer grids, and
extrapolates to a step of 0.
"""

from dataclasses import dataclass, replace

import numpy as np

from ringfence.core.kappa.grid import Grid, ever_finer, traced_length
from ringfence.core.kappa.parameters import Parameters
from ringfence.core.numerics.arrays import Array
from ringfence.core.numerics.convergence import ESCAPE, GENERATIONS, extrapolate, rounding_error

# Half the accuracy that results state, since an error estimate is itself uncertain.
TOLERANCE = 5e-5
# What is lost by ending the grid, which every level does alike.
_CUT_ERROR = 1e-6


@dataclass(frozen=True)
class Solution:
    r: float
    by_generation: list[float]
    error: float


def _on(grid: Grid) -> tuple[Array, float]:
    """The limit of R followed by each generation's, and the error that iteration leaves."""
    limit = grid.limit()
    r, unsettled = (0.0, 0.0) if grid.model.chains_end else (limit.value, limit.error)
    return np.array([r, *limit.first()]), unsettled + grid.first_case.error * grid.model.r0


def solve(model: Parameters) -> Solution:
    if model.inert:
        return Solution(model.r0, [model.r0] * GENERATIONS, 0.0)
    values, errors = extrapolate(map(_on, ever_finer(model, traced_length(model))), TOLERANCE)
    r, *by_generation = np.clip(values, 0.0, model.r0).tolist()
    error = float(errors.max()) + _CUT_ERROR
    if model.escaping < ESCAPE / 2 and not model.chains_end:
        error += rounding_error(r, solve(replace(model, coverage=1 - ESCAPE)).r - r)
    return Solution(r, by_generation, error)
