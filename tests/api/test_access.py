"""Keys, CORS, logs and metrics, on a server with two processes."""

import httpx
import pytest
from prometheus_client.parser import text_string_to_metric_families

from harness.server import Server, eventually
from ringfence.api.server import warn_if_open
from ringfence.settings import Settings

ORIGIN = "https://planner.example"
SMALL = {"scenario": {}, "runs": 10}


def bearer(key, **more):
    return {"headers": {"Authorization": f"Bearer {key}", **more}}


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    settings = {"api_keys": "first-key, second-key", "cors_origins": ORIGIN, "job_workers": 1}
    with Server(
        tmp_path_factory.mktemp("keys"), arguments=["--workers", "2"], **settings
    ) as server:
        eventually(lambda: server.log.read_text().count("startup complete") == 2)
        yield server


@pytest.mark.parametrize(
    "header", [b"", b"Bearer", b"Bearer first", b"Basic first-key", b"Bearer \xe9"]
)
def test_the_api_needs_a_key(guarded, header):
    response = guarded.http.get("/v1/models", headers={"Authorization": header})
    assert (response.status_code, response.headers["www-authenticate"]) == (401, "Bearer")


@pytest.mark.parametrize("path", ["/", "/docs", "/healthz", "/readyz", "/metrics", "/openapi.json"])
def test_the_rest_is_open(guarded, path):
    assert guarded.http.get(path).is_success


def test_a_key_sees_only_its_own_jobs(guarded):
    first, second = (
        bearer(key, **{"Idempotency-Key": "same"}) for key in ("first-key", "second-key")
    )
    mine, theirs = (guarded.submit("/v1/dqc/simulate", SMALL, **key) for key in (first, second))
    assert [job["id"] for job in guarded.http.get("/v1/jobs", **second).json()["jobs"]] == [theirs]
    for method, path in ("GET", mine), ("GET", f"{mine}/result"), ("DELETE", mine):
        assert guarded.http.request(method, f"/v1/jobs/{path}", **second).status_code == 404
    assert guarded.http.get(f"/v1/jobs/{mine}?wait=30", **first).json()["status"] == "successful"
    assert not any(
        b"first-key" in file.read_bytes() for file in guarded.folder.rglob("*") if file.is_file()
    )


def test_cors_is_off_unless_configured(api, guarded):
    asking = {"Origin": ORIGIN, "Access-Control-Request-Method": "POST"}
    allowed, refused = (
        server.http.options("/v1/sweep", headers=asking) for server in (guarded, api)
    )
    assert allowed.headers["access-control-allow-origin"] == ORIGIN
    assert "access-control-allow-origin" not in refused.headers


def test_metrics_add_up_over_processes(guarded):
    def value(name, **labels):
        text = httpx.get(f"{guarded.url}/metrics").text
        samples = [s for family in text_string_to_metric_families(text) for s in family.samples]
        return sum(
            s.value for s in samples if s.name == name and labels.items() <= s.labels.items()
        )

    for _ in range(30):
        httpx.get(f"{guarded.url}/v1/diseases", **bearer("first-key"))
    huge = guarded.submit(
        "/v1/daily/simulate", {"scenario": {}, "runs": 10**8}, **bearer("first-key")
    )
    eventually(lambda: value("ringfence_queued_jobs", status="running") == 1)
    guarded.http.delete(f"/v1/jobs/{huge}", **bearer("first-key"))
    for _ in range(5):
        assert value("ringfence_requests_total", route="/v1/diseases", status="200") == 30
        assert value("ringfence_jobs_total", kind="daily_simulation", status="dismissed") == 1
    assert (
        value("ringfence_requests_total", route="/v1/jobs/{id}", method="DELETE", status="200") == 1
    )


def test_log_lines_carry_the_request_id(api):
    assert (
        api.http.get("/healthz", headers={"X-Request-ID": "trace-1"}).headers["x-request-id"]
        == "trace-1"
    )
    assert (
        " " not in api.http.get("/healthz", headers={"X-Request-ID": "a b"}).headers["x-request-id"]
    )
    (line,) = eventually(lambda: [x for x in api.logged() if x.get("request_id") == "trace-1"])
    assert (line["path"], line["status"]) == ("/healthz", 200)


@pytest.mark.parametrize(
    ("host", "keys", "warned"),
    [
        ("0.0.0.0", [], True),
        ("0.0.0.0", ["k"], False),
        ("127.0.0.1", [], False),
        ("::1", [], False),
    ],
)
def test_serving_beyond_loopback_without_keys_is_warned_of(caplog, host, keys, warned):
    warn_if_open(host, Settings(api_keys=keys))
    assert ("RINGFENCE_API_KEYS" in caplog.text) == warned
