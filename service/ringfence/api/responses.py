"""Answers: problems, and results as JSON, CSV or .xlsx."""

import re
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from ringfence import problems
from ringfence.api.service import CSV, JSON
from ringfence.errors import InputError, RingfenceError
from ringfence.files import workbooks
from ringfence.files.writing import Form
from ringfence.validation import faults
from ringfence_schemas.problems import Problem

PROBLEM = "application/problem+json"
MEDIA_TYPES: dict[Form, str] = {"json": JSON, "csv": CSV, "xlsx": workbooks.MEDIA_TYPE}
_HEADERS = {
    401: {"WWW-Authenticate": "Bearer"},
    429: {"Retry-After": "5"},
    503: {"Retry-After": "2"},
}


def problem_response(problem: Problem, headers: Mapping[str, str] | None = None) -> Response:
    headers = {**_HEADERS.get(problem.status, {}), **(headers or {})}
    return Response(problem.model_dump_json(), problem.status, headers, PROBLEM)


async def _ours(_: Request, error: Exception) -> Response:
    return problem_response(problems.from_exception(error))


async def _parameters(request: Request, error: RequestValidationError) -> Response:
    return await _ours(request, InputError(*faults(error.errors(), None)))


async def _routing(_: Request, error: HTTPException) -> Response:
    title = HTTPStatus(error.status_code).phrase
    name, detail = title.lower().replace(" ", "-"), "/docs lists the routes and their methods"
    return problem_response(problems.problem(error.status_code, name, title, detail), error.headers)


async def _gone(_: Request, error: ClientDisconnect) -> Response:
    return problem_response(
        problems.problem(400, "bad-request", "Bad Request", "the body broke off")
    )


HANDLERS: dict[Any, Any] = {
    RingfenceError: _ours,
    RequestValidationError: _parameters,
    HTTPException: _routing,
    ClientDisconnect: _gone,
}


def wanted_form(request: Request) -> Form:
    """For a table: the form of the highest quality in Accept, the first of equals, or JSON."""

    def quality(form: Form) -> tuple[float, int]:
        pattern = rf"{re.escape(MEDIA_TYPES[form])}\s*(?:;[^,]*?q=([01](?:\.\d*)?))?"
        found = re.search(pattern, request.headers.get("accept", "").lower())
        return (float(found[1] or 1), -found.start()) if found else (0.0, 1)

    return max(MEDIA_TYPES, key=quality)


def result(data: bytes, form: Form = "json") -> Response:
    return Response(data, media_type=MEDIA_TYPES[form])
