"""A disease and its tracing in Klinkenberg's model. Time is in mean times to detection."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from ringfence.core.numerics.distributions import Fixed, Gamma

# Times this close are a tie, which quarantine wins.
_TIE = 1e-9
# An infectious period this short is one burst, to far better than the tolerance.
_BURST = 1e-7
# Over one this short, a difference of two areas is mostly rounding.
_NARROW = 1e-5
# Stands for an endless period, since infinity times a chance of 0 has no value.
_FAR = 1e30


class Offspring(NamedTuple):
    """m_j for j = 0, 1, ...: the mean number infected by a case with j traceable ancestors."""

    means: list[float]
    settled: bool  # whether the last one holds for all later types too


# Given a count: at least that many types, or fewer if they have settled.
OffspringSource: TypeAlias = Callable[[int], Offspring]


@dataclass(frozen=True)
class Parameters:
    r0: float  # with isolation on detection, and no tracing
    coverage: float  # p: the chance that a link is traceable
    latent: float  # L: the age at which transmission starts
    end: float  # E: and ends; it may be infinite
    shape: float | None  # α, of the gamma time to detection; None if that time is fixed
    delay: float  # δ: the time that one tracing step takes
    recursive: bool

    @cached_property
    def detection(self) -> Fixed | Gamma:
        """The time to detection. Its survival function is S, and its CDF is F."""
        return Fixed(1 - _TIE) if self.shape is None else Gamma(self.shape, 1 / self.shape)

    @property
    def burst(self) -> bool:
        """Whether all transmission comes at one age."""
        return self.end - self.latent < _BURST

    @cached_property
    def rate(self) -> float:
        """β: infections per unit time while free, or the size of the burst."""
        if self.burst:
            return self.r0 / float(self.detection.sf(self.latent))
        ends = np.array([self.latent, min(self.end, _FAR)])
        if self.end - self.latent < _NARROW:
            return self.r0 / float(self.detection.sf(ends).mean() * (ends[1] - ends[0]))
        area = self.detection.excess(ends, 1)
        return self.r0 / float(area[0] - area[1])

    @property
    def chains_end(self) -> bool:
        """Whether tracing gains on transmission at every link, so that m_j falls to 0."""
        lead = self.latent - self.delay
        return self.recursive and (lead > _TIE if self.burst else lead > -_TIE)
