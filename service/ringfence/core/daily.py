"""Kretzschmar et al. 2020: a branching model that counts the infectious period day by day.

Parameters are columns with one row for each scenario, and days run along the last axis, so one
call serves a single scenario or a whole sweep. docs/models/daily.md has the formulas.
"""

from dataclasses import dataclass

import numpy as np

from ringfence.core.numerics.arrays import Array, Integers, Numbers
from ringfence.core.numerics.distributions import Weibull
from ringfence.core.numerics.roots import roots

# The authors hold the sum of P_T at this value whatever the serial interval.
_TOTAL_TRANSMISSION = 0.4586584745


@dataclass(frozen=True)
class Contacts:
    per_day: Numbers  # r·m
    transmissibility: Numbers  # q
    coverage: Numbers  # C
    delay: Numbers  # D2


@dataclass(frozen=True)
class Parameters:
    latent: Array  # s, from day 1
    transmission: Array  # P_T
    onset: Array  # P_S
    testing_delay: Numbers
    testing_coverage: Numbers
    contacts: tuple[Contacts, Contacts]
    app_uptake: Numbers | None
    app_users_only: bool
    window: Numbers


def by_day(latent: Array, mean: Numbers, sd: Numbers, days: int) -> Array:
    """A Weibull time from infection, as the mass on each infectious day (section 4.1)."""
    mass = -np.diff(Weibull.matching(mean, sd).sf(np.arange(days + len(latent)) + 0.5))
    return np.atleast_2d(sum(s * mass[..., j : j + days] for j, s in enumerate(latent)))


def transmission_from(serial_interval: Array) -> Array:
    total: Array = serial_interval.sum(axis=1, keepdims=True)
    return _TOTAL_TRANSMISSION * serial_interval / total


def onset_from(incubation: Array, asymptomatic: Numbers) -> Array:
    """The hazard of onset as the authors form it, leaving day 1 out of the running total."""
    p = (1 - asymptomatic) * incubation / incubation.sum(axis=1, keepdims=True)
    earlier = np.maximum(np.cumsum(p, axis=1) - p - p[:, :1], 0.0)
    return np.asarray(np.minimum(p / np.maximum(1 - earlier, 1e-300), 1.0))


def scaled_onset(hazard: Array, asymptomatic: Numbers) -> Array:
    """x·h, with x such that a share `asymptomatic` never has symptoms."""
    unit = hazard / hazard.max()
    levels, position = np.unique(asymptomatic, return_inverse=True)
    x = roots(lambda x, a: (1 - np.multiply.outer(x, unit)).prod(axis=-1) - a, 0.0, 1.0, levels)
    return np.asarray(x[position.ravel(), None] * unit)


def _not_yet(hazard: Array) -> Array:
    """Π (1 − hazard) over the days before each day."""
    out = np.ones(hazard.shape)
    np.cumprod(1 - hazard[:, :-1], axis=1, out=out[:, 1:])
    return out


def _pick(table: Array, columns: Integers) -> Array:
    """Each row's own columns, where either argument may be one row shared by all."""
    if len(columns) == 1:
        return table[:, columns[0]]
    return np.asarray(table[np.arange(len(table))[:, None], columns])


