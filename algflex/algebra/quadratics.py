"""Real quadratic numbers as (a + b·√d)/c."""

import math
from fractions import Fraction

from flint import fmpz

from algflex.algebra.real_root import RealRoot

_FACTORED_BITS = 2_000  # looking for square factors in a longer radicand is not worth its time


def quadratic_parts(number: RealRoot) -> tuple[int, int, int, int]:
    """Integers with number = (a + b·√d)/c."""
    constant, linear, lead = map(int, number.poly.coeffs())
    radicand, multiple = linear**2 - 4 * lead * constant, 1
    if radicand.bit_length() < _FACTORED_BITS:
        for prime, exponent in fmpz(radicand).factor_smooth(15):
            multiple *= int(prime) ** (exponent // 2)
    common = math.gcd(linear, multiple, 2 * lead)
    sign = 1 if number > Fraction(-linear, 2 * lead) else -1
    return -linear // common, sign * multiple // common, radicand // multiple**2, 2 * lead // common
