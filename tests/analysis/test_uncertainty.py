import pytest

from harness.scenarios import EVERY_MODEL, NGM
from tests.support.checks import codes

UNIT = {"family": "uniform", "lower": 0, "upper": 1}
# With nothing traced, R = transmissibility × mean degree.
PRODUCT = {
    "scenario": EVERY_MODEL["network"] | {"model": "network", "tracing_coverage": 0},
    "parameters": {
        "transmissibility": UNIT,
        "degrees.mean": UNIT | {"upper": 4},
        "tracing_failure": UNIT,
    },
    "seed": 1,
}


@pytest.mark.parametrize(
    ("coverage", "expected"), [(1, (0.81, 0.69, 0.94)), (0.8, (0.85, 0.73, 0.97))]
)
def test_kretzschmars_intervals(api, coverage, expected):
    published = {
        "serial_interval.mean": (4.8, 3.8, 6.1),
        "serial_interval.sd": (2.3, 1.6, 3.5),
        "incubation_period.mean": (6.4, 5.6, 7.7),
        "incubation_period.sd": (2.3, 1.7, 3.7),
    }
    parameters = {
        path: {"family": "split_normal", "central": m, "lower": low, "upper": high}
        for path, (m, low, high) in published.items()
    }
    traced = {"tracing_coverage": coverage}
    scenario = {"model": "daily", "close": traced, "casual": traced}
    result = api.post(
        "/v1/uncertainty",
        {"scenario": scenario, "parameters": parameters, "samples": 1000, "seed": 1},
    )
    assert tuple(result["r_effective"].values()) == pytest.approx(expected, abs=0.03)


def test_a_product_of_uniforms_has_known_moments_and_indices(api):
    body = PRODUCT | {"samples": 2000, "sensitivity": True}
    result = api.post("/v1/uncertainty", body)
    assert result["samples"] == 2048
    assert (result["mean"], result["sd"]) == pytest.approx((1, 7**0.5 / 3), abs=2e-3)
    assert result["probability_below_one"]["estimate"] == pytest.approx(0.5966, abs=5e-3)
    indices = [
        (s["first_order"]["estimate"], s["total"]["estimate"]) for s in result["sensitivity"]
    ]
    assert indices[0] == pytest.approx((3 / 7, 4 / 7), abs=0.01)
    assert indices[1] == pytest.approx((3 / 7, 4 / 7), abs=0.01)
    assert indices[2] == pytest.approx((0, 0), abs=1e-9)
    assert api.run("/v1/jobs/uncertainty", body) == result


@pytest.mark.parametrize(
    ("model", "path"),
    [
        ("general", "tracing.delay"),
        ("ngm", "r0_pre"),
        ("kappa", "contact_rate"),
        ("dqc", "r0"),
        ("daily", "testing_delay"),
    ],
)
def test_it_works_for_every_model_and_reports_a_drawn_seed(api, model, path):
    body = {
        "scenario": EVERY_MODEL[model] | {"model": model},
        "parameters": {path: UNIT | {"upper": 3}},
        "samples": 16,
    }
    result = api.post("/v1/uncertainty", body)
    assert result["quantiles"]["q025"] < result["mean"] < result["quantiles"]["q975"]
    assert api.post("/v1/uncertainty", body | {"seed": result["seed"]}) == result


def test_draws_outside_the_range_are_redrawn(api):
    half = {"transmissibility": {"family": "uniform", "lower": 0.5, "upper": 1.25}}
    result = api.post("/v1/uncertainty", PRODUCT | {"parameters": half})
    assert result["mean"] == pytest.approx(6 * 0.75, abs=1e-3)
    assert "truncated" in codes(result)
    percent = {"transmissibility": {"family": "normal", "mean": 80, "sd": 5}}
    assert (
        "0.8, not 80" in api.refusal("/v1/uncertainty", PRODUCT | {"parameters": percent})["detail"]
    )


def test_invalid_samples_are_counted(api):
    body = {
        "scenario": NGM | {"model": "ngm"},
        "parameters": {"latent_period": UNIT | {"upper": 2}},
    }
    result = api.post("/v1/uncertainty", body | {"samples": 64, "sensitivity": True})
    assert result["samples"] in (41, 42)
    assert result["sensitivity"] is None
    assert codes(result) >= {"invalid_points", "undefined"}
