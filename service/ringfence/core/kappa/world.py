"""Müller and Koopmann's model as a world for the tree simulator."""

import numpy as np

from ringfence.core.kappa.parameters import Parameters
from ringfence.core.numerics import random
from ringfence.core.numerics.arrays import Array
from ringfence.core.numerics.distributions import Fixed, Histogram
from ringfence.core.numerics.grid import running_sum
from ringfence.core.tree.world import Rules, Setting, World

# The last row of rates ends after this many mean stays, which e^−40 of cases outlast.
_STAYS = 40


def world(m: Parameters) -> World:
    """Diagnosis and unseen recovery are two competing clocks."""
    ages = np.append(m.ages, m.ages[-1] + _STAYS / m.removal[-1])
    infections = m.contact * np.diff(ages)

    def first_event(rate: Array) -> Array:
        return random.hazard_table(ages, running_sum(rate * np.diff(ages)))

    reach = m.coverage * m.diagnosis.any()
    traces = bool(reach and infections.any())
    rules = Rules(
        r0_symptomatic=float(infections.sum()),
        forward=m.forward and traces,
        backward=m.backward and traces,
        recursive=m.recursive,
        # In the paper's one-step mode a traced case is never diagnosed.
        tracing_forestalls=not m.recursive,
    )
    timing = Histogram(tuple(ages), tuple(infections)) if m.r0 else Fixed(0.0)
    return World.of(
        rules,
        [Setting(reach, m.delay)],
        incubation=first_event(m.diagnosis),
        transmission=random.table(timing),
        recovery=first_event(m.recovery),
    )
