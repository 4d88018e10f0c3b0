"""Seeded, generated requests to every operation: no 5xx, and no answer outside the schema."""

import subprocess
import sys
from pathlib import Path

from harness.server import Server

CHECKS = (
    "not_a_server_error,status_code_conformance,content_type_conformance,"
    "response_headers_conformance,response_schema_conformance"
)


def test_every_operation(tmp_path):
    with Server(
        tmp_path, max_job_seconds=2, max_direct_seconds=1, max_queued_jobs=10_000
    ) as server:
        command = [
            Path(sys.executable).with_name("schemathesis"),
            "run",
            f"{server.url}/openapi.json",
        ]
        command += ["--checks", CHECKS, "--seed", "1", "--max-examples", "60", "--no-color"]
        command += ["--request-timeout", "90", "--suppress-health-check", "all"]
        command += ["--generation-database", "none", "--phases", "examples,coverage,fuzzing"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        print(done.stdout[-6000:])
        assert done.returncode == 0, done.stdout + done.stderr

        # What was accepted must also end well, or in a named refusal.
        query, ended = {"limit": 200}, []
        while True:
            page = server.http.get("/v1/jobs", params=query).json()
            ended += [server.job(job["id"], 60) for job in page["jobs"]]
            if not page["next_cursor"]:
                break
            query["cursor"] = page["next_cursor"]
        assert len(ended) > 50
        assert all(job["status"] == "successful" or job["error"]["status"] == 422 for job in ended)
        assert not [line for line in server.logged() if line["level"] == "error"]
