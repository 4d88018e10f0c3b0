"""From a growth rate g with no control, to R0.

By Euler and Lotka's equation, R0 = 1 / E[exp(−g·b)], where b is the age at which a case transmits.
"""

import numpy as np
from scipy import special

from ringfence.core.numerics.distributions import Delay, Distribution
from ringfence.core.numerics.grid import remaining_sum

# Upper-tail probabilities, falling from 1 to 0. They crowd towards both ends, out to 1e-13, and
# are close enough together for six digits.
_ABOVE = np.r_[1.0, special.expit(np.sinh(np.linspace(4.1, -4.1, 4001))), 0.0]


def r0_from_growth(
    growth: float, incubation: Delay, transmission: Distribution, *, from_onset: bool
) -> float:
    times = transmission.upper_quantile(np.minimum((_ABOVE[1:] + _ABOVE[:-1]) / 2, 1 - 1e-15))
    discounted = -np.diff(_ABOVE) * np.exp(-growth * times)
    if not from_onset:
        return float(1 / discounted.sum())
    # For each incubation period, only what comes after infection counts.
    onsets, weights = incubation.quadrature()
    possible = transmission.at_least(-onsets)
    after_infection = np.interp(-possible, -_ABOVE, remaining_sum(discounted))
    weights = weights / np.where(possible > 0, possible, np.inf)
    return float(1 / (weights @ (np.exp(-growth * onsets) * after_infection)))
