"""Keys of a config that take one of a few numbers."""

from pydantic import BeforeValidator

AS_NUMBER = BeforeValidator(
    lambda value: int(value) if isinstance(value, str) and value.isdecimal() else value
)
"""A file's scalars arrive as text, and pydantic does not convert text for a `Literal`."""
