"""The incubation period, and the delay to isolation with its coverage."""

from typing import Any, NamedTuple

import numpy as np

from ringfence.core.fitting import delays
from ringfence.core.fitting.delays import DelayFit, Exposures, Isolations
from ringfence.core.numerics.arrays import Array
from ringfence.files.line_lists import LineList
from ringfence.fitting.report import FEWEST_CASES, TYPO, Cases, Report, Selection, typos

NO_ONSET = "it has no date of onset"
# An interval whose ends differ by more than this factor says little.
VAGUE = 3


def _record(
    report: Report, name: str, path: str, fit: DelayFit, rows: int, used: Selection
) -> None:
    for member in "mean", "sd", "median":
        values = getattr(fit, member)
        report.estimate(f"{name}.{member}", values, rows, used, family=fit.family, aic=fit.aic)
    report.scenario |= {
        f"{path}.family": fit.family,
        f"{path}.mean": fit.mean,
        f"{path}.sd": fit.sd,
    }
    mean = report.estimates[f"{name}.mean"]
    # Under a day, the ratio is large but the doubt is not.
    if mean.upper > VAGUE * max(mean.lower, 1):
        report.warn(
            "poorly_known",
            f"The data say little about {name}: its mean may be anything from {mean.lower:.2g} to "
            f"{mean.upper:.2g} days.",
        )


def impossible_windows(cases: Cases) -> Any:
    return (cases.exposure_start > cases.onset) | (cases.exposure_start > cases.exposure_end)


def incubation(
    lines: LineList, cases: Cases, report: Report, rng: np.random.Generator
) -> DelayFit | None:
    name, first = "incubation_period", cases.exposure_start
    if not (lines.has("exposure_start") and lines.has("onset")):
        reason = "it needs the days on which cases were exposed, and those of their onset"
        report.cannot(name, reason, "exposure_start", "exposure_end", "onset")
        return None
    used, last = Selection(cases), np.nan_to_num(cases.exposure_end, nan=np.inf)
    used.drop(~cases.has_onset, NO_ONSET)
    used.drop(np.isnan(first), "its exposure has no known start")
    used.drop(impossible_windows(cases), "its exposure starts after its onset, or after it ends")
    longest = np.where(used.kept, cases.onset - first, np.nan)
    # A long window is no typo, but a long gap after its end is.
    shortest = np.maximum(np.where(used.kept, cases.onset - last, np.nan), 0)
    used.drop(typos(longest) & (typos(shortest) | (longest > 365)), TYPO)
    kept, count = used.kept, int(used.kept.sum())
    # A window that runs up to onset sets no lower limit on the period.
    bounded = int(np.sum(kept & (last < cases.onset)))
    if not report.enough(
        name, bounded, FEWEST_CASES, "cases whose exposure ended before onset", used
    ):
        return None
    data = Exposures(first[kept], last[kept], cases.onset[kept], cases.as_of)
    fit = delays.fit(data, report.draws, rng)
    _record(report, name, f"disease.{name}", fit, count, used)
    report.histogram(name, data.bars(fit.best))
    return fit


class Isolation(NamedTuple):
    days: Array  # of each case, from its onset; infinite for never, NaN for unknown
    # The days of those that tracing found, or that were isolated before any symptom.
    early: Array
    fit: DelayFit | None = None


def _days(lines: LineList, cases: Cases, missing: str, used: Selection) -> Array:
    days, unknown = cases.isolation - cases.onset, np.array(lines.isolation_unknown)
    wrong = typos(days)
    used.drop(~cases.has_onset, NO_ONSET)
    used.drop(wrong, TYPO)
    if missing == "never":
        days[np.isnan(cases.isolation) & ~unknown] = np.inf
    # What happened after as_of is known for some cases only, so it is set aside for all.
    days[cases.isolation > cases.as_of] = np.inf
    days[wrong | ~cases.has_onset] = np.nan
    used.drop(np.isnan(days), "its date of isolation is unknown")
    return np.asarray(days)


def isolation(
    lines: LineList, cases: Cases, missing: str, report: Report, rng: np.random.Generator
) -> Isolation | None:
    names = "testing.coverage testing.delay"
    if not (lines.has("isolation") and lines.has("onset")):
        report.cannot(names, "it needs the days of onset and of isolation", "isolation", "onset")
        return None
    used = Selection(cases)
    days = _days(lines, cases, missing, used)
    traced, dated = cases.traced == 1, np.isfinite(days)
    found = Isolation(days, days[dated & (traced | (days < 0))])
    if not dated.any() and np.isinf(days).any():
        report.assume(
            "testing", "No case has a date of isolation, so nobody is taken to be diagnosed."
        )
        return found
    # Without cases that are known to be still at large, only the delay can be had.
    complete = missing == "never" and not (
        np.isnan(days[cases.has_onset]).sum() > np.isinf(days).sum()
    )
    used.drop(days < 0, "it was isolated before onset, so not for its symptoms")
    used.drop(traced & ~(dated & complete), "tracing found it")
    if not complete:
        used.drop(~dated, "it had not been isolated by as_of")
    own, horizon = used.kept & dated & ~traced, cases.as_of - cases.onset
    if not report.enough(names, int(own.sum()), FEWEST_CASES, "cases isolated after onset", used):
        return found
    data = Isolations(
        days[own],
        horizon[own],
        horizon[used.kept & ~dated],
        days[used.kept & traced],
        complete=complete,
    )
    fit, rows = delays.fit(data, report.draws, rng), int(used.kept.sum())
    _record(report, "testing.delay", "testing.delay", fit, rows, used)
    report.histogram("isolation_delay", data.bars(fit.best, fit.coverage[0]))
    report.scenario["testing.coverage"] = fit.coverage if complete else 1.0
    if complete:
        report.estimate("testing.coverage", fit.coverage, rows, used)
    else:
        reason = "most cases without a date of isolation may have been isolated or not"
        report.cannot("testing.coverage", f"{reason}; leave the cell empty for those that were not")
        report.assume("testing.coverage", f"It is set to 1, since {reason}.")
    if not lines.has("traced") and np.any(days < 0):
        report.warn(
            "traced_not_told_apart",
            "Some cases were isolated before onset, so there seems to be tracing. Without a "
            "`traced` column, those that it found later count as tested, which flatters testing.",
        )
    return found._replace(fit=fit)
