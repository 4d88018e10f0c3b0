"""Each family against SciPy's, and its partial moments against quadrature."""

import numpy as np
import pytest
from scipy import integrate, stats

from ringfence.core.numerics import random
from ringfence.core.numerics.distributions import (
    Beta,
    Gamma,
    Histogram,
    Lognormal,
    SkewNormal,
    Weibull,
)

DELAYS = {
    "gamma": (Gamma(0.7, 3.0, shift=1.0), stats.gamma(0.7, loc=1, scale=3)),
    "lognormal": (Lognormal(1.6, 0.5), stats.lognorm(0.5, scale=np.exp(1.6))),
    "weibull": (Weibull(2.3, 6.5, shift=-2.0), stats.weibull_min(2.3, loc=-2, scale=6.5)),
    "histogram": (
        Histogram((1.0, 2.0, 4.0, 7.0), (1.0, 3.0, 2.0)),
        stats.rv_histogram(([1, 3, 2], [1, 2, 4, 7]), density=False),
    ),
}
EVERY = DELAYS | {
    "skew_normal": (SkewNormal(0.5, 2.0, 1.95), stats.skewnorm(1.95, 0.5, 2)),
    "beta": (Beta(2.0, 5.0), stats.beta(2, 5)),
}
LEVELS = np.array([1e-6, 0.01, 0.3, 0.5, 0.9, 0.9999])


@pytest.mark.parametrize("family", EVERY)
def test_tails_and_quantiles(family):
    ours, theirs = EVERY[family]
    values = theirs.ppf(LEVELS)
    assert ours.cdf(values) == pytest.approx(LEVELS)
    assert ours.sf(values) == pytest.approx(1 - LEVELS)
    assert ours.quantile(LEVELS) == pytest.approx(values)
    assert ours.upper_quantile(1 - LEVELS) == pytest.approx(values)


@pytest.mark.parametrize("family", DELAYS)
def test_the_shortfall_is_the_integrated_cdf(family):
    ours, theirs = DELAYS[family]
    ages = np.linspace(-2, 6, 80_001)
    once = integrate.cumulative_trapezoid(theirs.cdf(ages), ages, initial=0)
    twice = integrate.cumulative_trapezoid(once, ages, initial=0)
    assert ours.shortfall(ages[::8000], 1) == pytest.approx(once[::8000], abs=1e-6)
    assert ours.shortfall(ages[::8000], 2) == pytest.approx(twice[::8000], abs=1e-6)


def test_a_weibull_matches_its_mean_and_sd():
    found = Weibull.matching(8.4, 3.8)
    same = stats.weibull_min(found.shape, scale=found.scale)
    assert (same.mean(), same.std()) == pytest.approx((8.4, 3.8))


@pytest.mark.parametrize("family", EVERY)
def test_the_simulators_tables_give_the_same_quantiles(family):
    ours, theirs = EVERY[family]
    tables = np.array([random.table(ours)])
    drawn = [random.invert.py_func(tables, 0, level) for level in LEVELS]
    assert drawn == pytest.approx(theirs.ppf(LEVELS), rel=1e-4, abs=1e-4)
