"""m_j where the paper's supplement has a formula or a series for it.

Labels such as A3 are its sections, and the symbols are those of `parameters`.
docs/models/ngm.md lists where a formula had to be corrected.
"""

import math

import numpy as np
from scipy import special

from ringfence.core.ngm.parameters import Offspring, OffspringSource, Parameters

# Past this rate of traceable infections the series of A3 is longer than a grid.
_MOST_TRACEABLE = 1e6


def closed_form(model: Parameters) -> OffspringSource | None:
    """The closed form or series that applies, if any does."""
    if model.burst:
        return _burst(model)
    unending = model.end == math.inf
    if model.shape == 1 and unending:
        if not model.recursive and model.coverage * model.rate < _MOST_TRACEABLE:
            return _unending_exponential(model)
        if model.recursive and model.latent == model.delay == 0:
            return _no_latency(model)
    if model.shape is None and model.end >= 1 and model.chains_end:
        return _unending_fixed(model)
    return None


def _burst(model: Parameters) -> OffspringSource:
    """A1, A2, B1 and B2, for any detection shape."""
    sf, beta, latent = model.detection.sf, model.rate, model.latent
    # What tracing gains on transmission at each link down, and what news loses at each link up.
    lead, link = max(latent - model.delay, 0.0), latent + model.delay
    if not model.chains_end:
        return lambda _: Offspring([model.r0, beta * float(sf(latent + lead))], settled=True)

    def offspring(count: int) -> Offspring:
        # K(a) = S(a)·exp(−pβ[1 − K(a − δ − L)]), worked upwards from where K is 1.
        ages = latent + lead * np.arange(count)
        free = np.ones(count)
        for depth in range(int(ages[-1] / link), -1, -1):
            free = sf(ages - depth * link) * np.exp(-model.coverage * beta * (1 - free))
        return Offspring((beta * free).tolist(), settled=bool(free[-1] == 0))

    return offspring


def _unending_exponential(model: Parameters) -> OffspringSource:
    """A3, with the weight of k11 corrected to that of the undelayed case."""
    latent, delay, beta = model.latent, model.delay, model.rate
    b, late = model.coverage * beta, -math.expm1(-delay)
    # x counts the case's traceable infectees. Its weights fall like a normal's of variance b,
    # so 12 sds, and 40 terms for a small b, leave nothing out.
    x = np.arange(int(12 * math.sqrt(b)) + 40)

    def infections(clocks: int) -> float:
        """While this many detections can stop the case: its own, and perhaps its infector's."""
        weight = np.cumprod(b / (clocks + x + b)) * (x + clocks)
        extra = b * late * (x + clocks - 1) / (x + clocks)
        return float(weight @ ((x + extra) / b)) / model.coverage

    if delay <= latent:
        reached_late = math.expm1(delay) * beta * late / 2
    else:
        overlap = (math.exp(latent - delay) + math.exp(-delay)) / 2
        reached_late = math.expm1(latent) * beta * (1 - overlap)
    m = [math.exp(-latent) * infections(1), math.exp(-2 * latent) * (reached_late + infections(2))]
    return lambda _: Offspring(m, settled=True)


def _no_latency(model: Parameters) -> OffspringSource:
    """B3: n_j m_j = ln(1 + pβ)^(j+1) / (p·(j+1)!), so that R = −ln(1 + pβ) / ln(1 − p)."""
    first = math.log1p(model.coverage * model.rate) / model.coverage
    return lambda count: Offspring((first / np.arange(1, count + 1)).tolist(), settled=False)


def _unending_fixed(model: Parameters) -> OffspringSource:
    """B4: n_j m_j = β (pβ)^j max(1 + jδ − (j+1)L, 0)^(j+1) / (j+1)!."""

    def offspring(count: int) -> Offspring:
        j = np.arange(count)
        room = 1 + j * model.delay - (j + 1) * model.latent
        j, room = j[room > 0], room[room > 0]
        volume = (j + 1) * np.log(room) - special.gammaln(j + 2)
        m = (model.rate * np.exp(np.diff(volume, prepend=0.0))).tolist()
        ran_out = len(m) < count
        return Offspring([*m, 0.0] if ran_out else m, settled=ran_out)

    return offspring
