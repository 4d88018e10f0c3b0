"""The general model, solved without simulation. docs/models/general.md has the equations.

`grid` solves them on one grid. This module chooses the grids: it doubles a coarse
grid's horizon until the answers stand still, then halves the step and extrapolates.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ringfence.core.general import tails
from ringfence.core.general.grid import Grid, largest_grid
from ringfence.core.general.programme import Programme
from ringfence.core.numerics.arrays import Array
from ringfence.core.numerics.convergence import (
    ESCAPE,
    GENERATIONS,
    allowed_error,
    extrapolate,
    rounding_error,
)
from ringfence.core.numerics.distributions import Distribution, Fixed
from ringfence.core.numerics.lattice import SAME, common_unit, step_within

TOLERANCE = 1e-3
# A generation of up to this many units, such as 5 days in hundredths, still fits a discrete grid.
_MOST_UNITS = 500
# A decline has no rate if cutting more of a long tail would change it by this share.
_TAIL_DECIDES = 1 / 8
# A tail that is not heavy is remarked on if that changes the growth per generation by this much.
_LONG_TAIL = 0.02
# Positions in the vector of answers. R by generation fills the rest.
_R, _ISOLATION, _BEFORE_ONSET, _GROWTH, _DIAGNOSED, _MISSED, _FIRST = range(7)
_REPRODUCTION = [_R, _ISOLATION, *range(_FIRST, _FIRST + GENERATIONS)]
_SHARES = [_BEFORE_ONSET, _DIAGNOSED, _MISSED]


@dataclass(frozen=True)
class Solution:
    """None stands for what was not asked for, does not exist, or missed the tolerance."""

    r: float
    r_isolation: float
    by_generation: list[float]
    error: float
    growth_rate: float | None
    long_tail: bool  # whether the growth rate rests on rare, late infections
    before_onset: float | None
    fates: tuple[float, float, float] | None  # diagnosed, traced, missed


def _spread(distribution: Distribution) -> float:
    """The sd of a normal with the same quartiles, which a heavy tail does not inflate."""
    lower, upper = distribution.quantile(np.array([0.25, 0.75]))
    return float(upper - lower) / 1.35


def _first_step(model: Programme, longest: float) -> tuple[float, bool]:
    """The coarsest grid's step, and whether the grid is discrete."""
    if isinstance(model.transmission, Fixed):
        unit = common_unit(model.corners, least=model.typical_generation_time / _MOST_UNITS)
        if unit:
            return step_within(unit, longest), True
    else:
        # Convergence is regular only if the jumps of the two main densities lie on nodes.
        main = [*model.transmission.corners, *model.incubation.corners]
        for corners in (model.corners, main) if any(main) else ():
            if unit := common_unit(corners, least=longest / 3):
                return step_within(unit, longest), False
    # `longest` is irrational, which keeps round times off the nodes. There, times that nearly
    # coincide could give the same wrong answer on every grid, and pass for converged.
    return longest, False


