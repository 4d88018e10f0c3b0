"""The simulator alone, on worlds that belong to no model."""

import numba
import numpy as np
import pytest

from ringfence.core.numerics import random, statistics
from ringfence.core.numerics.distributions import Fixed, Histogram
from ringfence.core.tree import events, generations
from ringfence.core.tree.world import Rules, Setting, World


@numba.njit
def through_queue(queue, times, taken):
    events.clear(queue)
    for event, time in enumerate(times):
        events.push(queue, time, event)
    for i in range(events.length(queue)):
        taken[i] = events.first(queue)[1]
        events.drop_first(queue)


def test_the_queue_gives_events_back_in_order_of_time():
    times, taken = np.random.default_rng(1).random(200), np.zeros(200, int)
    through_queue(events.Queue.of(200), times, taken)
    assert taken.tolist() == np.argsort(times).tolist()


@pytest.mark.parametrize("link", [0, 1, 77])
@pytest.mark.parametrize("upward", [False, True])
def test_a_trace_event_reads_back(link, upward):
    event = events.trace_event.py_func(link, upward)
    assert events.is_trace.py_func(event)
    assert events.traced_link.py_func(event) == (link, upward)


def test_isolation_and_tracing_take_off_what_can_be_worked_out_by_hand():
    # Transmission is even over days 4 to 8, and onset isolates on day 7, which leaves 3/4. Those
    # reached have been infected for at most 3 days, so they infect nobody.
    world = World.of(
        Rules(r0_symptomatic=2.0, forward=True, backward=False, recursive=False),
        [Setting(0.4, Fixed(0.0))],
        incubation=random.constant_table(7.0),
        transmission=random.table(Histogram((4.0, 8.0), (1.0,))),
    )
    total = generations.measure(world, generations=2, runs=200_000, rng=np.random.default_rng(1))
    found = [statistics.ratio(sums).estimate for sums in total["r"]]
    assert found == pytest.approx([1.5, 1.5 * 0.6], abs=0.01)
