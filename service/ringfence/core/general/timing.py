"""When a case transmits, laid on a grid."""

import numpy as np

from ringfence.core.general.programme import Programme
from ringfence.core.numerics.arrays import Array
from ringfence.core.numerics.distributions import Fixed
from ringfence.core.numerics.grid import cell_masses, node_masses


def transmission_by_cell(
    model: Programme, step: float, early: int, cells: int, discrete: bool
) -> Array:
    """The share of transmission in each cell, from `early` cells before its origin."""
    m, h = model, step
    if discrete:
        # Half a step's grace keeps rounding from moving the time into the cell before.
        return cell_masses(m.transmission, h * (np.arange(-early, cells + 1) - 0.5))
    clocks = [m.testing_delay] if m.from_onset else [m.testing_delay, m.incubation]
    sudden = all(isinstance(clock, Fixed) for clock in clocks)
    if isinstance(m.transmission, Fixed) and not sudden:
        # A fixed time keeps its mean by being shared between two cells, unless that would
        # smear it across onset or across a fixed time of diagnosis.
        time = abs(m.transmission.value)
        if h / 2 < time < (cells - 1 if m.transmission.value > 0 else early - 1) * h:
            return node_masses(m.transmission, (0.5 - early) * h, h, early + cells).clip(0)
    return cell_masses(m.transmission, h * np.arange(-early, cells + 1))
