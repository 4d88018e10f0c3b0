"""A plain programme's equations on one grid.

Curves of age (G, M, survival) are averages over cells; curves of a lag between two ages (N, Δ)
are values on the nodes. Past the horizon each curve keeps its last value, so that the end of
the grid never counts as tracing.

If all transmission comes at one fixed time, and that and every other fixed time lie on nodes, the
grid is `discrete`: everything happens on nodes, and a cell holds the state just after its node.
Ties then come out exactly as the rules state them, with removal before transmission.
"""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from ringfence.core.general.programme import Programme
from ringfence.core.general.shortcut.cohorts import Cohort, InfectionCohort, OnsetCohort, onset_rows
from ringfence.core.general.windows import capped, started_within
from ringfence.core.numerics.arrays import Array
from ringfence.core.numerics.convergence import Limit, fixed_point, settle
from ringfence.core.numerics.grid import Convolution, node_masses

_ITERATION = 2e-6


def largest_grid(model: Programme, step: float) -> int:
    """The most cells that fit the budget of time and memory."""
    if not model.from_onset:
        return 1 << 16
    return min(max(8_000_000 // onset_rows(model, step), 2800), 1 << 16)


class Grid:
    def __init__(self, model: Programme, step: float, cells: int, *, discrete: bool) -> None:
        self.model, self.step, self.cells, self.discrete = model, step, cells, discrete
        self.cohort: Cohort = (OnsetCohort if model.from_onset else InfectionCohort)(
            model, step, cells, discrete
        )
        self._untraced = np.ones(cells)
        self._most = min(1000, max(60, 200_000_000 // self.cohort.work))
        self.r_isolation = self._map(0.0)(self._untraced)[0]
        self.backward_error = 0.0
        if model.backward:
            self._trace_backward()

    @cached_property
    def _delays(self) -> Array:
        """Σ π p φ, shared among the lags −h/2, h/2, 3h/2, ... that lie between cells and nodes."""
        masses, first = np.zeros(self.cells + 1), 0.0 if self.discrete else -self.step / 2
        for reach, delay in self.model.settings:
            masses += reach * node_masses(delay, first, self.step, self.cells + 1)
        return masses

    @cached_property
    def _to_cells(self) -> Convolution:
        origin = 0 if self.discrete else 1
        return Convolution(self._delays, inputs=self.cells + 1, size=self.cells, origin=origin)

    def _within_window(self, started: Array) -> Array:
        if self.discrete:
            return capped(started, self.model.window / self.step, 0.0)
        return started_within(self.model, started, self.model.window, self.step)

    def _trace_backward(self) -> None:
        to_nodes = Convolution(self._delays, inputs=self.cells, size=self.cells)

        def step(started: Array) -> Array:
            self.cohort.expose(to_nodes(self._within_window(started)))
            return self.cohort.started() if self.model.recursive else started

        limit = fixed_point(step, self.cohort.started(), tolerance=_ITERATION)
        self.backward_error = limit.error * self.model.r0

    def _map(self, growth: float) -> Callable[[Array], tuple[float, Array]]:
        """M_i ↦ (R_i, M_{i+1}), with each infection at age b weighted by exp(−growth·b)."""
        total, infections = self.cohort.infections(growth)

        def generation(spared: Array) -> tuple[float, Array]:
            n = infections(spared)
            r = float(n[0] + (1 - self.model.effectiveness) * (total - n[0]))
            if not (self.model.forward and r > 1e-12):
                return max(r, 0.0), spared
            reached = self._to_cells(capped((n[0] - n) / r, self.model.window / self.step, 0.0))
            return r, np.maximum(1 - reached, 0.0)

        return generation

    def limit(self) -> Limit:
        return self._limit

    @cached_property
    def _limit(self) -> Limit:
        most = 20 if self.model.chains_end else self._most
        return settle(self._map(0.0), self._untraced, tolerance=_ITERATION, most=most)

    def growth_rate(self, limit: Limit, guess: float, time: float) -> float:
        """The g at which the map's eigenvalue is 1, or NaN if the secant method cannot find it.

        The log of the eigenvalue is convex and falling in g, and close to a straight line.
        """
        state, before, gap_before = limit.state, 0.0, math.log(limit.value)
        g = guess or gap_before / time
        for _ in range(30):
            if abs(gap_before) < 1e-7:
                return before
            # Beyond this the weights overflow, or the first cell is all that counts.
            g = min(max(g, -300 / (self.cells * self.step)), 20 / self.step)
            found = settle(self._map(g), state, tolerance=1e-5, most=self._most // 4)
            if not found.value > 0 or found.error > 1e-3 * max(1.0, found.value):
                break
            state, gap = found.state, math.log(found.value)
            if gap == gap_before:
                break
            following = g - gap * (g - before) / (gap - gap_before)
            if abs(gap) < 3e-4:
                return following
            before, gap_before, g = g, gap, following
        return math.nan

    def fates(self, spared: Array) -> tuple[float, float]:
        """The shares of cases that diagnosis removes first, and that nothing removes."""
        if self.model.chains_end:
            return math.nan, math.nan
        return self.cohort.fates(spared)
