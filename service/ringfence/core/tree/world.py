"""What the tree simulator is given: rules, sampling tables, and room for one tree."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ringfence.core import kappa, ngm_types, random
from ringfence.core.arrays import Array
from ringfence.core.distributions import Fixed, Gamma, Histogram
from ringfence.core.programme import Programme, Setting

# Rows of the tables. Each setting's tracing delay follows from DELAYS on.
INCUBATION, TRANSMISSION, TOO_EARLY, INFECTIOUSNESS, TESTING, RECOVERY, DELAYS = range(7)

# Times are on the tree's clock, and infinite for what is not going to happen.
CASE = np.dtype(
    [
        ("infected", "f8"),
        ("onset", "f8"),
        ("diagnosed", "f8"),
        ("reached", "f8"),  # when tracing first gets to the case
        ("removed", "f8"),
        ("trigger", "f8"),  # when the case starts tracing its own contacts
        ("lag", "f8"),  # the tracing delay on the link to its infector
        ("progress", "f8"),  # the quantile of the transmission profile at its next infection
        ("spacing", "f8"),  # the mean gap between two infections, in such quantiles
        ("infector", "i4"),
        ("infectee", "i4"),  # the latest traceable one
        ("sibling", "i4"),  # the traceable one before this, of the same infector
        ("generation", "i4"),
        ("symptomatic", "?"),
        ("leaking", "?"),  # `spacing` already allows for its removal
    ],
    align=True,
)


class Rules(NamedTuple):
    asymptomatic: float
    r0_symptomatic: float
    r0_asymptomatic: float
    tested_symptomatic: float
    tested_asymptomatic: float
    from_onset: bool
    forward: bool
    backward: bool
    recursive: bool
    monitor: bool
    window: float
    leak: float
    # Müller and Koopmann's one-step mode: a traced case is never diagnosed.
    tracing_forestalls: bool = False
    start: float = 0.0
    capacity: float = math.inf


class World(NamedTuple):
    rules: Rules
    tables: Array
    reach: Array  # cumulative chance that a link is traceable in each setting


class Room(NamedTuple):
    """Untouched pages cost nothing, so memory follows the largest tree actually grown."""

    cases: NDArray[Any]
    times: Array
    items: NDArray[np.int32]
    stack: NDArray[np.int32]
    state: random.State

    @classmethod
    def of(cls, cases: int, rng: np.random.Generator) -> "Room":
        # One pending infection for each case, and up to two traces each way along its link.
        events = 5 * cases + 8
        return cls(
            np.empty(cases, CASE),
            np.empty(events),
            np.empty(events, np.int32),
            np.empty(cases + 1, np.int32),
            random.kernel_state(rng),
        )


def from_programme(m: Programme) -> World:
    scaled = m.r0 / (1 - m.asymptomatic + m.asymptomatic * m.asymptomatic_infectiousness)
    rules = Rules(
        asymptomatic=float(m.asymptomatic),
        r0_symptomatic=float(scaled),
        r0_asymptomatic=float(scaled * m.asymptomatic_infectiousness),
        tested_symptomatic=float(m.testing_coverage),
        tested_asymptomatic=float(m.asymptomatic_coverage),
        from_onset=m.from_onset,
        forward=m.forward and m.traces,
        backward=m.backward and m.traces,
        recursive=m.recursive,
        monitor=m.monitor,
        window=float(m.window),
        leak=1.0 - m.effectiveness,
    )
    too_early = random.constant_table(0.0)
    if m.from_onset:
        too_early = random.mapped_table(m.incubation, lambda t: 1 - m.transmission.at_least(-t))
    luck = Gamma(m.dispersion, 1 / m.dispersion) if m.dispersion else Fixed(1.0)
    tables = [
        random.table(m.incubation),
        random.table(m.transmission),
        too_early,
        random.table(luck),
        random.table(m.testing_delay),
        random.constant_table(math.inf),
        *(random.table(s.delay) for s in m.settings),
    ]
    return World(rules, np.array(tables), np.cumsum([s.reach for s in m.settings], dtype=float))


def from_ngm(m: ngm_types.Parameters) -> World:
    """Detection is onset with an immediate test, and transmission is at a constant rate."""
    end = min(m.end, float(m.detection.upper_quantile(1e-12 * m.detection.sf(m.latent))))
    return from_programme(
        Programme(
            r0=m.rate if m.burst else m.rate * (end - m.latent),
            incubation=m.detection,
            transmission=Fixed(m.latent) if m.burst else Histogram((m.latent, end), (1.0,)),
            testing_delay=Fixed(0.0),
            settings=(Setting(m.coverage, Fixed(m.delay)),),
            forward=True,
            # With a burst at age 0 the whole tree is there before anyone is detected.
            backward=end > 0,
            recursive=m.recursive,
        )
    )


def from_kappa(m: kappa.Parameters) -> World:
    """Diagnosis and unseen recovery are two competing clocks."""
    ages = np.append(m.ages, m.ages[-1] + 40 / m.removal[-1])
    infections = m.contact * np.diff(ages)
    world = from_programme(
        Programme(
            r0=float(infections.sum()),
            incubation=Fixed(0.0),
            transmission=Histogram(tuple(ages), tuple(infections)) if m.r0 else Fixed(0.0),
            testing_delay=Fixed(0.0),
            settings=(Setting(m.coverage * m.diagnosis.any(), m.delay),),
            forward=m.forward,
            backward=m.backward,
            recursive=m.recursive,
        )
    )
    for row, rate in (INCUBATION, m.diagnosis), (RECOVERY, m.recovery):
        world.tables[row] = random.hazard_table(ages, np.r_[0.0, np.cumsum(rate * np.diff(ages))])
    return world._replace(rules=world.rules._replace(tracing_forestalls=not m.recursive))
