"""To and from SymPy. No text is ever handed to it."""

import functools
import operator
from fractions import Fraction
from typing import Any, Protocol

import sympy
from flint import acb, arb, fmpz_poly

from algflex import limits
from algflex.algebra import arithmetic, balls
from algflex.algebra.isolation import real_roots, root_bound
from algflex.algebra.polynomials import sympy_poly
from algflex.algebra.real_root import RealRoot, rational
from algflex.errors import InputError, quote
from algflex.numbers.grammar import read_value

x = sympy.Symbol("x")


class _NotReal(Exception):
    """An expression passes through complex numbers, though it may end real."""


class Shown(Protocol):
    """What an `IsolatedRoot` needs of the `AlgebraicNumber` that it stands for."""

    @property
    def minpoly(self) -> fmpz_poly: ...

    @property
    def interval(self) -> balls.Interval: ...

    def to_mpmath(self, digits: int) -> Any: ...

    def _repr_latex_(self) -> str: ...


class IsolatedRoot(sympy.AtomicExpr):  # type: ignore[misc]
    """An exact real root of high degree, where evaluating a `CRootOf` would take minutes."""

    is_number = is_real = is_algebraic = True
    number: Shown

    def __new__(cls, number: Shown) -> Any:
        root = super().__new__(cls)
        root.number = number
        return root

    def __getnewargs__(self) -> tuple[Shown]:
        return (self.number,)

    def _hashable_content(self) -> tuple[Shown]:
        return (self.number,)

    @property
    def poly(self) -> Any:
        return sympy_poly(self.number.minpoly)

    def _eval_evalf(self, prec: int) -> Any:
        return sympy.Float(self.number.to_mpmath(prec // 3 + 3), precision=prec)

    def _sympystr(self, printer: Any) -> str:
        return f"IsolatedRoot({self.number})"

    def _latex(self, printer: Any) -> str:
        return self.number._repr_latex_().strip("$")


def as_crootof(number: RealRoot) -> Any:
    below = (Fraction(-root_bound(number.poly)), number.interval[0])
    index = sum(1 for _ in real_roots(number.poly, below)) if below[0] < below[1] else 0
    # The polynomial is known to be irreducible. SymPy's constructor would factor it once more.
    return sympy.CRootOf._new(sympy.PurePoly(sympy_poly(number.poly)), index)  # noqa: SLF001


def _integer_poly(polynomial: Any) -> fmpz_poly:
    cleared = polynomial.as_poly().clear_denoms()[1]
    return fmpz_poly([int(c) for c in reversed(cleared.all_coeffs())])


def from_sympy(expression: Any) -> RealRoot:
    """A real algebraic SymPy number, rebuilt by exact arithmetic."""
    if not isinstance(expression, sympy.Expr) or expression.has(sympy.Float):
        raise InputError(f"{quote(expression)} is not an exact number")
    try:
        return _rebuild(expression)
    except _NotReal:
        return _through_complex(expression)


def _rebuild(node: Any) -> RealRoot:
    if node.is_Rational:
        return rational(Fraction(int(node.p), int(node.q)))
    if node is sympy.GoldenRatio or node is sympy.TribonacciConstant:
        return read_value("phi" if node is sympy.GoldenRatio else "root(x^3-x^2-x-1)")
    if node.is_Add or node.is_Mul:
        return functools.reduce(
            arithmetic.add if node.is_Add else arithmetic.multiply, map(_rebuild, node.args)
        )
    if node.is_Pow and node.exp.is_Rational:
        base = _rebuild(node.base)
        if base < 0 and not node.exp.is_Integer:
            raise _NotReal  # SymPy takes the principal root
        return arithmetic.power(base, _rebuild(node.exp))
    if (
        isinstance(node, sympy.cos | sympy.sin | sympy.tan)
        and (node.args[0] / sympy.pi).is_Rational
    ):
        return arithmetic.trigonometric(
            type(node).__name__, _rebuild(node.args[0] / sympy.pi).interval[0]
        )
    if isinstance(node, IsolatedRoot):
        return RealRoot(node.number.minpoly, node.number.interval)
    if isinstance(node, sympy.CRootOf):
        poly = _integer_poly(node.poly)
        if node.index < sum(1 for _ in real_roots(poly)):  # SymPy numbers the real roots first
            return arithmetic.real_root(poly, node.index + 1)
    if isinstance(node, sympy.AlgebraicNumber):
        return _rebuild(node.as_expr())
    if isinstance(node, sympy.Abs):
        inner = _rebuild(node.args[0])
        return arithmetic.negate(inner) if inner < 0 else inner
    if node is sympy.I or (isinstance(node, sympy.exp) and node.is_algebraic):
        raise _NotReal
    raise InputError(f"{quote(node)} is not a real algebraic number")


def _through_complex(expression: Any) -> RealRoot:
    """For the likes of Cardano's formula: SymPy's polynomial, and balls to pick its root."""
    with balls.precision(64):
        _complex_ball(expression, 64)  # refuses what is not algebraic, before SymPy searches
    poly = _integer_poly(sympy.minimal_polynomial(expression, x))
    limits.require("the degree of the value", poly.degree(), limits.ARITHMETIC_DEGREE)
    for bits in (64 << k for k in range(8)):
        with balls.precision(bits):
            value = _complex_ball(expression, bits)
            near = [root for root in balls.complex_roots(poly) if root.overlaps(value)]
        if len(near) == 1 and near[0].imag.is_zero():
            return arithmetic.pick(poly, lambda bits: _complex_ball(expression, bits).real)
    raise InputError(f"{quote(expression)} is complex, and λ is real")


def _complex_ball(node: Any, bits: int) -> acb:
    try:
        return acb(_rebuild(node).ball(bits))
    except _NotReal:
        pass
    if node is sympy.I:
        return acb(0, 1)
    if node.is_Add or node.is_Mul:
        parts = (_complex_ball(part, bits) for part in node.args)
        return functools.reduce(operator.add if node.is_Add else operator.mul, parts)
    if node.is_Pow:
        return _complex_ball(node.base, bits).root(int(node.exp.q)) ** int(node.exp.p)
    if isinstance(node, sympy.exp):
        return acb(_rebuild(node.args[0] / (sympy.pi * sympy.I)).ball(bits)).exp_pi_i()
    if isinstance(node, sympy.Abs):
        return acb(abs(_complex_ball(node.args[0], bits)), arb(0))
    raise InputError(f"{quote(node)} is not a real algebraic number")
