"""The one way that this package compiles a function, and where the machine code is kept."""

import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def _writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


def _choose_cache() -> bool:
    """Beside the source if possible; else with the service's data, or in the user's cache."""
    if numba.config.CACHE_DIR or _writable(Path(__file__).with_name("__pycache__")):
        return True
    homes = os.environ.get("RINGFENCE_DATA_DIR"), os.path.expanduser("~/.cache/ringfence")
    for home in filter(None, homes):
        if _writable(folder := Path(home, "compiled").absolute()):
            os.environ["NUMBA_CACHE_DIR"] = numba.config.CACHE_DIR = str(folder)
            return True
    return False


# Kernels get all their arrays from the caller, so they do without reference counting, which
# would otherwise cost more than the arithmetic in the small functions.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False}
_CACHE = _choose_cache()


def kernel(function: Function) -> Function:
    return cast(Function, numba.njit(cache=_CACHE, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """A small helper that is compiled into each kernel that calls it."""
    return cast(Function, numba.njit(forceinline=True, **_OPTIONS)(function))
