"""Evaluate one scenario at many values of some of its parameters."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ringfence.analysis import paths
from ringfence.core.numerics.arrays import Array, Integers, Partial
from ringfence.errors import InputError
from ringfence.models.model import Model, arithmetic
from ringfence.models.parameters import Parameter, is_index
from ringfence.models.registry import MODELS
from ringfence.models.warnings import INACCURATE
from ringfence.validation import out_of_range, validated
from ringfence_schemas.analysis import Axis

# Points in one call of a model's array code: enough to spread its overhead, and still in cache.
_BLOCK = 8192


class Listed(NamedTuple):
    """Values that are not all numbers: a few options, and each point's index among them."""

    options: Sequence[Any]
    picks: Integers

    def tolist(self) -> list[Any]:
        return [self.options[i] for i in self.picks.tolist()]


Column = Array | Listed


def axis_values(axis: Axis, picks: Integers) -> Column:
    if axis.values is None:
        spaced = np.linspace(axis.start or 0.0, axis.stop or 0.0, axis.size)
        # So that 0.3 reads as 0.3, not as 0.30000000000000004.
        digits = 14 - math.ceil(math.log10(max(np.abs(spaced).max(), 1e-100)))
        return np.round(spaced, digits)[picks]
    if all(type(value) is float for value in axis.values):
        return np.array(axis.values)[picks]
    return Listed(axis.values, picks)


class Outcomes:
    """Outputs for each point, NaN where there is none, and a reason where something is amiss."""

    def __init__(self, outputs: Sequence[str], size: int) -> None:
        self.values = {name: np.full(size, np.nan) for name in outputs}
        self.reasons: dict[str, int] = {"": 0}
        self.codes = np.zeros(size, np.int32)

    def note(self, where: Any, reason: str) -> None:
        self.codes[where] = self.reasons.setdefault(reason, len(self.reasons))

    def reason(self, index: int) -> str:
        return list(self.reasons)[int(self.codes[index])]

    def solve(self, index: int, model: Model[Any, Any], document: paths.Document) -> None:
        try:
            scenario = validated(model.scenario, document)
            with arithmetic():
                figures, warnings = model.solve(model.resolve(scenario)[0], self.values.keys())
        except InputError as error:
            return self.note(index, str(error))
        for name, column in self.values.items():
            column[index] = np.nan if figures.get(name) is None else figures[name]
        for found in warnings:
            if found.code == INACCURATE:
                self.note(index, found.message)

    def partial(self) -> Partial:
        return self.values | {"codes": self.codes, "reasons": np.array(list(self.reasons))}

    @classmethod
    def joined(cls, outputs: Sequence[str], partials: Iterable[Partial]) -> "Outcomes":
        whole, codes = cls(outputs, 0), []
        pieces: dict[str, list[Array]] = {name: [] for name in outputs}
        for part in partials:
            known = whole.reasons
            renumbered = [known.setdefault(text, len(known)) for text in part["reasons"].tolist()]
            codes.append(np.array(renumbered, np.int32)[part["codes"]])
            for name in outputs:
                pieces[name].append(part[name])
        whole.values = {name: np.concatenate(pieces.pop(name)) for name in outputs}
        whole.codes = np.concatenate(codes)
        return whole


@dataclass(frozen=True)
class Moved:
    path: str
    pointer: str  # where the request names it


