"""The raw figures of a line list, and what they suggest is amiss."""

import numpy as np

from ringfence.core.fitting.transmission import raw_dispersion
from ringfence.files.line_lists import LineList
from ringfence.files.rows import COMMENT
from ringfence.fitting import tracing
from ringfence.fitting.report import FEWEST_CASES, Cases, Report, typos
from ringfence_schemas.fitting import FitOptions, Observed

# If more cases than this share fell ill in the last serial interval, it does not look finished.
_STILL_GOING = 0.1
# Below this share of linked cases, first cases and imports are unlikely to explain the rest.
_WELL_LINKED = 0.85


def figures(lines: LineList, cases: Cases) -> Observed:
    intervals = cases.interval[np.isfinite(cases.interval) & ~typos(cases.interval)]
    offspring = np.bincount(cases.infector[cases.linked], minlength=len(cases.row))
    traced = cases.traced[tracing.counted(cases).kept]
    return Observed(
        cases=len(cases.row),
        links=int(cases.linked.sum()),
        mean_offspring=float(offspring.mean()) if lines.counted else None,
        dispersion=raw_dispersion(1.0 * offspring) if lines.counted else None,
        serial_intervals=len(intervals),
        serial_interval_mean=float(intervals.mean()) if len(intervals) else None,
        serial_interval_sd=float(intervals.std(ddof=1)) if len(intervals) > 1 else None,
        missing_isolation=int(np.isnan(cases.isolation).sum()),
        traced_fraction=float(traced.mean()) if len(traced) else None,
    )


def check(
    options: FitOptions, lines: LineList, cases: Cases, raw: Observed, report: Report
) -> None:
    reasons = [entry for reading in lines.readings for entry in reading.rows_left_out]
    if left_out := sum(entry.count for entry in reasons if entry.reason != COMMENT):
        message = f"Left out, in whole or in part: {left_out:,} of the rows. `readings` says why."
        report.warn("rows_left_out", message)
    if lines.readings[0].table == "pairs":
        report.warn(
            "pairs_only",
            "A table of pairs lacks the cases with no known infector and no infectee, so the "
            "observed mean offspring is too high. The fit allows for that, if every infectee's own "
            "infectees are in the table. A table of all cases is safer.",
        )
    elif (
        "r_under_control" in report.estimates and "linked_fraction" not in options.model_fields_set
    ):
        linked = (raw.links + lines.unclear_links) / raw.cases
        if linked < _WELL_LINKED:
            report.warn(
                "links_missing",
                f"Only {linked:.0%} of cases have a known infector. If the others were infected by "
                f"cases in this list, R is too low: set linked_fraction to about {linked:.2f}. If "
                "they were imported, set it to 1.",
            )
    if (
        lines.has("isolation")
        and raw.missing_isolation
        and "missing_isolation" not in options.model_fields_set
    ):
        unknown = sum(lines.isolation_unknown)
        if empty := raw.missing_isolation - unknown:
            report.warn(
                "isolation_missing",
                f"The date of isolation is empty for {empty:,} of the cases, which is read as "
                "never isolated. If the dates are just unknown, set missing_isolation to unknown.",
            )
    onsets = cases.onset[cases.has_onset]
    if (
        lines.as_of is None
        and len(onsets) >= FEWEST_CASES
        and "as_of" not in options.model_fields_set
    ):
        # A quantile, so that a typo in the year does not pass for the last day.
        days = max(raw.serial_interval_mean or 7, 1)
        recent = np.mean(onsets > np.quantile(onsets, 0.995, method="lower") - days)
        if recent > _STILL_GOING and report.estimates:
            report.warn(
                "outbreak_not_over",
                f"{recent:.0%} of cases fell ill in the list's last {days:.0f} days, but with no "
                "as_of the outbreak is taken to be over. If it is not, R and all delays are too "
                "low: set as_of to the last day on which an onset could have been recorded.",
            )
