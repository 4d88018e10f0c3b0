"""Alternatives against the programme in force, from what is known of today's R."""

from ringfence.analysis.compare.task import TASK

__all__ = ["TASK"]
