"""Klinkenberg et al. 2006, Figures S1 and S2: the coverage that recursive tracing needs."""

import numpy as np
from figures import COLOURS, axis, panels, save, size, sweep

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
    latent, delays = (
        np.linspace(0.02, longest, size(45, 4)),
        np.linspace(0, longest + 0.25, size(45, 4)),
    )
    coverages = [0.4, 0.6, 0.8, 1]
    axes = axis("tracing_coverage", coverages), axis("tracing_delay", delays), axis(paths, latent)
    r = sweep(BASE | {"detection_shape": shape}, *axes)
    panel.contourf(latent, delays, r[-1], levels=[1, 2], colors="0.85")
    for coverage, surface, colour in zip(coverages, r, [*COLOURS[:3], "black"], strict=True):
        panel.contour(latent, delays, surface, levels=[1], colors=colour, linewidths=1.3)
        panel.plot([], color=colour, label=f"Critical coverage {coverage}")
    panel.set_title(title)
panel.legend(loc="upper left", title="Grey: no coverage is enough")
save("klinkenberg-s2")
