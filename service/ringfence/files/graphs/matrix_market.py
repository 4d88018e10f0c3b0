"""Matrix Market. After its banner and its size, it is a table of numbers, which NumPy reads."""

import io
import re
import warnings

import numpy as np

from ringfence.errors import InputError
from ringfence.files.graphs.edges import ROWS, Edges, Options, check_size, option

# Some collections start the banner with a single %.
_START = re.compile(
    r"\s*%%?MatrixMarket[ \t]+matrix[ \t]+(coordinate|array)[ \t]+(pattern|real|double|integer)"
    r"[ \t]+(general|symmetric)[ \t]*\n(?:[ \t]*(?:%.*)?\n)*+"
    r"[ \t]*(\d{1,12})[ \t]+(\d{1,12})(?:[ \t]+(\d{1,12}))?[ \t]*(?:\n|\Z)",
    re.IGNORECASE | re.ASCII,
)


def read(text: str, options: Options) -> Edges:
    if options.weight not in (None, ROWS, "weight"):
        raise option("weight", "is not needed for a matrix, whose entries are weights; drop it")
    if not (start := _START.match(text)):
        raise InputError.at(
            "",
            "must start as Matrix Market does: a banner for a real, integer or pattern matrix "
            "that is general or symmetric, then its size",
        )
    listed, symmetric = start[1].lower() == "coordinate", start[3].lower() == "symmetric"
    nodes, columns = int(start[4]), int(start[5])
    if nodes != columns:
        raise InputError.at("", f"is {nodes} by {columns}; an adjacency matrix must be square")
    check_size(nodes, "nodes")
    expected = int(start[6] or 0) if listed else nodes * (nodes + 1) // 2 if symmetric else nodes**2
    try:
        with warnings.catch_warnings():
            # NumPy warns of a table with no rows, which is refused below.
            warnings.simplefilter("ignore")
            entries = np.loadtxt(io.StringIO(text[start.end() :]), comments="%", ndmin=2)
    except ValueError as error:
        raise InputError.at("", f"has entries that cannot be read: {str(error)[:120]}") from None
    if len(entries) != expected or not expected or (entries.shape[1] > 1) != listed:
        raise InputError.at(
            "", f"declares {expected:,} entries, and has {len(entries):,}; is it cut short?"
        )
    if listed:
        ends, weights = entries[:, :2] - 1, entries[:, 2] if entries.shape[1] > 2 else None
        if not np.all((ends >= 0) & (ends < nodes) & (ends == np.round(ends))):
            raise InputError.at("", f"must number its rows and columns from 1 to {nodes:,}")
    else:
        # Column by column; of a symmetric matrix, only the lower half.
        every = np.triu_indices(nodes) if symmetric else np.divmod(np.arange(expected), nodes)
        filled = np.flatnonzero(entries)
        ends, weights = np.column_stack(every[::-1])[filled], entries[filled, 0]
    reading = {"weight": None if weights is None else "the entries"}
    return Edges(nodes, lambda node: str(node + 1), ends.astype(np.int32).ravel(), weights, reading)
