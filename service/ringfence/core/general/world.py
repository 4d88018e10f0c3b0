"""The general model as a world for the tree simulator."""

import math

import numpy as np

from ringfence.core.general.measures import App, Assay, Curve
from ringfence.core.general.programme import Programme
from ringfence.core.numerics import random
from ringfence.core.numerics.distributions import Fixed, Gamma
from ringfence.core.tree.protocol import ByDay, Protocol
from ringfence.core.tree.world import Rules, World


def _by_day(test: Assay | None) -> ByDay:
    test = test or Assay(Curve((0.0, 1.0), (0.0, 0.0)))
    days, chances = np.array([test.sensitivity.days, test.sensitivity.chances], float)
    return ByDay(days, chances, test.from_onset, float(test.result_delay))


def protocol(m: Programme) -> Protocol:
    follow_up, app = m.follow_up, m.app or App(0.0, 0.0, Fixed(0.0))
    drug = follow_up.prophylaxis
    return Protocol(
        confirmed=m.confirmed,
        lookback=float(m.lookback),
        isolation_days=float(m.isolation_days),
        self_isolation=float(m.self_isolation),
        self_isolation_delay=float(m.self_isolation_delay),
        follow_up_days=float(follow_up.days),
        from_exposure=follow_up.from_exposure,
        adherence=float(follow_up.adherence),
        test_days=np.array(follow_up.test_days, float),
        contact_test=_by_day(follow_up.test),
        prophylaxis=_by_day(Assay(drug, from_onset=False) if drug else None),
        screening_coverage=float(m.screening.coverage if m.screening else 0),
        screening_interval=float(m.screening.interval if m.screening else 1),
        screening_test=_by_day(m.screening.test if m.screening else None),
        app_uptake=float(app.uptake),
        app_coverage=float(app.coverage),
        reach_changes_tracing=m.reach_changes_tracing,
        contacts=np.array([c[:3] for c in m.contacts], float).reshape(-1, 3),
        tables=np.array([random.table(app.delay), *(random.table(c.delay) for c in m.contacts)]),
    )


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
        removal_lapses=min(m.isolation_days, m.follow_up.days) < math.inf,
    )
    too_early = random.constant_table(0.0)
    if m.from_onset:
        too_early = random.mapped_table(m.incubation, lambda t: 1 - m.transmission.at_least(-t))
    infectiousness = Gamma(m.dispersion, 1 / m.dispersion) if m.dispersion else Fixed(1.0)
    plain = World.of(
        rules,
        m.settings,
        incubation=random.table(m.incubation),
        transmission=random.table(m.transmission),
        too_early=too_early,
        infectiousness=random.table(infectiousness),
        testing_delay=random.table(m.testing_delay),
    )
    return plain if m.is_plain and not m.contacts else plain._replace(protocol=protocol(m))
