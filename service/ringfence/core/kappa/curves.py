"""κ by age, for drawing: the curves of the paper's Figure 4, from one fine grid."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ringfence.core.kappa.grid import EXTINCT, Grid, traced_length, untraced_length
from ringfence.core.kappa.parameters import Parameters
from ringfence.core.numerics.arrays import Array
from ringfence.core.numerics.grid import running_sum

# Curves end where e^−5, under 1%, of untraced cases are still free.
_LAST_HAZARD = 5.0
# Both are far finer than a picture can show, so there is no need to extrapolate.
_CELLS, _DELAYS = 4096, 2000


class Curves(NamedTuple):
    no_tracing: Array
    exact: Array
    first_order: Array


def even_ages(model: Parameters, count: int) -> Array:
    return np.linspace(0.0, model.latent + model.span(_LAST_HAZARD), count)


def curves(model: Parameters, ages: Array, generation: int | None) -> Curves:
    """In one generation, or with None in the limit."""
    elapsed, p = ages - model.latent, model.coverage
    untraced = model.untraced(elapsed)
    if model.inert:
        return Curves(untraced, untraced, untraced)
    delays = model.delay.quantile((np.arange(_DELAYS) + 0.5) / _DELAYS)

    def from_infector(grid: Grid, infectors: Array) -> Array:
        """(F*g)/R at any age, since tracing also finds those who are still latent."""
        if not model.forward or generation == 0:
            return np.zeros(len(ages))
        density = grid.infector_triggers(infectors)
        started = running_sum(grid.step * (density[1:] + density[:-1]) / 2)
        started /= max(grid.r(infectors), EXTINCT)
        return np.asarray(np.interp(ages[:, None] - delays, grid.elapsed, started).mean(axis=1))

    grid = Grid(model, traced_length(model), _CELLS)
    infectors = grid.limit().state if generation is None else grid.first_case.state
    for _ in range((generation or 1) - 1):
        _, infectors = grid.generation(infectors)
    first_case = np.interp(elapsed, grid.elapsed, grid.first_case.state)
    exact = first_case * (1 - p * from_infector(grid, infectors))
    if generation is None and model.chains_end:
        exact = np.where(elapsed < 0, exact, 0.0)

    # To first order only untraced cases start tracing, so the mode makes no difference.
    grid = Grid(replace(model, recursive=False), untraced_length(model), _CELLS)
    from_infectees = np.interp(elapsed, grid.elapsed, grid.from_infectees(grid.untraced), left=0)
    backward, forward = model.backward * from_infectees, from_infector(grid, grid.untraced)
    return Curves(untraced, np.maximum(exact, 0.0), untraced * (1 - p * backward - p * forward))
