"""Seeded random scenarios, and stored ones."""

import json

from harness.scenarios import ROOT, gamma


def _time(rng, low, high):
    mean, spread = rng.uniform(low, high), rng.uniform(0.25, 0.8)
    family = rng.choice(
        ["gamma", "lognormal", "weibull", "exponential", "uniform", "empirical", "fixed"]
    )
    return {
        "exponential": {"family": "exponential", "mean": 0.7 * mean, "shift": 0.3 * mean},
        "uniform": {
            "family": "uniform",
            "lower": mean * (1 - spread),
            "upper": mean * (1 + spread),
        },
        "empirical": {
            "family": "empirical",
            "edges": [0.2 * mean, 0.7 * mean, 0.9 * mean, 1.3 * mean, 2 * mean],
            "weights": [3, 0, 5, 2],
        },
        "fixed": {"family": "fixed", "mean": mean},
    }.get(family, {"family": family, "mean": mean, "sd": spread * mean})


def random_general(rng):
    """A general scenario that may use any option; `rng` is a `random.Random`."""

    def maybe(value, otherwise):
        return value if rng.random() < 0.5 else otherwise

    around_onset = [
        {"family": "normal", "mean": rng.uniform(0, 2), "sd": rng.uniform(1, 3)},
        {"family": "skew_normal", "location": 0, "scale": 2, "shape": rng.uniform(-1, 3)},
        gamma(3.3, 2.57, shift=-2.31),
        {"family": "uniform", "lower": -3, "upper": rng.uniform(2, 6)},
    ]
    timing = maybe(
        {"generation_time": _time(rng, 4, 8)}, {"onset_to_transmission": rng.choice(around_onset)}
    )
    share = rng.uniform(0.2, 0.6)
    places = [
        {"name": "home", "share": share, "coverage": rng.uniform(0.6, 1), "delay": 0},
        {"name": "away", "share": 1 - share, "coverage": rng.random(), "delay": _time(rng, 0.5, 3)},
    ]
    return {
        "disease": {
            "r0": rng.uniform(1.4, 2.2),
            "dispersion": maybe(rng.uniform(0.15, 2), None),
            "incubation_period": _time(rng, 3, 7),
            "asymptomatic_fraction": maybe(rng.uniform(0.1, 0.5), 0),
            "asymptomatic_infectiousness": rng.uniform(0.3, 1.2),
            **timing,
        },
        "testing": {
            "coverage": rng.uniform(0.4, 0.95),
            "asymptomatic_coverage": maybe(rng.uniform(0, 0.4), 0),
            "delay": _time(rng, 0.5, 3) if rng.random() < 0.85 else 0,
        },
        "tracing": {
            "direction": rng.choice(["forward", "backward", "both"]),
            "mode": maybe("one_step", "recursive"),
            "action": maybe("quarantine", "monitor"),
            "window": maybe(rng.uniform(2, 8), None),
            **maybe(
                {"settings": places},
                {"coverage": rng.uniform(0.4, 0.9), "delay": _time(rng, 0.3, 2)},
            ),
        },
        "isolation_effectiveness": maybe(rng.uniform(0.6, 1), 1),
    }


def case(name):
    """One of the requests in tests/cases, each of which once got a wrong answer."""
    return json.loads((ROOT / "tests" / "cases" / "requests" / f"{name}.json").read_text())
