"""m_j, the mean number that a case with j traceable ancestors infects, in Klinkenberg's model.

Time is in units of the mean time to detection. S is the chance of being undetected, L and E
bound the infectious period, δ is the tracing delay and p the coverage. Labels such as A3 are
sections of the paper's supplement; docs/models/ngm.md has the general equations.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from scipy import special

from ringfence.core.arrays import Array
from ringfence.core.convergence import fixed_point
from ringfence.core.distributions import Fixed, Gamma
from ringfence.core.grid import correlation, remaining_sum

# Given a count: at least that many m_j, or fewer and True if the last one is their limit.
Offspring: TypeAlias = Callable[[int], tuple[list[float], bool]]

# Times this close are a tie, which quarantine wins.
_TIE = 1e-9


@dataclass(frozen=True)
class Parameters:
    r0: float
    coverage: float
    latent: float
    end: float
    shape: float | None
    delay: float
    recursive: bool

    @cached_property
    def detection(self) -> Fixed | Gamma:
        return Fixed(1 - _TIE) if self.shape is None else Gamma(self.shape, 1 / self.shape)

    @property
    def burst(self) -> bool:
        return self.end - self.latent < 1e-7

    @cached_property
    def rate(self) -> float:
        """β: infections per unit time while free, or the size of the burst."""
        if self.burst:
            return self.r0 / float(self.detection.sf(self.latent))
        ends = np.array([self.latent, min(self.end, 1e30)])
        if self.end - self.latent < 1e-5:
            return self.r0 / float(self.detection.sf(ends).mean() * (ends[1] - ends[0]))
        area = self.detection.excess(ends, 1)
        return self.r0 / float(area[0] - area[1])

    @property
    def chains_end(self) -> bool:
        """Whether tracing gains on transmission at every link, so that m_j falls to 0."""
        lead = self.latent - self.delay
        return self.recursive and (lead > _TIE if self.burst else lead > -_TIE)


def exact(model: Parameters) -> Offspring | None:
    """The closed form or series that applies, if any does."""
    if model.burst:
        return _burst(model)
    unending = model.end == math.inf
    if model.shape == 1 and unending:
        if not model.recursive and model.coverage * model.rate < 1e6:
            return _unending_exponential(model)
        if model.recursive and model.latent == model.delay == 0:
            return _no_latency(model)
    if model.shape is None and model.end >= 1 and model.chains_end:
        return _unending_fixed(model)
    return None


def _burst(model: Parameters) -> Offspring:
    """A1, A2, B1 and B2, for any detection shape."""
    sf, beta, latent = model.detection.sf, model.rate, model.latent
    lead, link = max(latent - model.delay, 0.0), latent + model.delay
    if not model.chains_end:
        return lambda _: ([model.r0, beta * float(sf(latent + lead))], True)

    def offspring(count: int) -> tuple[list[float], bool]:
        # K(a) = S(a)·exp(−pβ[1 − K(a − δ − L)]), worked upwards from where K is 1.
        ages = latent + lead * np.arange(count)
        free = np.ones(count)
        for depth in range(int(ages[-1] / link), -1, -1):
            free = sf(ages - depth * link) * np.exp(-model.coverage * beta * (1 - free))
        return (beta * free).tolist(), bool(free[-1] == 0)

    return offspring


def _unending_exponential(model: Parameters) -> Offspring:
    """A3, with the weight of k11 corrected to that of the undelayed case."""
    latent, delay, beta = model.latent, model.delay, model.rate
    b, late = model.coverage * beta, -math.expm1(-delay)
    x = np.arange(int(12 * math.sqrt(b)) + 40)

    def infections(clocks: int) -> float:
        weight = np.cumprod(b / (clocks + x + b)) * (x + clocks)
        extra = b * late * (x + clocks - 1) / (x + clocks)
        return float(weight @ ((x + extra) / b)) / model.coverage

    if delay <= latent:
        reached_late = math.expm1(delay) * beta * late / 2
    else:
        overlap = (math.exp(latent - delay) + math.exp(-delay)) / 2
        reached_late = math.expm1(latent) * beta * (1 - overlap)
    m = [math.exp(-latent) * infections(1), math.exp(-2 * latent) * (reached_late + infections(2))]
    return lambda _: (m, True)


def _no_latency(model: Parameters) -> Offspring:
    """B3: n_j m_j = ln(1 + pβ)^(j+1) / (p·(j+1)!), so that R = −ln(1 + pβ) / ln(1 − p)."""
    first = math.log1p(model.coverage * model.rate) / model.coverage
    return lambda count: ((first / np.arange(1, count + 1)).tolist(), False)


def _unending_fixed(model: Parameters) -> Offspring:
    """B4: n_j m_j = β (pβ)^j max(1 + jδ − (j+1)L, 0)^(j+1) / (j+1)!."""

    def offspring(count: int) -> tuple[list[float], bool]:
        j = np.arange(count)
        room = 1 + j * model.delay - (j + 1) * model.latent
        j, room = j[room > 0], room[room > 0]
        volume = (j + 1) * np.log(room) - special.gammaln(j + 2)
        m = (model.rate * np.exp(np.diff(volume, prepend=0.0))).tolist()
        return (m, False) if len(m) == count else ([*m, 0.0], True)

    return offspring


def last_age(model: Parameters) -> float:
    """The age past which transmission is too rare to count."""
    if model.shape is None:
        return 1.0 if model.recursive else min(model.end, 1.0)
    start = float(model.detection.sf(model.latent))
    span = float(model.detection.upper_quantile(1e-10 * start)) - model.latent
    ages = model.latent + span * np.geomspace(1e-7, 1, 160)
    free = model.detection.sf(ages) * np.exp(-_one_step_exposure(model, ages))
    end = float(ages[min(int(np.sum(free > 1e-10 * start)), len(ages) - 1)])
    return end if model.recursive else min(end, model.end)


def on_grid(model: Parameters, end: float, cells: int) -> Offspring:
    """The general equations, on `cells` equal cells from L to `end`."""
    step = (end - model.latent) / cells
    ages = model.latent + step * np.arange(cells + 1)
    advance = (_recursive if model.recursive else _one_step)(model, ages, step)
    scale = model.detection.sf(ages) / model.detection.sf(model.latent)
    m: list[float] = []
    untraced: Array = np.ones(cells + 1)
    settled = False

    def offspring(count: int) -> tuple[list[float], bool]:
        nonlocal untraced, settled
        while len(m) < count and not settled:
            value, following = advance(untraced)
            m.append(value)
            change = float(np.abs(scale * (following - untraced)).max())
            untraced, settled = following, value == 0 or (change < 1e-10 and len(m) > 1)
        return m, settled

    return offspring


def _one_step_exposure(model: Parameters, ages: Array) -> Array:
    """p ∫β F(a − δ − t): traceable infectees whose own detection has reached the case by age a."""
    since = ages - model.delay
    area = model.detection.shortfall
    inside = area(since - model.latent, 1) - area(np.maximum(since - model.end, 0.0), 1)
    return model.coverage * model.rate * inside


def _cell_weights(model: Parameters, nodes: Array, step: float) -> tuple[Array, Array]:
    """∫S over each cell, against the linear pieces that are 1 at its left and right ends."""
    once, twice = model.detection.excess(nodes, 1), model.detection.excess(nodes, 2)
    mean, free = -np.diff(twice) / step, model.detection.sf(nodes) * step / 2
    # In very narrow cells those differences are rounding, and the trapezoid rule is better.
    narrow = step * free[:-1] < 1e-9 * twice[:-1]
    left = np.where(narrow, free[:-1], once[:-1] - mean)
    return left, np.where(narrow, free[1:], mean - once[1:])


def _one_step(model: Parameters, ages: Array, h: float) -> Callable[[Array], tuple[float, Array]]:
    n = len(ages)
    spared = model.rate * np.exp(-_one_step_exposure(model, ages))
    own_left, own_right = _cell_weights(model, ages, h)
    # The infector's ages t + s, for t among its own and s = a − δ, from one cell earlier.
    left, right = _cell_weights(model, 2 * ages[0] - model.delay + h * np.arange(-1, 2 * n), h)
    whole, reachable = left[1:] + right[:-1], ages > model.delay

    def advance(untraced: Array) -> tuple[float, Array]:
        w = spared * untraced
        m = float(own_left @ w[:-1] + own_right @ w[1:])
        if not m > 0:
            return 0.0, untraced
        later = correlation(w, size=n)(whole) - w[0] * right[:n] - w[-1] * left[n:]
        return m, np.where(reachable, np.clip(later / m, 0.0, 1.0), 1.0)

    return advance


def _recursive(model: Parameters, ages: Array, h: float) -> Callable[[Array], tuple[float, Array]]:
    latent, end, delay, n = model.latent, model.end, model.delay, len(ages)
    free, (left, right) = model.detection.sf(ages), _cell_weights(model, ages, h)

    def beyond(offsets: Array) -> Callable[[Array, Array], Array]:
        """∫S·w from L + offset onwards, by cubic Hermite interpolation between the nodes."""
        position = np.clip(offsets / h, 0, n - 1)
        i = np.minimum(position.astype(np.int64), n - 2)
        t = position - i
        rise, a, b = t * t * (3 - 2 * t), h * t * (1 - t) ** 2, h * t * t * (1 - t)
        j, fall, a, b = i + 1, 1 - rise, a * free[i], b * free[i + 1]
        return lambda tail, w: fall * tail[i] + rise * tail[j] - a * w[i] + b * w[j]

    def window(lower: Array, upper: Array) -> Callable[[Array], Array]:
        start, stop = beyond(lower), beyond(upper)

        def integral(w: Array) -> Array:
            tail = remaining_sum(left * w[:-1] + right * w[1:])
            return start(tail, w) - stop(tail, w)

        return integral

    # K = S·spared: the infectees' own detections, then what they pass on from theirs.
    passed_on = window(ages - delay - end - latent, ages - delay - 2 * latent)
    direct, b = _one_step_exposure(model, ages), model.coverage * model.rate
    spared = fixed_point(
        lambda w: np.exp(-direct - b * np.maximum(passed_on(1 - w), 0.0)),
        np.exp(-direct),
        tolerance=1e-10,
    ).state
    lags = np.r_[0.0, np.maximum(ages - delay, 0.0)]
    still_free = window(lags, lags + end - latent)

    def advance(untraced: Array) -> tuple[float, Array]:
        later = still_free(spared * untraced)
        if not later[0] > 0:
            return 0.0, untraced
        return float(model.rate * later[0]), np.clip(later[1:] / later[0], 0.0, 1.0)

    return advance
