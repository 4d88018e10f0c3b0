"""Grantz et al. 2021, Figures S3 and S6: chance in small outbreaks, and what reaches R < 1."""

import itertools

import numpy as np
from figures import COLOURS, axis, client, panels, save, size

from ringfence_schemas.dqc import DqcIsolationDelay, DqcQuarantineDelay, DqcTracingCoverage


def everywhere(group, value):
    return dict.fromkeys(group.model_fields, value)


delays, counts = range(0, 15, size(1, 7)), [20, 100, 10_000]
for panel, infections in zip(
    panels(1, 3, x="Days from onset to isolation", y="R", sharey=True), counts, strict=True
):
    for completeness, colour in zip([0.3, 0.7], COLOURS, strict=False):
        rows = []
        for delay in delays:
            scenario = {
                "model": "dqc",
                "testing_coverage": {"symptomatic": completeness},
                "isolation_delay": everywhere(DqcIsolationDelay, delay),
                "tracing_coverage": everywhere(DqcTracingCoverage, 0.7),
                "quarantine_delay": everywhere(DqcQuarantineDelay, 4),
            }
            result = client.simulate(
                {"scenario": scenario, "infections": infections, "runs": size(4000, 50), "seed": 1}
            ).wait()
            r = result.expected_r
            rows.append((r.mean.estimate, r.q025, r.q25, r.q75, r.q975, result.theory.r_effective))
        mean, q025, q25, q75, q975, deterministic = np.transpose(rows)
        panel.plot(delays, mean, color=colour, label=f"{completeness:.0%} isolated")
        panel.plot(delays, deterministic, "--", color=colour)
        for lower, upper in (q025, q975), (q25, q75):
            panel.fill_between(delays, lower, upper, color=colour, alpha=0.15, lw=0)
    panel.axhline(1, color="black", lw=0.8)
    panel.set_title(f"{infections:,} infections")
panel.legend(loc="lower right")
save("grantz-s3")

same_day = [f"isolation_delay.{name}" for name in DqcIsolationDelay.model_fields]
same_day += [f"quarantine_delay.{name}" for name in DqcQuarantineDelay.model_fields]
isolated = np.linspace(0, 1, size(51, 3))
grid = panels(
    2,
    4,
    x="Share of symptomatic cases isolated",
    y="Longest delay with R < 1 (days)",
    sharex=True,
    sharey=True,
)
for panel, (generation, r0) in zip(
    grid, itertools.product([5, 8], [1.25, 1.5, 2, 2.5]), strict=True
):
    for traced, colour in zip([0.5, 0.75, 1], COLOURS, strict=False):
        # The mean generation time is incubation + offset + shape / rate.
        curve = {"offset": generation - 5.5 - 1.65 / 0.5}
        scenario = {
            "model": "dqc",
            "r0": r0,
            "infectiousness": curve,
            "tracing_coverage": everywhere(DqcTracingCoverage, traced),
        }
        search = {"scenario": scenario, "parameters": same_day, "lower": 0, "upper": 20}
        frontier = client.threshold(
            search | {"along": axis("testing_coverage.symptomatic", isolated)}
        ).frontier
        longest = np.array([point.value for point in frontier], dtype=float)
        # Each line rises from the last share at which no delay is short enough.
        longest[np.argmax(longest >= 0) - 1] = 0 if np.any(longest >= 0) else np.nan
        panel.plot(isolated, longest, color=colour, label=f"{traced:.0%} quarantined")
    panel.set_title(f"R {r0}, generation {generation} days", fontsize=9)
grid[3].legend()
save("grantz-s6")