class Variation:
    """A scenario and the paths that are to be set in it."""

    def __init__(self, scenario: Any, moved: Sequence[Moved]) -> None:
        self.model = MODELS[scenario.model]
        self.scenario, self.warnings = self.model.resolve(scenario)
        self._document = scenario.model_dump(exclude_unset=True)
        self._slots: dict[str, tuple[Any, str]] = {}
        self.parameters: dict[str, Parameter] = {}
        resolved = self.scenario.model_dump()
        for item in moved:
            found = paths.parameter(self.model, item.path, item.pointer)
            if clash := next((p for p in self._slots if paths.overlap(p, item.path)), None):
                raise InputError.at(item.pointer, f"{clash!r} is already varied; name each once")
            self._check_exists(item, found, resolved)
            self.parameters[item.path] = found
            self._slots[item.path] = paths.slot(self._document, item.path, resolved)

    def _check_exists(self, item: Moved, found: Parameter, node: Any) -> None:
        *parents, leaf = item.path.split(".")
        for step in [*parents, leaf] if is_index(leaf) else parents:
            node = paths.child(node, step)
            if node is None and is_index(step):
                raise InputError.at(item.pointer, f"the scenario has no entry {step} in that list")
        family = paths.child(node, "family") if found.families else None
        if found.families and family not in found.families:
            raise InputError.at(
                item.pointer,
                f"only {', '.join(sorted(found.families))} have a {leaf!r}, and the scenario has "
                f"{family or 'none'} there; give it one of those families",
            )

    def _on_arrays(self) -> bool:
        in_lists = any(is_index(step) for path in self._slots for step in path.split("."))
        return self.model.arrays is not None and not in_lists

    def seconds(self, points: int, outputs: Collection[str]) -> float:
        if self.model.point_cost and self._on_arrays():
            return points * self.model.point_cost(self.scenario, outputs)
        return points * (self.model.cost(self.scenario, outputs) + 5e-5)

    def _set(self, values: Mapping[str, Any]) -> paths.Document:
        for path, value in values.items():
            paths.put(*self._slots[path], value)
        return self._document  # type: ignore[no-any-return]

    def evaluate(self, columns: Mapping[str, Column], outputs: Sequence[str]) -> Outcomes:
        first = next(iter(columns.values()))
        found = Outcomes(outputs, len(first.picks if isinstance(first, Listed) else first))
        if self._on_arrays():
            self._by_arrays(columns, found)
        else:
            for i, row in enumerate(zip(*(c.tolist() for c in columns.values()), strict=True)):
                found.solve(i, self.model, self._set(dict(zip(columns, row, strict=True))))
        for column in found.values.values():
            column[np.isinf(column)] = np.nan
        return found

    def _by_arrays(self, columns: Mapping[str, Column], found: Outcomes) -> None:
        """One validated scenario for each combination of choices; numbers are checked as arrays."""
        listed, numbers = {}, {}
        group = np.zeros(len(found.codes), np.int64)
        for path, column in columns.items():
            if isinstance(column, np.ndarray) and self._varies_freely(path):
                numbers[path] = column
                self._check_range(path, column, found)
                continue
            if not isinstance(column, Listed):
                distinct, picks = np.unique(column, return_inverse=True)
                column = Listed(distinct.tolist(), picks)
            listed[path] = column
            group = np.unique(group * len(column.options) + column.picks, return_inverse=True)[1]

        valid = np.flatnonzero(found.codes == 0)
        valid = valid[np.argsort(group[valid], kind="stable")]
        for rows in (
            np.split(valid, np.flatnonzero(np.diff(group[valid])) + 1) if len(valid) else ()
        ):
            sample = {path: c.options[c.picks[rows[0]]] for path, c in listed.items()}
            sample |= {path: float(column[rows[0]]) for path, column in numbers.items()}
            try:
                scenario = self.model.resolve(validated(self.model.scenario, self._set(sample)))[0]
            except InputError as error:
                found.note(rows, str(error))
                continue
            for start in range(0, len(rows), _BLOCK):
                block = rows[start : start + _BLOCK]
                self._solve_block(scenario, {p: c[block] for p, c in numbers.items()}, block, found)

    def _varies_freely(self, path: str) -> bool:
        return self.parameters[path].numeric and path not in self.model.shapes

    def _solve_block(
        self, scenario: Any, values: dict[str, Array], rows: Integers, found: Outcomes
    ) -> None:
        assert self.model.arrays
        with arithmetic():
            figures, refusals = self.model.arrays(scenario, values, found.values.keys())
        for applies, fault in reversed(refusals):
            if np.any(applies):
                found.note(rows[np.broadcast_to(applies, len(rows))], str(InputError(fault)))
        for name, column in found.values.items():
            column[rows] = np.where(found.codes[rows], np.nan, figures[name])

    def _check_range(self, path: str, column: Array, found: Outcomes) -> None:
        allowed = self.parameters[path]
        for wrong, lower, upper in (
            (column < allowed.lower, allowed.lower, None),
            (column > allowed.upper, None, allowed.upper),
        ):
            if wrong.any():
                found.note(wrong, f"{path}: {out_of_range(None, lower, upper)}")
        if allowed.type == "integer":
            found.note(column != np.round(column), f"{path}: must be a whole number")


def moved_by(source: Any, pointer: str) -> list[Moved]:
    """The paths of an axis or a threshold."""
    field = "parameter" if source.parameter else "parameters"
    return [Moved(path, f"{pointer}/{field}") for path in source.paths]
