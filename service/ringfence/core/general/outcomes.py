"""What becomes of cases on one grid: their fates, and the infections that a reach prevents."""

from typing import NamedTuple

import numpy as np

from ringfence.core.general import sums
from ringfence.core.general.cases import before
from ringfence.core.general.courses import Reaches, courses
from ringfence.core.general.generations import Generations
from ringfence.core.numerics.arrays import Array


class Fates(NamedTuple):
    """What first removes a case. In a tie, the one that is named first here."""

    diagnosed: float
    self_isolated: float
    traced: float
    missed: float


def _by_course(grid: Generations) -> Array:
    """The chances that each course ends as self-isolated, as traced and as missed."""
    cases, c = grid.cases, grid.courses
    stays_home, spread = cases.stays_home[c.row], cases.spread[c.row]
    way = np.minimum(c.reach, len(grid.reaches.ages) - 1)
    reached = grid.reaches.ages[way]
    dated = grid.reaches.dated[way]
    traced, traced_before_home, left = np.zeros((3, len(c.row)))
    left += 1

    def catch(ages: Array, chance: Array, tied: Array) -> None:
        """Follow-up removes the case at these ages, some of them a fixed time from onset."""
        i = np.flatnonzero((chance > 0) & (ages < np.inf))
        width = np.where(tied[i], 0.0, np.maximum(spread[i] * dated[i], grid.reaches.width))
        first = chance[i] * before(ages[i], stays_home[i], width)
        traced[i] += first * cases.undiagnosed_at(c.row[i], ages[i], tied[i])
        traced_before_home[i] += first
        left[i] -= chance[i]

    test = cases.model.follow_up.test
    for result, positive in zip(c.results.T, c.first_positive.T, strict=True):
        on_its_day = dated & (result > reached + cases.steps(test.result_delay if test else 0))
        catch(result, positive * (result < c.caught), on_its_day & (spread == 0))
    catch(c.caught, left.copy(), c.caught == cases.onset[c.row])

    at_home = np.zeros(len(cases.share))
    rows = np.flatnonzero(cases.stays_home < np.inf)
    at_home[rows] = cases.undiagnosed_at(rows, cases.stays_home[rows], np.ones(len(rows)))
    missed = left * cases.never_diagnosed[c.row] * (stays_home == np.inf)
    return np.array([at_home[c.row] * (1 - traced_before_home), traced, missed])


def _weights(grid: Generations, from_above: Array) -> list[Array]:
    """Each course's share of all cases: without the app, and with it."""
    return [
        share * grid.weights(above, below) * grid.cases.share[grid.courses.row]
        for share, above, below in zip(grid.app_shares, from_above, grid.anyone, strict=True)
    ]


def fates(grid: Generations, from_above: Array) -> Fates:
    others = _by_course(grid) @ np.sum(_weights(grid, from_above), axis=0)
    return Fates(1 - others.sum(), *others)


def index_shares(grid: Generations, from_above: Array) -> Array:
    """The share of all cases that start tracing: without the app, and with it."""
    c = grid.courses
    negative = 1 - c.first_positive.sum(axis=1)
    never = (c.starts_tracing == np.inf) * negative * grid.cases.never_diagnosed[c.row]
    starts = 1 - np.where(c.ended < np.inf, c.ended_share, never)
    return np.asarray(np.array(_weights(grid, from_above)) @ starts)


def prevented(grid: Generations, days: int) -> Array:
    """The share of a case's infections that a reach from its infector on each day prevents."""
    if not grid.r_isolation > 1e-12:
        return np.full(days, np.nan)
    reaches = Reaches(
        grid.cases.steps(np.arange(days)), np.full(days, grid.model.follow_up.from_exposure), 0.0
    )
    c = courses(grid.cases, reaches)
    remaining = [
        grid.reproduction(sums.by_age(grid.cases, c, c.share * (c.reach == day)))
        for day in range(days)
    ]
    return np.asarray(grid.model.follow_up.adherence * (1 - np.divide(remaining, grid.r_isolation)))
