"""The general model's averages over a case's class and incubation period T.

T is shared between the two nearest nodes, so onset always falls on the edge of a cell. The
arguments named `spared` are M, the share of cases not yet reached from their infector.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from ringfence.core.general.programme import CaseClass, Programme
from ringfence.core.general.tails import latest
from ringfence.core.general.timing import transmission_by_cell
from ringfence.core.numerics.arrays import Array
from ringfence.core.numerics.compiled import kernel
from ringfence.core.numerics.grid import (
    Convolution,
    cell_cdf,
    correlation,
    extended,
    node_masses,
)

# A class and whether tracing can remove it; two curves of its own; and its L_0 and L_1.
_Part = tuple[tuple[CaseClass, bool], Array, Array, tuple[Array, Array]]


def onset_rows(model: Programme, step: float) -> int:
    """How many nodes the incubation period covers."""
    return int(min(model.incubation.upper_quantile(1e-6) / step, 1e9)) + 2


class Cohort(ABC):
    work: int  # roughly the multiplications in one generation
    before_onset: float
    _escapes: list[tuple[Array, Array]]  # L_0 and L_1 of each class

    def __init__(self, model: Programme, step: float, cells: int, discrete: bool) -> None:
        self.model, self.step, self.cells, self.discrete = model, step, cells, discrete
        self._onset = np.maximum(
            node_masses(model.incubation, 0.0, step, min(onset_rows(model, step), cells)), 0.0
        )
        self._onset[-1] += max(1 - self._onset.sum(), 0.0)
        # Counted from onset: the chance that a diagnosis, if one comes, has come.
        self._tested = cell_cdf(model.testing_delay, 0.0, step, cells)
        # Monitoring never removes an asymptomatic case.
        self._classes = [(c, c.symptomatic or not model.monitor) for c in model.classes]

    @abstractmethod
    def started(self) -> Array:
        """G: the chance of having started tracing, for a case that its infector leaves alone."""

    @abstractmethod
    def expose(self, returned: Array) -> None:
        """Set L_0 and L_1 from Δ[G], the chance that one infectee has reached back by each lag."""

    @abstractmethod
    def infections(self, growth: float) -> tuple[float, Callable[[Array], Array]]:
        """The weighted r0, and M ↦ N."""

    @abstractmethod
    def _free_since_onset(self, escape: Array, spared: Array) -> Array:
        """E[L_0·M] in each cell counted from onset; in discrete time, from one cell earlier."""

    def _escape(self, c: CaseClass, exposure: Array) -> tuple[Array, Array]:
        h, k = c.infections * np.maximum(exposure, 0.0), self.model.dispersion
        if k is None:
            return (both := np.exp(-h)), both
        h /= k
        anyone = np.exp(-k * np.log1p(h))
        return anyone, anyone / (1 + h)

    def _diagnosis_weights(self) -> Array:
        """Weights on the cells since onset that give a curve's value just before diagnosis."""
        delay = self.model.testing_delay
        if self.discrete:
            weights = node_masses(delay, 0.0, self.step, self.cells)
        else:
            masses = node_masses(delay, -self.step / 2, self.step, self.cells + 1)
            # Half a cell before onset is reached by extrapolating from after it.
            weights = masses[1:].copy()
            weights[:2] += masses[0] * np.array([2.0, -1.0])
        weights[-1] += 1 - weights.sum()
        return weights

    def fates(self, spared: Array) -> tuple[float, float]:
        weights = self._diagnosis_weights()
        # A diagnosis at onset comes no later than monitoring can act.
        at_onset = self.model.monitor and self.model.testing_delay.cdf(0.0) == 1
        diagnosed = missed = 0.0
        for (c, removable), (escape, _) in zip(self._classes, self._escapes, strict=True):
            free = self._free_since_onset(escape, spared) if removable else np.ones(self.cells)
            diagnosed += c.share * c.diagnosed * (1.0 if at_onset else float(weights @ free))
            missed += c.share * (1 - c.diagnosed) * float(free[-1])
        return diagnosed, missed


