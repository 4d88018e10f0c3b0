"""Summaries of simulated runs that add up across chunks, so memory does not grow with runs."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from ringfence.core.numerics.arrays import Array, Integers, Numbers, Partial

QUANTILES = (0.025, 0.25, 0.5, 0.75, 0.975)
_Z95 = float(special.ndtri(0.975))
# A tally keeps 12 bits: whole numbers up to 8192 exactly, anything else within 0.013%.
_DROPPED = 40


class Interval(NamedTuple):
    estimate: float
    lower: float
    upper: float


def proportion(hits: float, runs: float) -> Interval:
    """Wilson's 95% interval."""
    centre = (hits + _Z95**2 / 2) / (runs + _Z95**2)
    half = _Z95 * math.sqrt(hits * (runs - hits) / runs + _Z95**2 / 4) / (runs + _Z95**2)
    share = float(hits / runs)
    return Interval(share, min(max(centre - half, 0.0), share), max(min(centre + half, 1.0), share))


def ratio_sums(top: Numbers, bottom: Numbers = 1.0) -> Array:
    """What `ratio` needs, from each run's numerator and denominator; a row for each column."""
    top, bottom = np.broadcast_arrays(np.asarray(top, dtype=float), bottom)
    terms = top, bottom, top * top, top * bottom, bottom * bottom, bottom > 0
    return np.stack([term.sum(axis=0) for term in terms], axis=-1)


def ratio(sums: Array, *, most: float = math.inf) -> Interval | None:
    """A pooled ratio and its 95% interval, taking runs, not cases, as the independent units."""
    top, bottom, top2, both, bottom2, runs = sums.tolist()
    if runs < 2:
        return None
    value = top / bottom
    scatter = max(top2 - 2 * value * both + value * value * bottom2, 0.0) * runs / (runs - 1)
    half = float(special.stdtrit(runs - 1, 0.975)) * math.sqrt(scatter) / bottom
    if top == 0:
        # Nothing seen is not proof of nothing: this is the Poisson bound.
        half = 3.69 / runs
    return Interval(value, max(value - half, 0.0), min(value + half, most))


def skew_sums(top: Numbers, bottom: Numbers = 1.0) -> Array:
    """What `more_runs_needed` needs: Σ top^i·bottom^j at [i, j], over the runs that count."""
    top, bottom = np.broadcast_arrays(np.asarray(top, dtype=float), np.asarray(bottom, float))
    counted = bottom > 0
    return np.asarray(np.vander(top[counted], 4, True).T @ np.vander(bottom[counted], 4, True))


def more_runs_needed(sums: Array) -> float:
    """The runs that `ratio`'s interval needs, as a multiple of those there were.

    Cochran's rule asks for 25 times the squared skewness. A sample that lacks the rare large
    values understates its own skewness, so this asks for twice as many.
    """
    runs = sums[0, 0]
    if runs < 2:
        return 0.0
    value = sums[1, 0] / sums[0, 1]
    # Moments of top − value·bottom, by the binomial theorem.
    second, third = (
        sum(math.comb(n, j) * (-value) ** j * sums[n - j, j] for j in range(n + 1)) / runs
        for n in (2, 3)
    )
    # Runs that are all alike differ only by rounding.
    if not second > 1e-9 * sums[2, 0] / runs:
        return 0.0
    return float(50 * third**2 / second**3 / runs)


def tally(values: Numbers) -> Integers:
    """Rounded non-negative values and how often each came, as two rows."""
    bits = np.asarray(values, dtype=np.float64).view(np.int64)
    return np.array(np.unique((bits + (1 << _DROPPED - 1)) >> _DROPPED, return_counts=True))


def tallied(counts: Integers) -> tuple[Array, Integers]:
    return (counts[0] << _DROPPED).view(np.float64), counts[1]


def quantiles(values: Array, counts: Integers, levels: Sequence[float] = QUANTILES) -> list[float]:
    """The smallest of the sorted values that reaches each level."""
    total = np.cumsum(counts)
    return list(values[np.searchsorted(total, np.multiply(levels, total[-1]) - 1e-9)].tolist())


def combine(partials: Iterable[Partial]) -> Partial:
    """Add chunks up. Names in `tally_` are tallies; of names in `first_`, the first is kept."""
    total: Partial = {}
    for partial in partials:
        for name, value in partial.items():
            if name not in total:
                total[name] = value
            elif name.startswith("tally_"):
                keys, counts = np.hstack([total[name], value])
                distinct, position = np.unique(keys, return_inverse=True)
                total[name] = np.array([distinct, np.bincount(position, counts)], dtype=np.int64)
            elif not name.startswith("first_"):
                total[name] = total[name] + value
    return total


def batches(runs: int, size: int) -> list[int]:
    return [min(size, runs - start) for start in range(0, runs, size)]
