"""The timing of transmission, R0 and k; or where isolation cannot be allowed for, R as it is."""

import math
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ringfence.core.fitting import timing, transmission
from ringfence.core.fitting.delays import DelayFit
from ringfence.core.fitting.transmission import Doubt, Given, Model, TransmissionFit
from ringfence.core.fitting.visibility import MOST_WEIGHTS, Chains, Control, TooVaried
from ringfence.core.numerics.arrays import Array, Numbers
from ringfence.core.numerics.distributions import SKEWED, Delay, Distribution, Gamma, SkewNormal
from ringfence.errors import TooMuchWork
from ringfence.files.line_lists import LineList
from ringfence.fitting.delays import NO_ONSET, VAGUE, Isolation, impossible_windows
from ringfence.fitting.report import FEWEST_LINKS, TYPO, Cases, Report, Selection, typos
from ringfence.models.distributions import distribution
from ringfence_schemas.fitting import FitOptions
from ringfence_schemas.general import DiseaseFigures

_TIMING = "onset_to_transmission"
# Where isolation prevented more than this share of transmission, most of the curve was never seen.
_MOSTLY_HIDDEN = 0.75
# A few wrong dates explain this share of links that do not fit. More is a fault in the model.
_STRAYS = 0.02


class Earlier(NamedTuple):
    """What the earlier steps and the request have settled."""

    held: DiseaseFigures  # with its distributions resolved
    incubation: Delay | None
    incubation_fit: DelayFit | None
    isolation: Isolation | None


def _chains(lines: LineList, cases: Cases, isolation: Array, used: Selection) -> tuple[Chains, Any]:
    """And which cases' links those are."""
    dated, wrong = cases.has_onset, typos(cases.interval)
    used.note(~dated, f"{NO_ONSET}, so it counts as an infectee only")
    used.note(cases.linked & ~dated[cases.infector], "its infector has no date of onset")
    used.note(wrong, f"{TYPO}; it counts as an infectee, at an unknown time")
    links = cases.linked & dated[cases.infector]
    origin, onset = cases.onset[cases.infector], np.where(wrong, np.nan, cases.interval)
    unusable = impossible_windows(cases) | wrong
    first = np.where(
        unusable | np.isnan(cases.exposure_start), -np.inf, cases.exposure_start - origin
    )
    last = np.where(unusable | np.isnan(cases.exposure_end), np.inf, cases.exposure_end - origin)
    chains = Chains(
        isolation=isolation[dated],
        horizon=(cases.as_of - cases.onset)[dated],
        selected=np.array(lines.selected, float)[dated],
        infector=(np.cumsum(dated) - 1)[cases.infector[links]],
        interval=onset[links],
        first=first[links],
        last=last[links],
    )
    return chains, links


def _control(isolation: Isolation, effectiveness: float, scores: Array) -> Control:
    """A case whose date is unknown is like the others: early, or else diagnosed as was fitted.

    `scores` move the coverage and the mean delay by that many sds.
    """
    known, fit = isolation.days[~np.isnan(isolation.days)], isolation.fit
    # With too few to fit, the dates that are known stand for themselves.
    days, counts = np.unique(isolation.early if fit else known, return_counts=True)
    chances = counts / max(len(known), 1)
    if fit:
        coverage = min(fit.coverage[0] + scores[0] * fit.coverage[1:].std(), 1)
        stretch = math.exp(scores[1] * np.log(fit.mean[1:]).std())
        delay = SKEWED[fit.family].matching(stretch * fit.mean[0], stretch * fit.sd[0])
        later = np.arange(min(delay.upper_quantile(1e-4), 1000) + 2)
        on_day = np.diff(delay.shortfall(np.arange(-1.0, len(later) + 1), 1), 2)
        days = np.append(days, later)
        chances = np.append(chances, (1 - chances.sum()) * max(coverage, 0) * on_day)
    return Control(effectiveness, days, chances)


def _scores(values: Array) -> Array:
    return np.asarray((values[1:] - values[0]) / max(values[1:].std(), 1e-12))


