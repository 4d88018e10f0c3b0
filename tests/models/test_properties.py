"""Properties of every model, on seeded random input."""

import json
import os

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from harness.scenarios import EVERY_MODEL, at, changed
from ringfence.engine import direct
from ringfence.errors import InputError
from ringfence.models.registry import MODELS
from ringfence.settings import WorkLimits
from tests.support.in_process import evaluate
from tests.support.scenarios import random_general

SEEDED = settings(
    derandomize=True, deadline=None, database=None, max_examples=int(os.environ.get("EXAMPLES", 40))
)
share, time, r0 = st.floats(0, 1), st.floats(0, 3), st.floats(0, 6)
mode = st.sampled_from(["one_step", "recursive"])
group = st.fixed_dictionaries

SCENARIOS = {
    "general": st.randoms(use_true_random=True)
    .map(random_general)
    .map(
        lambda s: changed(
            s, {"tracing.settings": None, "tracing.coverage": 0.5, "tracing.delay": 1}
        )
    ),
    "ngm": group(
        {
            "r0_pre": r0,
            "tracing_coverage": share,
            "latent_period": st.floats(0, 0.9),
            "infectious_end": st.none() | st.floats(0.9, 3),
            "detection_shape": st.none() | st.floats(0.5, 20),
            "tracing_delay": time,
            "mode": mode,
        }
    ),
    "kappa": group(
        {
            "contact_rate": r0,
            "recovery_rate": st.floats(0.05, 1),
            "diagnosis_rate": share,
            "tracing_coverage": share,
            "tracing_delay": time,
            "latent_period": time,
            "direction": st.sampled_from(["forward", "backward", "both"]),
            "mode": mode,
        }
    ),
    "dqc": group(
        {
            "r0": r0,
            "asymptomatic_fraction": share,
            "household_fraction": share,
            "testing_coverage": group({"symptomatic": share, "asymptomatic": share}),
            "tracing_coverage": group(
                {"household": share, "community": share, "of_quarantined": share}
            ),
        }
    ),
    "daily": group(
        {
            "testing_delay": st.integers(0, 11),
            "testing_coverage": share,
            "asymptomatic_fraction": share,
            "close": group({"contact_factor": share, "tracing_coverage": share}),
            "app_uptake": st.none() | share,
            "tracing_window": st.integers(0, 11),
            "formula": st.sampled_from(["published", "consistent"]),
        }
    ),
    "network": group(
        {
            "degrees": group(
                {
                    "family": st.just("negative_binomial"),
                    "mean": st.floats(0.1, 50),
                    "dispersion": st.floats(0.05, 50),
                }
            ),
            "transmissibility": share,
            "tracing_coverage": share,
            "tracing_failure": share,
        }
    ),
}
# R without tracing; a share that can only lower R; and something that can only raise it.
THEORY = {
    "general": ("r_isolation", "tracing.coverage", "tracing.delay"),
    "ngm": ("scenario.r0_pre", "tracing_coverage", "tracing_delay"),
    "kappa": ("r0", "tracing_coverage", "tracing_delay"),
    "dqc": ("scenario.r0", "tracing_coverage.household", "quarantine_delay.of_quarantined"),
    "daily": ("r_isolation", "close.tracing_coverage", "close.tracing_delay"),
    "network": ("r0", "tracing_coverage", "tracing_failure"),
}


def at_most(lower, higher):
    slack = lower.get("error_estimate", 0) + higher.get("error_estimate", 0) + 1e-12
    return lower["r_effective"] <= higher["r_effective"] + slack


@pytest.mark.parametrize("model", SCENARIOS)
@SEEDED
@given(data=st.data())
def test_tracing_lies_between_zero_and_no_tracing(model, data):
    result = evaluate(model, data.draw(SCENARIOS[model]))
    assert 0 <= result["r_effective"] <= at(result, THEORY[model][0]) * (1 + 1e-12) + 1e-300


@pytest.mark.parametrize("model", SCENARIOS)
@SEEDED
@given(data=st.data(), shares=st.lists(share, min_size=2, max_size=2).map(sorted))
def test_more_and_sooner_tracing_never_raises_r(model, data, shares):
    scenario, (_, helps, hinders) = data.draw(SCENARIOS[model]), THEORY[model]
    # Where quarantine hides a case from a better-traced route, theory promises nothing.
    if model == "dqc":
        scenario["tracing_coverage"]["of_quarantined"] = 1
    assume(
        model != "kappa" or scenario["mode"] == "recursive" or scenario["direction"] == "backward"
    )
    less, more = (evaluate(model, changed(scenario, {helps: value})) for value in shares)
    sooner, later = (evaluate(model, changed(scenario, {hinders: value})) for value in (0, 1))
    assert at_most(more, less)
    assert at_most(sooner, later)


@pytest.mark.parametrize("model", EVERY_MODEL)
@SEEDED
@given(data=st.data())
def test_extreme_numbers_get_an_answer_or_a_named_refusal(model, data):
    resolved = evaluate(model, EVERY_MODEL[model])["scenario"]
    paths = [
        path for path, p in MODELS[model].parameters.items() if p.numeric and holds(resolved, path)
    ]
    extreme = st.sampled_from([0, 5e-324, 1e-12, 1e-6, 1 - 1e-12, 1, 1e3, 1e6, 1e9, 1e12])
    scenario = changed(
        resolved,
        data.draw(st.dictionaries(st.sampled_from(paths), extreme, min_size=1, max_size=3)),
    )
    request = json.dumps({"scenario": scenario, "runs": 3, "seed": 1}).encode()
    try:
        r = evaluate(model, scenario)["r_effective"]
        direct.answer(f"{model}_simulation", request, WorkLimits(max_direct_seconds=0.2))
    except InputError as refusal:
        named = all(fault.detail for fault in refusal.faults)
    else:
        named = r >= 0
    assert named


def holds(scenario, path):
    try:
        return not isinstance(at(scenario, path), dict)
    except (KeyError, TypeError):
        return False
