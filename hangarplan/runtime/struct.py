"""Objects that kernels can read: plain attributes in Python, and one pointer in compiled code.

Numba would pass each array of a named tuple as seven arguments. With dozens of arrays, that code takes longer
to compile and to run than the kernels' own.
"""

from typing import Any

import numpy as np
from numba import extending, typeof, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate

_TYPES: dict[object, "_StructType"] = {}


class Struct:
    """A kernel may read the public attributes and change what is in their arrays. It cannot call methods."""

    def __setattr__(self, name: str, value: object) -> None:
        if name not in vars(self) or isinstance(value, Struct) or _layout(value) != _layout(vars(self)[name]):
            vars(self).pop("_typed", None)
        vars(self)[name] = value

    @property
    def _numba_type_(self) -> "_StructType":
        """Numba asks for this at each call, so it is kept until the layout changes, here or further down."""
        kept: _StructType | None = vars(self).get("_typed")
        if kept and all(vars(self)[name]._numba_type_ is kept.fields[name] for name in kept.nested):
            return kept
        fields = {name: value for name, value in vars(self).items() if name[0] != "_"}
        if (key := (type(self), *fields, *map(_layout, fields.values()))) not in _TYPES:  # `typeof` is slow.
            _TYPES[key] = _StructType(type(self), {name: typeof(value) for name, value in fields.items()})
        vars(self)["_typed"] = _TYPES[key]
        return _TYPES[key]


def _layout(value: Any) -> object:
    if isinstance(value, np.ndarray | np.void):
        return value.dtype, value.ndim, value.flags.c_contiguous
    if isinstance(value, tuple):
        return type(value), *map(_layout, value)
    return value._numba_type_ if isinstance(value, Struct) else type(value)


class _StructType(types.Type):  # type: ignore[misc]
    """A pointer to a tuple of the fields, which lives on the stack of the entry point that was called."""

    def __init__(self, instance_class: type, fields: dict[str, Any]) -> None:
        self.instance_class, self.fields = instance_class, fields
        self.nested = [name for name, kind in fields.items() if isinstance(kind, _StructType)]
        self.target = types.Tuple(list(fields.values()))
        super().__init__(f"{instance_class.__name__}({', '.join(fields)}: {self.target})")


class _FieldTypes(AttributeTemplate):  # type: ignore[misc]
    key = _StructType

    def generic_resolve(self, struct: _StructType, name: str) -> Any:
        return struct.fields.get(name)


def _model(models: Any, struct: _StructType) -> Any:
    pointer = models[struct.target].get_value_type().as_pointer()
    return extending.models.PrimitiveModel(models, struct, pointer)


def _unbox(struct: _StructType, value: Any, boxing: Any) -> Any:
    fields = [boxing.pyapi.object_getattr_string(value, name) for name in struct.fields]
    native = boxing.unbox(struct.target, packed := boxing.pyapi.tuple_pack(fields))
    for reference in (*fields, packed):  # The object itself keeps its fields alive during the call.
        boxing.pyapi.decref(reference)
    pointer = cgutils.alloca_once_value(boxing.builder, native.value)
    return extending.NativeValue(pointer, native.is_error, native.cleanup)


def _load_field(context: Any, builder: Any, struct: _StructType, pointer: Any, name: str) -> Any:
    return builder.load(cgutils.gep_inbounds(builder, pointer, 0, list(struct.fields).index(name)))


extending.infer_getattr(_FieldTypes)
extending.register_model(_StructType)(_model)
extending.unbox(_StructType)(_unbox)
extending.lower_getattr_generic(_StructType)(_load_field)
