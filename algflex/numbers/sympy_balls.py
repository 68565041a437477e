"""Balls around SymPy's constants. SymPy's own `evalf` gives no bound on its error."""

import functools
import operator
from collections.abc import Callable
from typing import Any

import sympy
from flint import acb, arb, fmpq

from algflex.algebra import balls
from algflex.algebra.real_root import RealRoot
from algflex.errors import InputError, quote
from algflex.numbers.sympy_roots import IsolatedRoot, integer_poly

_CONSTANTS: dict[Any, Callable[[], Any]] = {
    sympy.I: lambda: acb(0, 1),
    sympy.pi: arb.pi,
    sympy.E: arb.const_e,
    sympy.EulerGamma: arb.const_euler,
    sympy.Catalan: arb.const_catalan,
}
_SAME_NAME = "exp log cos sin tan sec csc cot cosh sinh tanh gamma zeta erf conjugate arg"
_FUNCTIONS = {
    **{getattr(sympy, name): getattr(acb, name) for name in _SAME_NAME.split()},
    sympy.Abs: abs,
    sympy.re: lambda z: z.real,
    sympy.im: lambda z: z.imag,
}
# On real arguments only, since conventions differ along the cuts.
_REAL_FUNCTIONS: dict[Any, Callable[[arb], arb]] = {
    sympy.acos: arb.acos,
    sympy.asin: arb.asin,
    sympy.atan: arb.atan,
    sympy.asec: lambda x: (1 / x).acos(),
    sympy.acsc: lambda x: (1 / x).asin(),
    sympy.acot: lambda x: (1 / x).atan(),
}


def cannot_convert(node: Any) -> InputError:
    return InputError(f"algflex cannot convert {quote(node)} to an exact algebraic number")


def ball_of(node: Any, bits: int) -> acb:
    """A ball that holds a constant, at the working precision. It may be wide, or not finite."""
    if node.is_Rational:
        return acb(fmpq(int(node.p), int(node.q)))
    if node in _CONSTANTS:
        return acb(_CONSTANTS[node]())
    if isinstance(node, IsolatedRoot):
        return acb(RealRoot(node.number.minpoly, node.number.interval).ball(bits))
    if isinstance(node, sympy.CRootOf):
        return _root_ball(node)
    if node.is_Add or node.is_Mul:
        parts = (ball_of(part, bits) for part in node.args)
        return functools.reduce(operator.add if node.is_Add else operator.mul, parts)
    if node.is_Pow and node.exp.is_Rational:
        return ball_of(node.base, bits).root(int(node.exp.q)) ** int(node.exp.p)
    if node.is_Pow:
        return ball_of(node.base, bits) ** ball_of(node.exp, bits)
    if node.func in _FUNCTIONS and len(node.args) == 1:
        return acb(_FUNCTIONS[node.func](ball_of(node.args[0], bits)))
    if node.func in _REAL_FUNCTIONS and (inner := ball_of(node.args[0], bits)).imag.is_zero():
        return acb(_REAL_FUNCTIONS[node.func](inner.real))
    raise cannot_convert(node)


def _root_ball(root: Any) -> acb:
    """SymPy's exact bisection, which is slow, says which root is meant. FLINT gives its digits."""
    candidates = balls.complex_roots(integer_poly(root.poly))
    region = root._get_interval()  # noqa: SLF001 (eval_rational bisects much further)
    while len(candidates) > 1:
        sides = [(region.a, region.b), (0, 0)] if root.is_real else _sides(region)
        box = acb(*(_ball(low).union(_ball(high)) for low, high in sides))
        candidates, region = [ball for ball in candidates if ball.overlaps(box)], region.refine()
    return candidates[0]


def _sides(rectangle: Any) -> list[tuple[Any, Any]]:
    return [(rectangle.ax, rectangle.bx), (rectangle.ay, rectangle.by)]


def _ball(rational: Any) -> arb:
    return arb(fmpq(int(rational.numerator), int(rational.denominator)))
