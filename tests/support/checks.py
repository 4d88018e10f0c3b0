"""Short ways to judge a result."""

import numpy as np


def z(estimate, value):
    """How many standard errors a simulated figure lies from a value."""
    error = (estimate["upper"] - estimate["estimate"]) or (estimate["estimate"] - estimate["lower"])
    return (estimate["estimate"] - value) / max(error / 1.96, 1e-9)


def agrees(estimate, value):
    return abs(z(estimate, value)) < 3.5


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def assert_standard_normal(scores, least=50):
    n = len(scores)
    assert n >= least
    assert np.abs(scores).max() < 4
    assert abs(np.mean(scores)) < 3.3 / n**0.5
    assert abs(np.std(scores) - 1) < 3.3 / (2 * n) ** 0.5
