"""After Hellewell et al. 2020, figure 3: outbreaks controlled against contacts traced."""

import time

import numpy as np
from figures import COLOURS, axis, client, panels, save, size


def weibull(shape, scale):
    return {"family": "weibull", "shape": shape, "scale": scale}


SCENARIO = {
    "model": "general",
    "disease": {
        "r0": 2.5,
        "dispersion": 0.16,
        "incubation_period": weibull(2.322737, 6.492272),
        "onset_to_transmission": {
            "family": "skew_normal",
            "location": 0,
            "scale": 2,
            "shape": 1.95,
        },
    },
    "testing": {"coverage": 1, "delay": weibull(1.651524, 4.287786)},
    "tracing": {"mode": "recursive", "action": "monitor"},
}
# Control is no infection after twelve weeks, and fewer than 5,000 cases.
OUTBREAKS = {
    "initial_cases": 20,
    "max_cases": 5000,
    "max_days": 84,
    "runs": size(1000, 20),
    "seed": 1,
}
coverages = np.linspace(0, 1, size(11, 2))


def controlled(scenario, *axes):
    """Percentages, with a row for each value of the axis, if any."""
    axes = [*axes, axis("tracing.coverage", coverages)]
    request = {"scenario": scenario, "axes": axes, "outbreak": OUTBREAKS}
    table = client.submit_sweep(request | {"outputs": ["extinction_probability"]}).wait()
    return 100 * np.reshape(table.columns["extinction_probability"], (-1, len(coverages)))


began = time.monotonic()
slow = SCENARIO | {"testing": {"coverage": 1, "delay": weibull(2.305172, 9.483875)}}
by_r0 = controlled(SCENARIO, axis("disease.r0", [1.5, 2.5, 3.5]))
CURVES = {
    "R0": (["1.5", "2.5", "3.5"], by_r0),
    "First cases": (
        ["5", "20", "40"],
        controlled(SCENARIO, axis("outbreak.initial_cases", [5, 20, 40])),
    ),
    "Onset to isolation": (["short", "long"], [by_r0[1], *controlled(slow)]),
    "Transmission before onset": (
        ["about 1%", "15%", "30%"],
        controlled(SCENARIO, axis("disease.onset_to_transmission.shape", [30, 1.95, 0.7])),
    ),
}
print(f"{10 * len(coverages) * OUTBREAKS['runs']:,} outbreaks in {time.monotonic() - began:.0f} s")

grid = panels(2, 2, x="Contacts traced (%)", y="Outbreaks controlled (%)", sharex=True, sharey=True)
for panel, (title, (labels, curves)) in zip(grid, CURVES.items(), strict=True):
    for label, curve, colour in zip(labels, curves, COLOURS, strict=False):
        panel.plot(100 * coverages, curve, "o-", ms=3, color=colour, label=label)
    panel.legend(title=title)
save("hellewell")
