"""Compiles a kernel and all that it calls as one program, through Numba's hook for a custom compiler.

Left to itself, Numba optimises each function and makes machine code for it, with everything below it. A rule
ten calls deep is then compiled ten times, and is still not inlined where it is used only once.
"""

from typing import Any

import llvmlite.binding as llvm
from llvmlite import ir
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _Part(JITCodeLibrary):
    """Holds a function's code until a kernel needs it."""

    inlining = "inlinehint"

    def __init__(self, codegen: Any, name: str) -> None:
        super().__init__(codegen, name)
        self.code: list[str] = []
        self.functions: list[str] = []
        self.callees: list[Any] = []

    def add_ir_module(self, ir_module: ir.Module) -> None:
        for function in ir_module.functions:
            if function.blocks and not function.linkage:
                function.attributes.add(self.inlining)
                self.functions.append(function.name)
        self.code.append(str(ir_module))
        # All that is compiled now is the variable in which Numba notes the function's environment.
        variables = (str(each) for each in ir_module.global_values if each.linkage == "common")
        self.add_llvm_module(llvm.parse_assembly("\n".join(variables)))

    def add_linking_library(self, library: Any) -> None:
        self.callees.append(library)


class _InlinedPart(_Part):
    inlining = "alwaysinline"


class _Program(JITCodeLibrary):
    """A kernel's code, with one copy of each part below it."""

    def __init__(self, codegen: Any, name: str) -> None:
        super().__init__(codegen, name)
        self.parts: list[_Part] = []
        self.enable_object_caching()

    def add_linking_library(self, library: Any) -> None:
        if not isinstance(library, _Part):
            super().add_linking_library(library)
        elif library not in self.parts:
            self.parts.append(library)
            for callee in library.callees:
                self.add_linking_library(callee)

    def finalize(self) -> None:
        for code in (code for part in self.parts for code in part.code):
            self.add_llvm_module(llvm.parse_assembly(code))
        for name in (name for part in self.parts for name in part.functions):
            self.get_function(name).linkage = "internal"
        super().finalize()


class PartCompiler(Compiler):
    library: type[JITCodeLibrary] = _Part

    def compile_extra(self, func: Any) -> Any:
        state: Any = self.state
        state.library = self.library(state.targetctx.codegen(), func.__qualname__)
        return super().compile_extra(func)


class InlinedPartCompiler(PartCompiler):
    library = _InlinedPart


class KernelCompiler(PartCompiler):
    library = _Program
