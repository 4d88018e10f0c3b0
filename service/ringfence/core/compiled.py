"""The one way that this package compiles a function, and where the machine code is kept."""

import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numba.extending
from llvmlite import ir
from numba.core import cgutils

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


def _prefetch(_: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), cgutils.voidptr_t)
        # Read it, keep it in every cache level, and it is data.
        hints = [cgutils.int32_t(value) for value in (0, 3, 1)]
        kind = ir.FunctionType(ir.VoidType(), [address.type, *(hint.type for hint in hints)])
        call = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(call, [address, *hints])

    return numba.void(array, numba.intp), emit


# prefetch(array, index), inside a kernel: start loading an element that will be needed soon.
prefetch: Callable[[Any, Any], None] = numba.extending.intrinsic(_prefetch)
