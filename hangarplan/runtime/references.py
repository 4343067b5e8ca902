"""Let kernels pass a large named tuple by pointer.

Numba would pass each of its arrays as seven arguments. With dozens of arrays, that code takes longer to
compile and to run than the kernels' own.
"""

from typing import Any, TypeVar

from numba import extending, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate

_Class = TypeVar("_Class", bound=type)


class _Reference(types.Type):  # type: ignore[misc]
    """A pointer to a named tuple, which lives on the stack of the entry point that was given it."""

    def __init__(self, target: Any) -> None:
        self.target, self.instance_class = target, target.instance_class
        super().__init__(f"Reference({target})")


def by_reference(named_tuple: _Class) -> _Class:
    """Mark a named tuple. A kernel can then read its fields by name, but cannot make or return one."""

    def type_of(value: Any, context: Any) -> _Reference:
        fields = [extending.typeof_impl(field, context) for field in value]
        return _Reference(types.BaseTuple.from_types(fields, named_tuple))

    extending.typeof_impl.register(named_tuple)(type_of)
    return named_tuple


class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        return dict(zip(reference.target.fields, reference.target, strict=True)).get(name)


def _model(models: Any, reference: _Reference) -> Any:
    return extending.models.PrimitiveModel(
        models, reference, models[reference.target].get_value_type().as_pointer()
    )


def _unbox(reference: _Reference, value: Any, boxing: Any) -> Any:
    native = boxing.unbox(reference.target, value)
    pointer = cgutils.alloca_once_value(boxing.builder, native.value)
    return extending.NativeValue(pointer, native.is_error, native.cleanup)


def _load_field(context: Any, builder: Any, reference: _Reference, pointer: Any, name: str) -> Any:
    return builder.load(cgutils.gep_inbounds(builder, pointer, 0, reference.target.fields.index(name)))


extending.infer_getattr(_Fields)
extending.register_model(_Reference)(_model)
extending.unbox(_Reference)(_unbox)
extending.lower_getattr_generic(_Reference)(_load_field)
