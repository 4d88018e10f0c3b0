"""Tracing under a protocol: rules 8 and 9 of docs/models/programmes.md.

What a reach does depends on its being the first, and it can also cancel a case's own tracing. So
every trace waits in the queue, and is checked when it falls due.
"""

import math

from ringfence.core.numerics.compiled import helper, inlined
from ringfence.core.numerics.random import draw, uniform
from ringfence.core.tree import course
from ringfence.core.tree.events import JUST_BEFORE, earlier, push, trace_event, traced_link
from ringfence.core.tree.protocol import APP_DELAY, Protocol
from ringfence.core.tree.tracing import NOBODY, has_capacity, link_delay, link_ends
from ringfence.core.tree.world import Room, Rules, World


@inlined
def with_app(protocol: Protocol, room: Room, by_hand: float, both_have_it: bool) -> float:
    if both_have_it and uniform(room.state) < protocol.app_coverage:
        return min(by_hand, draw(protocol.tables, APP_DELAY, room.state))
    return by_hand


@inlined
def new_lag(
    protocol: Protocol, world: World, room: Room, infector: int, who: int, now: float
) -> float:
    """The lag on a new link. None is followed that was made while removed, or after tracing."""
    room.courses[who].has_app = uniform(room.state) < protocol.app_uptake
    started = not earlier(now, room.cases[infector].trigger)
    if started or course.is_removed(protocol, room, infector, now):
        return math.inf
    both = room.courses[who].has_app and room.courses[infector].has_app
    return with_app(protocol, room, link_delay(world, room), both)


@inlined
def _lists(protocol: Protocol, rules: Rules, onset: float, start: float, met: float) -> bool:
    """Whether a case that starts tracing at `start` lists someone whom it met then."""
    too_old = earlier(met + rules.window, start)
    return not (too_old or earlier(met + protocol.lookback, min(onset, start)))


@inlined
def _place_in_queue(time: float, upward: bool) -> float:
    """A moment early: in a tie the infector's trace is first, and an infection last."""
    return time * JUST_BEFORE * (1.0 if upward else JUST_BEFORE)


@helper
def _send(protocol: Protocol, rules: Rules, room: Room, link: int, upward: bool) -> None:
    source, below = room.cases[link_ends(room, link, upward)[0]], room.cases[link]
    time, onset = source.trigger + below.lag, course.symptoms(source)
    wanted = rules.backward if upward else rules.forward
    if (
        wanted
        and time < math.inf
        and _lists(protocol, rules, onset, source.trigger, below.infected)
    ):
        push(room.queue, _place_in_queue(time, upward), trace_event(link, upward))


@inlined
def open_link(protocol: Protocol, rules: Rules, room: Room, link: int) -> None:
    case = room.cases[link]
    infector = room.cases[case.infector]
    case.sibling, infector.infectee = infector.infectee, link
    _send(protocol, rules, room, link, False)
    _send(protocol, rules, room, link, True)


@helper
def carry_out(protocol: Protocol, rules: Rules, room: Room, event: int, now: float) -> None:
    link, upward = traced_link(event)
    source, target = link_ends(room, link, upward)
    time, case = room.cases[source].trigger + room.cases[link].lag, room.cases[target]
    trigger_has_moved = _place_in_queue(time, upward) != now
    if trigger_has_moved or not (
        course.can_be_reached(case, time) and has_capacity(rules, room, time)
    ):
        return
    before = case.trigger
    course.reach(protocol, rules, room, target, time, not upward)
    if case.trigger != before:
        _send(protocol, rules, room, target, True)
        link = case.infectee
        while link != NOBODY:
            _send(protocol, rules, room, link, False)
            link = room.cases[link].sibling


@inlined
def could_reach_up(
    protocol: Protocol, rules: Rules, room: Room, who: int, depth: int, now: float
) -> bool:
    """Whether news from an infection by `who` could still get up to generation `depth` in time."""
    case = room.cases[who]
    while course.can_be_reached(case, now):
        if case.generation <= depth:
            return True
        if not _lists(protocol, rules, course.symptoms(case), now, case.infected):
            return False
        now += case.lag
        case = room.cases[case.infector]
    return False
