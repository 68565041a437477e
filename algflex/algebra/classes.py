"""Perron, Pisot and Salem numbers, decided exactly.

Balls cannot show that a conjugate lies on a circle, so each test first rules that out, or in, by
the shape of the polynomial.
"""

import math

from flint import arb, fmpz_poly

from algflex import limits
from algflex.algebra import balls
from algflex.algebra.conjugates import root_balls
from algflex.algebra.isolation import real_roots
from algflex.algebra.polynomials import X, power_sums, reverse
from algflex.algebra.real_root import RealRoot, rational


def is_perron(number: RealRoot, *, spectral_radius: bool = False) -> bool:
    """Boyd and Ferguson: if an irreducible polynomial has m roots on a circle about 0, one of
    them real, it is a polynomial in x^m. So any other has no second root of that modulus.

    No conjugate of a `spectral_radius` is larger than it, so then nothing is left to check.
    """
    if not _qualifies(number) or number.poly.deflation()[1] > 1:
        return False
    return spectral_radius or _others_within(number, number)


def is_pisot(number: RealRoot) -> bool:
    """A root z on the unit circle has the conjugate 1/z, which makes the polynomial reciprocal."""
    if not _qualifies(number) or (number.degree > 2 and _is_reciprocal(number.poly)):
        return False
    return _traces_stay_close(number) and _others_within(number, rational(1))


def is_salem(number: RealRoot) -> bool:
    """With p(x) = x^m·q(x + 1/x), roots of p on the unit circle are roots of q in (-2, 2)."""
    poly, half = number.poly, number.degree // 2
    if not _qualifies(number) or number.degree < 4 or not _is_reciprocal(poly):
        return False
    limits.require("the degree, for the Salem test,", number.degree, limits.POLYNOMIAL_DEGREE)
    trace_poly, before, current = fmpz_poly([poly[half]]), fmpz_poly([2]), X
    for coefficient in poly.coeffs()[half + 1 :]:
        trace_poly += coefficient * current  # current(x + 1/x) = x^k + x^-k
        before, current = current, X * current - before
    roots = (RealRoot(trace_poly, interval) for interval in real_roots(trace_poly))
    return sum(-2 < root < 2 for root in roots) == half - 1


def _qualifies(number: RealRoot) -> bool:
    return number.poly.leading_coefficient() == 1 and number > 1


def _is_reciprocal(poly: fmpz_poly) -> bool:
    return bool(poly == reverse(poly))


def _traces_stay_close(number: RealRoot) -> bool:
    """A Pisot number has |Tr(aᵏ) - aᵏ| < degree. This refutes most others at any degree."""
    count = 100
    bits = 64 + count * math.floor(number).bit_length()
    if bits > 10_000:
        return True
    with balls.precision(bits):
        ball, traces = number.ball(bits), power_sums(number.poly, count)
        return not any(abs(ball**k - trace) > number.degree for k, trace in enumerate(traces))


def _others_within(number: RealRoot, radius: RealRoot) -> bool:
    """Whether all other conjugates are inside a circle on which none of them lies."""
    precisions = balls.doubling()
    while number.degree > 1:
        with balls.precision(bits := next(precisions)):
            own: arb = number.ball(bits)
            others = [z for z in root_balls(number, bits) if not z.overlaps(own)]
            if any(abs(z) > radius.ball(bits) for z in others):
                return False
            if sum(abs(z) < radius.ball(bits) for z in others) == number.degree - 1:
                break
    return True
