"""The one way that this package compiles a function, and where the machine code is kept."""

import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numba.extending
from llvmlite import ir
from numba.core import cgutils

Function = TypeVar("Function", bound=Callable[..., Any])

_CORE = Path(__file__).parents[1]


def _writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


def _fingerprint() -> str:
    """A digest of all of `core`.

    Numba checks only a kernel's own file, yet its machine code also holds the helpers and
    constants of other files. So each state of the whole core gets a cache folder of its own.
    """
    digest = hashlib.sha256()
    for source in sorted(_CORE.rglob("*.py")):
        digest.update(source.relative_to(_CORE).as_posix().encode() + b"\0" + source.read_bytes())
    return digest.hexdigest()[:16]


def _cache_folder() -> Path | None:
    """Where NUMBA_CACHE_DIR says; else beside the source, with the service's data, or at home."""
    beside_source, name = _CORE / "__pycache__", _fingerprint()
    homes = (
        numba.config.CACHE_DIR,
        beside_source,
        os.environ.get("RINGFENCE_DATA_DIR"),
        os.path.expanduser("~/.cache/ringfence"),
    )
    for home in filter(None, homes):
        if not _writable(folder := Path(home, "compiled", name).absolute()):
            continue
        # Other homes may be shared with another release, which still needs its own folder.
        if home is beside_source:
            for outdated in set(folder.parent.iterdir()) - {folder}:
                shutil.rmtree(outdated, ignore_errors=True)
        return folder
    return None


# Kernels get all their arrays from the caller, so they do without reference counting, which
# would otherwise cost more than the arithmetic in the small functions.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
# An entry from Python has to unpack every field of every record, and is most of the compiling.
_FOR_KERNELS = _OPTIONS | {"no_cpython_wrapper": True}
_CACHE = _cache_folder()


def kernel(function: Function) -> Function:
    """A function that is compiled on its first call, and kept on disk for later processes."""
    # Numba reads this setting as it wraps a function. It is put back for the user's own code.
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(_CACHE or "")
    try:
        return cast(Function, numba.njit(cache=_CACHE is not None, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = usual


def helper(function: Function) -> Function:
    """A function for kernels to call. From Python, call only its `py_func`."""
    return cast(Function, numba.njit(**_FOR_KERNELS)(function))


def inlined(function: Function) -> Function:
    """A small `helper` that is compiled into each kernel that calls it."""
    return cast(Function, numba.njit(forceinline=True, **_FOR_KERNELS)(function))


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
