import numpy as np
import pytest
from scipy import optimize

from harness.scenarios import EVERY_MODEL, GENERAL, changed, gamma
from tests.support.checks import codes
from tests.support.in_process import evaluate, post, refusal

# With backward tracing, R is not in proportion to R0.
BOTH = changed(
    GENERAL, {"model": "general", "tracing.direction": "both", "disease.dispersion": 0.3}
)
CHANGES = [
    {"testing.delay.mean": 1},
    {"tracing.coverage": 0.9, "tracing.mode": "recursive"},
    {"tracing.delay": gamma(3, 1)},
    {"tracing.follow_up": {"days": 7}},
    {"tracing.coverage": 0},
]
ALTERNATIVES = [{"name": f"plan {i}", "changes": changes} for i, changes in enumerate(CHANGES)]


def compare(scenario=BOTH, alternatives=ALTERNATIVES, **more):
    return post("/v1/compare", {"scenario": scenario, "alternatives": alternatives} | more)


def r(changes):
    return evaluate("general", changed(BOTH, changes))["r_effective"]


def r0_for(observed, changes=None):
    return optimize.brentq(
        lambda r0: r((changes or {}) | {"disease.r0": r0}) - observed, 0.5, 6, xtol=1e-5
    )


def test_each_row_equals_its_own_request():
    columns = compare(outputs=["r_effective", "r_isolation"])["columns"]
    expected = [r(changes) for changes in [{}, *CHANGES]]
    assert columns["name"] == ["baseline", *(a["name"] for a in ALTERNATIVES)]
    assert columns["r_effective"] == expected
    assert columns["r_effective_change"] == [value - expected[0] for value in expected]
    assert not {"r_effective_lower", "probability_below_one"} & set(columns)


def test_a_thousand_estimates_are_a_direct_answer_and_match_solving_each(api):
    # 1,001 evenly spaced ones have the 2.5% and 97.5% points as members.
    observed = np.linspace(0.8, 1.6, 1001)
    request = {"scenario": BOTH, "alternatives": ALTERNATIVES, "observed_r": observed.tolist()}
    result = api.post("/v1/compare", request)
    columns = result["columns"]
    for bound, value in ("lower", observed[25]), ("upper", observed[975]):
        r0 = {"disease.r0": r0_for(value)}
        expected = [r(changes | r0) for changes in [{}, *CHANGES]]
        assert columns[f"r_effective_{bound}"] == pytest.approx(expected, abs=5e-4)
    tipping = r({"disease.r0": r0_for(1, CHANGES[0])})
    assert columns["probability_below_one"][:2] == pytest.approx(
        [0.25, np.mean(observed < tipping)], abs=2e-3
    )
    assert (result["samples"], 0 < result["interpolation_error"] < 1e-3) == (1001, True)
    assert api.run("/v1/jobs/compare", request) == result


@pytest.mark.parametrize("model", EVERY_MODEL)
@pytest.mark.parametrize("observed", [[1.1], [0.9, 1.2, 0.9], np.linspace(0.7, 1.2, 12).tolist()])
def test_the_baseline_gives_the_observed_r(model, observed):
    same = [{"name": "same", "changes": {}}]
    columns = compare(EVERY_MODEL[model] | {"model": model}, same, observed_r=observed)["columns"]
    assert columns["r_effective"] == pytest.approx([np.mean(observed)] * 2, abs=1e-4)


def test_an_alternatives_own_r0_is_scaled_alike():
    halved = [{"name": "distancing", "changes": {"r0": 1.25}}]
    columns = compare({"model": "dqc", "r0": 2.5}, halved, observed_r=[1.4])["columns"]
    assert columns["r_effective"] == pytest.approx([1.4, 0.7], abs=1e-5)


def test_an_r_that_no_r0_can_give_is_refused_with_the_range():
    scenario = EVERY_MODEL["network"] | {"model": "network"}
    axes = [{"parameter": "transmissibility", "start": 0, "stop": 1, "count": 501}]
    most = max(post("/v1/sweep", {"scenario": scenario, "axes": axes})["columns"]["r_effective"])
    request = {"scenario": scenario, "alternatives": [{"name": "a", "changes": {}}]}
    error = refusal("/v1/compare", request | {"observed_r": [1, most + 0.01]})
    assert (error["pointer"], f"from 0 to {most:.4g}" in error["detail"]) == ("/observed_r/1", True)
    just_possible = post("/v1/compare", request | {"observed_r": [most - 1e-3]})
    assert just_possible["columns"]["r_effective"][0] == pytest.approx(most - 1e-3, abs=1e-5)


def test_draws_are_the_same_in_every_row_unless_the_alternative_sets_them():
    draws = {"testing.coverage": [0.5, 0.7, 1.3, 0.9], "testing.delay.mean": [3, 1, 2, 2]}
    result = compare(alternatives=ALTERNATIVES[:1], draws=draws)
    rows = [dict(zip(draws, row, strict=True)) for row in zip(*draws.values(), strict=True)]
    before, after = (
        np.array([r(row | own) for row in rows if row["testing.coverage"] <= 1])
        for own in ({}, CHANGES[0])
    )
    assert result["columns"]["r_effective"] == pytest.approx([before.mean(), after.mean()])
    assert result["columns"]["r_effective_change_lower"][1] == pytest.approx(
        np.quantile(after - before, 0.025)
    )
    assert (result["samples"], "invalid_points" in codes(result)) == (3, True)


def test_observed_r_pairs_with_the_rows_of_draws():
    draws, observed = {"testing.coverage": [0.5, 0.9]}, [1.3, 1.1]
    columns = compare(alternatives=ALTERNATIVES[4:], draws=draws, observed_r=observed)["columns"]
    rows = [{"testing.coverage": value} for value in draws["testing.coverage"]]
    untraced = [
        r(row | CHANGES[4] | {"disease.r0": r0_for(o, row)})
        for row, o in zip(rows, observed, strict=True)
    ]
    assert columns["r_effective"] == pytest.approx([1.2, np.mean(untraced)], abs=1e-4)


@pytest.mark.parametrize(
    ("changes", "advice"),
    [
        ({"tracing.coverge": 1}, "tracing.coverage"),
        ({"tracing.coverage": 80}, "tracing.coverage"),
        ({"tracing.coverage": [1]}, "single value"),
        ({"tracing": {}, "tracing.coverage": 1}, "overlap"),
        ({"tracing.settings.3.coverage": 1}, "no entry"),
        ({"tracing.follow_up": {"dais": 3}}, "days"),
    ],
)
def test_a_bad_alternative_is_named(changes, advice):
    request = {
        "scenario": BOTH,
        "alternatives": [ALTERNATIVES[0], {"name": "x", "changes": changes}],
    }
    error = refusal("/v1/compare", request)
    assert (error["pointer"], advice in error["detail"]) == ("/alternatives/1/changes", True)
