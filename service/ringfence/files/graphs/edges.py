"""What every format's reader is given, and what it gives back."""

from array import array
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ringfence.core.network.graphs import Nodes
from ringfence.core.numerics.arrays import Array
from ringfence.errors import InputError, TooMuchWork
from ringfence_schemas.base import ResultWarning
from ringfence_schemas.network import MOST_EDGES

# As `edge_list_weight`: a pair weighs as many as it has rows.
ROWS = "rows"


@dataclass(frozen=True)
class Options:
    """The request's `edge_list_*` fields."""

    format: str | None = None
    header: bool | None = None
    columns: tuple[str, ...] | None = None
    weight: str | None = None
    min_weight: float | None = None
    missing: tuple[str, ...] | None = None


class OptionNeeded(InputError):
    """Its pointers name an option, not a place in the file."""


def option(name: str, detail: str) -> InputError:
    return OptionNeeded.at(f"/edge_list_{name}", detail)


def check_size(count: float, what: str) -> None:
    if count > MOST_EDGES:
        raise TooMuchWork.at("", f"is limited to {MOST_EDGES:,} {what}")


@dataclass
class Edges:
    """Before self-loops, duplicates and light pairs are dropped."""

    nodes: int
    label: Callable[[int], str]
    ends: Nodes  # both ends of each edge in turn
    weights: Array | None = None  # NaN where an edge has none
    # Fields of a `GraphReading`.
    reading: dict[str, Any] = field(default_factory=dict)
    warnings: list[ResultWarning] = field(default_factory=list)


class Collector:
    """Numbers the nodes as they first appear."""

    def __init__(self) -> None:
        self.ids: dict[str, int] = {}
        self._ends, self._weights = array("i"), array("d")

    def node(self, label: str) -> int:
        return self.ids.setdefault(label, len(self.ids))

    def edge(self, source: str, target: str, weight: float = np.nan) -> None:
        self._ends.extend((self.node(source), self.node(target)))
        self._weights.append(weight)

    def edges(self, weight: str | None = None, **reading: Any) -> Edges:
        """`weight` says what the weights are, if any edge has one."""
        check_size(len(self._weights), "edges")
        weights = np.array(self._weights)
        weighted = weight is not None and not np.isnan(weights).all()
        return Edges(
            len(self.ids),
            list(self.ids).__getitem__,
            np.array(self._ends, np.int32),
            weights if weighted else None,
            reading | {"weight": weight if weighted else None},
        )
