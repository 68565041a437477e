"""The digits by which a number is shown: enough to tell it from 0 and from its conjugates."""

import math
from fractions import Fraction

from flint import arb, fmpz

from algflex.algebra import balls, isolation
from algflex.algebra.real_root import Real, RealRoot

_PLAIN_FROM = Fraction(1, 10**4)  # a smaller number gets an exponent, as a float does
_ISOLATED_UP_TO = 100  # above this degree, counting the roots in an interval is too slow to show


def telling(number: Real, digits: int) -> str:
    """The number, rounded to `digits` after the point, or to more if that is too few."""
    size = abs(number.approximation(8))
    zeros = 0
    if 0 < size < _PLAIN_FROM:
        zeros = math.ceil(math.log10(size.denominator) - math.log10(size.numerator))
    while isinstance(number, RealRoot) and not _singles_out(number, digits + zeros):
        digits = 2 * digits + 1
    if not zeros:
        return balls.rounded(number.ball, digits, number.__eq__)

    def scaled(bits: int) -> arb:
        return number.ball(bits + 4 * zeros) * fmpz(10) ** zeros

    return f"{balls.rounded(scaled, digits, lambda tie: number == tie / 10**zeros)}e-{zeros}"


def _singles_out(number: RealRoot, places: int) -> bool:
    """Whether no other real root is as near as the last place, so far as that is cheap to see."""
    if number.degree == 1:
        return True
    bits = int(places * math.log2(10)) - 1
    unit = Fraction(2) ** -bits
    below = number.enclosure(bits + 2)[0] // unit
    around = (below - 1) * unit, (below + 2) * unit
    if number.degree <= _ISOLATED_UP_TO:
        return isolation.isolates(number.poly, around)
    return balls.sign_at(number.poly, around[0]) != balls.sign_at(number.poly, around[1])
