"""Errors, as RFC 9457 problem details."""

from pydantic import Field

from ringfence_schemas.base import Response, absent


class FieldError(Response):
    pointer: str = Field(
        description="A JSON pointer into the body, or /query/name or /header/name."
    )
    detail: str
    row: int | None = Field(default=None, description="In a file, from 1.", exclude_if=absent)
    column: str | None = Field(default=None, exclude_if=absent)


class Problem(Response):
    type: str = Field(description="`urn:ringfence:problem:` and a stable name.")
    title: str
    status: int
    detail: str
    errors: list[FieldError] = Field(default_factory=list)