def _doubts(earlier: Earlier, given: Given, chains: Chains) -> list[Doubt]:
    found = []
    if fit := earlier.incubation_fit:
        logs, family = np.log([fit.mean, fit.sd]), SKEWED[fit.family]

        def other_incubation(member: int, given: Given, score: float) -> Given:
            moved = logs[:, 0] + score * logs[:, 1:].std(axis=1) * np.eye(2)[member]
            return replace(given, incubation=family.matching(*np.exp(moved)))

        found += [Doubt(_scores(logs[i]), partial(other_incubation, i)) for i in range(2)]
    isolation = earlier.isolation
    if (
        isolation
        and isolation.fit
        and given.control.effectiveness
        and np.isnan(chains.isolation).any()
    ):

        def other_control(member: int, given: Given, score: float) -> Given:
            moved = _control(isolation, given.control.effectiveness, score * np.eye(2)[member])
            return replace(given, control=moved)

        members = isolation.fit.coverage, np.log(isolation.fit.mean)
        found += [Doubt(_scores(v), partial(other_control, i)) for i, v in enumerate(members)]
    return found


def _why_under_control(options: FitOptions, earlier: Earlier) -> tuple[str, list[str]] | None:
    isolation = earlier.isolation
    if options.isolation_effectiveness and (not isolation or np.isnan(isolation.days).all()):
        reason = "without dates of isolation, only the disease under today's control can be had"
        return f"{reason}; if there was no control, set isolation_effectiveness to 0", ["isolation"]
    if not earlier.incubation:
        reason = "it needs an incubation period, from exposure dates or from `disease`"
        return reason, ["exposure_start", "exposure_end"]
    return None


def _given(options: FitOptions, lines: LineList, earlier: Earlier, links: int, free: bool) -> Given:
    """`free` is whether the disease can be freed of its control."""
    held, isolation = earlier.held, earlier.isolation
    # Links whose infector is unclear are as good as missing.
    linked = options.linked_fraction * links / (links + lines.unclear_links)
    given = Given(earlier.incubation, Control(0.0), linked, lines.counted)
    if not free:
        return given

    def curve(name: str) -> Distribution | None:
        return distribution(getattr(held, name)) if getattr(held, name) else None

    effectiveness = options.isolation_effectiveness
    return replace(
        given,
        control=_control(isolation, effectiveness, np.zeros(2)) if isolation else given.control,
        r0=held.r0,
        dispersion=(held.dispersion or math.inf) if "dispersion" in held.model_fields_set else None,
        onset_to_transmission=curve(_TIMING),
        generation_time=curve("generation_time"),
    )


def _timing_figures(found: TransmissionFit, earlier: Earlier) -> dict[str, Array]:
    at, fit = found.parameters, earlier.incubation_fit
    if not earlier.incubation:
        return {"serial_interval.mean": at.mean, "serial_interval.sd": at.sd}
    incubation = earlier.incubation
    mean: Numbers
    sd: Numbers
    if fit:
        incubation = SKEWED[fit.family].matching(fit.mean[:, None], fit.sd[:, None])
        mean, sd = fit.mean, fit.sd
    else:
        assert earlier.held.incubation_period
        mean, sd = earlier.held.incubation_period.moments()
        mean += earlier.held.incubation_period.shift
    columns = at.mean[:, None], at.sd[:, None]
    curves = timing.FAMILIES[found.family].of(*columns, at.skewness[:, None])
    implied = timing.implied(curves, incubation, *columns)
    return {
        f"{_TIMING}.mean": at.mean,
        f"{_TIMING}.sd": at.sd,
        "presymptomatic_fraction": np.clip(implied.before_onset, 0, 1),
        "serial_interval.mean": implied.mean + mean,
        "serial_interval.sd": np.hypot(implied.sd, sd),
        # The same mean: one incubation period is the infector's, and the other the infectee's.
        "generation_time.mean": implied.mean + mean,
    }


def _timing_paths(found: TransmissionFit) -> dict[str, Any]:
    at = found.parameters
    curve = timing.FAMILIES[found.family].of(at.mean, at.sd, at.skewness)
    if isinstance(curve, SkewNormal):
        members = {"location": curve.location, "scale": curve.scale, "shape": curve.shape}
    else:
        assert isinstance(curve, Gamma)
        members = {"mean": at.mean - curve.shift, "sd": at.sd, "shift": curve.shift}
    return {f"disease.{_TIMING}.{n}": v for n, v in ({"family": found.family} | members).items()}


