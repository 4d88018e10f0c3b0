"""Whole outbreaks in calendar time: their end, size, weekly cases and tracing workload."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ringfence.core.numerics import statistics
from ringfence.core.numerics.arrays import Array, Integers, Partial
from ringfence.core.numerics.compiled import kernel
from ringfence.core.tree import staffing
from ringfence.core.tree.course import fate
from ringfence.core.tree.growth import FULL, Scope, grow
from ringfence.core.tree.protocol import WEEKS, WORK_COLUMNS
from ringfence.core.tree.weeks import Week, bands
from ringfence.core.tree.world import Room, World

MEASURES = ("size", "duration", "traced", "peak_traced")
# Weekly counts keep 6 bits: exact up to 128, and within 0.8% above.
_DROPPED = 46
_KEY_OF_ONE = int(np.float64(1).view(np.int64)) >> _DROPPED
_BINS = 64 * 24
_RING = 1 << 16


class Tallies(NamedTuple):
    runs: Array  # for each run: the MEASURES, then why and when it stopped
    weekly: Integers  # how many runs had each rounded, positive number of cases in each week
    totals: Integers  # cases in each week, over all runs
    cut: Integers  # how many runs reached the cap in each week
    scratch: Integers
    work: Array  # each run's `room.work`, if the staff's work is counted


@kernel
def _measure(world: World, room: Room, scope: Scope, out: Tallies) -> None:
    cases, scratch = room.cases, out.scratch
    for run in range(len(out.runs)):
        count, stop, end, _ = grow(world.protocol, world, room, scope)
        # A week in which the cap was reached is incomplete, and so is every later one.
        known = int(min(end / 7, WEEKS)) if stop == FULL else WEEKS
        out.cut[known] += 1
        i = 0
        while i < count and cases[i].infected < 7 * known:
            first, week = i, int(cases[i].infected / 7)
            i += 1
            while i < count and cases[i].infected < 7 * (week + 1):
                i += 1
            bits = np.float64(i - first).view(np.int64) + (1 << _DROPPED - 1)
            out.weekly[week, (bits >> _DROPPED) - _KEY_OF_ONE] += 1
            out.totals[week] += i - first

        traced = peak = 0
        for i in range(count):
            if cases[i].reached < end:
                room.stack[traced] = slot = int(min(cases[i].reached / 7, 1e15)) % _RING
                scratch[slot] += 1
                traced, peak = traced + 1, max(peak, scratch[slot])
        for i in range(traced):
            scratch[room.stack[i]] = 0

        if len(out.work):
            for week in range(WEEKS + 1):
                for column in range(WORK_COLUMNS):
                    out.work[run, week, column] = room.work[week, column]
                    room.work[week, column] = 0.0

        row = out.runs[run]
        row[0], row[1] = count, cases[count - 1].infected if end == math.inf else end
        row[2], row[3], row[4], row[5] = traced, peak, stop, end


@kernel
def _fates(world: World, room: Room, out: NDArray[Any]) -> None:
    for who in range(len(out)):
        out[who] = fate(world.protocol, room, who)


def measure(
    world: World,
    scope: Scope,
    *,
    max_cases: int,
    runs: int,
    kept: int,
    rng: np.random.Generator,
    prices: Sequence[float] = (),
) -> Partial:
    """Run outbreaks, and keep every case of the first `kept`."""
    room = Room.of(max_cases, rng)
    room.workload["run"] = room.state
    staff = world.protocol.staff if world.protocol and world.protocol.staff.counted else None
    # Each run's weekly work takes 20 kB.
    batch = 1 << 9 if staff else 1 << 15
    shapes = (WEEKS, _BINS), WEEKS, WEEKS + 1, _RING
    weekly, totals, cut, scratch = (np.zeros(shape, np.int64) for shape in shapes)
    total: Partial = {}
    for index, size in enumerate([1] * kept + statistics.batches(runs - kept, batch)):
        rows = np.zeros((size, 6))
        work = np.zeros((size if staff else 0, WEEKS + 1, WORK_COLUMNS))
        _measure(world, room, scope, Tallies(rows, weekly, totals, cut, scratch, work))
        part: Partial = {
            "stops": np.bincount(rows[:, 4].astype(int), minlength=3),
            "means": statistics.ratio_sums(rows[:, :4]),
            "skews": np.array([statistics.skew_sums(column) for column in rows.T[:4]]),
            **{f"tally_{name}": statistics.tally(rows[:, i]) for i, name in enumerate(MEASURES)},
        }
        if staff:
            capped_on = np.where(rows[:, 4] == FULL, rows[:, 5], np.inf)
            part |= staffing.tallies(work, capped_on, staff.horizon, prices)
        if index < kept:
            shown = room.cases[: int(rows[0, 0])]
            # Field by field, since the rest of each record was never written.
            for field in ("infector", "generation", "symptomatic", *_TIMES):
                part[f"first_{index}_{field}"] = shown[field].copy()
            part[f"first_{index}_fate"] = np.zeros(len(shown), np.int8)
            _fates(world, room, part[f"first_{index}_fate"])
            part[f"first_{index}_stop"] = rows[0, 4:]
        total = statistics.combine([total, part])
    used = weekly[: np.flatnonzero(totals).max(initial=0) + 1].ravel()
    keys = np.flatnonzero(used)
    return total | {"tally_weekly": np.array([keys, used[keys]]), "totals": totals, "cut": cut}


_TIMES = ("infected", "onset", "removed")


def kept_run(total: Partial, index: int) -> dict[str, NDArray[Any]]:
    prefix = f"first_{index}_"
    return {name.removeprefix(prefix): v for name, v in total.items() if name.startswith(prefix)}


def weeks(total: Partial, runs: int) -> list[Week]:
    """New cases in each week, up to the last with a case or a cap in it."""
    keys, counts = total["tally_weekly"]
    week_of, bins = np.divmod(keys, _BINS)
    values = np.round(((bins + _KEY_OF_ONE) << _DROPPED).view(np.float64))
    return bands(week_of, values, counts, totals=total["totals"], cut=total["cut"], runs=runs)
