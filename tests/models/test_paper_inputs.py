"""Distributions and diseases in the forms that papers give them."""

import math
import re

import numpy as np
import pytest
from scipy import stats

from harness.scenarios import GENERAL, KAPPA, changed, gamma
from tests.support.checks import agrees, codes
from tests.support.in_process import evaluate, post, refusal, simulate
from tests.support.sampling import pairs

INCUBATION = {"family": "lognormal", "mean": 5.5, "sd": 2.4}
FAMILIES = {
    "gamma": stats.gamma(3.2, scale=1.7),
    "lognormal": stats.lognorm(0.45, scale=5),
    "weibull": stats.weibull_min(2.3, scale=6.5),
}


def shown(given):
    result = evaluate("general", changed(GENERAL, {"disease.incubation_period": given}))
    return result["scenario"]["disease"]["incubation_period"], codes(result)


def quantiles(levels, values):
    return [{"probability": p, "value": v} for p, v in zip(levels, values, strict=True)]


@pytest.mark.parametrize("family", FAMILIES)
def test_every_form_is_the_same_distribution(family):
    true = FAMILIES[family]
    forms = [{"mean": true.mean(), "cv": true.std() / true.mean()}]
    forms += [{"quantiles": quantiles(p, true.ppf(p))} for p in ([0.95, 0.5], [0.025, 0.5, 0.975])]
    if family == "lognormal":
        forms.append({"median": 5, "dispersion": math.exp(0.45)})
    else:
        forms.append({"mean": true.mean(), "shape": true.args[0]})
    for form in forms:
        found, warned = shown({"family": family, "shift": 1} | form)
        assert found == pytest.approx(
            {"family": family, "shift": 1, "mean": true.mean(), "sd": true.std()}
        )
        assert "quantiles_missed" not in warned


def test_quantiles_that_no_member_of_the_family_has_are_warned_of():
    lopsided = {"family": "lognormal", "quantiles": quantiles([0.05, 0.5, 0.95], [1, 9, 10])}
    assert "quantiles_missed" in shown(lopsided)[1]


@pytest.mark.parametrize(
    ("given", "advice"),
    [
        ({"family": "gamma", "quantiles": quantiles([0.5, 0.9], [5, 4])}, "higher value"),
        ({"family": "gamma", "quantiles": quantiles([0.5], [5])}, "at least 2"),
        ({"family": "gamma", "quantiles": quantiles([50, 95], [5, 9])}, "write 0.5"),
        ({"family": "weibull", "quantiles": quantiles([0.5, 0.51], [1e-9, 1e9])}, "too far apart"),
        ({"family": "gamma", "mean": 5, "sd": 2, "cv": 0.4}, "mean and cv"),
        ({"family": "lognormal", "median": 5, "dispersion": 0.5}, "at least 1"),
        ({"family": "daily", "probabilities": [0.2, 0.3]}, "sum to 1"),
        ({"family": "daily", "probabilities": [0.5, 0.5], "first_day": -1}, "negative"),
    ],
)
def test_forms_that_cannot_be_are_refused(given, advice):
    error = refusal("/v1/general/evaluate", changed(GENERAL, {"testing.delay": given}))
    assert error["pointer"].startswith("/testing/delay")
    assert advice in error["detail"]


def test_each_day_is_spread_over_its_day_and_a_duration_never_below_zero():
    daily = {"family": "daily", "probabilities": [0.2, 0.5, 0.3]}
    disease = {"r0": 2, "incubation_period": 5, "onset_to_transmission": daily}
    result = evaluate("general", {"disease": disease, "testing": {"delay": daily}})
    assert result["scenario"]["testing"]["delay"]["edges"] == [0, 0.5, 1.5, 2.5]
    assert result["presymptomatic_fraction"] == pytest.approx(0.1, abs=1e-4)
    later = daily | {"probabilities": [0, 0.5, 0.5], "first_day": 2}
    assert shown(later)[0]["edges"] == [2.5, 3.5, 4.5]


@pytest.mark.parametrize(
    "delay",
    [
        {"family": "daily", "probabilities": [0.7, 0.3]},
        {"family": "gamma", "quantiles": quantiles([0.5, 0.9], [0.4, 1])},
    ],
)
def test_kappa_takes_the_new_forms_too(delay):
    result = simulate("kappa", KAPPA | {"tracing_delay": delay}, generations=3)
    assert all(agrees(row["simulated"], row["solved"]) for row in result["r_by_generation"])
    course = post("/v1/kappa/prevalence", {"scenario": KAPPA | {"tracing_delay": delay}})
    assert course["r_effective"] == pytest.approx(result["theory"]["r_effective"], abs=1e-3)