def _check(
    model: Model, found: TransmissionFit, strays: Array, report: Report, seen: float
) -> None:
    """Warn where the fit is an extrapolation, or the data speak against the model."""
    r0, control = report.estimates.get("r0"), model.given.control
    if r0 and found.unbounded:
        r0.upper = transmission.R0_RANGE[1]
        report.warn(
            "r0_extrapolated",
            "These data set no upper limit on r0, since too few cases transmitted late enough to "
            f"show where the curve ends. It is probably above {r0.lower:.2g}; the draws understate "
            "how far. Hold the timing fixed in `disease`, or take r0 from elsewhere.",
        )
    elif r0 and (r0.upper > VAGUE * r0.lower or seen < 1 - _MOSTLY_HIDDEN):
        report.warn(
            "r0_extrapolated",
            f"Isolation hid about {1 - seen:.0%} of transmission, and r0 may be anything from "
            f"{r0.lower:.2g} to {r0.upper:.2g}. It rests on the few cases that were isolated late "
            "or never, and on the shape of the fitted curve. Use the draws, not the one value.",
        )
    isolates = np.any(~np.isinf(model.chains.isolation)) and control.effectiveness > 0
    if isolates and (better := transmission.likelier_effectiveness(model, found)) is not None:
        report.warn(
            "poor_fit",
            f"An isolation_effectiveness near {better:g} fits these data clearly better than "
            f"{control.effectiveness:g}. Fit again with it, or check the dates of isolation.",
        )
    elif strays.mean() > _STRAYS:
        message = f"The fit cannot explain the dates of {strays.mean():.0%} of links; check those."
        report.warn("poor_fit", message)


def fit(
    options: FitOptions,
    lines: LineList,
    cases: Cases,
    earlier: Earlier,
    report: Report,
    rng: np.random.Generator,
) -> None:
    names = f"serial_interval {_TIMING} r0 dispersion"
    if not (lines.has("onset") and (lines.counted or cases.linked.any())):
        reason = "it needs to be known who infected whom, and when each fell ill"
        return report.cannot(names, reason, "id", "infector", "onset")
    used, hindrance = Selection(cases), _why_under_control(options, earlier)
    isolation = earlier.isolation.days if earlier.isolation else np.full(len(cases.row), np.inf)
    chains, links = _chains(lines, cases, isolation, used)
    timed = int(np.isfinite(chains.interval).sum())
    if not report.enough(names, timed, FEWEST_LINKS, "links with both onsets", used):
        return None
    if not earlier.incubation:
        # Exposure windows are about infection, which is now out of sight.
        chains = chains._replace(
            first=np.full(links.sum(), -np.inf), last=np.full(links.sum(), np.inf)
        )
    given = _given(options, lines, earlier, int(cases.linked.sum()), not hindrance)
    try:
        model = Model(chains, given)
        found = transmission.fit(model, _doubts(earlier, given, chains), report.draws, rng)
    except TooVaried:
        raise TooMuchWork.at(
            "/cases",
            f"its dates need over {MOST_WEIGHTS:,} weights; fit fewer cases, or no windows",
        ) from None
    at, shares = found.parameters, model.shares(found.family, found.parameters)
    strays = np.zeros(len(links), bool)
    strays[links] = model.stray_links(shares[:1])
    used.note(
        strays, "the fit cannot explain its dates; it counts as an infectee, at an unknown time"
    )
    seen = model.unprevented(shares)

    if hindrance:
        report.cannot(f"{_TIMING} r0 dispersion", hindrance[0], *hindrance[1])
        report.warn("under_control", f"These figures are not those to plan with: {hindrance[0]}.")
    if not given.has_timing:
        for name, values in _timing_figures(found, earlier).items():
            more = {"family": found.family, "aic": found.aic, "under_control": bool(hindrance)}
            report.estimate(name, values, timed - int(strays.sum()), used, **more)
        report.scenario |= {} if hindrance else _timing_paths(found)
    bars, uncontrolled = model.interval_bars(shares[:1])
    report.histogram("serial_interval", bars, None if hindrance else uncontrolled)
    if lines.counted:
        rows = len(chains.isolation)
        report.estimate("r_under_control", at.r0 * seen, rows, used, under_control=True)
        fitted = (
            {"r0": at.r0}
            if given.r0 is None and not (hindrance or earlier.held.doubling_time)
            else {}
        )
        fitted |= {"dispersion": at.dispersion} if given.dispersion is None else {}
        for name, values in fitted.items():
            report.estimate(name, values, rows, used, under_control=bool(hindrance))
            report.scenario |= {} if hindrance else {f"disease.{name}": values}
        report.histogram("offspring", model.offspring_bars(shares[:1], at.r0[0], at.dispersion[0]))
    elif not hindrance:
        reason = "without ids, it cannot be told how many infectees each case had"
        report.cannot("r0 dispersion", reason, "id", "infector")
    return _check(model, found, strays[links], report, float(seen[0]))
