"""The minimal polynomial of a SymPy constant that passes through complex numbers or angles.

Each operation is a polynomial relation between its result x and its operands y and z. Resultants
eliminate the operands, and a ball of the result rules out all factors but one.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any

import sympy
from flint import fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from algflex import limits
from algflex.algebra import balls
from algflex.algebra.factoring import factor_with_flint
from algflex.algebra.polynomials import X, primitive
from algflex.errors import LimitError, quote
from algflex.numbers.sympy_balls import ball_of, cannot_convert
from algflex.numbers.sympy_roots import IsolatedRoot, integer_poly

_MOST_BITS = 2**14  # a ball that is still too wide lies on a branch cut, or on a pole
_RING = fmpz_mpoly_ctx.get(("x", "y", "z"))
_x, _y, _z = _RING.gens()

# A function's value v at θ, against the turn t = exp(iθ).
_TRIGONOMETRIC: dict[str, Callable[[fmpz_mpoly, fmpz_mpoly], fmpz_mpoly]] = {
    "cos": lambda v, t: 2 * v * t - (t**2 + 1),
    "sec": lambda v, t: 2 * t - v * (t**2 + 1),
    "sin": lambda v, t: (2 * v * t) ** 2 + (t**2 - 1) ** 2,
    "csc": lambda v, t: (2 * t) ** 2 + (v * (t**2 - 1)) ** 2,
    "tan": lambda v, t: (v * (t**2 + 1)) ** 2 + (t**2 - 1) ** 2,
    "cot": lambda v, t: (t**2 + 1) ** 2 + (v * (t**2 - 1)) ** 2,
}
# Here y is the operand and z its conjugate, which has the same polynomial.
_WITH_CONJUGATE = {
    sympy.Abs: _x**2 - _y * _z,
    sympy.re: 2 * _x - _y - _z,
    sympy.im: 4 * _x**2 + (_y - _z) ** 2,
}


def precisions(node: Any) -> Iterator[int]:
    """Doubling precisions, as far as it is worth trying to tell something about a constant."""
    for bits in balls.doubling():
        if bits > _MOST_BITS:
            raise LimitError(f"{_MOST_BITS:,} bits do not settle the value of {quote(node)}")
        yield bits


def minimal_polynomial(node: Any) -> fmpz_poly:
    if node.is_Rational:
        return fmpz_poly([-int(node.p), int(node.q)])
    if node is sympy.I:
        return X**2 + 1
    if isinstance(node, sympy.CRootOf | IsolatedRoot):
        return integer_poly(node.poly)
    name = node.func.__name__
    if node.is_Add or node.is_Mul:
        first, rest = node.args[0], node.func(*node.args[1:], evaluate=False)
        relation = _x - (_y + _z if node.is_Add else _y * _z)
        return _solve(node, relation, minimal_polynomial(first), minimal_polynomial(rest))
    if node.is_Pow and node.exp.is_Rational:
        return _solve(node, _power(node.exp), minimal_polynomial(node.base))
    if isinstance(node, sympy.conjugate):
        return minimal_polynomial(node.args[0])
    if node.func in _WITH_CONJUGATE:
        return _solve(node, _WITH_CONJUGATE[node.func], *[minimal_polynomial(node.args[0])] * 2)
    if isinstance(node, sympy.exp):
        return _turn(sympy.expand(-sympy.I * node.args[0]))
    if name in _TRIGONOMETRIC and node.func is getattr(sympy, name):
        return _solve(node, _TRIGONOMETRIC[name](_x, _y), _turn(sympy.expand_mul(node.args[0])))
    raise cannot_convert(node)


def _turn(angle: Any) -> fmpz_poly:
    """That of exp(iθ), where θ is a rational combination of π and inverse functions' values."""
    node, name = sympy.exp(sympy.I * angle, evaluate=False), angle.func.__name__
    if angle is sympy.pi:
        return X + 1
    if angle.is_Add:
        return _solve(node, _x - _y * _z, *map(_turn, angle.as_two_terms()))
    multiple, rest = angle.as_coeff_Mul(rational=True)
    if multiple != 1:
        return _solve(node, _power(multiple), _turn(rest))
    if name[1:] in _TRIGONOMETRIC and angle.func is getattr(sympy, f"a{name[1:]}"):
        return _solve(node, _TRIGONOMETRIC[name[1:]](_y, _x), minimal_polynomial(angle.args[0]))
    raise cannot_convert(node)


def _power(exponent: Any) -> fmpz_mpoly:
    top, bottom = int(exponent.p), int(exponent.q)
    limits.require(
        "an exponent of complex numbers", max(abs(top), bottom), limits.POLYNOMIAL_DEGREE
    )
    return _x**bottom * _y ** max(-top, 0) - _y ** max(top, 0)


def _solve(node: Any, relation: fmpz_mpoly, *operands: fmpz_poly) -> fmpz_poly:
    """The minimal polynomial of a constant that stands in this relation to roots of these."""
    degree = int(relation.degrees()[0]) * math.prod(poly.degree() for poly in operands)
    limits.require("the degree of this operation", degree, limits.ARITHMETIC_DEGREE)
    for name, variable, poly in zip("yz", (_y, _z), operands):
        terms = (c * variable**k for k, c in enumerate(poly.coeffs()))
        relation = relation.resultant(sum(terms, 0 * _x), name)
    result = sum((X ** int(power[0]) * c for power, c in relation.terms()), fmpz_poly())
    return _vanishing(result, node)


def _vanishing(poly: fmpz_poly, node: Any) -> fmpz_poly:
    factors, tries = [primitive(found.poly) for found in factor_with_flint(poly)], precisions(node)
    while True:
        with balls.precision(bits := next(tries)):
            value = ball_of(node, bits)
            if not value.is_finite():  # which also keeps out a hidden division by zero
                continue
            factors = [factor for factor in factors if factor(value).contains(0)]
        if len(factors) == 1:
            return factors[0]