class InfectionCohort(Cohort):
    """Transmission is timed from infection, so T averages out and every curve is one of age."""

    def __init__(self, model: Programme, step: float, cells: int, discrete: bool) -> None:
        super().__init__(model, step, cells, discrete)
        self.work = 100 * cells
        self._timing = transmission_by_cell(model, step, 0, cells, discrete)
        past_onset = extended(np.cumsum(self._onset), cells)
        self.before_onset = float(1 - self._timing @ past_onset)
        self._diagnosed = Convolution(self._onset, inputs=cells, size=cells)(self._tested)
        # E[S], and E[S·m]: undiagnosed, and such that tracing could remove them.
        self._free = [1 - c.diagnosed * self._diagnosed for c, _ in self._classes]
        self._open = [
            removable * (free - model.monitor * (1 - past_onset))
            for free, (_, removable) in zip(self._free, self._classes, strict=True)
        ]
        self._escapes = [(np.ones(cells),) * 2 for _ in self._classes]

    @cached_property
    def _over_infectees(self) -> Convolution:
        return Convolution(self._timing, inputs=self.cells, size=self.cells)

    @cached_property
    def _over_onsets(self) -> Convolution:
        return correlation(self._onset, size=self.cells)

    def _parts(self) -> Iterator[_Part]:
        return zip(self._classes, self._free, self._open, self._escapes, strict=True)

    def started(self) -> Array:
        return np.asarray(
            sum(
                c.share * (1 - free + open_ * (1 - escape))
                for (c, _), free, open_, (escape, _) in self._parts()
            )
        )

    def expose(self, returned: Array) -> None:
        exposure = self._over_infectees(returned)
        self._escapes = [self._escape(c, exposure) for c, _ in self._classes]

    def _since_onset(self, curve: Array) -> Array:
        return self._over_onsets(extended(curve, self.cells + len(self._onset) - 1))

    def _free_since_onset(self, escape: Array, spared: Array) -> Array:
        free = escape * spared
        return self._since_onset(np.r_[1.0, free[:-1]] if self.discrete else free)

    def infections(self, growth: float) -> tuple[float, Callable[[Array], Array]]:
        n = self.cells
        ages = np.minimum(
            self.step * (np.arange(n) + 0.5), latest(self.model, self.model.transmission, growth)
        )
        timing = self._timing * np.exp(-growth * ages)
        ahead, total = correlation(timing, size=n + 1), self.model.r0 * float(timing.sum())
        if self.model.recursive:
            safe, at_risk = np.zeros(n), np.zeros(n)
            for (c, _), free, open_, (_, escape) in self._parts():
                safe += c.share * c.infections * (free - open_)
                at_risk += c.share * c.infections * open_ * escape
            return total, lambda spared: ahead(extended(safe + at_risk * spared, 2 * n))

        # One step: start from isolation alone, and take away what quarantine prevents.
        alone, lost, lost_tested = np.zeros(n), np.zeros((2, n)), np.zeros((2, n))
        for (c, removable), free, _, (_, escape) in self._parts():
            alone += c.share * c.infections * free
            term = removable * c.share * c.infections * timing * np.array([np.ones(n), -escape])
            lost += term
            lost_tested += c.diagnosed * term
        isolated = ahead(extended(alone, 2 * n))
        monitor = self.model.monitor
        if monitor:
            lost *= extended(np.cumsum(self._onset), n)
        clock = extended(self._tested if monitor else self._diagnosed, 2 * n)
        tested_later = Convolution(clock, inputs=n, size=n + 1, origin=n - 1)

        def one_step(spared: Array) -> Array:
            weights = lost_tested[0] + lost_tested[1] * spared
            if monitor:
                weights = self._over_onsets(np.append(weights, np.zeros(len(self._onset) - 1)))
            prevented = lost[0].sum() + lost[1] @ spared
            return np.asarray(isolated - prevented + tested_later(weights[::-1]))

        return total, one_step


