"""The people whom a case lists, infected or not: who finds them when, and the work that follows."""

import math

from ringfence.core.numerics.arrays import Array
from ringfence.core.numerics.compiled import helper, inlined
from ringfence.core.numerics.random import draw, uniform
from ringfence.core.tree import course
from ringfence.core.tree.protocol import (
    APP_DELAY,
    CONTACTS,
    DROPPED,
    INDEX_CASES,
    LINK_DELAYS,
    QUARANTINE_DAYS,
    TESTS,
    Protocol,
    phase_on,
    table_row,
)
from ringfence.core.tree.world import Room, Rules


@inlined
def by_app(protocol: Protocol, room: Room, phase: int, both_have_it: bool) -> float:
    """The app's lag; infinite if it does not find the contact."""
    if both_have_it and uniform(room.state) < protocol.phases[phase].app_coverage:
        return draw(protocol.tables, table_row(protocol, phase, APP_DELAY), room.state)
    return math.inf


@inlined
def _count(protocol: Protocol, work: Array, column: int, time: float, amount: float) -> None:
    work[-1, column] += amount
    if time < min(7 * (len(work) - 1), protocol.staff.horizon):
        work[int(time / 7), column] += amount


@helper
def _follow_up(
    protocol: Protocol, rules: Rules, work: Array, met: float, reached: float, people: float
) -> None:
    day = (reached - met) * protocol.from_exposure
    adherent = people * protocol.phases[phase_on(protocol, reached)].adherence
    _count(protocol, work, CONTACTS, reached, people)
    for i, due in enumerate(protocol.test_days):
        if i == 0 or day + course.SAME_DAY < due:
            _count(protocol, work, TESTS, reached + max(due - day, 0.0), adherent)
    if rules.monitor or not day < protocol.follow_up_days < math.inf:
        return
    work[-1, QUARANTINE_DAYS] += adherent * (protocol.follow_up_days - day)
    end = min(reached + protocol.follow_up_days - day, 7 * (len(work) - 1), protocol.staff.horizon)
    while reached < end:
        week = int(reached / 7)
        work[week, QUARANTINE_DAYS] += adherent * (min(7.0 * (week + 1), end) - reached)
        reached = 7.0 * (week + 1)


@inlined
def backlog(protocol: Protocol, room: Room, now: float) -> float:
    """The days that a contact who is listed now waits for its turn."""
    if protocol.staff.capacity == math.inf:
        return 0.0
    return max(room.workload[0].free_at - now, 0.0) if protocol.staff.capacity else math.inf


@helper
def _find(
    protocol: Protocol,
    rules: Rules,
    room: Room,
    who: int,
    group: int,
    met: float,
    people: float,
    work: Array,
) -> float:
    """Try to reach these people. Gives how many of them are left to the staff."""
    now: float = room.cases[who].trigger
    phase, by_hand = phase_on(protocol, now), math.inf
    if uniform(room.state) < protocol.contacts[phase, group, 2]:
        row = table_row(protocol, phase, LINK_DELAYS + protocol.reach.shape[1] + group)
        by_hand = draw(protocol.tables, row, room.state)
    both = room.courses[who].has_app and uniform(room.state) < protocol.app_uptake
    lag = by_app(protocol, room, phase, both)
    if lag < math.inf:
        _follow_up(protocol, rules, work, met, now + min(lag, by_hand), people)
        return 0.0
    if by_hand == math.inf:
        return 0.0
    wait = backlog(protocol, room, now)
    if wait > protocol.staff.longest_wait:
        work[-1, DROPPED] += people
    else:
        room.workload[0].free_at = now + wait + people / protocol.staff.capacity
        _follow_up(protocol, rules, work, met, now + wait + by_hand, people)
    return people


@helper
def list_contacts(
    protocol: Protocol, rules: Rules, room: Room, who: int, most: float, work: Array
) -> float:
    """Add the work of a case that starts tracing, and give the contacts that it left to the staff.

    About `most` contacts of each kind are drawn. If there are more, each stands for several. What
    is endless has some finite value here.
    """
    case, listed = room.cases[who], 0.0
    _count(protocol, work, INDEX_CASES, case.trigger, 1.0)
    span = min(max(case.trigger - course.symptoms(case), 0.0) + protocol.lookback, rules.window)
    if span == math.inf:
        span = min(protocol.follow_up_days, 1e9)
    for group in range(protocol.contacts.shape[1]):
        daily, regular = protocol.contacts[0, group, 0] * span, protocol.contacts[0, group, 1]
        for _ in range(int(min(regular, most) + uniform(room.state))):
            people = max(regular / most, 1.0)
            listed += _find(protocol, rules, room, who, group, case.trigger, people, work)
        # Meetings come at random, so go back from the latest by exponential gaps.
        waited = 0.0
        while daily:
            waited -= math.log(uniform(room.state)) * span / min(daily, most)
            if waited > span:
                break
            met, people = case.trigger - waited, max(daily / most, 1.0)
            if not course.is_removed(protocol, room, who, met):
                listed += _find(protocol, rules, room, who, group, met, people, work)
    return listed