def by_interval(interval, share):
    figures = {"serial_interval": interval, "presymptomatic_fraction": share}
    return {"disease": {"r0": 2.5, "incubation_period": INCUBATION} | figures}


@pytest.mark.parametrize(
    ("mean", "sd", "share", "family"),
    [
        (9, 4, 0, "gamma"),
        (9, 4, 0.1, "gamma"),
        (5, 3.5, 0.57, "skew_normal"),
        (6.5, 3.5, 0.3, "empirical"),
        (6, 4.5, 0.44, "empirical"),
    ],
)
def test_a_serial_interval_and_a_share_before_onset_come_back(mean, sd, share, family):
    result = evaluate("general", by_interval({"family": "normal", "mean": mean, "sd": sd}, share))
    disease = result["scenario"]["disease"]
    onset, age, interval = pairs(disease)
    assert disease["onset_to_transmission"]["family"] == family
    assert (interval.mean(), interval.std()) == pytest.approx((mean, sd), abs=0.01)
    assert (age < onset).mean() == pytest.approx(share, abs=2e-3)
    assert result["presymptomatic_fraction"] == pytest.approx(share, abs=1e-3)
    assert evaluate("general", result["scenario"]) == result


def test_only_a_serial_intervals_mean_and_sd_count():
    flat = {"family": "uniform", "lower": 9 - 4 * 3**0.5, "upper": 9 + 4 * 3**0.5}
    timings = [
        evaluate("general", by_interval(given, 0.1))["scenario"]["disease"][
            "onset_to_transmission"
        ]["shift"]
        for given in (gamma(9, 4), gamma(12, 4, shift=-3), flat)
    ]
    assert timings[1:] == [pytest.approx(timings[0], rel=1e-5)] * 2


def test_a_share_that_cannot_be_is_refused_with_the_range_that_can():
    error = refusal("/v1/general/evaluate", by_interval(gamma(6.5, 3.5), 0.95))
    assert error["pointer"] == "/disease/presymptomatic_fraction"
    least, most = map(float, re.search(r"is ([\d.]+) to ([\d.]+)", error["detail"]).groups())
    for share in least, most:
        result = evaluate("general", by_interval(gamma(6.5, 3.5), share))
        assert result["presymptomatic_fraction"] == pytest.approx(share, abs=2e-3)
    assert refusal("/v1/general/evaluate", by_interval(gamma(6.5, 3.5), least - 0.01))


@pytest.mark.parametrize(
    ("changes", "advice"),
    [
        ({"disease.serial_interval": gamma(6, 2)}, "sd above the incubation period's, 2.4"),
        ({"disease.serial_interval": gamma(0.2, 9)}, "too short for its spread"),
        ({"disease.presymptomatic_fraction": None}, "give presymptomatic_fraction"),
        ({"disease.serial_interval": None}, "give serial_interval"),
        ({"disease.generation_time": 5}, "not both"),
        ({"disease.doubling_time": 5}, "not both"),
        ({"disease": {"preset": "covid19", "serial_interval": gamma(6, 4)}}, "covid19 has none"),
        ({"disease": {"preset": "covid19", "doubling_time": 1e-6}}, "too short"),
    ],
)
def test_figures_that_do_not_go_together_are_refused(changes, advice):
    scenario = changed(by_interval(gamma(9, 4), 0.1), changes)
    assert advice in refusal("/v1/general/evaluate", scenario)["detail"]
    nested = refusal("/v1/general/outbreak", {"scenario": scenario})
    assert nested["pointer"].startswith("/scenario/disease")


def test_a_preset_lends_the_other_of_the_two():
    result = evaluate("general", {"disease": {"preset": "sars", "presymptomatic_fraction": 0.05}})
    assert pairs(result["scenario"]["disease"])[2].mean() == pytest.approx(8.4, abs=0.01)
    assert result["presymptomatic_fraction"] == pytest.approx(0.05, abs=1e-3)


def test_a_doubling_time_has_eulers_and_lotkas_r0():
    result = evaluate("general", changed(GENERAL, {"disease.r0": None, "disease.doubling_time": 4}))
    assert result["r0"] == pytest.approx((1 + 1.5 * math.log(2) / 4) ** 4, rel=1e-6)
    assert result["doubling_time"] > 4


@pytest.mark.parametrize("preset", ["covid19", "ebola", "measles", "mpox_2022"])
def test_a_doubling_time_comes_back_without_control(preset):
    result = evaluate("general", {"disease": {"preset": preset, "doubling_time": 6}})
    _, age, _ = pairs(result["scenario"]["disease"])
    assert result["r0"] == pytest.approx(1 / np.exp2(-age / 6).mean(), rel=1e-3)
    assert result["doubling_time"] == pytest.approx(6, rel=2e-3)
