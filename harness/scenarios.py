"""An example of each model, the reference cases, and dotted paths into them."""

import copy
import json
from pathlib import Path

ROOT = Path(__file__).parents[1]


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
