"""The equations for κ_i(a), the chance that a case of generation i is still free at age a.

With d_i the density of removals that start tracing, and * for convolution (the paper's eqs. 3
and 13, corrected as docs/models/kappa.md says):

    κ_0 = κ̃ · exp(−p · F*β*d_0)                 traced from its infectees
    κ_i = κ_0 · [1 − p · (F*g) / R_{i−1}]       and from its infector
    g(c) = ∫ β(b) · d_{i−1}(b + c) db           R_i = ∫ β κ_i

Curves are piecewise linear between even nodes, from the end of the latent period on. Arguments
named `free` are κ on those nodes.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ringfence.core.kappa.parameters import Parameters
from ringfence.core.numerics.arrays import Array
from ringfence.core.numerics.convergence import GENERATIONS, Limit, fixed_point, settle
from ringfence.core.numerics.grid import DelayIntegral, remaining_sum, running_sum

# The first grid reaches the tolerance on ordinary rates; the last takes about a second.
_FIRST_CELLS, _MOST_CELLS = 384, 100_000
# The grid ends where e^−15, or 3e-7, of cases are still free.
_LAST_HAZARD = 15
# Nearly perfect tracing settles slowly. These cap the generations, and cells × generations.
_MOST_GENERATIONS, _MOST_WORK = 1500, 20_000_000
# A rough grid that tells how soon backward tracing ends a case, and how often to shorten by it.
_SCOUT_CELLS, _MOST_SHORTENINGS = 96, 12
# Below this R a generation has nobody left to trace from.
EXTINCT = 1e-200


class _Step(NamedTuple):
    """β is a sum of steps, each of which lasts for good."""

    rise: float
    age: float


class Grid:
    def __init__(self, model: Parameters, length: float, cells: int) -> None:
        self.model, self.cells, self.step = model, cells, length / cells
        self.elapsed = self.step * np.arange(cells + 1)
        self.untraced = model.untraced(self.elapsed)
        # Half of each rate's integral over each cell: the trapezoid rule's weight for both ends.
        self._contact, self._recovery, self._diagnosis = (
            np.diff(model.accumulated(rate, self.elapsed)) / 2
            for rate in (model.contact, model.recovery, model.diagnosis)
        )
        steps = map(_Step, np.diff(model.contact, prepend=0.0), model.ages)
        self._contact_steps = [step for step in steps if step.rise] or [_Step(0.0, 0.0)]

    @cached_property
    def _delay_upward(self) -> DelayIntegral:
        terms = [(rise, -age) for rise, age in self._contact_steps]
        return DelayIntegral(self.model.delay, terms, self.step, self.cells)

    @cached_property
    def _delay_downward(self) -> DelayIntegral:
        return DelayIntegral(self.model.delay, [(1.0, self.model.latent)], self.step, self.cells)

    def r(self, free: Array) -> float:
        """∫βκ."""
        return float(self._contact @ (free[1:] + free[:-1]))

    def _triggers(self, free: Array) -> Array:
        """d: the removals in each cell that start tracing."""
        both_ends = free[1:] + free[:-1]
        if self.model.recursive:
            return free[:-1] - free[1:] - self._recovery * both_ends
        return self._diagnosis * both_ends

    def from_infectees(self, free: Array) -> Array:
        """F*β*d: infectees whose tracing would have reached the case by each age."""
        return np.maximum(self._delay_upward(running_sum(self._triggers(free))), 0.0)

    def infector_triggers(self, free: Array) -> Array:
        """g(c): the density of infections whose infector starts tracing c later."""
        to_come = remaining_sum(self._triggers(free))
        density = np.zeros(len(free))
        for rise, age in self._contact_steps:
            lag = age - self.model.latent
            density += rise * (
                np.interp(self.elapsed + lag, self.elapsed, to_come) if lag else to_come
            )
        return density

    def from_infector(self, free: Array) -> Array:
        """F*g: infections that the infector's tracing would have reached by each age."""
        return self._delay_downward(self.infector_triggers(free))

    @cached_property
    def first_case(self) -> Limit:
        """κ_0, which depends on itself: a case's infectees are traced from theirs in turn."""
        if not self.model.backward:
            return Limit([], self.untraced, 0.0)
        return fixed_point(
            lambda free: self.untraced * np.exp(-self.model.coverage * self.from_infectees(free)),
            self.untraced,
            tolerance=1e-9,
        )

    def generation(self, free: Array) -> tuple[float, Array]:
        """κ_i ↦ (R_i, κ_{i+1})."""
        r = self.r(free)
        if not (self.model.forward and r > EXTINCT):
            return r, free
        spared = 1 - self.model.coverage / r * self.from_infector(free)
        return r, self.first_case.state * np.maximum(spared, 0.0)

    def limit(self) -> Limit:
        """R_i and κ_i, generation after generation until they stand still."""
        most = min(_MOST_GENERATIONS, _MOST_WORK // len(self.elapsed))
        most = GENERATIONS if self.model.chains_end else most
        return settle(self.generation, self.first_case.state, most=most)


def untraced_length(model: Parameters) -> float:
    """How far a grid must reach to hold a case that is never traced."""
    # Late rows count for as much as their own R0, which can far exceed the overall one.
    return model.span(_LAST_HAZARD + math.log1p(model.contact.max() / model.removal[-1]))


def traced_length(model: Parameters) -> float:
    """The same with tracing. Backward tracing can end every case long before that."""
    length = untraced_length(model)
    negligible = float(model.untraced(np.array([length]))[0])
    for _ in range(_MOST_SHORTENINGS if model.backward else 0):
        scout = Grid(model, length, _SCOUT_CELLS)
        first_sweep = scout.untraced * np.exp(
            -model.coverage * scout.from_infectees(scout.untraced)
        )
        # Shortening pays only if it at least halves the length.
        if first_sweep[_SCOUT_CELLS // 2] > negligible:
            break
        shorter = scout.step * (np.count_nonzero(scout.first_case.state > negligible) + 1)
        if shorter > length / 2:
            break
        length = shorter
    return length


def ever_finer(model: Parameters, length: float) -> Iterator[Grid]:
    """Grids whose step halves each time. There are at least three, as extrapolation needs."""
    # With under two cells to the shortest mean stay, every level could miss a fast row alike.
    cells = int(min(max(_FIRST_CELLS, 2 * length * model.removal.max()), _MOST_CELLS // 4))
    while cells <= _MOST_CELLS:
        yield Grid(model, length, cells)
        cells *= 2
