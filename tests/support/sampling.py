"""Pairs of cases drawn with SciPy alone, to check a disease's figures against."""

import math

import numpy as np
from scipy import optimize, special, stats

PAIRS = 2**16


def frozen(given):
    """A distribution as a result shows it."""
    family, shift, mean, sd = given["family"], given["shift"], given.get("mean"), given.get("sd")
    if family == "gamma":
        return stats.gamma((mean / sd) ** 2, loc=shift, scale=sd**2 / mean)
    if family == "lognormal":
        variance = math.log1p((sd / mean) ** 2)
        return stats.lognorm(variance**0.5, loc=shift, scale=mean * math.exp(-variance / 2))
    if family == "weibull":
        shape = optimize.brentq(
            lambda k: stats.weibull_min.std(k) / special.gamma(1 + 1 / k) - sd / mean, 0.3, 50
        )
        return stats.weibull_min(shape, loc=shift, scale=mean / special.gamma(1 + 1 / shape))
    if family == "normal":
        return stats.norm(mean + shift, sd)
    if family == "skew_normal":
        return stats.skewnorm(given["shape"], given["location"] + shift, given["scale"])
    return stats.rv_histogram((given["weights"], np.add(given["edges"], shift)), density=False)


def pairs(disease):
    """The infector's onset, its age at transmission, and the serial interval."""
    levels = stats.qmc.Sobol(3, rng=1).random(PAIRS).T
    onset, infectee = frozen(disease["incubation_period"]).ppf(levels[:2])
    if disease["generation_time"]:
        age = frozen(disease["generation_time"]).ppf(levels[2])
    else:
        timing = frozen(disease["onset_to_transmission"])
        too_early = timing.cdf(-onset)
        age = onset + timing.ppf(too_early + levels[2] * (1 - too_early))
    return onset, age, age + infectee - onset
