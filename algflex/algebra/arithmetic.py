"""Exact arithmetic on real algebraic numbers.

Each operation finds a polynomial that its result satisfies, from the power sums of the operands'
conjugates, and lets balls pick the factor and the root.
"""

import math
from collections.abc import Callable
from fractions import Fraction

from flint import arb, fmpq_poly, fmpz, fmpz_poly

from algflex import limits
from algflex.algebra import balls
from algflex.algebra.balls import has_no_root
from algflex.algebra.factoring import factor_with_flint
from algflex.algebra.isolation import real_roots
from algflex.algebra.polynomials import from_power_sums, power_sums, primitive, reverse
from algflex.algebra.real_root import RealRoot, rational
from algflex.errors import DivisionByZeroError, InputError, LimitError

Enclose = Callable[[int], arb]


def add(a: RealRoot, b: RealRoot) -> RealRoot:
    a, b = sorted((a, b), key=lambda number: number.degree)
    if a.degree == 1:
        return _affine(b, Fraction(1), a.interval[0])
    degree, scale = _combined(a, b), _lead(a) * _lead(b)
    first, second = (power_sums(_integral(n, scale), degree) for n in (a, b))
    sums = [
        sum((math.comb(k, i) * first[i] * second[k - i] for i in range(k + 1)), fmpz(0))
        for k in range(degree + 1)
    ]
    return pick(_unscaled(sums, scale), lambda bits: a.ball(bits) + b.ball(bits))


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
    degree = _combined(a, b)
    first, second = (power_sums(_integral(n, _lead(n)), degree) for n in (a, b))
    poly = _unscaled([p * q for p, q in zip(first, second)], _lead(a) * _lead(b))
    return pick(poly, lambda bits: a.ball(bits) * b.ball(bits))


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
    inner, step = base.poly.deflation()
    if top == step:  # at any degree, since the inner polynomial is irreducible too
        return _among([inner], lambda bits: base.ball(bits) ** top)
    _require_degree(base.degree)
    monic = _integral(base, _lead(base))
    poly = _element_poly(power_mod(top, monic), _lead(base) ** top, monic)
    return pick(poly, lambda bits: base.ball(bits) ** top)


def evaluate(poly: fmpq_poly, integer: RealRoot) -> RealRoot:
    """A polynomial's value at an algebraic integer."""
    found = _element_poly(poly.numer(), poly.denom(), integer.poly)
    return pick(found, lambda bits: poly.numer()(integer.ball(bits)) / poly.denom())


def _element_poly(element: fmpz_poly, denominator: fmpz, monic: fmpz_poly) -> fmpz_poly:
    """The polynomial whose roots are element(a)/denominator, over the roots a of `monic`."""
    traces, current, sums = power_sums(monic, monic.degree()), fmpz_poly([1]), []
    for _ in traces:
        sums.append(sum((c * t for c, t in zip(current.coeffs(), traces)), fmpz(0)))
        current = current * element % monic
    return _unscaled(sums, denominator)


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
    return _among([poly], lambda bits: arb.cos_pi_fmpq(balls.to_fmpq(2 * (turns % 1))))


def trigonometric(name: str, half_turns: Fraction) -> RealRoot:
    """cos, sin or tan of a rational multiple of π."""
    if name == "tan":
        return divide(trigonometric("sin", half_turns), trigonometric("cos", half_turns))
    return cosine(half_turns / 2 - (Fraction(1, 4) if name == "sin" else 0))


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
    return _among([primitive(found.poly) for found in factor_with_flint(poly)], enclose)


def _among(irreducibles: list[fmpz_poly], enclose: Enclose) -> RealRoot:
    precisions = balls.doubling()
    while True:
        with balls.precision(bits := next(precisions)):
            value = enclose(bits)
            if not value.is_finite():
                continue
            interval = balls.ends(value)
        irreducibles = [poly for poly in irreducibles if not has_no_root(poly, interval)]
        if not irreducibles:
            raise InputError("the number is no root of the polynomial found for it")
        if len(irreducibles) == 1 and has_no_root(irreducibles[0].derivative(), interval):
            return RealRoot(irreducibles[0], interval)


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
    return _among([primitive(reverse(number.poly))], lambda bits: 1 / number.ball(bits))


def _root(number: RealRoot, index: int) -> RealRoot:
    if number < 0:
        if index % 2 == 0:
            raise InputError("an even root of a negative number is complex, and λ is real")
        return negate(_root(negate(number), index))
    if number in (0, 1):
        return number
    _require_degree(number.degree * index)
    return pick(number.poly.inflate(index), lambda bits: number.ball(bits).root(index))


def _lead(number: RealRoot) -> fmpz:
    return number.poly.leading_coefficient()


def _integral(number: RealRoot, scale: fmpz) -> fmpz_poly:
    """The monic polynomial of scale·number, for a multiple of the leading coefficient."""
    down = number.poly.coeffs()[::-1]
    return fmpz_poly([c * scale**k // down[0] for k, c in enumerate(down)][::-1])


def _unscaled(sums: list[fmpz], scale: fmpz) -> fmpz_poly:
    return from_power_sums(sums)(fmpz_poly([0, scale]))


def _combined(a: RealRoot, b: RealRoot) -> int:
    degree = _require_degree(a.degree * b.degree)
    _require_size(degree, a.poly.height_bits() * b.degree + b.poly.height_bits() * a.degree)
    return degree


def _require_degree(degree: int) -> int:
    return limits.require("the degree of this operation", degree, limits.ARITHMETIC_DEGREE)


def _require_size(degree: int, height: float) -> None:
    # A large number times a rational is cheap, so the room grows with the degree.
    if height > max(limits.VALUE_BITS / degree, 16 * degree):
        raise LimitError(f"the result is past the limit of {limits.VALUE_BITS:,} bits")
