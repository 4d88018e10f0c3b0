"""What a fit gives for each set of columns. tests/slow/test_fitting.py checks its intervals."""

from functools import cache

import numpy as np
import pytest

from harness.line_lists import TRUTH, as_text, rows
from harness.scenarios import changed, gamma
from tests.support.checks import codes
from tests.support.in_process import evaluate, post

INCUBATION = {"incubation_period": TRUTH["disease"]["incubation_period"]}


@cache
def cases():
    return rows(seed=1)


def fit(*columns, table=None, **options):
    table = [{name: row[name] for name in columns or row} for row in table or cases()]
    return post("/v1/fit", {"cases": as_text(table), "as_of": 69, "seed": 1} | options)


def covers(result, name, value):
    return result["estimates"][name]["lower"] <= value <= result["estimates"][name]["upper"]


def missing(result):
    return {entry["figure"]: entry["needs"] for entry in result["not_fitted"]}


@pytest.fixture(scope="module")
def whole():
    return fit(samples=20)


def test_the_disease_is_freed_of_its_control(whole):
    truth = {"r0": 2.6, "dispersion": 0.6, "serial_interval.mean": 11, "testing.coverage": 0.7}
    assert [name for name, value in truth.items() if not covers(whole, name, value)] == []
    assert whole["observed"]["mean_offspring"] < 1
    assert whole["observed"]["serial_interval_mean"] < 10
    assert (whole["not_fitted"], codes(whole)) == ([], {"isolation_missing"})


def test_the_scenario_gives_back_what_was_fitted_and_seen(whole):
    solved = evaluate("general", whole["scenario"])
    assert solved["traced_fraction"] == pytest.approx(
        whole["observed"]["traced_fraction"], abs=0.015
    )
    for name in "r0", "presymptomatic_fraction", "traced_fraction":
        assert solved[name] == pytest.approx(whole["estimates"][name]["estimate"], abs=1e-3)
    assert "tracing.delay" in {entry["figure"] for entry in whole["assumptions"]}


def test_the_draws_go_into_the_analyses_as_they_are(whole):
    request = {"scenario": whole["scenario"], "draws": whole["draws"]}
    uncertain = post("/v1/uncertainty", request)
    faster = {"name": "faster", "changes": {"testing.delay.mean": 1}}
    compared = post("/v1/compare", request | {"alternatives": [faster]})
    assert uncertain["samples"] == compared["samples"] == 20
    assert compared["columns"]["r_effective"][0] == pytest.approx(uncertain["mean"])
    assert compared["columns"]["r_effective_change_upper"][1] < 0


def test_fitted_histograms_follow_the_observed_ones(whole):
    assert len(whole["histograms"]) == 4
    for histogram in whole["histograms"]:
        observed, fitted = np.array(histogram["observed"]), np.array(histogram["fitted"])
        assert fitted.sum() == pytest.approx(observed.sum(), rel=0.02)
        assert np.mean((observed - fitted)[fitted > 5] ** 2 / fitted[fitted > 5]) < 2.5


def test_without_isolation_dates_there_is_no_r0():
    result = fit("id", "infector", "onset", disease=INCUBATION)
    assert (missing(result)["r0"], result["scenario"]) == (["isolation"], None)
    assert covers(result, "r_now", evaluate("general", TRUTH)["r_effective"])
    assert result["estimates"]["serial_interval.mean"]["under_control"]


def test_without_exposure_dates_a_preset_supplies_only_what_is_missing():
    columns = "id", "infector", "onset", "isolation"
    assert missing(fit(*columns))["r0"] == ["exposure_start", "exposure_end"]
    result = fit(*columns, disease={"preset": "ebola", "dispersion": 0.5})
    assumed = {entry["figure"]: entry["reason"] for entry in result["assumptions"]}
    assert "preset ebola" in assumed["disease.incubation_period"]
    assert ("disease.r0" in assumed, "disease.dispersion" in result["draws"]) == (False, False)
    assert result["scenario"]["disease"]["dispersion"] == 0.5


