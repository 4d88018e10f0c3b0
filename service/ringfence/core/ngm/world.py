"""Klinkenberg's model as a world for the tree simulator."""

from ringfence.core.ngm.parameters import Parameters
from ringfence.core.numerics import random
from ringfence.core.numerics.distributions import Fixed, Histogram
from ringfence.core.tree.world import Rules, Setting, World

# An endless infectious period is cut where this share of those who reach it is still undetected.
_UNDETECTED = 1e-12


def world(m: Parameters) -> World:
    """Detection is onset with an immediate test, and transmission is at a constant rate."""
    end = min(m.end, float(m.detection.upper_quantile(_UNDETECTED * m.detection.sf(m.latent))))
    traces = m.coverage > 0 and m.r0 > 0
    rules = Rules(
        r0_symptomatic=float(m.rate if m.burst else m.rate * (end - m.latent)),
        forward=traces,
        # With a burst at age 0 the whole tree is there before anyone is detected.
        backward=traces and end > 0,
        recursive=m.recursive,
    )
    timing = Fixed(m.latent) if m.burst else Histogram((m.latent, end), (1.0,))
    return World.of(
        rules,
        [Setting(m.coverage, Fixed(m.delay))],
        incubation=random.table(m.detection),
        transmission=random.table(timing),
    )
