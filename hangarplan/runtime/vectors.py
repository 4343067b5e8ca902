"""Short rows of whole numbers that a kernel keeps in the processor's vector registers.

Numba turns a loop over such a row into vector instructions only now and then. In the interpreter a vector is
a NumPy array. Vectors can be added, subtracted and multiplied, with each other and with a number.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

from hangarplan.runtime.compiler import Array, compile_as

Vector: TypeAlias = Any

VECTOR_BYTES = 128
"""The size of every row that is loaded or stored. The compiler does not check it."""


def load(row: Array) -> Vector:
    return row.copy()


def store(row: Array, vector: Vector) -> None:
    row[:] = vector


def upper(one: Vector, other: Vector) -> Vector:
    """The greater of each two. One of them may be a number."""
    return np.maximum(one, other)


def lower(one: Vector, other: Vector) -> Vector:
    return np.minimum(one, other)


def greatest(vector: Vector) -> int:
    return int(vector.max())


class _VectorType(types.Type):  # type: ignore[misc]
    def __init__(self, item: Any) -> None:
        self.item = item
        self.form = ir.VectorType(ir.IntType(item.bitwidth), 8 * VECTOR_BYTES // item.bitwidth)
        super().__init__(f"Vector({item})")


extending.register_model(_VectorType)(
    lambda models, kind: extending.models.PrimitiveModel(models, kind, kind.form)
)


def _address(context: Any, builder: Any, kind: Any, row: Any) -> Any:
    data = context.make_array(kind)(context, builder, row).data
    return builder.bitcast(data, _VectorType(kind.dtype).form.as_pointer())


@extending.intrinsic  # type: ignore[untyped-decorator]
def _load(_: Any, row: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, row, values[0]), align=1)

    return (_VectorType(row.dtype)(row), generate) if row.layout == "C" else None


@extending.intrinsic  # type: ignore[untyped-decorator]
def _store(_: Any, row: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        spread = _spread(context, builder, vector, values[1], _VectorType(row.dtype))
        builder.store(spread, _address(context, builder, row, values[0]), align=1)
        return context.get_dummy_value()

    return (types.none(row, vector), generate) if row.layout == "C" else None


@extending.intrinsic  # type: ignore[untyped-decorator]
def _greatest(_: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        form = vector.form
        name = f"llvm.vector.reduce.smax.v{form.count}{form.element}"
        reduce = cgutils.get_or_insert_function(builder.module, ir.FunctionType(form.element, [form]), name)
        return context.cast(builder, builder.call(reduce, values), vector.item, types.int64)

    return types.int64(vector), generate


def _spread(context: Any, builder: Any, kind: Any, value: Any, target: _VectorType) -> Any:
    """A vector as it is, or a number in every place of one."""
    if isinstance(kind, _VectorType):
        return value
    item, index = context.cast(builder, value, kind, target.item), ir.IntType(32)
    first = builder.insert_element(target.form(ir.Undefined), item, index(0))
    return builder.shuffle_vector(first, first, ir.VectorType(index, target.form.count)(None))


def _define(function: Callable[..., Any], instruction: Callable[[Any, Any, Any], Any]) -> None:
    """Compile a function of two vectors, or of a vector and a number, as one instruction."""

    @extending.intrinsic  # type: ignore[untyped-decorator]
    def apply(_: Any, one: Any, other: Any) -> Any:
        result = one if isinstance(one, _VectorType) else other

        def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
            pairs = zip((one, other), values, strict=True)
            return instruction(builder, *(_spread(context, builder, *pair, result) for pair in pairs))

        return result(one, other), generate

    def choose(one: Any, other: Any) -> Any:
        takes_vectors = isinstance(one, _VectorType) or isinstance(other, _VectorType)
        return (lambda one, other: apply(one, other)) if takes_vectors else None

    compile_as(function, choose)


compile_as(load, lambda _: lambda row: _load(row))
compile_as(store, lambda *_: lambda row, vector: _store(row, vector))
compile_as(greatest, lambda _: lambda vector: _greatest(vector))
_define(operator.add, lambda builder, a, b: builder.add(a, b))
_define(operator.sub, lambda builder, a, b: builder.sub(a, b))
_define(operator.mul, lambda builder, a, b: builder.mul(a, b))
_define(upper, lambda builder, a, b: builder.select(builder.icmp_signed(">", a, b), a, b))
_define(lower, lambda builder, a, b: builder.select(builder.icmp_signed("<", a, b), a, b))
