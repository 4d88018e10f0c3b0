"""A file of scenarios in, the same rows with their results out."""

from ringfence.analysis.batch.task import TASK, Upload, from_file

__all__ = ["TASK", "Upload", "from_file"]