class Course:
    """What happens on each day of an index case's infectious period."""

    def __init__(self, m: Parameters) -> None:
        self.model, self.days = m, m.transmission.shape[1]
        chances = [k.transmissibility * m.transmission for k in m.contacts]
        # Contacts who are still susceptible, and those of them who get infected: b_k.
        self.met = [k.per_day * _not_yet(q) for k, q in zip(m.contacts, chances, strict=True)]
        self.chances, self.infections = (
            chances,
            [n * q for n, q in zip(self.met, chances, strict=True)],
        )
        total = self.infections[0] + self.infections[1]
        self.r0 = total.sum(axis=1)

        index = np.arange(self.days) - np.minimum(m.testing_delay, self.days).astype(np.int64)
        index = np.atleast_2d(index)
        self._due = _pick(m.onset, np.maximum(index, 0)) * (index >= 0)
        tested: Numbers = m.app_uptake if m.app_users_only else m.testing_coverage
        self.diagnosis = self._due * tested
        self.undiagnosed = _not_yet(self.diagnosis)  # φ
        self.r_isolation = (total * self.undiagnosed).sum(axis=1)

        self.transmitted = np.cumsum(total, axis=1) / np.maximum(self.r0, 1e-300)[:, None]  # ρ
        # W(σ) for σ = 0, 1, ..., ending in 0.
        self.to_come = np.zeros((len(total), self.days + len(m.latent) + 1))
        for j, share in enumerate(m.latent, start=1):
            self.to_come[:, : j + 1] += share
            self.to_come[:, j + 1 : j + self.days] += share * (1 - self.transmitted[:, :-1])

    def averted(self, k: Contacts, *, published: bool, weighted: bool = True) -> Array:
        """ψ_k for each day of infection; unweighted, the plain chance of being traced."""
        m, n = self.model, self.days
        hazard = self._due * m.testing_coverage if published else self.diagnosis
        if m.app_uptake is None:
            reach = m.testing_coverage if published else 1.0
        else:
            reach = m.app_uptake ** (1 if m.app_users_only and not published else 2)

        age = np.atleast_2d(np.arange(n) + np.minimum(k.delay, 1e6)).astype(np.int64)
        saved = _pick(self.to_come, np.minimum(age, self.to_come.shape[1] - 1))
        saved = saved * (age <= n) if published else saved
        if not weighted:
            saved = np.ones((1, n))

        # The published sum starts a day later, and takes the contact's age from the index case's.
        first = int(published)
        total = np.zeros((np.broadcast(hazard, saved, m.window).shape[0], n))
        waiting = np.ones(hazard.shape)
        for lag in range(int(min(n - first, np.max(m.window) + 1))):
            today, count = hazard[:, first + lag :], n - first - lag
            weight = saved[:, first + lag :] if published else saved[:, lag : lag + 1]
            total[:, :count] += waiting[:, :count] * today * (weight * (lag <= m.window))
            waiting[:, :count] *= 1 - today
        return np.asarray(reach * k.coverage * total)

    def effective(self, *, published: bool) -> Array:
        """e(τ), whose sum is the effective R."""
        close, casual = (
            b * (1 - self.averted(k, published=published))
            for b, k in zip(self.infections, self.model.contacts, strict=True)
        )
        return np.asarray((close + casual) * self.undiagnosed)


def growth_rate(effective: Array, latent: Array) -> Array:
    """The g with Σ s_j·e(τ)·exp(−g(τ + j)) = 1; NaN where nobody is infected."""
    days = effective.shape[1]
    births = np.zeros((len(effective), days + len(latent) - 1))
    for j, share in enumerate(latent):
        births[:, j : j + days] += share * effective
    lags = np.arange(births.shape[1]) + 2.0
    log_births, log_r = np.log(births), np.log(births.sum(axis=1))

    def gap(g: Numbers, row: Numbers) -> Numbers:
        terms = log_births[np.asarray(row, dtype=np.int64)] - np.multiply.outer(g, lags)
        top = terms.max(axis=-1)
        return top + np.log(np.exp(terms - top[..., None]).sum(axis=-1))

    # No generation is shorter than two days, which bounds the rate.
    bound = np.abs(log_r) / 2 + 0.01
    return np.asarray(roots(gap, -bound, bound, np.arange(len(births))))


def simulate(
    course: Course, *, published: bool, dispersion: float, runs: int, rng: np.random.Generator
) -> Integers:
    """Individual reproduction numbers (section 3.2), with one diagnosis day for each case.

    Casual contacts are negative binomial, with size `dispersion` times their mean.
    """
    free = rng.random(runs)[:, None] < course.undiagnosed
    close, casual = (
        met * chance * (1 - course.averted(k, published=published))
        for met, chance, k in zip(course.met, course.chances, course.model.contacts, strict=True)
    )
    # Thinning a gamma mixture of Poisson contacts leaves a gamma mixture of Poisson infections.
    size = dispersion * course.met[1]
    luck = rng.standard_gamma(size * free) / np.maximum(size, 1e-300)
    return np.asarray(rng.poisson((close * free + casual * luck).sum(axis=1)))
