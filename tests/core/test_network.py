import numpy as np
import pytest

from ringfence.core.network.theory import NegativeBinomial, Process, Tabulated, power_law


def test_a_long_power_law_matches_its_own_counts():
    k, t, p, f = np.arange(1, 5001), 0.4, 0.2, 0.1
    law, counts = (
        Process(degrees, t, p, f)
        for degrees in (power_law(2.5, 1, 5000), Tabulated(np.r_[0, k**-2.5]))
    )
    weights = k**-2.5 * k * (k - 1) / np.sum(k**-1.5)
    by_hand = t * weights @ (f + (1 - f) * (1 - p) * (1 - p * t) ** (k - 2.0))
    assert law.r == pytest.approx(by_hand)
    assert law.final_size() == pytest.approx(counts.final_size())


def test_just_above_the_threshold_the_probability_is_small_and_right():
    barely = Process(NegativeBinomial(1.000001, None), t=1, p=0, f=0.1)
    assert barely.outbreak_probability() == pytest.approx(2e-6, rel=1e-3)
    assert barely.final_size() == pytest.approx(2e-6, rel=1e-3)
