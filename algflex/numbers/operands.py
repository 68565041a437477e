"""What the parts of a value can be: a number, an angle, or a polynomial inside `root()`."""

from fractions import Fraction
from typing import NamedTuple

from flint import fmpq_poly

from algflex import limits
from algflex.algebra import arithmetic, balls
from algflex.algebra.real_root import RealRoot, rational
from algflex.errors import DivisionByZeroError, InputError, LimitError

_OPERATIONS = {
    "+": arithmetic.add, "-": arithmetic.subtract, "*": arithmetic.multiply,
    "/": arithmetic.divide, "^": arithmetic.power,
}  # fmt: skip


class Angle(NamedTuple):
    """A rational multiple of π, which only a trigonometric function can make algebraic."""

    half_turns: Fraction


Operand = RealRoot | Angle | fmpq_poly


def combine(sign: str, a: Operand, b: Operand) -> Operand:
    """One of + - * / ^."""
    if isinstance(a, Angle) or isinstance(b, Angle):
        return _combine_angles(sign, a, b)
    if isinstance(a, fmpq_poly) or isinstance(b, fmpq_poly):
        return _combine_polynomials(sign, as_polynomial(a), as_polynomial(b))
    return _OPERATIONS[sign](a, b)


def _combine_angles(sign: str, a: Operand, b: Operand) -> Operand:
    if sign == "/" and isinstance(a, Angle) and isinstance(b, Angle):
        return arithmetic.divide(rational(a.half_turns), rational(b.half_turns))
    if sign in "+-":
        return Angle(as_angle(a) + (as_angle(b) if sign == "+" else -as_angle(b)))
    if sign == "*" and not isinstance(a, Angle):
        a, b = b, a
    if sign == "^" or not isinstance(a, Angle) or isinstance(b, Angle):
        raise InputError("pi can only be scaled and added up, inside cos, sin or tan")
    factor = as_rational(b if sign == "*" else arithmetic.divide(rational(1), as_number(b)))
    return Angle(a.half_turns * factor)


def _combine_polynomials(sign: str, a: fmpq_poly, b: fmpq_poly) -> fmpq_poly:
    if sign in "+-":
        return a + b if sign == "+" else a - b
    if sign != "*" and (b.degree() > 0 or (sign == "^" and (b[0] < 0 or b[0].q != 1))):
        raise InputError("root() takes a polynomial: divide by numbers only, and use whole powers")
    if sign == "/":
        if b.is_zero():
            raise DivisionByZeroError("division by zero")
        return a / b[0]
    copies, other = (int(b[0].p), fmpq_poly([1])) if sign == "^" else (1, b)
    degree = limits.require(
        "the degree of the polynomial",
        max(a.degree(), int(sign == "^")) * copies + max(other.degree(), 0),
        limits.POLYNOMIAL_DEGREE,
    )
    height = sum(
        n * (p.numer().height_bits() + p.denom().bit_length()) for n, p in ((copies, a), (1, other))
    )
    if height * (degree + 1) > 4 * limits.VALUE_BITS:
        raise LimitError(f"the polynomial is past the limit of {4 * limits.VALUE_BITS:,} bits")
    return a**copies * other


def as_number(value: Operand) -> RealRoot:
    if isinstance(value, Angle) and not value.half_turns:
        return rational(0)
    if isinstance(value, Angle):
        raise InputError("pi is not algebraic, and λ is: use it only inside cos, sin or tan")
    if isinstance(value, fmpq_poly):
        raise InputError("a variable belongs inside root(), as in root(x^2-x-1)")
    return value


def as_rational(value: Operand) -> Fraction:
    number = as_number(value)
    if number.degree > 1:
        raise InputError("coefficients and multiples of pi must be rational")
    return number.interval[0]


def as_angle(value: Operand) -> Fraction:
    if isinstance(value, Angle):
        return value.half_turns
    if as_number(value):
        raise InputError(
            "an angle, and each term of it, must be a rational multiple of pi, such as pi/5 or 36°"
        )
    return Fraction(0)


def as_polynomial(value: Operand) -> fmpq_poly:
    return value if isinstance(value, fmpq_poly) else fmpq_poly([balls.to_fmpq(as_rational(value))])


def root_of_polynomial(poly: Operand, which: Operand | None = None) -> RealRoot:
    if not isinstance(poly, fmpq_poly):
        raise InputError("root() takes a polynomial, as in root(x^2-x-1); for radicals use ^(1/n)")
    index = Fraction(-1) if which is None else as_rational(which)
    return arithmetic.real_root(poly.numer(), int(index) if index.denominator == 1 else 0)
