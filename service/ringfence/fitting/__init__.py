"""From a line list to a scenario of the general model."""

from ringfence.fitting.task import EXAMPLE, TASK

__all__ = ["EXAMPLE", "TASK"]
