"""Short ways to judge a result."""


def z(estimate, value):
    """How many standard errors a simulated figure lies from a value."""
    error = (estimate["upper"] - estimate["estimate"]) or (estimate["estimate"] - estimate["lower"])
    return (estimate["estimate"] - value) / max(error / 1.96, 1e-9)


def agrees(estimate, value):
    return abs(z(estimate, value)) < 3.5


def codes(result):
    return {warning["code"] for warning in result["warnings"]}
