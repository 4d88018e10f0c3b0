import math
from dataclasses import replace

import numpy as np
import pytest

from ringfence.core.kappa.curves import curves, even_ages
from ringfence.core.kappa.first_order import slopes
from ringfence.core.kappa.parameters import Parameters
from ringfence.core.kappa.solver import solve
from ringfence.core.numerics.distributions import Fixed, Gamma


def kappa(rows, coverage, delay, *, forward=True, backward=True):
    """Each row is an age, then the rates of contact, recovery and diagnosis."""
    return Parameters(*np.array(rows, dtype=float).T, coverage, delay, forward, backward, True)


TABLE = [(0.3, 0, 0, 0.2), (0.7, 4, 0.1, 0.5), (1.33, 0, 0.3, 1.5), (1.9, 1, 0.6, 0.4)]


@pytest.mark.parametrize(
    ("direction", "expected"),
    [
        ({"forward": False}, math.log(2.8) / 0.6),
        ({"backward": False}, -1.8 / math.log(0.4)),
        ({}, -math.log(2.8) / math.log(0.4)),
    ],
)
def test_instant_tracing_has_closed_forms(direction, expected):
    found = solve(kappa([(0, 3, 0, 1)], 0.6, Fixed(0.0), **direction))
    assert found.r == pytest.approx(expected, abs=1e-6)


def test_a_table_of_equal_rows_is_constant_rates():
    def figures(ages):
        model = kappa([(age, 2, 0.1, 0.9) for age in ages], 0.8, Gamma(1.5625, 0.32))
        return model.r0, solve(model).r, *slopes(model)

    assert figures([0.4, 0.77, 2.1]) == pytest.approx(figures([0.4]), abs=5e-5)


@pytest.mark.parametrize(
    "model",
    [kappa(TABLE, 0.001, Gamma(16 / 9, 0.225)), kappa([(0.8, 2, 0.1, 0.9)], 0.001, Fixed(0.5))],
)
def test_first_order_is_the_slope_at_no_tracing(model):
    assert model.r0 - solve(model).r == pytest.approx(0.001 * sum(slopes(model)), rel=0.01)
    drawn = curves(model, even_ages(model, 201), None)
    effect = (drawn.no_tracing - drawn.exact).max()
    assert np.abs(drawn.first_order - drawn.exact).max() < 0.02 * effect


def test_tracing_that_overtakes_every_chain_gives_zero():
    perfect = kappa([(0.5, 2, 0, 0.9)], 1.0, Fixed(0.5))
    assert solve(perfect).r == 0
    assert solve(replace(perfect, coverage=0.9)).r > 0.1
