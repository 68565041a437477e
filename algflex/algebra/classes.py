"""Perron, Pisot and Salem numbers, decided exactly.

Balls cannot show that a conjugate lies on a circle, so each test first rules that out, or in, by
the shape of the polynomial.
"""

import math
from collections.abc import Callable
from itertools import pairwise

from flint import acb, arb, fmpz_poly

from algflex.algebra import balls
from algflex.algebra.conjugates import ROUGH_BITS, root_balls
from algflex.algebra.polynomials import power_sums, reverse
from algflex.algebra.real_root import RealRoot, rational

Roots = Callable[[RealRoot, int], list[acb]]  # `root_balls`, or one with a lower limit


def is_perron(number: RealRoot, find: Roots = root_balls) -> bool:
    """Boyd and Ferguson: if an irreducible polynomial has m roots on a circle about 0, one of
    them real, it is a polynomial in x^m. So any other has no second root of that modulus.

    No conjugate of a spectral radius is larger than it, so then nothing is left to check.
    """
    if not _qualifies(number) or number.poly.deflation()[1] > 1:
        return False
    return number.is_spectral_radius or _others_within(number, number, find)


def is_pisot(number: RealRoot, find: Roots = root_balls) -> bool:
    """A root z on the unit circle has the conjugate 1/z, which makes the polynomial reciprocal."""
    if not _qualifies(number) or (number.degree > 2 and _is_reciprocal(number.poly)):
        return False
    return _traces_stay_close(number) and _others_within(number, rational(1), find)


def is_salem(number: RealRoot, find: Roots = root_balls) -> bool:
    """The roots of a reciprocal polynomial are symmetric about the unit circle. So a root is on
    the circle if the mirror image of its ball meets no other root's ball."""
    if not _qualifies(number) or number.degree < 4 or not _is_reciprocal(number.poly):
        return False
    if not _traces_stay_close(number):
        return False
    precisions = balls.doubling(ROUGH_BITS)
    while True:
        roots = find(number, bits := next(precisions))
        if not roots[1].imag.is_zero() or roots[2].imag.is_zero():
            return False  # the number and its reciprocal are not the only real roots
        with balls.precision(bits + 16):
            if not all(abs(z).contains(1) for z in roots[2:]):
                return False
            if _are_their_own_mirror_images(roots[2::2]):
                return True


def _are_their_own_mirror_images(upper: list[acb]) -> bool:
    """Above the axis, and so near the circle, it is enough that the real parts stay apart."""
    spans = [z.real.union((1 / z.conjugate()).real) for z in upper]
    return all(a < b for a, b in pairwise(sorted(spans, key=arb.mid)))


def _qualifies(number: RealRoot) -> bool:
    return number.poly.leading_coefficient() == 1 and number > 1


def _is_reciprocal(poly: fmpz_poly) -> bool:
    return bool(poly == reverse(poly))


def _traces_stay_close(number: RealRoot) -> bool:
    """A Pisot or Salem number has |Tr(aᵏ) - aᵏ| < degree. This refutes most others at once."""
    count = 100
    bits = 64 + count * math.floor(number).bit_length()
    if bits > 10_000:
        return True
    with balls.precision(bits):
        ball, traces = number.ball(bits), power_sums(number.poly, count)
        return not any(abs(ball**k - trace) > number.degree for k, trace in enumerate(traces))


def _others_within(number: RealRoot, radius: RealRoot, find: Roots) -> bool:
    """Whether all other conjugates are inside a circle on which none of them lies."""
    precisions = balls.doubling(ROUGH_BITS)
    while number.degree > 1:
        with balls.precision(bits := next(precisions)):
            own, bound = acb(number.ball(bits)), radius.ball(bits)
            moduli = [abs(z) for z in find(number, bits) if not z.overlaps(own)]
            if any(modulus > bound for modulus in moduli):
                return False
            if sum(modulus < bound for modulus in moduli) == number.degree - 1:
                break
    return True
