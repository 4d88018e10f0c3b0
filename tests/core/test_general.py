from dataclasses import replace

import numpy as np
import pytest

from ringfence.core.general.programme import Programme
from ringfence.core.general.solver import Solver
from ringfence.core.numerics.distributions import Fixed, Gamma, Histogram
from ringfence.core.tree.world import Setting

ISOLATION = Programme(
    r0=2.0,
    incubation=Gamma(6.25, 0.8),
    transmission=Gamma(4.0, 1.5),
    testing_delay=Fixed(0.0),
    settings=(),
    forward=True,
    backward=False,
    recursive=False,
)


@pytest.mark.parametrize("r0", [0.6, 1, 3])
def test_uncontrolled_growth_solves_euler_and_lotka(r0):
    found = Solver(replace(ISOLATION, r0=r0, testing_coverage=0))
    assert found.growth_rate == pytest.approx((r0**0.25 - 1) / 1.5, abs=1e-4)
    assert (found.reproduction.r, found.fates) == (r0, (0, 0, 0, 1))


def test_transmission_before_onset_and_isolation_have_closed_forms():
    exponentials = {"incubation": Gamma(1.0, 4.0), "transmission": Gamma(1.0, 6.0)}
    found = Solver(replace(ISOLATION, **exponentials, testing_coverage=0.5))
    assert found.before_onset == pytest.approx(0.4, abs=1e-3)
    assert found.reproduction.r_isolation == pytest.approx(2 * (0.5 + 0.5 * 0.4), abs=1e-3)


def test_transmission_is_cut_at_infection_and_renormalised():
    timing = {"transmission": Histogram((-6.0, 2.0), (1.0,)), "from_onset": True}
    found = Solver(replace(ISOLATION, incubation=Fixed(3.0), **timing))
    assert found.before_onset == pytest.approx(0.6, abs=1e-3)
    assert found.reproduction.r_isolation == pytest.approx(1.2, abs=1e-3)


def test_perfect_recursive_tracing_ends_transmission():
    perfect = {"settings": (Setting(1.0, Fixed(0.0)),), "recursive": True}
    found = Solver(replace(ISOLATION, testing_delay=Gamma(4.0, 0.5), **perfect))
    assert found.reproduction.r == 0
    assert np.all(np.diff(found.reproduction.by_generation[:8]) < 0)
