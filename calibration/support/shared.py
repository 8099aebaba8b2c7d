"""`Shared`: many arrays that compiled code takes as one pointer.

Numba would pass every array of a tuple by value, and count references to each, in every call. Here a table
or a record is only an address. Fields are read as 64-bit numbers, so a function is compiled once however
narrowly its arguments are stored. Tables take whole indexes from 0, and no slices.
"""

import hashlib
import operator
from collections.abc import Callable
from functools import cache
from threading import Lock
from typing import Any, Self, cast

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_builtin,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
    type_callable,
    typeof_impl,
    unbox,
)

from .structs import new_table

CACHE_LINE_BYTES = 64
_taking = Lock()
Layout = tuple[tuple[str, np.dtype, int], ...]  # each array's name, element and number of axes


class Shared:
    """Subclass it, and annotate the arrays. Python reads them as they are."""

    def __init__(self, **arrays: Any) -> None:
        if strided := [name for name, array in arrays.items() if not array.flags.c_contiguous]:
            raise ValueError(f"{strided[0]} must be contiguous")
        vars(self).update(arrays)
        self.arrays: dict[str, np.ndarray] = dict(sorted(arrays.items()))
        words = [word for array in self.arrays.values() for word in (array.ctypes.data, *array.shape)]
        self.directory = np.array(words, np.int64)
        self.address = self.directory.ctypes.data
        self.numba_type = _shared_type(
            tuple((name, array.dtype, array.ndim) for name, array in self.arrays.items())
        )

    def replaced(self, **arrays: Any) -> Self:
        return type(self)(**self.arrays | arrays)


def _digest(layout: object) -> str:
    return hashlib.sha256(repr(layout).encode()).hexdigest()[:12]


class SharedType(types.Type):
    def __init__(self, layout: Layout) -> None:
        self.tables, word = {}, 0
        for name, dtype, axes in layout:
            self.tables[name], word = (TableType(dtype, axes), word), word + 1 + axes
        super().__init__(f"Shared{_digest([(name, table.name) for name, (table, _) in self.tables.items()])}")


class TableType(types.Type):
    def __init__(self, dtype: np.dtype, axes: int) -> None:
        self.element, self.axes = dtype, axes
        super().__init__(f"Table{axes}_{_digest(dtype.descr)}")


class RecordType(types.Type):
    def __init__(self, dtype: np.dtype) -> None:
        self.members: dict[str, Any] = dict(cast(Any, dtype.fields))
        super().__init__(f"Record{_digest(dtype.descr)}")


_shared_type = cache(SharedType)
register_model(SharedType)(models.OpaqueModel)
register_model(RecordType)(models.OpaqueModel)
typeof_impl.register(Shared)(lambda shared, _: shared.numba_type)


@register_model(TableType)
class _TableModel(models.StructModel):
    def __init__(self, manager: Any, table: TableType) -> None:
        shape = types.UniTuple(types.int64, table.axes)
        super().__init__(manager, table, [("data", types.voidptr), ("shape", shape)])


@unbox(SharedType)
def _unbox(_: SharedType, shared: Any, c: Any) -> NativeValue:
    address = c.pyapi.object_getattr_string(shared, "address")
    pointer = c.pyapi.long_as_voidptr(address)
    c.pyapi.decref(address)
    return NativeValue(pointer)


@cache
def _type_of(dtype: np.dtype) -> Any:
    if dtype.subdtype:
        return TableType(dtype.base, dtype.ndim)
    if dtype.names:
        return RecordType(dtype)
    return {"b": types.boolean, "f": types.float64}.get(dtype.kind, types.int64)


def _table(context: Any, builder: Any, table: TableType, data: Any, shape: list[Any]) -> Any:
    value = context.get_constant_undef(table)
    return builder.insert_value(builder.insert_value(value, data, 0), cgutils.pack_array(builder, shape), 1)


