"""Numba pipelines under which LLVM sees each kernel once, whole, with all that it calls.

Numba's own optimises every function and makes machine code of it, and then does both again in each caller.
It also leaves them visible from outside, so that a call must pass all of the `World`, needed or not.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from llvmlite.binding import Linkage
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _Part(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        """Keep a copy for callers to link in, and leave the original with nothing to generate."""
        self._shared_module = self._final_module.clone()
        for own, shared in zip(self._final_module.functions, self._shared_module.functions, strict=True):
            if not own.is_declaration:
                if shared.linkage == Linkage.external:
                    shared.linkage = Linkage.linkonce_odr
                own.linkage = Linkage.available_externally


class _Whole(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage == Linkage.linkonce_odr:
                function.linkage = Linkage.internal
        super()._optimize_final_module()


@contextmanager
def _without_collector() -> Iterator[None]:
    """Compiling makes millions of objects that last, and searching them for garbage takes a tenth of it."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _pipeline(library: type[JITCodeLibrary]) -> type[Compiler]:
    class Pipeline(Compiler):
        def compile_extra(self, func: Any) -> Any:
            self.state.library = library(self.state.targetctx.codegen(), func.__qualname__)
            self.state.library.enable_object_caching()
            with _without_collector():
                return super().compile_extra(func)

    return Pipeline


AS_PART, AS_WHOLE = _pipeline(_Part), _pipeline(_Whole)
