"""Kretzschmar et al. 2020, Figure S4: R against the testing delay, with 95% intervals."""

import numpy as np
from figures import COLOURS, client, panels, save, size
from matplotlib import colormaps

UNCERTAIN = {
    path: {"family": "split_normal", "central": central, "lower": lower, "upper": upper}
    for path, (central, lower, upper) in {
        "serial_interval.mean": (4.8, 3.8, 6.1),
        "serial_interval.sd": (2.3, 1.6, 3.5),
        "incubation_period.mean": (6.4, 5.6, 7.7),
        "incubation_period.sd": (2.3, 1.7, 3.7),
    }.items()
}
DELAYS = range(0, 8, size(1, 4))


def draw(panel, label, colour, **tracing):
    rows = []
    for delay in DELAYS:
        scenario = {"model": "daily", "testing_delay": delay, "close": tracing, "casual": tracing}
        request = {
            "scenario": scenario,
            "parameters": UNCERTAIN,
            "samples": size(1024, 16),
            "seed": 1,
        }
        r = client.uncertainty(request).r_effective
        rows.append((r.estimate, r.lower, r.upper))
    mean, lower, upper = np.transpose(rows)
    panel.plot(DELAYS, mean, "o-", ms=3, color=colour, label=label)
    panel.fill_between(DELAYS, lower, upper, color=colour, alpha=0.12, lw=0)


by_delay, by_coverage = both = panels(1, 2, x="Testing delay (days)", y="R", sharey=True)
for panel in both:
    draw(panel, "Isolation alone", COLOURS[2], tracing_coverage=0)
    panel.axhline(1, color="black", lw=0.8)
for step, shade in enumerate(colormaps["Blues"]([1.0, 0.8, 0.6, 0.45])):
    draw(by_delay, f"Tracing delay {step}", shade, tracing_coverage=1, tracing_delay=step)
    draw(by_coverage, f"Coverage {1 - step / 5:.0%}", shade, tracing_coverage=1 - step / 5)
by_delay.set_title("A  Full coverage")
by_coverage.set_title("B  No tracing delay")
for panel in both:
    panel.legend(loc="lower right")
save("kretzschmar-s4")
