"""The tracing coverage at which the model traces the same share of cases as the programme did."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import interpolate

from ringfence.core.numerics.arrays import Array
from ringfence.core.numerics.roots import root
from ringfence.files.line_lists import LineList
from ringfence.fitting.report import FEWEST_CASES, Cases, Report, Selection, typos

PATH = "tracing.coverage"
# The model's share is smooth in the coverage, so a few solutions give the whole curve.
_NODES = np.linspace(0, 1, 6)
# The share of traced cases that must have had time to be found.
_SETTLED = 0.95
# So that no one link stands for more than ten.
_LEAST_WATCHED = 0.1


def counted(cases: Cases) -> Selection:
    """The cases of which it is known whether tracing found them."""
    used, days = Selection(cases), cases.isolation - cases.onset
    used.drop(np.isnan(cases.traced), "it is not known whether tracing found it")
    days = days[(cases.traced == 1) & np.isfinite(days) & ~typos(days)]
    if len(days):
        recent = cases.onset > cases.as_of - np.quantile(days, _SETTLED)
        used.drop(recent, "it fell ill so lately that tracing may yet find it")
    return used


def _growth_correction(cases: Cases, used: Selection) -> float:
    """A list that is cut off lacks long serial intervals, whose infectees are traced less often.

    So weigh each link by how few infectors were watched for that long.
    """
    linked = used.kept & np.isfinite(cases.interval)
    if not (np.isfinite(cases.as_of) and cases.traced[linked].any()):
        return 1.0
    onsets, last = np.sort(cases.onset[cases.has_onset]), cases.onset[linked].max()
    watched = np.searchsorted(onsets, last - np.maximum(cases.interval[linked], 0), "right")
    weights = 1 / np.maximum(watched, _LEAST_WATCHED * watched.max() + 1e-9)
    return float(np.average(cases.traced[linked], weights=weights) / cases.traced[linked].mean())


def _shares(cases: Cases, used: Selection, draws: int, rng: np.random.Generator) -> Array:
    """One case's infectees tend to be traced together, so they count for fewer than they are."""
    traced = cases.traced[used.kept]
    share, count = traced.mean(), float(len(traced))
    group = np.where(cases.linked, cases.infector, len(cases.row) + np.arange(len(cases.row)))
    if 0 < share < 1:
        variance = np.sum(np.bincount(group[used.kept], traced - share) ** 2) / count**2
        count = min(count, share * (1 - share) / max(variance, 1e-300))
    # Jeffreys's interval for a proportion.
    return np.append(share, rng.beta(count * share + 0.5, count * (1 - share) + 0.5, draws))


def fit(
    lines: LineList,
    cases: Cases,
    traced_share: Callable[[dict[str, Any]], float] | None,
    linked_fraction: float | None,
    report: Report,
    rng: np.random.Generator,
) -> None:
    """`traced_share` is the model's, with these paths changed from the best fit.

    A `linked_fraction` that was given tells how many cases were imported, and could not be traced.
    """
    if not lines.has("traced"):
        return report.cannot(PATH, "it needs to be known which cases tracing found", "traced")
    if not traced_share:
        return report.cannot(PATH, "it is set by way of the scenario, which is not complete")
    used = counted(cases)
    rows = int(used.kept.sum())
    if not report.enough(PATH, rows, FEWEST_CASES, "cases known to be traced or not", used):
        return None
    wanted = _shares(cases, used, report.draws, rng) * _growth_correction(cases, used)
    if linked_fraction and (links := cases.linked.sum() + lines.unclear_links):
        wanted /= min(links / linked_fraction / len(cases.row), 1)
    wanted = np.minimum(wanted, 1)
    report.estimate("traced_fraction", wanted, rows, used)
    curve = np.array([0.0, *(traced_share({PATH: coverage}) for coverage in _NODES[1:].tolist())])
    if not curve[-1] > 0:
        return report.cannot(PATH, "tracing starts from a diagnosis, and the scenario has none")
    best = 1.0 * (wanted[0] > 0)
    if wanted[0] >= curve[-1]:
        report.warn(
            "traced_share_missed",
            f"Tracing found {wanted[0]:.0%} of cases, but the model reaches {curve[-1]:.0%} at "
            "most. Describe it in `tracing`: it may be faster, go backward, or be recursive.",
        )
    elif wanted[0] > 0:
        best = root(lambda coverage: traced_share({PATH: coverage}) - wanted[0], 0, 1, 1e-4)
    # Each draw of the other figures changes the model's share, and so the coverage that is needed.
    at = {PATH: max(best, _NODES[1])}
    usual, factors = traced_share(at), np.ones(len(wanted))
    for path, values in report.scenario.items():
        if isinstance(values, np.ndarray):
            ends = np.quantile(values[1:], [0.1, 0.9])
            points = {float(values[0]): usual} | {
                v: traced_share(at | {path: v}) for v in ends.tolist()
            }
            factors *= np.interp(values, *np.transpose(sorted(points.items()))) / usual
    coverages = np.linspace(0, 1, 501)
    shares = np.maximum.accumulate(interpolate.PchipInterpolator(_NODES, curve)(coverages))
    found = np.append(best, np.interp(wanted / factors, shares, coverages)[1:])
    report.estimate(PATH, found, rows, used)
    report.scenario[PATH] = found
    return None
