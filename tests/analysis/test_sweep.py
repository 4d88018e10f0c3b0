import csv
import io
import itertools

import pytest

from harness.scenarios import EVERY_MODEL, GENERAL, changed
from tests.support.checks import codes

AXES = {
    "general": {
        "tracing.delay.mean": [0, 2],
        "tracing.mode": ["one_step", "recursive"],
        "tracing.window": [None, 3],
    },
    "ngm": {"tracing_coverage": [0.2, 1], "detection_shape": [None, 2]},
    "kappa": {"tracing_delay": [0.1, 1], "direction": ["forward", "both"]},
    "dqc": {
        "asymptomatic_fraction": [0, 0.3, 1],
        "isolation_days": [None, 4],
        "quarantine_days": [0, 6],
        "infectiousness.shape": [1, 3],
    },
    "daily": {
        "testing_delay": [0, 3, 12],
        "formula": ["published", "consistent"],
        "app_uptake": [None, 0.5],
        "asymptomatic_fraction": [0, 0.1, 0.5, 1],
    },
    "network": {"degrees.mean": [2, 9], "transmissibility": [0.1, 0.9]},
}
MORE_DAILY = [
    {
        "close.tracing_delay": [0, 2, 20],
        "tracing_window": [0, 2, 30],
        "serial_interval.mean": [4, 6],
    },
    {"incubation_period.sd": [1, 3], "casual.contact_factor": [0, 1], "app_uptake": [0.2, 0.9]},
    {"transmission_probability.3": [0, 0.5], "test_app_users_only": [False]},
]


def request(model, axes, scenario=None, **more):
    listed = [{"parameter": path, "values": values} for path, values in axes.items()]
    return {"scenario": (scenario or EVERY_MODEL[model]) | {"model": model}, "axes": listed} | more


@pytest.mark.parametrize(("model", "axes"), [*AXES.items(), *(("daily", a) for a in MORE_DAILY)])
def test_each_point_equals_its_own_evaluation(api, model, axes):
    (listed,) = (m for m in api.http.get("/v1/models").json()["models"] if m["name"] == model)
    columns = api.post("/v1/sweep", request(model, axes, outputs=listed["outputs"]))["columns"]
    base = EVERY_MODEL[model]
    if "transmission_probability.3" in axes:
        base = api.evaluate(model, base)["scenario"]
    for row, values in enumerate(itertools.product(*axes.values())):
        point = dict(zip(axes, values, strict=True))
        alone = api.evaluate(model, changed(base, point))
        expected = point | {name: alone[name] for name in listed["outputs"]} | {"reason": None}
        expected["warnings"] = " ".join(sorted(codes(alone))) or None
        assert {name: column[row] for name, column in columns.items()} == pytest.approx(expected)


def test_an_axis_moves_several_paths_together(api):
    paths = ["isolation_delay.symptomatic", "quarantine_delay.household_of_symptomatic"]
    axis = {"parameters": paths, "start": 0.1, "stop": 0.5, "count": 5}
    columns = api.post("/v1/sweep", {"scenario": {"model": "dqc"}, "axes": [axis]})["columns"]
    assert columns[paths[0]] == columns[paths[1]] == [0.1, 0.2, 0.3, 0.4, 0.5]
    alone = api.evaluate("dqc", changed({}, dict.fromkeys(paths, 0.3)))
    assert columns["r_effective"][2] == pytest.approx(alone["r_effective"])


@pytest.mark.parametrize(
    ("model", "path", "values", "reason"),
    [
        ("dqc", "household_fraction", [0.5, 2], "at most 1"),
        ("dqc", "infectiousness.offset", [-2, -40], "before infection"),
        ("daily", "testing_delay", [1, 1.5], "whole number"),
        ("daily", "formula", ["consistent", "other"], "'published' or 'consistent'"),
        ("ngm", "latent_period", [0.2, 5], "infectious_end"),
        ("general", "disease.generation_time.mean", [5, -1], "at least"),
    ],
)
def test_an_invalid_point_does_not_sink_the_rest(api, model, path, values, reason):
    result = api.post("/v1/sweep", request(model, {path: values}))
    good, bad = result["columns"]["r_effective"]
    assert good > 0
    assert bad is None
    assert result["columns"]["reason"][0] is None
    assert reason in result["columns"]["reason"][1]
    assert "invalid_points" in codes(result)


def test_members_of_a_preset_or_of_another_form_can_be_swept(api):
    scenario = changed(
        GENERAL,
        {
            "disease": {"preset": "ebola"},
            "testing.delay": {"family": "gamma", "shape": 4, "scale": 0.5},
        },
    )
    axes = {"disease.incubation_period.mean": [6], "testing.delay.mean": [3]}
    swept = api.post("/v1/sweep", request("general", axes, scenario))["columns"]["r_effective"]
    typed = changed(
        api.evaluate("general", scenario)["scenario"], {p: v[0] for p, v in axes.items()}
    )
    assert swept == [api.evaluate("general", typed)["r_effective"]]


@pytest.mark.parametrize(
    ("axes", "advice"),
    [
        ({"tracing.coverge": [0]}, "'tracing.coverage'"),
        ({"tracing.delay.sd": [1]}, "the scenario has fixed"),
        ({"tracing.settings.1.coverage": [1]}, "no entry 1"),
        ({"tracing.delay": [1], "tracing.delay.mean": [1]}, "already varied"),
    ],
)
def test_paths_that_cannot_work_are_refused(api, axes, advice):
    assert advice in api.refusal("/v1/sweep", request("general", axes))["detail"]


def test_csv_and_jobs_give_the_same_table(api):
    body = request("general", {"tracing.coverage": [i / 200 for i in range(201)]})
    direct, job = api.post("/v1/sweep", body), api.submit("/v1/jobs/sweep", body)
    assert api.result(job) == direct
    accept = {"Accept": "application/json;q=0.5, text/csv"}
    text = api.http.post("/v1/sweep", json=body, headers=accept).text
    assert api.http.get(f"/v1/jobs/{job}/result", headers=accept).text == text
    rows = list(csv.DictReader(io.StringIO(text)))
    assert [float(row["r_effective"]) for row in rows] == direct["columns"]["r_effective"]


def test_long_work_is_sent_to_the_job_route(api):
    axis = {"parameter": "tracing.coverage", "start": 0, "stop": 1, "count": 50_000}
    error = api.refusal("/v1/sweep", {"scenario": GENERAL | {"model": "general"}, "axes": [axis]})
    assert "/v1/jobs/sweep" in error["detail"]


def test_a_million_dqc_points_work_as_a_job(api):
    axes = [
        {"parameter": path, "start": 0, "stop": 1, "count": 1000}
        for path in ("testing_coverage.symptomatic", "tracing_coverage.household")
    ]
    columns = api.run("/v1/jobs/sweep", {"scenario": {"model": "dqc"}, "axes": axes})["columns"]
    point = {axis["parameter"]: columns[axis["parameter"]][765_432] for axis in axes}
    assert len(columns["r_effective"]) == 10**6
    assert columns["r_effective"][765_432] == pytest.approx(
        api.evaluate("dqc", changed({}, point))["r_effective"]
    )
