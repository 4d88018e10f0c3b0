"""A contact network from the text of a file, with an account of how it was read."""

from ringfence.files.graphs.edges import Options
from ringfence.files.graphs.reader import GraphFile, read

__all__ = ["GraphFile", "Options", "read"]