class OnsetCohort(Cohort):
    """Transmission is timed from onset: a row for each T, and columns that count from onset.

    The first `early` columns lie before onset. Only in the first `early` rows does the cut at
    infection bite, so L has that many rows and one more for all the rest.
    """

    def __init__(self, model: Programme, step: float, cells: int, discrete: bool) -> None:
        super().__init__(model, step, cells, discrete)
        rows = len(self._onset)
        lead = -float(model.transmission.quantile(1e-7))
        self._early = early = int(np.clip(np.ceil(lead / step), int(discrete), rows - 1))
        self.work = rows * (cells + early) + 100 * cells
        self._timing = transmission_by_cell(model, step, early, cells, discrete)
        self._possible = np.cumsum(self._timing[::-1])[::-1][early::-1]
        # A node too early for any transmission hands its cases to the first that is not.
        first = int(np.argmax(self._possible > 0))
        self._onset[first] += self._onset[:first].sum()
        self._onset[:first] = 0.0
        self._possible = np.maximum(self._possible, self._possible[first])
        self._weight = self._onset / extended(self._possible, rows)
        self.before_onset = float(1 - self._weight.sum() * self._timing[early:].sum())

        tested = np.append(np.zeros(early), self._tested)
        self._free = [1 - c.diagnosed * tested for c, _ in self._classes]
        after = np.arange(-early, cells) >= (0 if model.monitor else -early)
        self._removable = [1.0 * after * removable for _, removable in self._classes]
        self._escapes = [(np.ones((1, early + cells)),) * 2 for _ in self._classes]

    def _parts(self) -> Iterator[_Part]:
        return zip(self._classes, self._free, self._removable, self._escapes, strict=True)

    def started(self) -> Array:
        table = sum(
            c.share * (1 - free * (1 - m + m * escape))
            for (c, _), free, m, (escape, _) in self._parts()
        )
        out = np.zeros(self.cells)
        _sum_by_age(np.asarray(table), self._onset, self._early, out)
        return out

    def expose(self, returned: Array) -> None:
        early, n = self._early, self.cells
        exposure = np.zeros((early + 1, early + n))
        exposure[0, early:] = Convolution(self._timing[early:], inputs=n, size=n)(returned)
        _add_earlier_infections(exposure, self._timing, extended(returned, early + n))
        exposure /= self._possible[:, None]
        self._escapes = [self._escape(c, exposure) for c, _ in self._classes]

    def _mixed(
        self, weight: Array, safe: Array, at_risk: Array, spared: Array, timing: Array | None = None
    ) -> tuple[Array, Array]:
        """Σ_T weight·(safe + at_risk·M) in each column, and N from the infections before onset."""
        early, n = self._early, self.cells
        padded = extended(np.append(np.zeros(early), spared), early + n + len(weight))
        total, ahead = np.zeros(early + n), np.zeros(n + 1)
        before = np.empty(0) if timing is None else timing[:early]
        _sum_by_column(weight, safe, at_risk, padded, early, before, total, ahead)
        return total, ahead

    def _free_since_onset(self, escape: Array, spared: Array) -> Array:
        free = self._mixed(self._onset, np.zeros(escape.shape[1]), escape, spared)[0]
        return free[self._early - self.discrete :][: self.cells]

    def infections(self, growth: float) -> tuple[float, Callable[[Array], Array]]:
        early, n, m = self._early, self.cells, self.model
        onsets = np.minimum(
            self.step * np.arange(len(self._weight)), latest(m, m.incubation, growth)
        )
        since = np.minimum(
            self.step * (np.arange(-early, n) + 0.5), latest(m, m.transmission, growth)
        )
        weight = self._weight * np.exp(-growth * onsets)
        timing = self._timing * np.exp(-growth * since)
        born = np.cumsum(weight[::-1])[::-1][np.maximum(np.arange(early, -n, -1), 0)]
        total = self.model.r0 * float(timing @ born)
        # V = safe + at_risk·M, weighted by each class's part in transmission.
        terms = [
            (c.share * c.infections * (1 - m), c.share * c.infections * m * escape, free, c)
            for (c, _), free, m, (_, escape) in self._parts()
        ]
        if self.model.recursive:
            safe = np.asarray(sum(term * free for term, _, free, _ in terms))
            at_risk = np.asarray(sum(term * free for _, term, free, _ in terms))
            after_onset = correlation(timing[early:], size=n + 1)

            def recursive(spared: Array) -> Array:
                free, ahead = self._mixed(weight, safe, at_risk, spared, timing)
                return ahead + after_onset(extended(free[early:], 2 * n))

            return total, recursive

        clock = extended(np.append(np.zeros(early), self._tested), early + 2 * n)
        tested_later = Convolution(clock, inputs=early + n, size=n + 1, origin=early + n - 1)

        def one_step(spared: Array) -> Array:
            everyone, tested = 0.0, np.zeros(early + n)
            for class_safe, class_at_risk, _, c in terms:
                caused = timing * self._mixed(weight, class_safe, class_at_risk, spared)[0]
                everyone += caused.sum()
                tested += c.diagnosed * caused
            return everyone - tested_later(tested[::-1])

        return total, one_step


@kernel
def _sum_by_age(table: Array, onset: Array, early: int, out: Array) -> None:
    for t in range(len(onset)):
        first = max(t - early, 0)
        row, ages = table[min(t, len(table) - 1), first - t + early :], out[first:]
        for i in range(len(ages)):
            ages[i] += onset[t] * row[i]


@kernel
def _add_earlier_infections(exposure: Array, timing: Array, returned: Array) -> None:
    """Each row has the infections of the row before, and one more cell of them before onset."""
    early = len(exposure) - 1
    for t in range(1, early + 1):
        row, previous = exposure[t, early - t :], exposure[t - 1, early - t :]
        for i in range(len(row)):
            row[i] = previous[i] + timing[early - t] * returned[i]


@kernel
def _sum_by_column(
    weight: Array,
    safe: Array,
    at_risk: Array,
    spared: Array,
    early: int,
    before: Array,
    total: Array,
    ahead: Array,
) -> None:
    # From the longest incubation down, `total` holds just the rows that can infect this early.
    for t in range(len(weight) - 1, -1, -1):
        first = max(early - t, 0)
        sums, own = total[first:], safe[first:]
        row, ages = at_risk[min(t, len(at_risk) - 1), first:], spared[first + t :]
        for i in range(len(sums)):
            sums[i] += weight[t] * (own[i] + row[i] * ages[i])
        if 0 < t <= len(before):
            for u in range(len(ahead)):
                ahead[u] += before[first] * sums[u]
