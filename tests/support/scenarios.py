"""Scenarios and comparisons that several tests share."""

import copy
import json
from pathlib import Path

ROOT = Path(__file__).parents[2]


def reference(name):
    return json.loads((ROOT / "tests" / "reference" / f"{name}.json").read_text())


def gamma(mean, sd, **more):
    return {"family": "gamma", "mean": mean, "sd": sd, **more}


GENERAL = {
    "disease": {"r0": 2.0, "incubation_period": gamma(5, 2), "generation_time": gamma(6, 3)},
    "testing": {"coverage": 0.8, "delay": gamma(2, 1)},
    "tracing": {"coverage": 0.7, "delay": {"family": "fixed", "mean": 1}},
}
KAPPA = {
    "contact_rate": 2,
    "recovery_rate": 0.1,
    "diagnosis_rate": 0.9,
    "tracing_coverage": 0.3,
    "tracing_delay": {"family": "fixed", "mean": 0.5},
}
NGM = {
    "r0_pre": 1.6,
    "tracing_coverage": 0.6,
    "latent_period": 0.45,
    "infectious_end": 1.3,
    "detection_shape": 3,
    "tracing_delay": 0.1,
}
NETWORK = {
    "degrees": {"family": "poisson", "mean": 6},
    "transmissibility": 0.4,
    "tracing_coverage": 0.2,
    "tracing_failure": 0.1,
}
EVERY_MODEL = {
    "general": GENERAL,
    "ngm": NGM,
    "kappa": KAPPA,
    "dqc": {},
    "daily": {},
    "network": NETWORK,
}


def at(document, path):
    for step in path.split("."):
        document = document[int(step) if step.isdigit() else step]
    return document


def changed(scenario, changes):
    """A copy with new values at these dotted paths."""
    scenario = copy.deepcopy(scenario)
    for path, value in changes.items():
        *parents, leaf = path.split(".")
        node = scenario
        for step in parents:
            node = node[int(step)] if step.isdigit() else node.setdefault(step, {})
        node[int(leaf) if leaf.isdigit() else leaf] = value
    return scenario


def z(estimate, value):
    """How many standard errors a simulated figure lies from a value."""
    error = (estimate["upper"] - estimate["estimate"]) or (estimate["estimate"] - estimate["lower"])
    return (estimate["estimate"] - value) / max(error / 1.96, 1e-9)


def agrees(estimate, value):
    return abs(z(estimate, value)) < 3.5


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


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
