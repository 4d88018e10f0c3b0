"""The best setting of a few parameters: the cheapest, the most effective or the least changed."""

from ringfence.analysis.optimise.task import TASK

__all__ = ["TASK"]
