"""Müller and Koopmann 2016, Figures 4 and 6: κ under full tracing, and delay against latency."""

import itertools

import numpy as np
from figures import COLOURS, axis, client, panels, save, size, sweep

BASE = {"model": "kappa", "contact_rate": 2, "recovery_rate": 0.1, "diagnosis_rate": 0.9}

cases = itertools.product(["one_step", "recursive"], [0.3, 0.8])
for panel, (mode, p) in zip(
    panels(2, 2, x="Age of infection", y="κ, generation 4", sharey=True), cases, strict=True
):
    scenario = BASE | {"tracing_coverage": p, "tracing_delay": 0.5, "mode": mode}
    curves = client.evaluate(scenario | {"include_curves": True, "curve_generation": 4}).curves
    points = (
        client.simulate(
            {"scenario": scenario, "generations": 5, "runs": size(20_000, 200), "seed": 1}
        )
        .wait()
        .curve
    )
    panel.plot(
        [x.age for x in points],
        [x.simulated.estimate for x in points],
        color="0.8",
        lw=5,
        label="Simulated",
    )
    panel.plot(curves.age, curves.no_tracing, color="black", lw=1, label="No tracing")
    panel.plot(curves.age, curves.exact, "--", color=COLOURS[0], label="Exact")
    panel.plot(curves.age, curves.first_order, ":", color=COLOURS[1], label="First order")
    panel.set(title=f"{mode.replace('_', '-').capitalize()}, p = {p}", xlim=(0, 4))
panel.legend()
save("mueller-4")

times = np.linspace(0, 3, size(31, 7))
first_order = sweep(
    BASE | {"tracing_coverage": 0.1},
    axis("latent_period", times),
    axis("tracing_delay", times),
    output="r_first_order",
)
# The paper plots the drop in R in units of p·p_obs·R0/2.
effect = (2 - first_order) / (0.1 * 0.9 * 2 / 2)
contours, lines = panels(1, 2, x="Tracing delay / mean infectious period", y="")
contours.clabel(
    contours.contour(
        times, times, effect, levels=[0.25, 0.5, 1, 1.5, 1.75, 2, 2.5], colors="black", linewidths=1
    )
)
contours.set(title="First-order effect of tracing", ylabel="Latent period")
for latent, colour in zip([0, 0.5, 1, 2], COLOURS, strict=False):
    lines.plot(
        times,
        effect[np.abs(times - latent).argmin()],
        color=colour,
        label=f"Latent period {latent}",
    )
lines.set(title="At fixed latent periods", ylabel="Effect")
lines.legend()
save("mueller-6")
