"""A disease and the programme against it: what the general solver and the simulator both take."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ringfence.core.numerics.distributions import Delay, Distribution
from ringfence.core.tree.world import Setting


class CaseClass(NamedTuple):
    share: float
    infections: float  # the class's own R0
    diagnosed: float
    symptomatic: bool


@dataclass(frozen=True)
class Programme:
    r0: float
    incubation: Delay
    transmission: Distribution
    testing_delay: Delay
    settings: tuple[Setting, ...]
    forward: bool
    backward: bool
    recursive: bool
    from_onset: bool = False
    dispersion: float | None = None
    asymptomatic: float = 0.0
    asymptomatic_infectiousness: float = 1.0
    testing_coverage: float = 1.0
    asymptomatic_coverage: float = 0.0
    monitor: bool = False
    window: float = float("inf")
    effectiveness: float = 1.0
    # For the rate of a decline; heavy tails are cut in any case. `tails` has the reason.
    cuts_every_tail: bool = False

    @cached_property
    def classes(self) -> tuple[CaseClass, ...]:
        """Symptomatic and asymptomatic cases, where there are any."""
        a, relative = self.asymptomatic, self.asymptomatic_infectiousness
        scaled = self.r0 / (1 - a + a * relative)
        both = (
            CaseClass(1 - a, scaled, self.testing_coverage, True),
            CaseClass(a, scaled * relative, self.asymptomatic_coverage, False),
        )
        return tuple(c for c in both if c.share > 0)

    @property
    def diagnosed_share(self) -> float:
        return sum(c.share * c.diagnosed for c in self.classes)

    @property
    def diagnoses(self) -> bool:
        return self.diagnosed_share > 0

    @property
    def traces(self) -> bool:
        """Whether tracing can remove anyone."""
        removable = not self.monitor or self.asymptomatic < 1
        reaches = self.window > 0 and any(s.reach for s in self.settings)
        return self.diagnoses and removable and reaches and self.r0 > 0

    @property
    def escaping(self) -> float:
        """Roughly the share of infections that recursive forward tracing never catches up with."""
        if not (self.recursive and self.forward) or self.monitor or self.window < float("inf"):
            return 1.0
        return 1 - self.effectiveness * self.diagnosed_share * sum(s.reach for s in self.settings)

    @cached_property
    def chains_end(self) -> bool:
        """Whether tracing overtakes every chain, so that R by generation falls to 0."""
        if self.escaping > 1e-15:
            return False
        earliest = float(self.transmission.quantile(0.0))
        earliest = max(earliest + self.from_onset * float(self.incubation.quantile(0.0)), 0.0)
        return all(s.delay.upper_quantile(0.0) <= earliest for s in self.settings)

    @property
    def corners(self) -> list[float]:
        """Every fixed time, and every jump in a density."""
        times = self.incubation, self.transmission, self.testing_delay
        delays = (setting.delay for setting in self.settings)
        return [self.window, *(at for time in (*times, *delays) for at in time.corners)]

    @cached_property
    def typical_generation_time(self) -> float:
        """About the median age at which an uncontrolled case transmits."""
        if not self.from_onset:
            return float(self.transmission.quantile(0.5))
        onset = float(self.incubation.quantile(0.5))
        possible = float(self.transmission.at_least(-onset))
        return onset + float(self.transmission.upper_quantile(possible / 2))
