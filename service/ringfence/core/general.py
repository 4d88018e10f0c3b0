"""The general model, solved without simulation. docs/models/general.md has the equations.

`general_grid` solves them on one grid. This module chooses the grids: it doubles a coarse
grid's horizon until the answers stand still, then halves the step and extrapolates.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ringfence.core.arrays import Array
from ringfence.core.convergence import GENERATIONS, allowed_error, extrapolate
from ringfence.core.distributions import Distribution
from ringfence.core.general_grid import Grid, largest_grid
from ringfence.core.programme import Programme

TOLERANCE = 1e-3
# Positions in the vector of answers. R by generation fills the rest.
_R, _ISOLATION, _BEFORE_ONSET, _GROWTH, _DIAGNOSED, _MISSED, _FIRST = range(7)
_SHARES = [_BEFORE_ONSET, _DIAGNOSED, _MISSED]


@dataclass(frozen=True)
class Solution:
    """None stands for what was not asked for, does not exist, or missed the tolerance."""

    r: float
    r_isolation: float
    by_generation: list[float]
    error: float
    growth_rate: float | None
    before_onset: float | None
    fates: tuple[float, float, float] | None  # diagnosed, traced, missed


def _spread(distribution: Distribution) -> float:
    """The sd of a normal with the same quartiles, which a heavy tail does not inflate."""
    lower, upper = distribution.quantile(np.array([0.25, 0.75]))
    return float(upper - lower) / 1.35


class _Solver:
    def __init__(self, model: Programme, complete: bool) -> None:
        self.model, self.complete = model, complete
        self.time = model.typical_generation_time
        self.growth = 0.0
        diagnosis = float(model.incubation.quantile(0.5) + model.testing_delay.quantile(0.5))
        # Resolve transmission, and diagnosis too where that comes much sooner.
        width = max(_spread(model.transmission), self.time / 6)
        self.step = min(width, max(diagnosis / 2, width / 100)) / 3
        self.delays = [model.incubation, model.testing_delay, *(s.delay for s in model.settings)]
        far = [max(float(d.upper_quantile(2e-3)), 0.0) for d in (model.transmission, *self.delays)]
        own = far[1] + max(far[0], far[2]) if model.from_onset else max(far[0], far[1] + far[2])
        self.cells = int(np.clip((own + max(far[3:], default=0.0)) / self.step, 32, 192))

    def answers(self, step: float, cells: int) -> tuple[Array, float]:
        grid = Grid(self.model, step, cells)
        limit = grid.limit()
        values = np.full(_FIRST + GENERATIONS, np.nan)
        values[_R] = 0.0 if self.model.chains_end else limit.value
        values[_ISOLATION], values[_FIRST:] = grid.r_isolation, limit.first()
        if self.complete:
            values[_BEFORE_ONSET] = grid.cohort.before_onset
            values[[_DIAGNOSED, _MISSED]] = grid.fates(limit.state)
            if values[_R] > 1e-9:
                growth = grid.growth_rate(limit, self.growth, self.time)
                self.growth = growth if math.isfinite(growth) else 0.0
                # As growth per generation, it is judged like the other answers.
                values[_GROWTH] = growth * self.time
        return values, (0.0 if self.model.chains_end else limit.error) + grid.backward_error

    def horizons(self) -> tuple[list[tuple[Array, float]], Array, Array]:
        """Coarse answers on ever doubled horizons; each one's settled value, and its error."""
        runs = [self.answers(self.step, self.cells)]
        best, error = runs[0][0].copy(), np.where(np.isnan(runs[0][0]), 0.0, np.inf)
        while np.any(moving := error > allowed_error(TOLERANCE / 4, np.nan_to_num(best))):
            cells = self.cells << len(runs)
            if cells > largest_grid(self.model, self.step) // 4 and len(runs) > 1:
                break
            # A growth rate that is still moving is following a heavy tail, and will not stop.
            if len(runs) > 3 and moving.sum() == moving[_GROWTH] and best[_GROWTH] < 0:
                break
            runs.append(self.answers(self.step, cells))
            change = np.abs(runs[-1][0] - runs[-2][0])
            # What has not begun to show within the horizon cannot be seen to settle.
            unseen = [float(d.sf(cells * self.step)) for d in self.delays]
            change[[_DIAGNOSED, _MISSED]] += sum(unseen)
            late = float(self.model.transmission.sf(cells * self.step))
            change[[_R, _ISOLATION]] += self.model.r0 * late * sum(unseen)
            change[_BEFORE_ONSET] += late * unseen[0]
            change[_GROWTH] += (late + self.model.from_onset * unseen[0]) / 10
            best[moving], error[moving] = runs[-1][0][moving], change[moving]
        return runs, best, error

    def solve(self) -> tuple[Array, Array]:
        runs, far, far_error = self.horizons()
        # Refine on the shortest horizon that is nearly right, and add what the longer ones add.
        base = next(
            i
            for i, (values, _) in enumerate(runs)
            if i == len(runs) - 1
            or (
                not np.any((np.abs(far - values) > 4 * TOLERANCE) & (far_error < TOLERANCE))
                and not abs(far[_R] - values[_R]) > allowed_error(2 * TOLERANCE, far[_R])
            )
        )
        correction = far - runs[base][0]
        self.growth = float(np.nan_to_num(runs[base][0][_GROWTH])) / self.time

        def levels() -> Iterator[tuple[Array, float]]:
            yield runs[base]
            for level in range(1, 12):
                step, cells = self.step / (1 << level), self.cells << base + level
                if level > 2 and cells > largest_grid(self.model, step):
                    return
                yield self.answers(step, cells)

        values, error = extrapolate(levels(), np.where(far_error < TOLERANCE, 0.6e-3, np.inf))
        return values + correction, error + far_error + np.abs(correction) / 20


def solve(model: Programme, *, complete: bool = True) -> Solution:
    """R, and unless `complete` is false, also the growth rate and the shares."""
    if not model.traces:
        model = replace(model, settings=(), forward=False, backward=False)
    solver = _Solver(model, complete)
    values, errors = solver.solve()
    known = errors <= allowed_error(TOLERANCE, values)
    values[_SHARES] = np.clip(values[_SHARES], 0.0, 1.0)
    isolation = float(np.clip(values[_ISOLATION], 0.0, model.r0)) if model.diagnoses else model.r0
    r, *generations = np.clip(np.r_[values[_R], values[_FIRST:]], 0.0, isolation).tolist()
    if not model.traces:
        r, generations = isolation, [isolation] * GENERATIONS
    diagnosed, missed = values[[_DIAGNOSED, _MISSED]].tolist()
    if not model.traces:
        diagnosed, missed = model.diagnosed_share, 1 - model.diagnosed_share
    missed = min(missed, 1 - diagnosed)
    has_fates = not model.traces or known[[_DIAGNOSED, _MISSED]].all()
    return Solution(
        r=r,
        r_isolation=isolation,
        by_generation=generations,
        error=float(max(errors[_R], errors[_ISOLATION], errors[_FIRST:].max())),
        growth_rate=float(values[_GROWTH]) / solver.time if known[_GROWTH] else None,
        before_onset=float(values[_BEFORE_ONSET]) if known[_BEFORE_ONSET] else None,
        fates=(diagnosed, 1 - diagnosed - missed, missed) if has_fates else None,
    )
