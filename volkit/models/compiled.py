"""How numba compiles volkit's kernels, and where it keeps them."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy as np
from numba import types
from numba.core.types.function_type import CompileResultWAP
from numpy.typing import NDArray

from volkit.storage import PACKAGE, cache_folder, digest

Array: TypeAlias = NDArray[np.float64]
Function = TypeVar("Function", bound=Callable[..., Any])

# Sums may be reordered, which lets loops use SIMD. NaN and infinity keep their meaning.
_OPTIONS: dict[str, Any] = {
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "arcp", "nsz"},
}
_CONFIG: Any = numba.config

_VECTOR, _MATRIX = types.float64[::1], types.float64[:, ::1]
_LIKELIHOOD = types.float64(_VECTOR, _VECTOR, _VECTOR, types.int64, types.float64, _VECTOR, _MATRIX)


@cache
def _kernel_folder() -> str:
    # numba notices a change in a kernel's own file only, so name the folder after all of them.
    sources = [path.read_bytes() for path in sorted(PACKAGE.glob("[a-z]*/**/*.py"))]
    stamp = digest(source for source in sources if b"@kernel" in source or b"@inline" in source)
    return str(cache_folder() / "kernels" / stamp[:16])


def kernel(function: Function) -> Function:
    """Compile on first use and keep the machine code on disk."""
    usual = _CONFIG.CACHE_DIR
    _CONFIG.CACHE_DIR = _kernel_folder()
    try:
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    finally:
        _CONFIG.CACHE_DIR = usual


def inline(function: Function) -> Function:
    """A helper that is compiled into each kernel that calls it."""
    return cast(Function, numba.njit(forceinline=True, **_OPTIONS)(function))


@cache
def as_argument(likelihood: Any) -> Any:
    """Wrap a likelihood kernel as a function pointer, so one optimizer serves every model."""
    likelihood.compile(_LIKELIHOOD)
    pointer: Any = CompileResultWAP(likelihood.overloads[_LIKELIHOOD.args])
    # Working the type out anew would cost more than a likelihood, on every call.
    pointer._numba_type_ = numba.typeof(pointer)
    return pointer
