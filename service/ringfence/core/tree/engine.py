"""Grow one transmission tree, infection by infection in order of time.

Each case has only its next infection in the heap, so memory is bounded by the number of cases.
Tracing needs no events as a rule: a case's diagnosis time is known when it is infected, lies in
the future, and can only bring removals forward, so it is passed along the links at once. Where
a trace can fail later on (a daily capacity, or a diagnosis that tracing forestalls), traces go
through the heap instead and are checked when they fall due.
"""

import math
from typing import Any, NamedTuple

from ringfence.core.compiled import inlined, kernel
from ringfence.core.random import draw, invert, uniform
from ringfence.core.tree.heap import pop, push, replace_first
from ringfence.core.tree.world import (
    DELAYS,
    INCUBATION,
    INFECTIOUSNESS,
    RECOVERY,
    TESTING,
    TOO_EARLY,
    TRANSMISSION,
    Room,
    Rules,
    World,
)

# Why a tree stopped.
ENDED, FULL, HORIZON, FATES_OPEN = range(4)
NO_DEPTH = 2**30
# Each infection past the measured generations costs a walk up its chain.
_LONGEST_CHAIN = 300
# A trace is filed this much early, so that it wins a tie with an infection.
_EARLY = 1 - 1e-15


class Scope(NamedTuple):
    """How much of the tree to grow."""

    first_cases: int = 1
    horizon: float = math.inf
    # Cases past this generation are grown only as far as they can affect those within it.
    depth: int = NO_DEPTH
    # Once nobody within `depth` can infect, how many more cases may go to settling their fates.
    allowance: int = 0
    # Count untraceable infections, but leave them out of the tree.
    cluster: bool = False


@inlined
def _infect(world: World, room: Room, case: Any, now: float) -> None:
    """Draw a new case's own history."""
    rules, tables, state = world.rules, world.tables, room.state
    symptomatic = rules.asymptomatic == 0 or uniform(state) >= rules.asymptomatic
    tested = rules.tested_symptomatic if symptomatic else rules.tested_asymptomatic
    u = uniform(state)
    onset = now + invert(tables, INCUBATION, u)
    diagnosed = math.inf
    if tested == 1 or uniform(state) < tested:
        diagnosed = onset + draw(tables, TESTING, state)
    recovered = now + draw(tables, RECOVERY, state)
    if recovered < diagnosed or diagnosed < rules.start:
        diagnosed = math.inf
    skipped = invert(tables, TOO_EARLY, u)
    mean = rules.r0_symptomatic if symptomatic else rules.r0_asymptomatic
    case.infected, case.onset, case.symptomatic = now, onset, symptomatic
    case.diagnosed, case.trigger, case.removed = diagnosed, diagnosed, min(diagnosed, recovered)
    case.reached, case.infectee, case.leaking = math.inf, -1, False
    case.progress = skipped
    case.spacing = (1 - skipped) / (mean * draw(tables, INFECTIOUSNESS, state))


@inlined
def _next_infection(world: World, room: Room, case: Any) -> float:
    """The next point of the case's Poisson process, or infinity if none can take place."""
    u = uniform(room.state)
    # −ln(1 − u) ≥ u, which spares most cases the logarithm.
    if not case.progress + u * case.spacing < 1:
        return math.inf
    case.progress -= math.log(1 - u) * case.spacing
    if not case.progress < 1:
        return math.inf
    origin = case.onset if world.rules.from_onset else case.infected
    time: float = max(origin + invert(world.tables, TRANSMISSION, case.progress), case.infected)
    return time if time < case.removed or world.rules.leak > 0 else math.inf


@inlined
def _link_delay(world: World, room: Room) -> float:
    u = uniform(room.state)
    for setting in range(len(world.reach)):
        if u < world.reach[setting]:
            return draw(world.tables, DELAYS + setting, room.state)
    return math.inf


@inlined
def _reach(rules: Rules, case: Any, time: float) -> bool:
    """Tracing gets to a case; true if that makes it start tracing sooner."""
    if not time < min(case.reached, case.diagnosed):
        return False
    case.reached = time
    if rules.monitor:
        time = max(time, case.onset) if case.symptomatic else math.inf
    if not time < case.removed:
        return False
    case.removed = time
    if rules.recursive:
        case.trigger = time
    elif rules.tracing_forestalls:
        case.trigger = math.inf
    return rules.recursive


@inlined
def _ordered(rules: Rules) -> bool:
    return rules.tracing_forestalls or rules.capacity < math.inf


