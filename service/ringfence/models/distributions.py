"""From a request's distribution to the core's."""

import math
from functools import lru_cache

from ringfence.core.numerics import distributions as core
from ringfence_schemas import distributions as schema

# A spread this far below the mean changes nothing, and would only cost digits.
_NARROW = 1e-4


def distribution(given: schema.Distribution) -> core.Distribution:
    shift = float(given.shift)
    match given:
        case schema.Fixed():
            return core.Fixed(given.mean + shift)
        case schema.Exponential():
            return core.Gamma(1.0, given.mean, shift=shift)
        case schema.Uniform():
            return core.Histogram((given.lower, given.upper), (1.0,), shift=shift)
        case schema.Empirical():
            top = max(given.weights)
            weights = tuple(weight / top for weight in given.weights)
            return core.Histogram(tuple(given.edges), weights, shift=shift)
        case schema.Normal():
            return core.SkewNormal(given.mean, given.sd, 0.0, shift=shift)
        case schema.SkewNormal():
            return core.SkewNormal(given.location, given.scale, given.shape, shift=shift)
        case schema.SplitNormal():
            return core.SplitNormal(given.central, given.lower, given.upper, shift=shift)
    return _matching(given.family, *given.moments(), shift)


@lru_cache(maxsize=256)
def _matching(family: str, mean: float, sd: float, shift: float) -> core.Distribution:
    spread = (sd / mean) ** 2
    if spread < _NARROW**2:
        return core.Fixed(mean + shift)
    if family == "gamma":
        return core.Gamma(1 / spread, mean * spread, shift=shift)
    if family == "lognormal":
        variance = math.log1p(spread)
        return core.Lognormal(math.log(mean) - variance / 2, math.sqrt(variance), shift=shift)
    if family == "weibull":
        fitted = core.Weibull.matching(mean, sd)
        return core.Weibull(float(fitted.shape), float(fitted.scale), shift=shift)
    total = (1 - mean) / (mean * spread) - 1
    return core.Beta(mean * total, (1 - mean) * total, shift=shift)


def delay(given: schema.Distribution) -> core.Delay:
    """For a field whose schema admits only families that are bounded below."""
    converted = distribution(given)
    assert isinstance(converted, core.Delay)
    return converted
