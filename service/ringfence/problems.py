"""One table from exception to problem, for answers and for failed jobs alike."""

from ringfence import errors
from ringfence_schemas.problems import FieldError, Problem

_TABLE: dict[type[Exception], tuple[int, str, str]] = {
    errors.Unauthorized: (401, "unauthorized", "A valid API key is needed"),
    errors.JobNotFound: (404, "not-found", "No such job"),
    errors.JobNotReady: (409, "no-result", "The job has no result"),
    errors.BodyTooLarge: (413, "body-too-large", "The body is too large"),
    errors.UnsupportedMediaType: (415, "unsupported-media-type", "Wrong content type"),
    errors.InputError: (422, "invalid-request", "The request is invalid"),
    errors.TooMuchWork: (422, "too-much-work", "The request is past a limit"),
    errors.NotSolvable: (422, "not-solvable", "No accurate answer can be given"),
    errors.Busy: (429, "busy", "The queue is full"),
    errors.Unavailable: (503, "unavailable", "Not available just now"),
    errors.WorkerLost: (503, "worker-lost", "A worker process died"),
}


def problem(status: int, name: str, title: str, detail: str) -> Problem:
    return Problem(type=f"urn:ringfence:problem:{name}", title=title, status=status, detail=detail)


def from_exception(error: BaseException) -> Problem:
    """Anything not raised on purpose keeps its text to the log."""
    if type(error) not in _TABLE:
        return problem(500, "internal", "Internal error", "This is a bug; the server's log has it.")
    found = problem(*_TABLE[type(error)], str(error))  # type: ignore[index]
    if isinstance(error, errors.InputError):
        found.errors = [FieldError(**fault._asdict()) for fault in error.faults]
    return found
