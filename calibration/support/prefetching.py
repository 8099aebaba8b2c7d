"""Asks the processor to fetch memory that compiled code is about to read."""

from typing import Any

from llvmlite import ir
from numba.core import cgutils, config, types
from numba.extending import intrinsic

CACHE_LINE_BYTES = 64


@intrinsic
def _prefetch(context: Any, table: Any, row: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        array = context.make_array(table)(context, builder, arguments[0])
        size = context.get_abi_sizeof(context.get_data_type(table.dtype))
        word, pointer = ir.IntType(32), cgutils.voidptr_t
        kind = ir.FunctionType(ir.VoidType(), [pointer, word, word, word])
        fetch = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        start = builder.bitcast(builder.gep(array.data, [arguments[1]]), pointer)
        for offset in {*range(0, size, CACHE_LINE_BYTES), size - 1}:
            builder.call(fetch, [builder.gep(start, [word(offset)]), word(0), word(3), word(1)])

    return types.void(table, types.int64), generate


# `prefetch(table, row)` changes nothing but speed. A table with several axes is taken as flat.
prefetch: Any = (lambda table, row: None) if vars(config)["DISABLE_JIT"] else _prefetch
