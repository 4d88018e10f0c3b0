"""Each likelihood against plain quadrature or sampling, and the sampler against closed forms."""

import numpy as np
import pytest
from scipy import integrate, special, stats

from ringfence.core.fitting import timing, transmission
from ringfence.core.fitting.delays import Exposures, Isolations
from ringfence.core.fitting.offspring import Offspring
from ringfence.core.fitting.posterior import Likelihood, maximise, sample
from ringfence.core.fitting.visibility import Chains, Control
from ringfence.core.numerics.distributions import Gamma, SkewNormal

INF = np.inf
INCUBATION, SCIPY_INCUBATION = Gamma(6, 0.9), stats.gamma(6, scale=0.9)


def test_draws_follow_a_skewed_posterior_that_peaks_at_a_bound():
    def log(rows):
        return stats.beta.logpdf(rows[:, 0], 30, 1) + stats.gamma.logpdf(rows[:, 1], 2)

    likelihood = Likelihood(log, np.array([0.01, 1e-9]), np.array([1.0, 40]), 2)
    peak = maximise(likelihood, np.array([0.5, 3]))
    assert peak.at == pytest.approx([1, 1], abs=1e-3)
    draws = sample(likelihood, peak.at, 4000, np.random.default_rng(1))
    assert stats.kstest(draws[:, 0], stats.beta(30, 1).cdf).statistic < 0.03
    assert stats.kstest(draws[:, 1], stats.gamma(2).cdf).statistic < 0.03


def test_draws_reach_along_a_ridge_that_the_peak_does_not_show():
    def log(rows):
        # Half of the mass lies on a shelf beside the peak.
        return np.log(stats.norm.pdf(rows[:, 0]) + (rows[:, 0] > 0) / 20)

    likelihood = Likelihood(log, np.array([-10.0]), np.array([20.0]), 1)
    draws = sample(likelihood, np.array([0.01]), 2000, np.random.default_rng(1))
    assert np.quantile(draws, 0.975) == pytest.approx(19, abs=1)


@pytest.mark.parametrize("as_of", [INF, 12])
def test_an_exposure_window_is_a_double_integral(as_of):
    def between(first, last):
        return integrate.quad(
            lambda t: SCIPY_INCUBATION.cdf(last - t) - SCIPY_INCUBATION.cdf(first - t), 2, 6
        )[0]

    data = Exposures(np.array([2.0]), np.array([5.0]), np.array([9.0]), as_of)
    expected = between(9, 10) / (between(-INF, as_of + 1) if as_of < INF else 1)
    assert np.exp(data.log_likelihood(INCUBATION, 1)) == pytest.approx(expected, rel=1e-7)


def test_isolation_counts_the_diagnosed_the_waiting_and_the_traced():
    rng, coverage = np.random.default_rng(1), 0.7
    at = rng.random(10**6) + np.where(rng.random(10**6) < coverage, rng.gamma(6, 0.9, 10**6), INF)
    chances = np.mean(np.floor(at) == 4), np.mean(at >= 7), np.mean(at > 3 + rng.random(10**6))
    data = Isolations(*(np.array([day]) for day in (4.0, 9.0, 6.0, 3.0)), complete=True)
    assert np.exp(data.log_likelihood(INCUBATION, coverage)) == pytest.approx(
        np.prod(chances), rel=0.01
    )


@pytest.mark.parametrize("family", timing.FAMILIES)
def test_timings_have_the_moments_that_name_them(family):
    values = timing.FAMILIES[family].of(1.5, 2.5, 0.8).quantile((np.arange(20_000) + 0.5) / 20_000)
    assert (values.mean(), values.std(), stats.skew(values)) == pytest.approx(
        (1.5, 2.5, 0.8), abs=0.01
    )


def transmission_times(rng, count):
    """From onset: a normal of mean 0.5 and sd 3, cut at each case's own infection."""
    earliest = stats.norm.cdf(-rng.gamma(6, 0.9, count), 0.5, 3)
    return 0.5 + 3 * special.ndtri(rng.uniform(earliest, 1))


def test_the_cut_at_infection_matches_sampling():
    times, one = transmission_times(np.random.default_rng(1), 10**6), np.ones((1, 1))
    found = timing.implied(
        SkewNormal.skewed(0.5 * one, 3 * one, 0 * one), INCUBATION, one / 2, 3 * one
    )
    assert np.ravel(found) == pytest.approx(
        [np.mean(times < 0), times.mean(), times.std()], abs=0.008
    )


def test_a_generation_time_is_counted_back_from_onset():
    rng, edges = np.random.default_rng(1), np.arange(-80, 81) / 4
    times = rng.gamma(3, 2, 10**6) - rng.gamma(6, 0.9, 10**6)
    shares = timing.from_infection(Gamma(3, 2), INCUBATION, edges)
    expected = np.histogram(np.clip(times, -20, 19.9), edges)[0] / 10**6
    assert np.cumsum(shares) == pytest.approx(np.cumsum(expected), abs=0.002)


def test_the_likelihood_of_a_small_chain_matches_sampling():
    rng, count, e = np.random.default_rng(1), 2 * 10**6, 0.8
    infected = rng.random(count) + transmission_times(rng, count)
    onset = np.floor(infected + rng.gamma(6, 0.9, count))
    free = np.where(infected < 1 + rng.random(count), 1, 1 - e)
    # The case is isolated on day 1, and watched until day 9. One infectee falls ill on day 4, and
    # another on day 8 or 9, after an exposure from day 0 to 3.
    later = np.isin(onset, [8, 9]) * (infected >= 0) * (infected < 4)
    chances = [np.mean(free * seen) / np.mean(free * (onset <= 9)) for seen in (onset == 4, later)]

    columns = [1], [9], None, [4, 8], [-INF, 0], [INF, 3], [0, 1]
    chains = Chains(*(np.array(c, float) if c else np.zeros(2, int) for c in columns))
    model = transmission.Model(chains, transmission.Given(INCUBATION, Control(None)))
    # Times are in units of the intervals' sd, which is 2.
    found = model.likelihood("skew_normal").at(np.array([[0.5 / 2, np.log(3 / 2), 0, e]]))[0]
    # The prior: no link shows transmission after day 4, so the share there counts against it.
    prior = -np.mean(transmission_times(rng, count) > 4) / 0.1
    assert np.exp(found - prior) == pytest.approx(np.prod(chances), rel=0.02)


def test_an_onset_window_has_the_chance_of_all_its_days():
    def chance(onset, end):
        window = (np.array([day]) for day in (2.0, 5.0, onset))
        return np.exp(Exposures(*window, 12, np.array([end])).log_likelihood(INCUBATION, 1))

    assert chance(8.0, 10.0) == pytest.approx(sum(chance(day, day) for day in (8.0, 9.0, 10.0)))


def test_a_fall_in_r_does_not_pass_for_superspreading():
    rng, days = np.random.default_rng(1), np.arange(3000) // 30
    means = np.where(days < 50, 3, 0.3)
    counts = rng.negative_binomial(2, 2 / (2 + means))
    k = Offspring.by_era(counts, np.ones(3000), days).dispersion(1000, rng)
    assert np.quantile(k, 0.025) < 2 < np.quantile(k, 0.975)
    assert transmission.raw_dispersion(1.0 * counts) < 0.8