def _read(context: Any, builder: Any, pointer: Any, dtype: np.dtype, column: str) -> Any:
    if dtype.subdtype:
        return _table(context, builder, _type_of(dtype), pointer, list(map(cgutils.intp_t, dtype.shape)))
    if dtype.names:
        return pointer
    stored = _stored_type(dtype)
    value = builder.load(builder.bitcast(pointer, context.get_data_type(stored).as_pointer()))
    return context.cast(builder, _in_column(value, column), stored, _type_of(dtype))


def _write(context: Any, builder: Any, pointer: Any, dtype: np.dtype, column: str, *typed_value: Any) -> None:
    if dtype.names:
        cgutils.raw_memmove(builder, pointer, typed_value[0], cgutils.intp_t(dtype.itemsize), 1)
        return
    value = context.cast(builder, *typed_value, numba.from_dtype(dtype))
    value = context.cast(builder, value, numba.from_dtype(dtype), _stored_type(dtype))
    _in_column(builder.store(value, builder.bitcast(pointer, value.type.as_pointer())), column)


def _stored_type(dtype: np.dtype) -> Any:
    return types.uint8 if dtype.kind == "b" else numba.from_dtype(dtype)


def _in_column(access: Any, column: str) -> Any:
    """Tell LLVM that a write to one column leaves the others alone, so that it need not read them again."""
    module, start = access.module, cgutils.intp_t(0)
    kind = module.add_metadata([column, module.add_metadata(["columns"]), start])
    access.set_metadata("tbaa", module.add_metadata([kind, kind, start]))
    return access


def _moved(builder: Any, pointer: Any, count: Any) -> Any:
    return builder.gep(pointer, [cgutils.intp_t(count) if isinstance(count, int) else count], inbounds=True)


@infer_getattr
class _Tables(AttributeTemplate):
    key = SharedType

    def generic_resolve(self, shared: SharedType, name: str) -> Any:
        return shared.tables[name][0] if name in shared.tables else None


@infer_getattr
class _Fields(AttributeTemplate):
    key = RecordType

    def generic_resolve(self, record: RecordType, name: str) -> Any:
        return _type_of(record.members[name][0]) if name in record.members else None


@lower_getattr_generic(SharedType)
def _get_table(context: Any, builder: Any, shared: SharedType, directory: Any, name: str) -> Any:
    table, first = shared.tables[name]
    words = []
    for place, kind in enumerate([cgutils.voidptr_t, *[cgutils.intp_t] * table.axes], start=first):
        words.append(builder.load(builder.bitcast(_moved(builder, directory, 8 * place), kind.as_pointer())))
        words[-1].set_metadata("invariant.load", builder.module.add_metadata([]))  # so loops read it once
    return _table(context, builder, table, words[0], words[1:])


@lower_getattr_generic(RecordType)
def _get_field(context: Any, builder: Any, record: RecordType, pointer: Any, name: str) -> Any:
    dtype, offset = record.members[name][:2]
    return _read(context, builder, _moved(builder, pointer, offset), dtype, f"{record.name}.{name}")


