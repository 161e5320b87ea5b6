"""How numba compiles volkit's kernels, and where it keeps them."""

import re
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

_Options: TypeAlias = dict[str, Any]
_STRICT: _Options = {"error_model": "numpy"}
# numba optimizes a function anew for each caller, and runs whichever copy it loaded first. With
# fast math the copies round differently, so they are inlined: each caller then keeps its own.
_ORDERED: _Options = _STRICT | {"fastmath": {"contract", "arcp", "nsz"}, "forceinline": True}
# Sums may be reordered, which lets loops use SIMD. NaN and infinity keep their meaning.
_FAST: _Options = _ORDERED | {"fastmath": _ORDERED["fastmath"] | {"reassoc"}}
_CONFIG: Any = numba.config

_VECTOR, _MATRIX = types.float64[::1], types.float64[:, ::1]
_LIKELIHOOD = types.float64(_VECTOR, _VECTOR, _VECTOR, types.int64, types.float64, _VECTOR, _MATRIX)


@cache
def _kernel_folder() -> str:
    # numba notices a change in a kernel's own file only, so name the folder after all of them.
    sources = [path.read_bytes() for path in sorted(PACKAGE.glob("[a-z]*/**/*.py"))]
    stamp = digest(source for source in sources if re.search(rb"@\w*(kernel|inline)", source))
    return str(cache_folder() / "kernels" / stamp[:16])


def _compiled(function: Function, options: _Options) -> Function:
    usual = _CONFIG.CACHE_DIR
    _CONFIG.CACHE_DIR = _kernel_folder()
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    finally:
        _CONFIG.CACHE_DIR = usual


def kernel(function: Function) -> Function:
    """Compile on first use and keep the machine code on disk."""
    return _compiled(function, _FAST)


def strict_kernel(function: Function) -> Function:
    """A kernel that keeps its arithmetic in order. It needs no inlining, so it compiles sooner.

    It may call only other strict kernels, and likelihoods that are passed `as_argument`.
    """
    return _compiled(function, _STRICT)


def inline(function: Function) -> Function:
    """A helper that only kernels call. Its arithmetic stays in the order in which it is written."""
    return cast(Function, numba.njit(**_ORDERED)(function))


@cache
def as_argument(likelihood: Any) -> Any:
    """Wrap a likelihood kernel as a function pointer, so one optimizer serves every model."""
    likelihood.compile(_LIKELIHOOD)
    pointer: Any = CompileResultWAP(likelihood.overloads[_LIKELIHOOD.args])
    # Working the type out anew would cost more than a likelihood, on every call.
    pointer._numba_type_ = numba.typeof(pointer)
    return pointer
