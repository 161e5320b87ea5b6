"""The two ways in which a kernel is compiled: to be run from Python, or as a part of another."""

import gc
import os
import sys
from contextlib import suppress
from functools import cache
from typing import Any

from numba.core import event
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

from volkit.interrupts import HOLD
from volkit.progress import QUIET_VARIABLE


class _HoldingCtrlC(event.Listener):
    """Ctrl-C waits while numba compiles or loads code.

    Raised just anywhere, it could be lost in a callback from LLVM or in a finalizer, or leave
    numba's tables half filled, so that nothing would compile again.
    """

    def on_start(self, event: Any) -> None:
        HOLD.__enter__()

    def on_end(self, event: Any) -> None:
        HOLD.__exit__()


class _HeedingCtrlC(event.Listener):
    """A pass may fail, so numba is ready for an exception where one starts."""

    def on_start(self, event: Any) -> None:
        HOLD.let_through()

    def on_end(self, event: Any) -> None:
        pass


event.register("numba:compiler_lock", _HoldingCtrlC())
event.register("numba:run_pass", _HeedingCtrlC())


@cache  # once, not for each kernel
def _announce() -> None:
    if sys.stderr is not None and not os.environ.get(QUIET_VARIABLE):
        with suppress(OSError, ValueError):  # a closed stream
            print("volkit: compiling kernels; later runs reuse them.", file=sys.stderr, flush=True)


class _Interruptible(JITCodeLibrary):
    """Heeds Ctrl-C within the longest pass too, before the code reaches LLVM's engine."""

    def _optimize_final_module(self) -> None:
        HOLD.let_through()
        super()._optimize_final_module()
        HOLD.let_through()


class Whole(Compiler):
    """numba's own pipeline. It runs only for a kernel that is not on disk."""

    def compile_extra(self, func: Any) -> Any:
        _announce()
        state: Any = self.state
        state.library = _Interruptible(state.targetctx.codegen(), func.__qualname__)
        state.library.enable_object_caching()
        collecting = gc.isenabled()
        gc.disable()  # its sweeps over numba's many small objects take a tenth of the time
        try:
            return super().compile_extra(func)
        finally:
            if collecting:
                gc.enable()


class _Unfinished(JITCodeLibrary):
    """Code that is only ever linked into its callers."""

    def _optimize_functions(self, ll_module: Any) -> None:
        ll_module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class Part(Compiler):
    """Stops short of machine code.

    numba would optimize and assemble a helper alone, and again within every level of its callers.
    Only the outermost copy ever runs.
    """

    def compile_extra(self, func: Any) -> Any:
        state: Any = self.state
        state.flags.no_compile = True
        state.library = _Unfinished(state.targetctx.codegen(), func.__qualname__)
        result = super().compile_extra(func)
        key = object().__sizeof__  # callers look code up by its entry point: any unique built-in
        state.targetctx.insert_user_function(key, result.fndesc, [result.library])
        return result._replace(entry_point=key)