@inlined
def _follow(rules: Rules, room: Room, link: int, upward: bool, size: int) -> tuple[int, int]:
    """Trace along the link above case `link`. Gives the heap size, and who traces on (or −1)."""
    below = room.cases[link]
    source, target = (link, below.infector) if upward else (below.infector, link)
    trigger = room.cases[source].trigger
    time = trigger + below.lag
    if time == math.inf or trigger - below.infected > rules.window:
        return size, -1
    if _ordered(rules):
        return push(room.times, room.items, size, time * _EARLY, -1 - 2 * link - upward), -1
    return size, target if _reach(rules, room.cases[target], time) else -1


@kernel
def _trace_from(rules: Rules, room: Room, start: int, size: int) -> int:
    """Pass a case's earlier trigger to its contacts, and theirs in turn."""
    room.stack[0], waiting = start, 1
    while waiting:
        waiting -= 1
        link, upward = room.stack[waiting], True
        while link >= 0:
            case, onward = room.cases[link], -1
            if rules.backward or not upward:
                size, onward = _follow(rules, room, link, upward, size)
            if onward >= 0:
                room.stack[waiting] = onward
                waiting += 1
            link, upward = case.infectee if upward else case.sibling, False
    return size


@inlined
def _matters(room: Room, who: int, depth: int, rules: Rules, now: float) -> bool:
    """Whether news from an infection by a case past `depth` could still get up there in time."""
    case = room.cases[who]
    while now < case.removed:
        if case.generation <= depth:
            return case.symptomatic or not rules.monitor
        if now - case.infected > rules.window or (rules.monitor and not case.symptomatic):
            return False
        now += case.lag
        case = room.cases[case.infector]
    return False


@kernel
def grow(world: World, room: Room, scope: Scope) -> tuple[int, int, float, int]:
    """Fill `room.cases`. Gives their number, why and when the tree stopped, and the number of
    untraceable infections left out of a cluster."""
    rules, cases, times, items = world.rules, room.cases, room.times, room.items
    relays = rules.backward and (rules.recursive or rules.tracing_forestalls)
    count, size, left_out = scope.first_cases, 0, 0
    for i in range(count):
        case = cases[i]
        _infect(world, room, case, 0.0)
        case.infector, case.generation, case.lag = i, 0, math.inf
        time = _next_infection(world, room, case)
        if time < math.inf:
            size = push(times, items, size, time, i)
    counted, last_counted, day, used = size, count, -1.0, 0

    while size:
        now, who = times[1], items[1]
        if counted:
            last_counted = count
        elif scope.depth < NO_DEPTH and count - last_counted >= scope.allowance:
            return count, FATES_OPEN, now, left_out

        if who < 0:
            size = pop(times, items, size)
            link, upward = divmod(-1 - who, 2)
            source, target = (
                (link, cases[link].infector) if upward else (cases[link].infector, link)
            )
            time, case = cases[source].trigger + cases[link].lag, cases[target]
            if time * _EARLY != now or not time < min(case.reached, case.diagnosed):
                continue
            if time // 1 != day:
                day, used = time // 1, 0
            used += 1
            if used <= rules.capacity and _reach(rules, case, time):
                size = _trace_from(rules, room, target, size)
            continue

        infector = cases[who]
        within, free = infector.generation <= scope.depth, now < infector.removed
        happens = free or infector.leaking
        if not happens:
            # It was timed at the full rate, so thin it; later ones come at the lower rate.
            happens = rules.leak > 0 and uniform(room.state) < rules.leak
            infector.leaking, infector.spacing = True, infector.spacing / rules.leak
        if not (within or _matters(room, who, scope.depth, rules, now)):
            size = pop(times, items, size)
            continue
        time = _next_infection(world, room, infector)
        if time < math.inf:
            replace_first(times, items, size, time, who)
        else:
            size, counted = pop(times, items, size), counted - within
        if not happens:
            continue
        if now > scope.horizon:
            return count, HORIZON, scope.horizon, left_out

        lag = _link_delay(world, room) if free else math.inf
        if lag == math.inf and (scope.cluster or not within):
            left_out += 1
            continue
        case = cases[count]
        _infect(world, room, case, now)
        case.infector, case.generation, case.lag = who, infector.generation + 1, lag
        if lag < math.inf:
            if rules.forward:
                case.sibling, infector.infectee = infector.infectee, count
                size, _ = _follow(rules, room, count, False, size)
            if rules.backward:
                size, onward = _follow(rules, room, count, True, size)
                if onward >= 0:
                    size = _trace_from(rules, room, onward, size)
        within = case.generation <= scope.depth
        grows = within or (relays and lag < math.inf)
        time = _next_infection(world, room, case) if grows else math.inf
        if time < math.inf:
            size, counted = push(times, items, size, time, count), counted + within
        count += 1
        if count == len(cases):
            return count, FULL, now, left_out
        if case.generation > scope.depth + _LONGEST_CHAIN:
            return count, FULL if counted else FATES_OPEN, now, left_out
    return count, ENDED, math.inf, left_out
