"""How a user's file was read. Rows and columns are numbered from 1, as a spreadsheet has them."""

from pydantic import Field

from ringfence_schemas.base import Response


class RowsLeftOut(Response):
    reason: str
    count: int
    rows: list[int] = Field(description="The first 20.")


class Reading(Response):
    format: str
    sheet: str | None = Field(default=None, description="Of a workbook.")
    delimiter: str | None = Field(default=None, description="A space stands for any run of them.")
    header_row: int | None = None
    columns_used: list[str] = Field(default_factory=list, description="Headings, or numbers.")
    columns_ignored: list[str] = Field(default_factory=list)
    rows_left_out: list[RowsLeftOut] = Field(default_factory=list)


class Edge(Response):
    source: str
    target: str


class GraphReading(Reading):
    weight: str | None = Field(default=None, description="What the weights were taken from.")
    pairs_below_min_weight: int = Field(default=0, description="Left out; their nodes stay.")
    first_edges: list[Edge] = Field(default_factory=list, description="Up to five.")