@lower_setattr_generic(RecordType)
def _set_field(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    record, kind = signature.args
    dtype, offset = record.members[name][:2]
    pointer = _moved(builder, arguments[0], offset)
    _write(context, builder, pointer, dtype, f"{record.name}.{name}", arguments[1], kind)


def _index_types(table: Any, index: Any) -> list[Any]:
    """Empty unless these are a table and one or more whole numbers."""
    kinds = [*cast(Any, index)] if isinstance(index, types.BaseTuple) else [index]
    is_whole = all(isinstance(kind, types.Integer) for kind in kinds)
    return kinds if isinstance(table, TableType) and is_whole and len(kinds) <= table.axes else []


def _item_type(table: Any, index: Any) -> Any:
    if not (given := len(_index_types(table, index))):
        return None
    return _type_of(table.element) if given == table.axes else TableType(table.element, table.axes - given)


def _locate(context: Any, builder: Any, signature: Any, arguments: Any) -> tuple[Any, list[Any]]:
    """The address of an item, and the lengths of any axes that it still has."""
    (table, index), kinds = signature.args[:2], _index_types(*signature.args[:2])
    given = (
        cgutils.unpack_tuple(builder, arguments[1]) if isinstance(index, types.BaseTuple) else arguments[1:2]
    )
    places = [context.cast(builder, *each, types.int64) for each in zip(given, kinds, strict=True)]
    shape, flat = cgutils.unpack_tuple(builder, builder.extract_value(arguments[0], 1)), places[0]
    for length, place in zip(shape[1:], [*places[1:], *[cgutils.intp_t(0)] * table.axes], strict=False):
        flat = builder.add(builder.mul(flat, length), place)
    offset = builder.mul(flat, cgutils.intp_t(table.element.itemsize))
    return _moved(builder, builder.extract_value(arguments[0], 0), offset), shape[len(places) :]


type_callable(operator.getitem)(lambda _: _item_type)
type_callable(operator.setitem)(lambda _: lambda table, index, value: _item_type(table, index) and types.none)
type_callable(len)(lambda _: lambda table: types.int64 if isinstance(table, TableType) else None)


@lower_builtin(operator.getitem, TableType, types.Any)
def _get_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    pointer, shape = _locate(context, builder, signature, arguments)
    if shape:
        return _table(context, builder, signature.return_type, pointer, shape)
    return _read(context, builder, pointer, signature.args[0].element, signature.args[0].element.name)


@lower_builtin(operator.setitem, TableType, types.Any, types.Any)
def _set_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    pointer, dtype = _locate(context, builder, signature, arguments)[0], signature.args[0].element
    _write(context, builder, pointer, dtype, dtype.name, arguments[2], signature.args[2])
    return context.get_dummy_value()


@lower_builtin(len, TableType)
def _length(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.extract_value(arguments[0], [1, 0])


def record_maker(dtype: np.dtype[np.void]) -> Callable[[], Any]:
    """A function that gives a record of zeros. In compiled code it lasts only until its caller returns."""

    def new_record() -> Any:
        return new_table(dtype, 1)[0]

    @lower_builtin(new_record)
    def _on_stack(context: Any, builder: Any, *_: Any) -> Any:
        words = ir.ArrayType(cgutils.intp_t, -(-dtype.itemsize // 8))
        return builder.bitcast(cgutils.alloca_once(builder, words, zfill=True), cgutils.voidptr_t)

    type_callable(new_record)(lambda _: lambda: _type_of(dtype))
    return new_record


def take(flags: Any, index: int) -> bool:
    """Raise a flag, and say whether it was down. Of threads that try at once, one is told so."""
    with _taking:
        was_down, flags[index] = not flags[index], True
    return was_down


type_callable(take)(lambda _: lambda flags, index: _item_type(flags, index))


@lower_builtin(take, TableType, types.Any)
def _take(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    pointer = _locate(context, builder, signature, arguments)[0]
    return cgutils.is_null(builder, builder.atomic_rmw("xchg", pointer, cgutils.int8_t(1), "monotonic"))


def prefetch(table: Any, index: Any) -> None:
    """Have the processor start to load `table[index]`, and go on meanwhile."""


type_callable(prefetch)(lambda _: lambda table, index: _item_type(table, index) and types.none)


@lower_builtin(prefetch, TableType, types.Any)
def _prefetch(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    pointer, size = _locate(context, builder, signature, arguments)[0], signature.args[0].element.itemsize
    for_reading_data = [cgutils.int32_t(each) for each in (0, 3, 1)]
    kind = ir.FunctionType(ir.VoidType(), [pointer.type, *(each.type for each in for_reading_data)])
    function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
    for offset in sorted({*range(0, size, CACHE_LINE_BYTES), (size - 1) * (size > 16)}):
        builder.call(function, [_moved(builder, pointer, offset), *for_reading_data])
    return context.get_dummy_value()
