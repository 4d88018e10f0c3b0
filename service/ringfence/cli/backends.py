"""Two ways to get a call answered: by a server, or here."""

import contextlib
import uuid
from collections.abc import Callable

from ringfence.cli.calls import Call
from ringfence.client import JobHandle
from ringfence.client.transport import Transport
from ringfence.errors import RingfenceError
from ringfence_schemas.jobs import Job

# Gets the percentage done.
Advance = Callable[[float], None]


def remote(call: Call, url: str, api_key: str | None, advance: Advance) -> bytes:
    media_type = "text/csv" if call.query else "application/json"
    headers = {"Content-Type": media_type + (f"; charset={call.encoding}" if call.encoding else "")}
    with contextlib.closing(Transport(url, api_key=api_key, timeout=90, retries=3)) as server:
        if call.path[1:].endswith("/evaluate"):
            return server.send("POST", f"/v1{call.path}", content=call.body, headers=headers)
        # Analyses go as jobs too, whatever their size, and so they report progress.
        path = f"/v1/jobs{call.path}" if call.path.count("/") == 1 else f"/v1{call.path}"
        headers["Idempotency-Key"] = uuid.uuid4().hex
        accepted = server.send("POST", path, content=call.body, params=call.query, headers=headers)
        job: JobHandle[object] = JobHandle(server, Job.model_validate_json(accepted))
        try:
            job.finish(on_progress=lambda status: advance(status.progress))
        except KeyboardInterrupt:
            with contextlib.suppress(RingfenceError):
                job.cancel()
            raise
        return server.send("GET", f"/v1/jobs/{job.id}/result")


def here(call: Call, advance: Advance) -> bytes:
    from ringfence.analysis.batch import Upload
    from ringfence.engine import direct, local, tasks
    from ringfence.settings import from_environment

    first, _, action = call.path[1:].partition("/")
    if action == "evaluate":
        return direct.evaluate(first, call.body)
    kind = next(task.kind for task in tasks.TASKS.values() if task.path == call.path)
    body = Upload(call.body, **call.query, encoding=call.encoding) if call.query else call.body
    return local.run(kind, body, from_environment(), advance)
