"""Exact arithmetic on real algebraic numbers that need not share a field.

Each operation finds a polynomial that its result satisfies, and lets balls pick the factor and the
root. `field` is far cheaper for numbers that are made from one.
"""

import math
from fractions import Fraction

from flint import arb, fmpq_poly, fmpz, fmpz_poly

from algflex import limits
from algflex.algebra import balls, field, resultants
from algflex.algebra.embeddings import embed
from algflex.algebra.factoring import factor_with_flint
from algflex.algebra.isolation import real_roots
from algflex.algebra.polynomials import primitive, reverse
from algflex.algebra.real_root import Enclose, RealRoot, among, rational
from algflex.errors import DivisionByZeroError, InputError, LimitError


def add(a: RealRoot, b: RealRoot) -> RealRoot:
    a, b = sorted((a, b), key=lambda number: number.degree)
    if a.degree == 1:
        return _affine(b, Fraction(1), a.interval[0])
    if inside := _inside(a, b):
        return field.add(inside, field.element_of(b), b).root()
    _require_combined(a, b)
    return pick(resultants.of_sums(a.poly, b.poly), lambda bits: a.ball(bits) + b.ball(bits))


def negate(a: RealRoot) -> RealRoot:
    return _affine(a, Fraction(-1), Fraction(0))


def subtract(a: RealRoot, b: RealRoot) -> RealRoot:
    return rational(0) if a == b else add(a, negate(b))


def multiply(a: RealRoot, b: RealRoot) -> RealRoot:
    a, b = sorted((a, b), key=lambda number: number.degree)
    if a.degree == 1:
        return _affine(b, a.interval[0], Fraction(0))
    if a == b:
        return power(a, rational(2))
    if inside := _inside(a, b):
        return field.multiply(inside, field.element_of(b), b).root()
    _require_combined(a, b)
    return pick(resultants.of_products(a.poly, b.poly), lambda bits: a.ball(bits) * b.ball(bits))


def divide(a: RealRoot, b: RealRoot) -> RealRoot:
    return rational(1) if a == b and b else multiply(a, _reciprocal(b))


def power(base: RealRoot, exponent: RealRoot) -> RealRoot:
    """A rational power. An odd root of a negative number is the real one."""
    if exponent.degree > 1:
        raise InputError("an irrational exponent does not give an algebraic number in general")
    top, bottom = exponent.interval[0].as_integer_ratio()
    if top < 0:
        base, top = _reciprocal(base), -top
    if bottom > 1:
        base = _root(base, bottom)
    if top <= 1 or base in (0, 1, -1):
        return rational(1) if top == 0 or (base == -1 and top % 2 == 0) else base
    _require_size(
        base.degree,
        top * math.log2(sum(abs(int(c)) for c in base.poly.coeffs())) if top < 2**64 else math.inf,
    )
    if base.degree == 1:
        return rational(base.interval[0] ** top)
    return field.power(field.element_of(base), top).root()


def evaluate(poly: fmpq_poly, number: RealRoot) -> RealRoot:
    """A polynomial's value at a number."""
    return field.quotient(number, poly).root()


def power_mod(exponent: int, monic: fmpz_poly) -> fmpz_poly:
    """x**exponent modulo a monic polynomial."""
    result = fmpz_poly([1]) % monic
    for bit in f"{exponent:b}":
        result = (result * result).left_shift(int(bit)) % monic
    return result


def cosine(turns: Fraction) -> RealRoot:
    """cos(2π·turns)."""
    order = turns.denominator
    # φ(n) ≥ √(n/2), so a large order is refused without factoring it.
    _require_degree(int(fmpz(order).euler_phi()) // 2 if order < 10**8 else order)
    poly = primitive(fmpz_poly.cos_minpoly(order)(fmpz_poly([0, 2])))
    return among([poly], lambda bits: arb.cos_pi_fmpq(balls.to_fmpq(2 * (turns % 1))))


def real_root(poly: fmpz_poly, which: int) -> RealRoot:
    """Among the distinct real roots, 1 is the smallest and -1 the largest."""
    limits.require("the degree of the polynomial", poly.degree(), limits.POLYNOMIAL_DEGREE, least=1)
    factors = [primitive(found.poly) for found in factor_with_flint(poly)]
    roots = sorted(RealRoot(f, interval) for f in factors for interval in real_roots(f))
    if not roots:
        raise InputError("the polynomial has no real root: its roots are complex, and λ is real")
    if not isinstance(which, int) or not 1 <= abs(which) <= len(roots):
        raise InputError(
            f"the polynomial has {len(roots)} real roots: count them from 1 up, or from -1 down"
        )
    return roots[which - 1 if which > 0 else which]


def pick(poly: fmpz_poly, enclose: Enclose) -> RealRoot:
    """The root of a polynomial that the balls `enclose(bits)` close in on."""
    return among([primitive(found.poly) for found in factor_with_flint(poly)], enclose)


def _affine(number: RealRoot, scale: Fraction, shift: Fraction) -> RealRoot:
    """scale·number + shift, at any degree: the polynomial stays irreducible."""
    _require_size(
        number.degree, number.poly.height_bits() + number.degree * balls.size_in_bits(scale, shift)
    )
    low, high = sorted(scale * end + shift for end in number.interval)
    if low == high:
        return rational(low)
    inverse = fmpq_poly([balls.to_fmpq(-shift / scale), balls.to_fmpq(1 / scale)])
    return RealRoot(primitive(fmpq_poly(number.poly)(inverse).numer()), (low, high))


def _reciprocal(number: RealRoot) -> RealRoot:
    if not number:
        raise DivisionByZeroError("division by zero")
    if number.degree == 1:
        return rational(1 / number.interval[0])
    return among([primitive(reverse(number.poly))], lambda bits: 1 / number.ball(bits))


def _root(number: RealRoot, index: int) -> RealRoot:
    if number < 0:
        if index % 2 == 0:
            raise InputError("an even root of a negative number is complex, and λ is real")
        return negate(_root(negate(number), index))
    if number in (0, 1):
        return number
    _require_degree(number.degree * index)
    return pick(number.poly.inflate(index), lambda bits: number.ball(bits).root(index))


def _inside(a: RealRoot, b: RealRoot) -> field.Element | None:
    """a in the field of b, if they may be of one field and their resultant is past the limit."""
    degree = a.degree * b.degree
    if a.degree != b.degree or degree <= limits.ARITHMETIC_DEGREE:
        return None
    if degree > limits.EMBEDDING_DEGREE and a != b:
        return None
    return embed(a, b)


def _require_combined(a: RealRoot, b: RealRoot) -> None:
    degree = _require_degree(a.degree * b.degree)
    _require_size(degree, a.poly.height_bits() * b.degree + b.poly.height_bits() * a.degree)


def _require_degree(degree: int) -> int:
    return limits.require("the degree of this operation", degree, limits.ARITHMETIC_DEGREE)


def _require_size(degree: int, height: float) -> None:
    # A large number times a rational is cheap, so the room grows with the degree.
    if height > max(limits.VALUE_BITS / degree, 16 * degree):
        raise LimitError(f"the result is past the limit of {limits.VALUE_BITS:,} bits")
