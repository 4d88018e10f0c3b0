"""The work that one simulated case makes, and what reaching one case prevents."""

import math

import numpy as np

from ringfence.core.numerics import statistics
from ringfence.core.numerics.arrays import Array, Partial
from ringfence.core.numerics.compiled import helper, inlined, kernel
from ringfence.core.numerics.random import draw, invert, uniform
from ringfence.core.tree import course
from ringfence.core.tree.cases import infect
from ringfence.core.tree.growth import FULL, NO_DEPTH, Scope, grow
from ringfence.core.tree.notifications import with_app
from ringfence.core.tree.protocol import CONTACT_DELAYS, Protocol
from ringfence.core.tree.world import TRANSMISSION, Room, Rules, World

# Columns of the work.
INDEX_CASES, CONTACTS, QUARANTINE_DAYS, TESTS = range(4)


@inlined
def _follow(protocol: Protocol, rules: Rules, since_met: float, people: float, work: Array) -> None:
    """So many people are reached, this many days after they were met."""
    day, adherent = since_met * protocol.from_exposure, people * protocol.adherence
    work[CONTACTS] += people
    if not rules.monitor and protocol.follow_up_days < math.inf:
        work[QUARANTINE_DAYS] += adherent * max(protocol.follow_up_days - day, 0.0)
    for i, due in enumerate(protocol.test_days):
        work[TESTS] += adherent * (i == 0 or day + course.SAME_DAY < due)


@helper
def add_work(protocol: Protocol | None, rules: Rules, room: Room, who: int, work: Array) -> None:
    """One contact of each kind is drawn, and stands for all of that kind. What is endless has
    some finite value here."""
    case = room.cases[who]
    if case.trigger == math.inf:
        return
    work[INDEX_CASES] += 1
    if protocol is None:
        return
    span = min(max(case.trigger - course.symptoms(case), 0.0) + protocol.lookback, rules.window)
    if span == math.inf:
        span = min(protocol.follow_up_days, 1e9)
    for group in range(len(protocol.contacts)):
        per_day, regular, coverage = protocol.contacts[group]
        for is_daily in range(2):
            people = per_day * span if is_daily else regular
            waited = uniform(room.state) * span * is_daily
            if waited and course.is_removed(protocol, room, who, case.trigger - waited):
                continue
            lag = math.inf
            if uniform(room.state) < coverage:
                lag = draw(protocol.tables, CONTACT_DELAYS + group, room.state)
            both = room.courses[who].has_app and uniform(room.state) < protocol.app_uptake
            lag = with_app(protocol, room, lag, both)
            if lag < math.inf:
                _follow(protocol, rules, waited + lag, people, work)


@kernel
def _whole_trees(world: World, room: Room, sizes: Array, work: Array) -> bool:
    for run in range(len(sizes)):
        tree = grow(world.protocol, world, room, Scope(1, math.inf, NO_DEPTH, 0, False))
        if tree.stop == FULL:
            return False
        sizes[run] = tree.cases
        for who in range(tree.cases):
            add_work(world.protocol, world.rules, room, who, work[run])
    return True


def introductions(world: World, room: Room, prices: Array, runs: int) -> Partial:
    """Cases and cost over all the generations that follow from one first case."""
    sizes, work = np.zeros(runs), np.zeros((runs, 4))
    ended = _whole_trees(world, room, sizes, work)
    return {
        "introduction": statistics.ratio_sums(np.c_[sizes, work @ prices]),
        "introduction_skew": statistics.skew_sums(sizes),
        "introduction_overgrown": np.array(int(not ended)),
    }


@kernel
def _reach_on_each_day(
    protocol: Protocol, world: World, room: Room, alone: Array, reached: Array
) -> None:
    """One infection of each case is drawn, and stands for all of them."""
    rules, case = world.rules, room.cases[0]
    for run in range(alone.shape[0]):
        for day in range(alone.shape[1]):
            infect(world, room, case, 0.0)
            course.begin(protocol, rules, room, 0)
            quantile = case.progress + uniform(room.state) * (1 - case.progress)
            time = invert(world.tables, TRANSMISSION, quantile) + case.onset * rules.from_onset
            time = max(time, 0.0)
            infections = rules.r0_symptomatic if case.symptomatic else rules.r0_asymptomatic
            alone[run, day] = infections * course.rate(protocol, rules, room, 0, time)
            if course.can_be_reached(case, day):
                course.reach(protocol, rules, room, 0, float(day), True)
            reached[run, day] = infections * course.rate(protocol, rules, room, 0, time)


def prevented(protocol: Protocol, world: World, room: Room, days: int, runs: int) -> Partial:
    """The share of a case's infections that a reach from its infector on each day leaves."""
    alone, reached = np.zeros((2, runs, days))
    _reach_on_each_day(protocol, world, room, alone, reached)
    return {"left_by_day": statistics.ratio_sums(reached, alone)}
