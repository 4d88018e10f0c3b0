"""The fit, held to the outbreaks of the separate generator."""

from harness.engine import computed
from harness.line_lists import as_text
from harness.outbreaks import STRONGER_CHANGES, generate


def judged(name, seed):
    """Fit one such outbreak. Gives its truths, the fit, and the scenario's R under each plan."""
    outbreak = generate(name, seed)
    fit = computed("fit", {"cases": as_text(outbreak.rows), "seed": seed} | outbreak.options)
    stronger = {"name": "stronger", "changes": STRONGER_CHANGES}
    request = {"scenario": fit["scenario"], "draws": fit["draws"], "alternatives": [stronger]}
    return outbreak, fit, computed("compare", request)["columns"]
