"""The values that an analysis gives to its parameters, as columns."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ringfence.core.numerics.arrays import Array, Integers
from ringfence_schemas.analysis import Axis


@dataclass(frozen=True)
class Listed:
    """Values that are not all numbers: a few options, and each point's index among them."""

    options: Sequence[Any]
    picks: Integers

    def __len__(self) -> int:
        return len(self.picks)

    def __getitem__(self, rows: Integers) -> "Listed":
        return Listed(self.options, self.picks[rows])

    def item(self, row: int) -> Any:
        return self.options[self.picks[row]]

    def tolist(self) -> list[Any]:
        return [self.options[i] for i in self.picks.tolist()]


Column = Array | Listed


@dataclass(frozen=True)
class Moved:
    path: str
    pointer: str  # where the request names it


def listed(values: Sequence[Any]) -> Column:
    if all(type(value) is float for value in values):
        return np.array(values)
    return Listed(values, np.arange(len(values)))


def axis_values(axis: Axis, picks: Integers) -> Column:
    if axis.values is None:
        spaced = np.linspace(axis.start or 0.0, axis.stop or 0.0, axis.size)
        # To 14 digits, so that 0.3 reads as 0.3, not as 0.30000000000000004.
        decimals = 14 - math.ceil(math.log10(max(np.abs(spaced).max(), 1e-100)))
        return np.round(spaced, decimals)[picks]
    return listed(axis.values)[picks]


def moved_by(source: Any, pointer: str) -> list[Moved]:
    """The paths of an axis or a threshold."""
    field = "parameter" if source.parameter else "parameters"
    return [Moved(path, f"{pointer}/{field}") for path in source.paths]
