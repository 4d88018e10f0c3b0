"""Klinkenberg et al. 2006, Figures S1 and S2: the coverage that recursive tracing needs."""

import numpy as np
from figures import COLOURS, axis, client, panels, save, size, sweep

# The title, the detection shape, the paths that move with the latent period, and its range.
CASES = [
    ("A  Short infectious period, variable detection", 1, "latent_period infectious_end", 3),
    ("B  Short infectious period, fixed detection", None, "latent_period infectious_end", 0.995),
    ("C  Long infectious period, variable detection", 1, "latent_period", 3),
    ("D  Long infectious period, fixed detection", None, "latent_period", 0.995),
]
BASE = {"model": "ngm", "r0_pre": 1.5, "tracing_coverage": 0, "mode": "recursive"}
LATENT = "Latent period / mean time to detection"

for panel, (title, shape, paths, longest) in zip(
    panels(2, 2, x=LATENT, y="Critical coverage", sharey=True), CASES, strict=True
):
    latent, r0s = np.linspace(0.01, longest, size(100, 4)), [1.5, 2, 3]
    needed = sweep(
        BASE | {"detection_shape": shape},
        axis("r0_pre", r0s),
        axis(paths, latent),
        output="critical_coverage",
    )
    for r0, curve, colour in zip(r0s, needed, COLOURS, strict=False):
        panel.plot(latent, curve, color=colour, label=f"R before tracing {r0}")
    panel.set(title=title, ylim=(0, 1.02))
panel.legend(loc="lower left")
save("klinkenberg-s1")

for panel, (title, shape, paths, longest) in zip(
    panels(2, 2, x=LATENT, y="Tracing delay / mean time to detection"), CASES, strict=True
):
    latent, top = np.linspace(0.02, longest, size(40, 2)), longest + 0.8
    for coverage, colour in zip([0.4, 0.6, 0.8, 1], [*COLOURS[:3], "black"], strict=True):
        scenario = BASE | {"detection_shape": shape, "tracing_coverage": coverage}
        search = {"scenario": scenario, "parameter": "tracing_delay", "lower": 0, "upper": top}
        frontier = client.submit_threshold(search | {"along": axis(paths, latent)}).wait().frontier
        delays = np.array([point.value for point in frontier], dtype=float)
        panel.plot(latent, delays, color=colour, label=f"Critical coverage {coverage}")
    panel.fill_between(latent, delays, top, color="0.88")
    panel.set(title=title, xlim=(0, longest), ylim=(0, top))
panel.legend(loc="upper left", title="Grey: no coverage is enough")
save("klinkenberg-s2")
