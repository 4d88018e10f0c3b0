"""A disease given by rates, and what becomes of a case that is never traced.

Rates are constant between the ages of a table, and 0 before its first age L; constant rates
after a latency are a table of one row. `elapsed` always means the age less L.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ringfence.core.numerics.arrays import Array
from ringfence.core.numerics.distributions import Delay
from ringfence.core.numerics.grid import running_sum

# A reproduction number below this is no transmission at all, and too small to divide by.
NO_TRANSMISSION = 1e-100


@dataclass(frozen=True)
class Parameters:
    ages: Array  # at which each row of rates starts
    contact: Array  # β: infections
    recovery: Array  # α: unseen recovery, which starts no tracing
    diagnosis: Array  # σ
    coverage: float  # p
    delay: Delay  # the time to reach one contact, with the CDF F
    forward: bool
    backward: bool
    recursive: bool

    @property
    def latent(self) -> float:
        return float(self.ages[0])

    @cached_property
    def removal(self) -> Array:
        """γ = α + σ."""
        return self.recovery + self.diagnosis

    def accumulated(self, rate: Array, elapsed: Array) -> Array:
        """∫ rate from L to L + `elapsed`."""
        starts = self.ages - self.latent
        before = running_sum(rate[:-1] * np.diff(starts))
        in_last_row = rate[-1] * np.maximum(elapsed - starts[-1], 0)
        return np.asarray(np.interp(elapsed, starts, before) + in_last_row)

    def untraced(self, elapsed: Array) -> Array:
        """κ̃: the chance of being neither diagnosed nor recovered."""
        return np.exp(-self.accumulated(self.removal, elapsed))

    @cached_property
    def r0(self) -> float:
        """∫βκ̃: each row's rate, times the chance of getting there, times the mean stay in it."""
        widths = np.diff(self.ages)
        stay = np.append(widths * special.exprel(-self.removal[:-1] * widths), 1 / self.removal[-1])
        return float((self.contact * self.untraced(self.ages - self.latent)) @ stay)

    def span(self, hazard: float) -> float:
        """The time after L by which all but e^−`hazard` of untraced cases are removed."""
        starts = self.ages - self.latent
        reached = self.accumulated(self.removal, starts)
        row = np.searchsorted(reached, hazard) - 1
        return float(starts[row] + (hazard - reached[row]) / self.removal[row])

    @property
    def inert(self) -> bool:
        """Whether tracing never reaches anyone."""
        return self.coverage == 0 or self.r0 < NO_TRANSMISSION or not self.diagnosis.any()

    @property
    def escaping(self) -> float:
        """Roughly the share of infections that recursive forward tracing never catches up with."""
        if not (self.recursive and self.forward):
            return 1.0
        unseen = self.recovery / np.maximum(self.removal, np.finfo(float).tiny)
        return float(1 - self.coverage + unseen.max())

    @property
    def chains_end(self) -> bool:
        """Whether tracing overtakes every chain, so that R_i falls to 0, as slowly as 1/i."""
        certain = self.coverage == 1 and self.recursive and self.forward
        if not certain or self.recovery.any() or self.inert:
            return False
        return bool(self.delay.upper_quantile(0.0) <= self.ages[self.contact > 0][0])
