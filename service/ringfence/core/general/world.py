"""The general model as a world for the tree simulator."""

from ringfence.core.general.programme import Programme
from ringfence.core.numerics import random
from ringfence.core.numerics.distributions import Fixed, Gamma
from ringfence.core.tree.world import Rules, World


def world(m: Programme) -> World:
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
    infectiousness = Gamma(m.dispersion, 1 / m.dispersion) if m.dispersion else Fixed(1.0)
    return World.of(
        rules,
        m.settings,
        incubation=random.table(m.incubation),
        transmission=random.table(m.transmission),
        too_early=too_early,
        infectiousness=random.table(infectiousness),
        testing_delay=random.table(m.testing_delay),
    )