class _Solver:
    def __init__(self, model: Programme, complete: bool) -> None:
        self.model, self.complete = model, complete
        self.time = model.typical_generation_time
        self.growth = 0.0
        self._known: dict[tuple[int, int], tuple[Array, float]] = {}
        diagnosis = float(model.incubation.quantile(0.5) + model.testing_delay.quantile(0.5))
        # Resolve transmission, and diagnosis too where much happens in the short time before it.
        width = max(_spread(model.transmission), self.time / 6)
        width = min(width, max(diagnosis / 2, width / min(1 + model.r0 / 4, 100)))
        longest = width / math.pi
        self.step, self.discrete = _first_step(model, longest)
        self.delays = [model.incubation, model.testing_delay, *(s.delay for s in model.settings)]
        far = [max(float(d.upper_quantile(2e-3)), 0.0) for d in (model.transmission, *self.delays)]
        own = far[1] + max(far[0], far[2]) if model.from_onset else max(far[0], far[1] + far[2])
        # The limits are on the horizon, so a step that had to be shorter gets more cells.
        horizon = np.clip(own + max(far[3:], default=0.0), 32 * longest, 192 * longest)
        self.cells = int(horizon / self.step * (1 + SAME))

    def answers(self, level: int, horizon: int) -> tuple[Array, float]:
        """With the step halved `level` times, and the horizon doubled `horizon` times."""
        if (level, horizon) not in self._known:
            step, cells = self.step / (1 << level), self.cells << level + horizon
            grid = Grid(self.model, step, cells, discrete=self.discrete)
            self._known[level, horizon] = self._solve_on(grid)
        return self._known[level, horizon]

    def _solve_on(self, grid: Grid) -> tuple[Array, float]:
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

    def _unseen(self, horizon: int) -> Array:
        """What has not begun to show within the horizon cannot be seen to settle."""
        end, error = self.step * (self.cells << horizon), np.zeros(_FIRST + GENERATIONS)
        later, late = (
            [float(d.sf(end)) for d in self.delays],
            float(self.model.transmission.sf(end)),
        )
        error[[_DIAGNOSED, _MISSED]] = sum(later)
        error[[_R, _ISOLATION]] = self.model.r0 * late * sum(later)
        error[_BEFORE_ONSET] = late * later[0]
        error[_GROWTH] = (late + self.model.from_onset * later[0]) / 10
        return error

    def _far(self, wanted: list[int]) -> tuple[Array, Array, int]:
        """Coarse answers on ever doubled horizons: each one's settled value, its error, and the
        last horizon tried."""
        best = self.answers(0, 0)[0][wanted]
        error, horizon = np.where(np.isnan(best), 0.0, np.inf), 0
        while np.any(moving := error > allowed_error(TOLERANCE / 4, np.nan_to_num(best))):
            if horizon and self.cells << horizon + 1 > largest_grid(self.model, self.step) // 4:
                break
            # A decline that is still moving is following a heavy tail, and will not stop.
            if horizon > 2 and list(np.compress(moving, wanted)) == [_GROWTH] and best[moving] < 0:
                break
            horizon += 1
            now, before = (self.answers(0, h)[0][wanted] for h in (horizon, horizon - 1))
            best[moving] = now[moving]
            error[moving] = (np.abs(now - before) + self._unseen(horizon)[wanted])[moving]
        return best, error, horizon

    def converge(self, wanted: list[int]) -> tuple[Array, Array]:
        """These answers, and their errors."""
        far, far_error, last = self._far(wanted)
        hopeful = far_error < allowed_error(TOLERANCE, far)
        # Refine on the shortest horizon that is nearly right, and add what the longer ones add.
        for base in range(last + 1):
            correction = far - self.answers(0, base)[0][wanted]
            if not np.any(hopeful & (np.abs(correction) > allowed_error(TOLERANCE, far))):
                break

        def levels() -> Iterator[tuple[Array, float]]:
            for level in range(12):
                most = largest_grid(self.model, self.step / (1 << level))
                if level > 2 and self.cells << base + level + self.discrete > most:
                    return
                values, unsettled = self.answers(level, base)
                if self.discrete:
                    # Continuous times are moved to nodes, an error in proportion to the step.
                    finer, unsettled = self.answers(level + 1, base)
                    values = 2 * finer - values
                yield values[wanted], unsettled

        values, error = extrapolate(levels(), np.where(hopeful, 0.6 * TOLERANCE, np.inf))
        # The last term is for the tails that every grid cuts off alike.
        return values + correction, error + far_error + np.abs(correction) / 5 + 1e-6


def _has_long_tail(model: Programme, r: float) -> bool:
    """Judged from R, so that it is the same whether or not the growth rate is asked for."""
    if not 0 < r < 1:
        return False
    growth = math.log(r) / model.typical_generation_time
    heavy, every = (
        tails.sensitivity(replace(model, cuts_every_tail=cut), growth).per_generation
        for cut in (False, True)
    )
    return heavy > TOLERANCE or every > _LONG_TAIL


def solve(model: Programme, *, complete: bool = True) -> Solution:
    """R, and unless `complete` is false, also the growth rate and the shares."""
    if not model.traces:
        model = replace(model, settings=(), forward=False, backward=False)
    solver = _Solver(model, complete)
    values, errors = np.full((2, _FIRST + GENERATIONS), np.nan)
    # Apart, so that R is the same to the last digit whether or not the rest is asked for.
    for wanted in [_REPRODUCTION] + [[_GROWTH, *_SHARES]] * complete:
        values[wanted], errors[wanted] = solver.converge(wanted)
    if model.escaping < ESCAPE / 2 and not model.chains_end:
        leaky = solve(replace(model, effectiveness=1 - ESCAPE), complete=False)
        # The two may have stopped on different grids.
        apart = max(abs(leaky.r - values[_R]) - leaky.error - errors[_R], 0.0)
        errors[_R] += rounding_error(values[_R], apart)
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
    growth = float(values[_GROWTH]) / solver.time if known[_GROWTH] else math.nan
    long_tail = _has_long_tail(model, r)
    if complete and long_tail and math.isnan(growth):
        model = replace(model, cuts_every_tail=True)
        (value,), (error,) = _Solver(model, complete).converge([_GROWTH])
        growth = float(value) / solver.time if error < 10 * TOLERANCE else math.nan
    if not tails.sensitivity(model, growth).relative < _TAIL_DECIDES:
        growth = math.nan
    return Solution(
        r=r,
        r_isolation=isolation,
        by_generation=generations,
        error=float(errors[_REPRODUCTION].max()),
        growth_rate=growth if abs(growth) < math.inf else None,
        long_tail=long_tail,
        before_onset=float(values[_BEFORE_ONSET]) if known[_BEFORE_ONSET] else None,
        fates=(diagnosed, 1 - diagnosed - missed, missed) if has_fates else None,
    )
