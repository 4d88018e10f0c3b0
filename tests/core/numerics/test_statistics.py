import numpy as np
import pytest
from scipy import stats

from ringfence.core.numerics import statistics


@pytest.mark.parametrize("hits", [0, 7, 40])
def test_a_proportion_has_wilsons_interval(hits):
    theirs = stats.binomtest(hits, 40).proportion_ci(method="wilson")
    assert statistics.proportion(hits, 40) == pytest.approx((hits / 40, *theirs))


def test_chunks_add_up_to_the_whole():
    values = np.random.default_rng(1).poisson(30, 1000)
    total = statistics.combine(
        {"sums": statistics.ratio_sums(part), "tally_values": statistics.tally(part)}
        for part in np.split(values, [100, 650])
    )
    interval = stats.ttest_1samp(values, 0).confidence_interval()
    assert statistics.ratio(total["sums"]) == pytest.approx((values.mean(), *interval))
    assert statistics.quantiles(*statistics.tallied(total["tally_values"])) == list(
        np.quantile(values, statistics.QUANTILES, method="inverted_cdf")
    )
