"""From SymPy's numbers. No text is ever handed to it."""

import functools
from fractions import Fraction
from typing import Any

import sympy
from flint import acb

from algflex.algebra import arithmetic, balls
from algflex.algebra.isolation import real_roots
from algflex.algebra.real_root import Real, RealRoot, rational
from algflex.algebra.trigonometry import trigonometric
from algflex.errors import InputError, quote
from algflex.numbers import elimination
from algflex.numbers.sympy_balls import ball_of
from algflex.numbers.sympy_roots import IsolatedRoot, integer_poly

_x = sympy.Dummy("x")
_NAMED = {
    sympy.GoldenRatio: (1 + sympy.sqrt(5)) / 2,
    sympy.TribonacciConstant: sympy.CRootOf(_x**3 - _x**2 - _x - 1, 0),
}
_TRIGONOMETRIC = (sympy.cos, sympy.sin, sympy.tan, sympy.sec, sympy.csc, sympy.cot)
_PARTING_BITS = (64, 1_024)  # to tell a constant from a number before converting it, or instead


class _NotRealError(InputError):
    """The value is proved not to be real. An expression around it may still be."""


def from_sympy(expression: Any) -> RealRoot:
    """A real algebraic SymPy number, rebuilt by exact arithmetic."""
    if not _is_a_constant(expression) or expression.has(sympy.Float):
        raise InputError(f"{quote(expression)} is not an exact number")
    if expression in (sympy.pi, sympy.E):
        raise InputError(f"{expression} is not algebraic")
    return _rebuild(_spelled_out(expression))


def equals(number: Real, expression: Any) -> bool:
    """Both answers are proved; where neither can be, this raises. A float is its exact value."""
    if not _is_a_constant(expression):
        return False
    constant = _exactly(expression)
    try:
        return _nonzero_gap(number, constant) is None and number == _rebuild(constant)
    except _NotRealError:
        return False


def compare(number: Real, expression: Any) -> int:
    """The sign of number - expression, for any real constant that balls or algebra can place."""
    if expression in (sympy.oo, -sympy.oo):
        return -1 if expression > 0 else 1
    if not _is_a_constant(expression):
        raise InputError(f"{quote(expression)} is not a real number")
    constant = _exactly(expression)
    gap = _nonzero_gap(number, constant)
    if gap is not None and gap.imag.is_zero():
        return 1 if gap.real > 0 else -1
    other = _rebuild(constant)
    if number == other:
        return 0
    pairs = ((number.enclosure(bits), other.enclosure(bits)) for bits in balls.doubling())
    return next(-1 if a[1] < b[0] else 1 for a, b in pairs if a[1] < b[0] or b[1] < a[0])


def _nonzero_gap(number: Real, constant: Any) -> acb | None:
    """A ball around their difference, if a few tries find one without 0."""
    for bits in _PARTING_BITS:
        with balls.precision(bits):
            gap = acb(number.ball(bits)) - ball_of(constant, bits)
            if not gap.contains(0):
                return gap
    return None


def _is_a_constant(expression: Any) -> bool:
    if not isinstance(expression, sympy.Expr) or expression.is_Matrix or expression.free_symbols:
        return False
    return expression not in (sympy.oo, -sympy.oo, sympy.zoo, sympy.nan)


def _exactly(expression: Any) -> Any:
    exact = {value: sympy.Rational(value) for value in expression.atoms(sympy.Float)}
    return _spelled_out(expression.xreplace(exact))


def _spelled_out(expression: Any) -> Any:
    """Without the wrappers and the names that stand for other algebraic numbers."""
    wrapped = {n: _spelled_out(n.as_expr()) for n in expression.atoms(sympy.AlgebraicNumber)}
    return expression.xreplace(_NAMED | wrapped)


def _rebuild(node: Any) -> RealRoot:
    try:
        found = _by_real_arithmetic(node)
    except _NotRealError:
        found = None
    return _by_elimination(node) if found is None else found


def _by_real_arithmetic(node: Any) -> RealRoot | None:
    if node.is_Rational:
        return rational(Fraction(int(node.p), int(node.q)))
    if node.is_Add or node.is_Mul:
        operate = arithmetic.add if node.is_Add else arithmetic.multiply
        return functools.reduce(operate, map(_rebuild, node.args))
    if node.is_Pow and node.exp.is_Rational:
        base = _rebuild(node.base)
        if base < 0 and not node.exp.is_Integer:
            return None  # SymPy takes the principal root
        return arithmetic.power(base, _rebuild(node.exp))
    if node.func in _TRIGONOMETRIC and (half_turns := node.args[0] / sympy.pi).is_Rational:
        return trigonometric(node.func.__name__, _rebuild(half_turns).interval[0])
    if isinstance(node, IsolatedRoot):
        return RealRoot(node.number.minpoly, node.number.interval)
    if isinstance(node, sympy.CRootOf):
        poly = integer_poly(node.poly)
        if node.index < sum(1 for _ in real_roots(poly)):  # SymPy numbers the real roots first
            return arithmetic.real_root(poly, node.index + 1)
    if isinstance(node, sympy.Abs):
        inner = _rebuild(node.args[0])
        return arithmetic.negate(inner) if inner < 0 else inner
    return None


def _by_elimination(node: Any) -> RealRoot:
    """For the likes of Cardano's formula.

    A polynomial is injective on a box that its derivative maps into a box without 0. If that box
    holds a root and its conjugate, they are equal, so the root is real and the box isolates it.
    """
    poly, tries = elimination.minimal_polynomial(node), elimination.precisions(node)
    while True:
        with balls.precision(bits := next(tries)):
            value = ball_of(node, bits)
            if not value.imag.contains(0):
                raise _NotRealError(f"{quote(node)} is complex, and λ is real")
            box = acb(value.real, value.imag.union(-value.imag))
            if box.is_finite() and not poly.derivative()(box).contains(0):
                return RealRoot(poly, balls.ends(value.real))
