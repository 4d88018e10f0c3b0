"""After Kojaku et al. 2021: the chance of a major outbreak against the coverage of tracing."""

import numpy as np
from figures import COLOURS, axis, client, panels, save, size, sweep

NETWORKS = {
    "Poisson degrees, mean 6": {"family": "poisson", "mean": 6},
    "Power law, exponent 2.5, degrees 2 to 200": {
        "family": "power_law",
        "exponent": 2.5,
        "min": 2,
        "max": 200,
    },
}
coverages = np.linspace(0, 1, size(101, 5))

grid = panels(
    1,
    2,
    x="Tracing coverage P (lines: theory; points: simulation)",
    y="Outbreak probability",
    sharey=True,
)
for panel, (title, degrees) in zip(grid, NETWORKS.items(), strict=True):
    for failure, colour in zip([0, 0.3, 0.6], COLOURS, strict=False):
        scenario = {
            "model": "network",
            "degrees": degrees,
            "transmissibility": 0.4,
            "tracing_coverage": 0,
            "tracing_failure": failure,
        }
        theory = sweep(scenario, axis("tracing_coverage", coverages), output="outbreak_probability")
        panel.plot(coverages, theory, color=colour, label=f"Tracing fails for {failure:.0%}")
        for coverage in size([0.1, 0.25, 0.5, 0.9], [0.25]):
            request = {
                "scenario": scenario | {"tracing_coverage": coverage},
                "runs": size(2000, 20),
                "seed": round(100 * coverage),
            }
            found = client.simulate(request).wait().outbreak_probability
            margins = [[found.estimate - found.lower], [found.upper - found.estimate]]
            panel.errorbar(coverage, found.estimate, margins, fmt="o", ms=3, color=colour)
    panel.set_title(title)
panel.legend()
save("kojaku")
