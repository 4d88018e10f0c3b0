"""The one way that this package compiles a function, and where the machine code is kept."""

import hashlib
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numba.extending
from llvmlite import binding, ir
from numba.core import cgutils

Function = TypeVar("Function", bound=Callable[..., Any])

_CORE = Path(__file__).parents[1]
# `fitting` has no kernel, and no kernel uses it.
_SOURCES = sorted(file for file in _CORE.rglob("*.py") if file.parent.name != "fitting")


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
    for source in _SOURCES:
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


def _all_done() -> Path | None:
    """Exists once every kernel is compiled: for this processor, by this Numba."""
    machine = f"{numba.__version__} {sys.version} {binding.get_host_cpu_features().flatten()}"
    # Numba also drops what it has compiled when a file's time changes.
    machine += str(max(source.stat().st_mtime for source in _SOURCES))
    return _CACHE and _CACHE / f"{hashlib.sha256(machine.encode()).hexdigest()[:16]}.done"


ALL_DONE = _all_done()
# Loading from the cache takes less than this. Anything longer is worth telling of.
_PROMPT = 1.0
_compiler: ThreadPoolExecutor | None = None
_tell: ContextVar[Callable[[bool], object] | None] = ContextVar("tell", default=None)


@contextmanager
def locked(name: str, *, patient: bool = True) -> Iterator[bool]:
    """Keep other processes out. False if one is in, and this one is not patient."""
    with ExitStack() as stack:
        try:
            if _CACHE and sys.platform != "win32":
                import fcntl

                file = stack.enter_context((_CACHE / f"{name}.lock").open("a"))
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB * (not patient))
        except OSError as error:
            # Without locks, the worst is that two processes do the same work.
            alone = not isinstance(error, BlockingIOError)
        else:
            alone = True
        yield alone


def watch(tell: Callable[[bool], object]) -> None:
    """Call `tell` when this thread starts and stops waiting for the compiler."""
    global _compiler
    if _compiler is None:
        _compiler = ThreadPoolExecutor(1)
        _compiler.submit(int).result()
    _tell.set(tell)


def _shared(name: str, compile_for: Callable[[Any], Any], types: Any) -> Any:
    """Compile a kernel in one process. Others that need it wait, and then find it in the cache."""

    def work() -> Any:
        with locked(hashlib.sha256(f"{name}{types}".encode()).hexdigest()[:16]):
            return compile_for(types)

    if not (_compiler and (tell := _tell.get())):
        return work()
    future = _compiler.submit(work)
    if wait([future], _PROMPT).not_done:
        tell(True)
        wait([future])
        tell(False)
    return future.result()


def kernel(function: Function) -> Function:
    """A function that is compiled on its first call, and kept on disk for later processes."""
    # Numba reads this setting as it wraps a function. It is put back for the user's own code.
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(_CACHE or "")
    try:
        found = numba.njit(cache=_CACHE is not None, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = usual
    if not numba.config.DISABLE_JIT:
        found.compile = partial(
            _shared, f"{function.__module__}.{function.__name__}", found.compile
        )
    return cast(Function, found)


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
