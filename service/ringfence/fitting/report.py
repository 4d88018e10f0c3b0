"""A line list as arrays, and what each step of the fit has to say of it."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ringfence.core.fitting.delays import Bars
from ringfence.core.numerics.arrays import Array
from ringfence.files.line_lists import LineList
from ringfence.files.rows import LeftOut
from ringfence.models.warnings import warning
from ringfence_schemas.base import ResultWarning
from ringfence_schemas.fitting import Assumption, FitHistogram, FittedFigure, NotFitted

# With fewer, an interval would rest more on our bounds than on the data. A delay has two
# parameters, and transmission five.
FEWEST_CASES, FEWEST_LINKS = 10, 20
# Below this many, even the choice of family is chance.
_FEW = 50
# A gap is a typo if it lies this many interquartile ranges, and days, outside the middle half.
# Under 1 in 5,000 of even a wide lognormal does.
_FENCE, _FENCE_DAYS = 10, 28
LONGEST_GAP = 1000
TYPO = "its dates are so far apart that one is probably a typo"


class Cases:
    """Arrays with an entry for each case. NaN is what is not known."""

    def __init__(self, lines: LineList) -> None:
        self.row = np.array(lines.row)
        self.onset = np.array(lines.onset, float)
        self.exposure_start = np.array(lines.exposure_start, float)
        self.exposure_end = np.array(lines.exposure_end, float)
        self.isolation = np.array(lines.isolation, float)
        self.traced = np.array(lines.traced, float)
        self.infector = np.array([-1 if i is None else i for i in lines.infector])
        self.as_of = np.inf if lines.as_of is None else float(lines.as_of)
        self.has_onset, self.linked = np.isfinite(self.onset), self.infector >= 0
        self.interval = np.where(self.linked, self.onset - self.onset[self.infector], np.nan)


def typos(gaps: Array) -> Any:
    """Which of these numbers of days lie absurdly far from the rest. NaN does not."""
    if not np.isfinite(gaps).any():
        return np.zeros(len(gaps), bool)
    lower, upper = np.quantile(gaps[np.isfinite(gaps)], [0.25, 0.75])
    fence = max(_FENCE * (upper - lower), _FENCE_DAYS)
    return (gaps < lower - fence) | (gaps > upper + fence) | (np.abs(gaps) > LONGEST_GAP)


class Selection:
    """The cases that a step still uses, and why it has left out the others."""

    def __init__(self, cases: Cases) -> None:
        self._rows, self.left_out = cases.row, LeftOut()
        self.kept = np.ones(len(cases.row), bool)

    def note(self, where: Any, reason: str) -> None:
        self.left_out.add(reason, *np.sort(self._rows[where & self.kept]).tolist())

    def drop(self, where: Any, reason: str) -> None:
        self.note(where, reason)
        self.kept &= ~where


@dataclass
class Report:
    """Figures are arrays: the best fit first, and then the draws."""

    draws: int
    estimates: dict[str, FittedFigure] = field(default_factory=dict)
    # What goes into the scenario, by path. Families are text.
    scenario: dict[str, Any] = field(default_factory=dict)
    not_fitted: list[NotFitted] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)
    histograms: list[FitHistogram] = field(default_factory=list)
    warnings: list[ResultWarning] = field(default_factory=list)

    def estimate(self, name: str, values: Array, rows: int, used: Selection, **more: Any) -> None:
        best, (lower, upper) = float(values[0]), np.quantile(values[1:], [0.025, 0.975])
        self.estimates[name] = FittedFigure(
            estimate=best,
            # At a bound, such as a coverage of 1, all draws lie to one side.
            lower=min(lower, best),
            upper=max(upper, best),
            rows=rows,
            rows_left_out=used.left_out.report(),
            **more,
        )

    def cannot(self, figures: str, reason: str, *needs: str) -> None:
        self.not_fitted += [
            NotFitted(figure=figure, reason=reason, needs=list(needs)) for figure in figures.split()
        ]

    def enough(self, figures: str, count: int, least: int, what: str, used: Selection) -> bool:
        if count < least:
            left_out = "".join(f"; {r.count} left out: {r.reason}" for r in used.left_out.report())
            self.cannot(
                figures, f"too few: there are {count} {what}, and {least} are needed{left_out}"
            )
            self.warn("too_few_cases", f"There are too few {what} to fit {_listed(figures)}.")
        elif count < _FEW:
            message = f"Only {count} {what} lie behind {_listed(figures)}; go by the intervals."
            self.warn("few_cases", message)
        return count >= least

    def assume(self, figure: str, reason: str) -> None:
        self.assumptions.append(Assumption(figure=figure, reason=reason))

    def warn(self, code: str, message: str) -> None:
        self.warnings.append(warning(code, message))

    def histogram(self, name: str, bars: Bars, without_control: Array | None = None) -> None:
        def counts(values: Array) -> list[float]:
            return list(np.round(np.maximum(np.nan_to_num(values), 0), 3).tolist())

        self.histograms.append(
            FitHistogram(
                name=name,
                values=bars.values.tolist(),
                observed=bars.observed.tolist(),
                fitted=counts(bars.fitted),
                without_control=None if without_control is None else counts(without_control),
            )
        )


def _listed(figures: str) -> str:
    return ", ".join(figures.split())