@pytest.mark.parametrize(
    "timing",
    [
        {"onset_to_transmission": TRUTH["disease"]["onset_to_transmission"]},
        {"serial_interval": gamma(11, 3.9), "presymptomatic_fraction": 0.046},
    ],
)
def test_a_timing_can_be_held(timing):
    result = fit("id", "infector", "onset", "isolation", disease=INCUBATION | timing)
    assert covers(result, "r0", 2.6)
    assert "serial_interval.mean" not in result["estimates"]


def test_pairs_give_the_timing_alone():
    by_id = {row["id"]: row for row in cases()}
    pairs = [
        {name: row[name] for name in ("id", "infector", "onset", "isolation")}
        | {f"infector_{name}": by_id[row["infector"]][name] for name in ("onset", "isolation")}
        for row in cases()
        if row["infector"] in by_id
    ]
    result = fit(table=pairs, disease=INCUBATION)
    assert covers(result, "serial_interval.mean", 11)
    assert "pairs_only" in codes(result)
    assert {"r0", "r_now", "dispersion"} <= missing(result).keys()


def test_unknown_dates_of_isolation_are_averaged_over():
    everyone = rows(changed(TRUTH, {"testing.coverage": 1, "testing.delay": gamma(6, 3)}), seed=2)
    table = [row | {"isolation": None} if i % 3 == 0 else row for i, row in enumerate(everyone)]
    options = {"table": table, "disease": INCUBATION, "tracing": {"coverage": 0.4}}
    result = fit(**options, missing_isolation="unknown")
    assert covers(result, "r0", 2.6)
    assert "testing.coverage" in missing(result)
    assert result["observed"]["missing_isolation"] == sum(row["isolation"] is None for row in table)


def test_typos_are_left_out_and_named(whole):
    table = [dict(row) for row in cases()]
    wrong = next(
        i for i, row in enumerate(table) if i > 300 and row["exposure_start"] and row["isolation"]
    )
    table[wrong]["onset"] -= 365
    result = fit(table=table, tracing={"coverage": 0.4})
    for name in "incubation_period.mean", "testing.delay.mean", "serial_interval.mean":
        figure = result["estimates"][name]
        assert figure["estimate"] == pytest.approx(whole["estimates"][name]["estimate"], rel=0.01)
        assert any(wrong + 2 in entry["rows"] for entry in figure["rows_left_out"])


def test_leaky_isolation_is_fitted_and_a_wrong_figure_for_it_is_doubted():
    leaky = rows(TRUTH | {"isolation_effectiveness": 0.5}, seed=1, days=50, linked=0.6)
    options = {"table": leaky, "as_of": 49, "disease": INCUBATION, "tracing": {"coverage": 0.4}}
    result = fit(**options)
    assert covers(result, "isolation_effectiveness", 0.5) and covers(result, "r0", 2.6)
    assert "isolation_effectiveness" in result["draws"]
    held = fit(**options, isolation_effectiveness=1, outbreak_over=True)
    said = {w["code"]: w["message"] for w in held["warnings"]}
    assert "isolation_effectiveness near 0." in said["poor_fit"]
    assert "outbreak_not_over" in said


def test_early_isolation_makes_r0_an_extrapolation():
    early = {"testing.coverage": 1, "testing.delay": gamma(2, 0.7), "disease.r0": 4}
    table = rows(changed(TRUTH, early), seed=1, first_cases=100)
    result = fit(table=table, disease=INCUBATION, tracing={"coverage": 0.4})
    assert "r0_extrapolated" in codes(result)
    assert covers(result, "r0", 4)
    assert result["estimates"]["r0"]["upper"] > 3 * result["estimates"]["r0"]["lower"]


def test_too_few_cases_give_no_number():
    result = fit(table=cases()[:9])
    assert (result["estimates"], result["scenario"], result["draws"]) == ({}, None, None)
    assert "too_few_cases" in codes(result)
