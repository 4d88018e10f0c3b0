import numpy as np
import pytest

from tests.support.checks import agrees, codes
from tests.support.in_process import evaluate, refusal, simulate

OWN = {
    "latent_probability": [0.1, 0.2, 0.3, 0.4],
    "transmission_probability": [0.02 * np.sin(day / 5) for day in range(1, 16)],
    "onset_hazard": [0.05 + 0.02 * day for day in range(15)],
    "close": {"contacts_per_day": 9, "tracing_delay": 1, "tracing_coverage": 0.9},
    "casual": {"contacts_per_day": 20, "tracing_delay": 3, "tracing_coverage": 0.5},
    "testing_delay": 2,
    "tracing_window": 4,
    "formula": "consistent",
}


def test_a_published_result_also_has_the_consistent_r():
    result = evaluate("daily", {})
    assert result["r_effective"] == pytest.approx(0.836, abs=5e-4)
    assert result["r_effective_consistent"] == pytest.approx(0.603, abs=5e-4)


def test_the_consistent_formula_matches_the_process_event_by_event():
    result = evaluate("daily", OWN | {"include_vectors": True})
    rng, n, days = np.random.default_rng(1), 400_000, np.arange(1, 16)
    onset = np.array(result["vectors"]["onset_probability"])
    assert np.prod(1 - onset) == pytest.approx(0.2)
    tested = rng.random((n, 13)) < 0.8 * onset[:13]
    diagnosis = np.where(tested.any(axis=1), tested.argmax(axis=1) + 3, 99)

    kinds = [(0.6 * 9, 1, 0.9, 1), (0.3 * 20, 0.25, 0.5, 3)]
    chance = np.array(OWN["transmission_probability"])
    rates = [m * q * chance * np.cumprod(np.r_[1, 1 - q * chance[:-1]]) for m, q, _, _ in kinds]
    total = 0
    for rate, (_, _, coverage, delay) in zip(rates, kinds, strict=True):
        infected = rng.choice(days, n, p=rate / rate.sum())
        # One of the contact's own transmissions, counted from the index case's first day.
        onward = infected + rng.choice([1, 2, 3, 4], n, p=OWN["latent_probability"])
        onward += rng.choice(days, n, p=sum(rates) / sum(rates).sum())
        traced = (diagnosis - infected <= 4) & (rng.random(n) < coverage)
        total += rate.sum() * np.mean(
            (infected <= diagnosis) & ~(traced & (onward > diagnosis + delay))
        )
    assert result["r_effective"] == pytest.approx(total, rel=0.005)


def test_the_vectors_add_up():
    result = evaluate("daily", {"include_vectors": True})
    vectors = {name: np.array(values) for name, values in result["vectors"].items()}
    assert vectors["infections"].sum() == pytest.approx(result["r_effective"])
    assert vectors["undiagnosed"][1:] == pytest.approx(
        np.cumprod(1 - vectors["diagnosis_probability"])[:-1]
    )
    assert vectors["transmitted_since_infection"][[0, -1]] == pytest.approx([0, 1])
    assert np.all(vectors["averted_close"] <= vectors["traced_close"])


def test_the_central_means_and_sds_give_the_default_vectors():
    default = evaluate("daily", {"include_vectors": True})
    derived = evaluate(
        "daily", {"include_vectors": True, "serial_interval": {}, "incubation_period": {}}
    )
    assert derived["vectors"]["transmission_probability"] == pytest.approx(
        default["scenario"]["transmission_probability"], abs=1e-5
    )
    assert derived["vectors"]["onset_probability"] == pytest.approx(
        default["scenario"]["onset_hazard"], abs=1e-5
    )


def test_a_serial_interval_past_the_last_day_gets_a_warning():
    slow = {"serial_interval": {"mean": 14, "sd": 5}, "incubation_period": {"mean": 10, "sd": 4}}
    assert "truncated" in codes(evaluate("daily", slow))
    assert "truncated" not in codes(evaluate("daily", slow | {"infectious_days": 40}))


def test_vectors_of_two_lengths_are_refused():
    error = refusal("/v1/daily/evaluate", {"transmission_probability": [0.1] * 4})
    assert "onset_hazard has 10" in error["detail"]


def test_an_app_that_nobody_has_traces_nobody():
    result = evaluate("daily", {"app_uptake": 0})
    assert result["r_effective"] == result["r_isolation"]
    assert result["scenario"]["close"]["tracing_coverage"] == 1


def test_without_contacts_the_rates_are_null():
    result = evaluate("daily", {"close": {"contact_factor": 0}, "casual": {"contact_factor": 0}})
    assert (result["r0"], result["growth_rate"], result["prevented_fraction"]) == (0, None, None)
    assert "undefined" in codes(result)


def test_individual_reproduction_numbers():
    result = simulate("daily", {}, runs=400_000)
    assert agrees(result["r_effective"], 0.8360155)
    assert result["variance"] == pytest.approx(0.91, abs=0.015)
    assert result["distribution"][0]["probability"]["estimate"] == pytest.approx(0.45, abs=0.007)
    own = simulate("daily", OWN)
    assert agrees(own["r_effective"], own["theory"]["r_effective"])
