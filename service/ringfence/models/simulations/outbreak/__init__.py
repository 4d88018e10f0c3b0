"""Whole outbreaks under the general model."""

from ringfence.models.simulations.outbreak.task import TASK

__all__ = ["TASK"]
