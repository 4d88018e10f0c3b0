"""A binary min-heap of (time, item) in two arrays that the caller owns."""

import math

import numpy as np
from numpy.typing import NDArray

from ringfence.core.arrays import Array
from ringfence.core.compiled import inlined

Items = NDArray[np.int32]
_ONE = np.uint64(1)


@inlined
def _rise(times: Array, items: Items, slot: np.uint64, time: float, item: int) -> None:
    while slot > _ONE and times[slot >> _ONE] > time:
        times[slot], items[slot] = times[slot >> _ONE], items[slot >> _ONE]
        slot >>= _ONE
    times[slot], items[slot] = time, item


@inlined
def push(times: Array, items: Items, size: int, time: float, item: int) -> int:
    """Add an entry, and return the new size. The earliest entry is at index 1."""
    _rise(times, items, np.uint64(size + 1), time, item)
    return size + 1


@inlined
def replace_first(times: Array, items: Items, size: int, time: float, item: int) -> None:
    # Sinking the hole all the way takes no unpredictable branch, and the way back up is short.
    times[size + 1] = math.inf
    hole, last = _ONE, np.uint64(size)
    while hole + hole <= last:
        child = hole + hole
        child += np.uint64(times[child + _ONE] < times[child])
        times[hole], items[hole] = times[child], items[child]
        hole = child
    _rise(times, items, hole, time, item)


@inlined
def pop(times: Array, items: Items, size: int) -> int:
    """Drop the earliest entry, and return the new size."""
    if size > 1:
        replace_first(times, items, size - 1, times[size], items[size])
    return size - 1
