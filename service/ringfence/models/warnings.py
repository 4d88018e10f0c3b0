"""The warnings that several models give."""

import math

from ringfence.core.numerics.convergence import allowed_error
from ringfence.errors import NotSolvable
from ringfence_schemas.base import ResultWarning

INACCURATE = "accuracy_not_reached"
_CAUSE = (
    "Very different time scales cause this, as do fixed times that coincide, and nearly perfect "
    "recursive tracing"
)


def warning(code: str, message: str) -> ResultWarning:
    return ResultWarning(code=code, message=message)


def undefined(fields: str, reason: str) -> ResultWarning:
    return warning("undefined", f"No value for {fields}: {reason}.")


def no_effect(*cases: tuple[object, str, str]) -> list[ResultWarning]:
    """A warning for each (condition, fields, reason) whose condition holds."""
    return [
        warning("no_effect", f"Changing {fields} has no effect on R here: {reason}.")
        for applies, fields, reason in cases
        if applies
    ]


def inaccurate(field: str, error: float, tolerance: float) -> list[ResultWarning]:
    message = f"{field} may be off by {error:.1g}, not the usual {tolerance:.1g}. {_CAUSE}."
    return [] if error <= tolerance else [warning(INACCURATE, message)]


def accuracy(field: str, value: float, error: float, tolerance: float) -> list[ResultWarning]:
    """A warning if the tolerance was missed; a refusal if not even the first digit is sure."""
    if not error < 0.05 * max(value, 1.0):
        raise NotSolvable.at(
            "", f"the solver did not converge on {field}. {_CAUSE}; move away from that extreme"
        )
    return inaccurate(field, error, allowed_error(tolerance, value))


def doubling_time(growth_rate: float | None) -> tuple[float | None, list[ResultWarning]]:
    if growth_rate is None:
        return None, []
    if growth_rate > 1e-300:
        return math.log(2) / growth_rate, []
    return None, [undefined("doubling_time", "cases are not growing")]
