import contextlib
import json
import os
import pty
import subprocess
import sys

import pytest
import yaml

from harness.scenarios import GENERAL, NETWORK

COMMAND = [sys.executable, "-m", "ringfence"]
DQC = {"model": "dqc"}
REQUESTS = {
    "evaluate": ("/v1/general/evaluate", GENERAL),
    "simulate": ("/v1/dqc/simulate", {"scenario": DQC, "runs": 100, "seed": 1}),
    "outbreak": (
        "/v1/general/outbreak",
        {"scenario": GENERAL, "runs": 50, "seed": 1, "line_lists": 1},
    ),
    "sweep": ("/v1/jobs/sweep", {"scenario": DQC, "axes": [{"parameter": "r0", "values": [1, 2]}]}),
    "threshold": (
        "/v1/jobs/threshold",
        {"scenario": DQC, "parameter": "r0", "lower": 0, "upper": 5},
    ),
    "compare": (
        "/v1/jobs/compare",
        {"scenario": DQC, "alternatives": [{"name": "a", "changes": {"r0": 1}}]},
    ),
    "optimise": (
        "/v1/jobs/optimise",
        {
            "scenario": DQC,
            "parameters": [{"parameter": "r0", "values": [1, 2]}],
            "minimise": "change",
        },
    ),
    "uncertainty": (
        "/v1/jobs/uncertainty",
        {"scenario": DQC, "parameters": {"r0": {"family": "exponential", "mean": 2}}, "seed": 1},
    ),
}


def run(*arguments, code=0, **options):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, text=True, **options
    )
    assert done.returncode == code, done.stderr
    return done


def test_evaluate_takes_many_scenarios(api):
    request = json.dumps({"scenarios": [GENERAL, DQC | {"r0": -1}]})
    here, there = (
        run("evaluate", "-", *more, input=request).stdout for more in ([], ["--url", api.url])
    )
    assert (here == there, "general" in here, "scenarios.1.r0" in here) == (True, True, True)


@pytest.mark.parametrize("command", REQUESTS)
def test_it_answers_as_the_server_does_with_or_without_one(api, tmp_path, command):
    path, request = REQUESTS[command]
    (file := tmp_path / "request.yaml").write_text(yaml.safe_dump(request), encoding="utf-16")
    expected = (api.post if command == "evaluate" else api.run)(path, request)
    assert json.loads(run(command, file, "--json", cwd=tmp_path).stdout) == expected
    assert "r_effective" in run(command, file, "--url", api.url).stdout
    assert list(tmp_path.iterdir()) == [file]


def test_the_table_is_readable(api):
    done = run("evaluate", "-", "--model", "dqc", "--url", api.url, input="r0: 25e-1")
    assert ["r_effective", "2.362"] in [line.split() for line in done.stdout.splitlines()]


def test_a_batch_keeps_names_as_text(api, tmp_path):
    (file := tmp_path / "rows.csv").write_text("name;r0\n[bold]=a\x1b[2J;0\n")
    assert "[bold]=a [2J" in run("batch", file, "--model", "dqc", "--url", api.url).stdout
    local = run("batch", file, "--model", "dqc", "--csv", "--outputs", "r_effective")
    assert local.stdout.splitlines()[0] == "name,r0,r_effective,reason,warnings"


def test_an_edge_list_comes_from_a_file(api, tmp_path):
    (edges := tmp_path / "edges.txt").write_text("a b\nb c\n", encoding="utf-16")
    options = "--model", "network", "--edge-list", edges, "--runs", 10, "--json", "--url", api.url
    assert (
        json.loads(run("simulate", "-", *options, input=json.dumps(NETWORK)).stdout)["graph"][
            "edges"
        ]
        == 2
    )


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ('{"model": "dqc", "r_0": 1}', "r_0: is not a field here; the nearest is 'r0'"),
        ("{", "not valid JSON"),
        ("[]", "one object"),
    ],
)
def test_bad_input_gets_a_message_and_no_traceback(api, text, advice):
    for where in (), ("--url", api.url):
        errors = run("evaluate", "-", *where, input=text, code=2).stderr
        assert errors.startswith("error: ")
        assert advice in errors


def test_a_bad_setting_is_named():
    done = run("serve", code=2, env=os.environ | {"RINGFENCE_JOB_WORKERS": "many"})
    assert "RINGFENCE_JOB_WORKERS" in done.stderr


def test_help_loads_nothing_heavy():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], "--help"], capture_output=True, text=True
    )
    loaded = {line.split()[-1] for line in done.stderr.splitlines()}
    assert "evaluate" in done.stdout
    assert "typer" in loaded
    assert not loaded & {"numpy", "pydantic", "httpx", "fastapi"}


def test_long_work_shows_progress_on_a_terminal(api, tmp_path):
    request = {"scenario": DQC, "runs": 100_000, "seed": 1}
    (file := tmp_path / "long.json").write_text(json.dumps(request))
    screen, terminal = pty.openpty()
    options = {"stdout": subprocess.PIPE, "stderr": terminal, "env": os.environ | {"TERM": "xterm"}}
    with subprocess.Popen([*COMMAND, "simulate", file, "--json"], **options) as process:
        os.close(terminal)
        shown = b""
        with contextlib.suppress(OSError):
            while piece := os.read(screen, 4096):
                shown += piece
        os.close(screen)
        assert json.loads(process.stdout.read()) == api.run("/v1/dqc/simulate", request)
    assert b"Working" in shown
