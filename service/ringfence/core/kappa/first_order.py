"""The slope of R in the coverage p, at p = 0: the paper's eq. 16, for any delay T.

For constant rates, with p_obs = σ/γ the share of cases that are diagnosed:

    backward:  r₋ = ½ · p_obs · R0² · E[e^(−γ(T + L))]
    forward:   r₊ = p_obs · R0 · E[ψ(T − L)],   ψ(u) = ½e^(−γu) from 0 up, and 1 − ½e^(γu) below

For a table of rates, the same terms are integrated on a grid.
"""

from typing import NamedTuple

import numpy as np

from ringfence.core.kappa.grid import Grid, ever_finer, untraced_length
from ringfence.core.kappa.parameters import NO_TRANSMISSION, Parameters
from ringfence.core.kappa.solver import TOLERANCE
from ringfence.core.numerics.arrays import Array
from ringfence.core.numerics.convergence import extrapolate


class Slopes(NamedTuple):
    """The two parts of −dR/dp."""

    backward: float
    forward: float


def slopes(model: Parameters) -> Slopes:
    if model.r0 < NO_TRANSMISSION:
        return Slopes(0.0, 0.0)
    both = _from_table(model) if len(model.ages) > 1 else _from_constant_rates(model)
    return Slopes(float(both.backward * model.backward), float(both.forward * model.forward))


def _from_constant_rates(model: Parameters) -> Slopes:
    gamma = float(model.removal[0])
    diagnosed_infectees = float(model.diagnosis[0]) / gamma * model.r0
    delays, weights = model.delay.quadrature(split=model.latent)
    infector_still_free = np.exp(-gamma * (delays + model.latent))
    lag = gamma * (delays - model.latent)
    half = np.exp(-np.abs(lag)) / 2
    return Slopes(
        backward=diagnosed_infectees * model.r0 / 2 * weights @ infector_still_free,
        forward=diagnosed_infectees * weights @ np.where(lag >= 0, half, 1 - half),
    )


def _from_table(model: Parameters) -> Slopes:
    def on(grid: Grid) -> tuple[Array, float]:
        free = grid.untraced
        backward = grid.r(free * grid.from_infectees(free))
        forward = grid.r(free * grid.from_infector(free)) / model.r0
        return np.array(Slopes(backward, forward)), 0.0

    values, _ = extrapolate(map(on, ever_finer(model, untraced_length(model))), TOLERANCE)
    return Slopes(*values)
