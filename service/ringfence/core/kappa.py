"""Müller and Koopmann 2016: κ_i(a), the chance that a case of generation i is free at age a.

Rates are constant between the ages of a table, and 0 before its first age L; constant rates
after a latency are a table of one row. The grid runs over x = a − L, and k(x) = κ(L + x).
docs/models/kappa.md has the equations.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from ringfence.core.arrays import Array
from ringfence.core.convergence import (
    ESCAPE,
    Limit,
    extrapolate,
    fixed_point,
    rounding_error,
    settle,
)
from ringfence.core.distributions import Delay
from ringfence.core.grid import DelayIntegral, remaining_sum, running_sum

TOLERANCE = 5e-5
_FIRST_CELLS, _MOST_CELLS = 384, 100_000


@dataclass(frozen=True)
class Parameters:
    ages: Array
    contact: Array
    recovery: Array
    diagnosis: Array
    coverage: float
    delay: Delay
    forward: bool
    backward: bool
    recursive: bool

    @property
    def latent(self) -> float:
        return float(self.ages[0])

    @cached_property
    def removal(self) -> Array:
        return self.recovery + self.diagnosis

    def accumulated(self, rate: Array, x: Array) -> Array:
        """∫ rate from the first age L to L + x."""
        starts = self.ages - self.latent
        before = running_sum(rate[:-1] * np.diff(starts))
        return np.asarray(np.interp(x, starts, before) + rate[-1] * np.maximum(x - starts[-1], 0))

    def untraced(self, x: Array) -> Array:
        return np.exp(-self.accumulated(self.removal, x))

    @cached_property
    def r0(self) -> float:
        widths = np.diff(self.ages)
        stay = np.append(widths * special.exprel(-self.removal[:-1] * widths), 1 / self.removal[-1])
        return float((self.contact * self.untraced(self.ages - self.latent)) @ stay)

    def span(self, hazard: float) -> float:
        """The x at which the cumulative hazard of removal reaches `hazard`."""
        starts = self.ages - self.latent
        reached = self.accumulated(self.removal, starts)
        row = np.searchsorted(reached, hazard) - 1
        return float(starts[row] + (hazard - reached[row]) / self.removal[row])

    @property
    def inert(self) -> bool:
        return self.coverage == 0 or self.r0 < 1e-100 or not self.diagnosis.any()

    @property
    def chains_end(self) -> bool:
        """Whether tracing overtakes every chain, so that R_i falls to 0, as slowly as 1/i."""
        certain = self.coverage == 1 and self.recursive and self.forward
        if not certain or self.recovery.any() or self.inert:
            return False
        return bool(self.delay.upper_quantile(0.0) <= self.ages[self.contact > 0][0])


@dataclass(frozen=True)
class Solution:
    r: float
    by_generation: list[float]
    error: float


class _Grid:
    def __init__(self, model: Parameters, length: float, cells: int) -> None:
        self.model, self.h = model, length / cells
        self.x = self.h * np.arange(cells + 1)
        self.untraced = model.untraced(self.x)
        # Half of each rate's integral over each cell: the trapezoid rule's weight for both ends.
        self._beta, self._alpha, self._sigma = (
            np.diff(model.accumulated(rate, self.x)) / 2
            for rate in (model.contact, model.recovery, model.diagnosis)
        )
        rises = np.diff(model.contact, prepend=0.0)
        self._steps = [(d, a) for d, a in zip(rises, model.ages, strict=True) if d] or [(0.0, 0.0)]

    @cached_property
    def _up(self) -> DelayIntegral:
        terms = [(rise, -age) for rise, age in self._steps]
        return DelayIntegral(self.model.delay, terms, self.h, len(self.x) - 1)

    @cached_property
    def _down(self) -> DelayIntegral:
        return DelayIntegral(self.model.delay, [(1.0, self.model.latent)], self.h, len(self.x) - 1)

    def r(self, k: Array) -> float:
        return float(self._beta @ (k[1:] + k[:-1]))

    def _triggers(self, k: Array) -> Array:
        """The removals in each cell that start tracing."""
        ends = k[1:] + k[:-1]
        return k[:-1] - k[1:] - self._alpha * ends if self.model.recursive else self._sigma * ends

    def from_infectees(self, k: Array) -> Array:
        """F*β*d: infectees whose tracing would have reached the case by each age."""
        return np.maximum(self._up(running_sum(self._triggers(k))), 0.0)

    def infector_triggers(self, k: Array) -> Array:
        """g(c): the density of infections whose infector starts tracing c later."""
        later = remaining_sum(self._triggers(k))
        g = np.zeros(len(k))
        for rise, age in self._steps:
            lag = age - self.model.latent
            g += rise * (np.interp(self.x + lag, self.x, later) if lag else later)
        return g

    def from_infector(self, k: Array) -> Array:
        return self._down(self.infector_triggers(k))

    @cached_property
    def first_case(self) -> Limit:
        if not self.model.backward:
            return Limit([], self.untraced, 0.0)
        p = self.model.coverage
        return fixed_point(
            lambda k: self.untraced * np.exp(-p * self.from_infectees(k)),
            self.untraced,
            tolerance=1e-9,
        )

    def generation(self, k: Array) -> tuple[float, Array]:
        r = self.r(k)
        if not (self.model.forward and r > 1e-200):
            return r, k
        spared = 1 - self.model.coverage / r * self.from_infector(k)
        return r, self.first_case.state * np.maximum(spared, 0.0)

    def limit(self) -> Limit:
        most = 20 if self.model.chains_end else min(1500, 20_000_000 // len(self.x))
        return settle(self.generation, self.first_case.state, most=most)


def _whole_length(model: Parameters) -> float:
    # Late rows count for as much as their own R0, which can far exceed the overall one.
    return model.span(15 + math.log1p(model.contact.max() / model.removal[-1]))


def _length(model: Parameters) -> float:
    """How far the grid must reach; backward tracing can make that much less."""
    length = _whole_length(model)
    floor = float(model.untraced(np.array([length]))[0])
    for _ in range(12 if model.backward else 0):
        grid = _Grid(model, length, 96)
        bound = grid.untraced * np.exp(-model.coverage * grid.from_infectees(grid.untraced))
        if bound[48] > floor:
            break
        shorter = grid.h * (np.count_nonzero(grid.first_case.state > floor) + 1)
        if shorter > length / 2:
            break
        length = shorter
    return length


def _grids(model: Parameters, length: float) -> Iterator[_Grid]:
    # A coarser start could miss a fast row altogether, on every level alike.
    cells = int(min(max(_FIRST_CELLS, 2 * length * model.removal.max()), _MOST_CELLS // 4))
    while cells <= _MOST_CELLS:
        yield _Grid(model, length, cells)
        cells *= 2


def solve(model: Parameters) -> Solution:
    """The limit of R_i = ∫βκ_i, and its first generations."""
    if model.inert:
        return Solution(model.r0, Limit([model.r0], np.empty(0), 0.0).first(), 0.0)

    def level(grid: _Grid) -> tuple[Array, float]:
        limit = grid.limit()
        value, error = (0.0, 0.0) if model.chains_end else (limit.value, limit.error)
        return np.array([value, *limit.first()]), error + grid.first_case.error * model.r0

    values, errors = extrapolate(map(level, _grids(model, _length(model))), TOLERANCE)
    r, *generations = np.clip(values, 0.0, model.r0).tolist()
    # The last term stands for the cut at the end of the grid.
    error = float(errors.max()) + 1e-6
    escaping = 1 - model.coverage + (model.recovery / np.maximum(model.removal, 1e-300)).max()
    if escaping < ESCAPE / 2 and model.recursive and model.forward and not model.chains_end:
        error += rounding_error(r, solve(replace(model, coverage=1 - ESCAPE)).r - r)
    return Solution(r, generations, error)


def first_order(model: Parameters) -> tuple[float, float]:
    """r₋ and r₊, the backward and forward parts of −dR/dp at p = 0 (eq. 16, for any delay)."""
    if model.r0 < 1e-100:
        return 0.0, 0.0
    if len(model.ages) > 1:
        backward, forward = _first_order_on_grid(model)
    else:
        gamma = float(model.removal[0])
        observed = float(model.diagnosis[0]) / gamma * model.r0
        delays, weights = model.delay.quadrature(split=model.latent)
        lag = gamma * (delays - model.latent)
        half = np.exp(-np.abs(lag)) / 2
        backward = observed * model.r0 / 2 * weights @ np.exp(-gamma * (delays + model.latent))
        forward = observed * weights @ np.where(lag >= 0, half, 1 - half)
    return float(backward * model.backward), float(forward * model.forward)


def _first_order_on_grid(model: Parameters) -> Array:
    def level(grid: _Grid) -> tuple[Array, float]:
        k = grid.untraced
        parts = grid.r(k * grid.from_infectees(k)), grid.r(k * grid.from_infector(k)) / model.r0
        return np.array(parts), 0.0

    return extrapolate(map(level, _grids(model, _whole_length(model))), TOLERANCE)[0]


def curve_ages(model: Parameters, count: int) -> Array:
    return np.linspace(0.0, model.latent + model.span(5.0), count)


def curves(model: Parameters, ages: Array, generation: int | None) -> tuple[Array, Array, Array]:
    """κ without tracing, exactly, and to first order in p; in one generation or in the limit."""
    x, p = ages - model.latent, model.coverage
    untraced = model.untraced(x)
    if model.inert:
        return untraced, untraced, untraced
    delays = model.delay.quantile((np.arange(2000) + 0.5) / 2000)

    def reached(grid: _Grid, infectors: Array) -> Array:
        """(F*g)/R at any age, since tracing also finds those who are still latent."""
        if not model.forward or generation == 0:
            return np.zeros(len(ages))
        g = grid.infector_triggers(infectors)
        total = running_sum(grid.h * (g[1:] + g[:-1]) / 2) / max(grid.r(infectors), 1e-200)
        return np.asarray(np.interp(ages[:, None] - delays, grid.x, total).mean(axis=1))

    grid = _Grid(model, _length(model), 4096)
    infectors = grid.limit().state if generation is None else grid.first_case.state
    for _ in range((generation or 1) - 1):
        infectors = grid.generation(infectors)[1]
    exact = np.interp(x, grid.x, grid.first_case.state) * (1 - p * reached(grid, infectors))
    if generation is None and model.chains_end:
        exact = np.where(x < 0, exact, 0.0)

    grid = _Grid(replace(model, recursive=False), _whole_length(model), 4096)
    backward = model.backward * np.interp(x, grid.x, grid.from_infectees(grid.untraced), left=0)
    tangent = untraced * (1 - p * backward - p * reached(grid, grid.untraced))
    return untraced, np.maximum(exact, 0.0), tangent
