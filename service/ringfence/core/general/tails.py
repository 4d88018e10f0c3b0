"""The rate of a decline, where transmission has a long tail.

Under a lognormal, rare and very late infections outlast any exponential decline, so strictly
there is no rate. Under a gamma they all but decide it, if the decline is steep. Yet cases do fall
steadily for as long as there are any to count. So the latest 1 in 10,000 of such a time are
counted as no later than the rest, and the same is tried with 1 in 1,000 to see what that does.
"""

import math
from typing import NamedTuple

import numpy as np

from ringfence.core.general.programme import Programme
from ringfence.core.numerics.distributions import Delay, Distribution

CUT = 1e-4


class Sensitivity(NamedTuple):
    """What cutting ten times as much of each tail would do."""

    per_generation: float  # the change in growth per generation
    relative: float  # the same as a share of the rate


def latest(model: Programme, time: Distribution, growth: float) -> float:
    """The latest value of this time that weighs on the growth rate."""
    cut = growth < 0 and (time.heavy_tailed or model.cuts_every_tail)
    return float(time.upper_quantile(CUT)) if cut else math.inf


def sensitivity(model: Programme, growth: float) -> Sensitivity:
    moved = weighted_age = 0.0
    for time in (model.transmission, model.incubation)[: 1 + model.from_onset]:
        if (cut := latest(model, time, growth)) < math.inf and isinstance(time, Delay):
            sooner = float(time.upper_quantile(10 * CUT))
            times, weights = time.quadrature(split=sooner)
            # Counted back from the cut, so that nothing overflows.
            usual, shorter = (
                weights * np.exp(growth * (cut - np.minimum(times, end))) for end in (cut, sooner)
            )
            moved += float(np.log(usual.sum() / shorter.sum()))
            weighted_age += float(usual @ np.abs(np.minimum(times, cut)) / usual.sum())
    return Sensitivity(moved, moved / (-growth * weighted_age) if moved else 0.0)
