"""The days on which a programme changed, from the cases that it handled before and after."""

import numpy as np

from ringfence.core.numerics.arrays import Array

# A change needs this many cases on each side, which is also enough to fit a delay to.
_FEWEST = 20


def waiting_scores(days: Array, ended: Array) -> Array:
    """Peto and Peto's ranks: high for a wait that `ended` early, and low for one that went on.

    A case that has not been watched for long scores about 0, so the last days bring no bias.
    """
    distinct, position = np.unique(days, return_inverse=True)
    at_risk = np.cumsum(np.bincount(position)[::-1])[::-1]
    still_waiting = np.cumprod(1 - np.bincount(position, ended, len(distinct)) / at_risk)
    day_before = np.append(1, still_waiting[:-1])
    return np.asarray(still_waiting[position] - 1 + ended * day_before[position])


def clearest_change(onsets: Array, scores: Array, threshold: float) -> float | None:
    """The first onset after the day on which the scores shift most, if by this many sds."""
    if len(onsets) < 2 * _FEWEST:
        return None
    days, position = np.unique(onsets, return_inverse=True)
    centred = scores - scores.mean()
    counts, sums, squares = (
        np.cumsum(np.bincount(position, each)) for each in (None, centred, centred**2)
    )
    if not squares[-1] > 1e-9:
        return None
    # By counts as well, since a side whose scores are all alike would seem known exactly.
    before = (squares / squares[-1] + counts / counts[-1]) / 2
    shifts = np.abs(sums) / np.sqrt(squares[-1] * before * (1 - before) + 1e-12)
    shifts[(counts < _FEWEST) | (counts[-1] - counts < _FEWEST)] = 0
    return float(days[shifts.argmax() + 1]) if shifts.max() > threshold else None
