import math

import pytest
from scipy.special import lambertw

from harness.scenarios import EVERY_MODEL, NETWORK, NGM, changed
from tests.support.checks import codes
from tests.support.in_process import evaluate, post, refusal


def request(model, scenario, parameter, lower=0, upper=1, **more):
    return {
        "scenario": scenario | {"model": model},
        "parameter": parameter,
        "lower": lower,
        "upper": upper,
    } | more


@pytest.mark.parametrize(
    ("model", "parameter", "upper"),
    [
        ("general", "disease.r0", 10),
        ("ngm", "tracing_coverage", 1),
        ("kappa", "contact_rate", 1000),
        ("dqc", "r0", 5),
        ("daily", "testing_coverage", 1),
        ("network", "tracing_coverage", 1),
    ],
)
def test_r_is_on_target_at_the_threshold(api, model, parameter, upper):
    body = request(model, EVERY_MODEL[model], parameter, upper=upper, target=0.9)
    result = api.post("/v1/threshold", body)
    there = api.evaluate(model, changed(EVERY_MODEL[model], {parameter: result["value"]}))
    assert there["r_effective"] == pytest.approx(0.9, abs=1e-4)
    assert api.run("/v1/jobs/threshold", body) == result


@pytest.mark.parametrize(("formula", "longest"), [("published", 2), ("consistent", 5)])
def test_whole_days_give_the_last_that_keeps_control(api, formula, longest):
    full = {"tracing_coverage": 1}
    scenario = {"close": full, "casual": full, "formula": formula}
    for upper in (10, 10_000):
        result = api.post("/v1/threshold", request("daily", scenario, "testing_delay", upper=upper))
        assert (result["value"], result["crossings"][0]["controlled"]) == (longest, "below")


@pytest.mark.parametrize("target", [1, 1.4712])
def test_every_crossing_is_reported_however_narrow(api, target):
    # R = 16·T·exp(−4T), which peaks at 1.4715.
    scenario = changed(NETWORK, {"degrees.mean": 20, "tracing_failure": 0})
    result = api.post(
        "/v1/threshold", request("network", scenario, "transmissibility", upper=0.93, target=target)
    )
    expected = [-lambertw(-target / 4, branch).real / 4 for branch in (0, -1)]
    assert [crossing["value"] for crossing in result["crossings"]] == pytest.approx(expected)
    assert "several_crossings" in codes(result)


def test_a_frontier_follows_the_closed_form(api):
    along = {"parameter": "r0_pre", "values": [0.5, 1.5, 2, 9, -1]}
    burst = {"r0_pre": 2, "tracing_coverage": 0, "latent_period": 1, "infectious_end": 1}
    frontier = api.post("/v1/threshold", request("ngm", burst, "tracing_coverage", along=along))[
        "frontier"
    ]
    statuses = ["always_below", "found", "found", "always_above", "invalid"]
    assert [point["status"] for point in frontier] == statuses
    assert frontier[1]["value"] == pytest.approx(0.5 / (1.5 * (1 - math.exp(-1))))


def test_a_jump_gives_a_value_on_the_controlled_side(api):
    burst = {"latent_period": 0.7, "infectious_end": 0.7, "detection_shape": None}
    result = api.post("/v1/threshold", request("ngm", NGM | burst, "tracing_delay"))
    assert result["value"] == pytest.approx(0.4)
    assert result["r_effective"] == pytest.approx(0.64)


@pytest.mark.parametrize(
    ("change", "pointer"),
    [
        ({"upper": 100}, "/upper"),
        ({"parameter": "mode"}, "/parameter"),
        ({"parameter": "latent_period", "lower": 2, "upper": 3}, "/lower"),
    ],
)
def test_searches_that_cannot_work_are_refused(api, change, pointer):
    assert (
        api.refusal("/v1/threshold", request("ngm", NGM, "tracing_coverage") | change)["pointer"]
        == pointer
    )


def test_another_output_is_watched_at_its_own_target():
    request = {"scenario": {"model": "dqc"}, "parameter": "testing_coverage.symptomatic"}
    request |= {"lower": 0, "upper": 1, "output": "isolated_fraction"}
    assert "give the target" in refusal("/v1/threshold", request)["detail"]
    found = post("/v1/threshold", request | {"target": 0.3})
    there = evaluate("dqc", {"testing_coverage": {"symptomatic": found["value"]}})
    assert (there["isolated_fraction"], found["output_value"]) == pytest.approx((0.3, 0.3))
    assert found["r_effective"] == pytest.approx(there["r_effective"])
    simulated = request | {"target": 0.9, "output": "extinction_probability"}
    assert "`outbreak`" in refusal("/v1/threshold", simulated)["detail"]
