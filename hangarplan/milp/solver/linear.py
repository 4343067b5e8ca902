"""Linear expressions. They are PuLP's, and a plain number may stand wherever one is wanted."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import pulp

Variable: TypeAlias = Any
"""A PuLP variable made by a `Model`."""
Linear: TypeAlias = Any
"""A number, a variable or a PuLP expression."""


def split(linear: Linear) -> tuple[Iterable[tuple[Variable, float]], float]:
    """The (variable, coefficient) terms and the constant."""
    if isinstance(linear, pulp.LpVariable):
        return ((linear, 1.0),), 0.0
    if isinstance(linear, pulp.LpAffineExpression):
        return linear.items(), linear.constant
    return (), float(linear)


def weighted(terms: Iterable[tuple[float, Linear]]) -> Linear:
    """The sum of factor × expression. Much quicker than PuLP's operators, which copy at each step."""
    coefficients: dict[Variable, float] = {}
    constant = 0.0
    for factor, linear in terms:
        items, offset = split(linear)
        constant += factor * offset
        for variable, coefficient in items:
            coefficients[variable] = coefficients.get(variable, 0.0) + factor * coefficient
    return pulp.LpAffineExpression(coefficients, constant)


def total(parts: Iterable[Linear]) -> Linear:
    """The sum of some expressions."""
    return weighted((1.0, part) for part in parts)
