"""The other roots of a minimal polynomial, as certified balls."""

import math
from functools import lru_cache

from flint import acb, arb, fmpz_poly

from algflex import limits
from algflex.algebra import balls
from algflex.algebra.complex_roots import ComplexRoots
from algflex.algebra.isolation import root_bound
from algflex.algebra.polynomials import integers
from algflex.algebra.real_root import RealRoot

ROUGH_BITS = 32  # the proof of the roots gives at least this accuracy, without any refining
_REMEMBERED = 4  # polynomials


def conjugates(number: RealRoot, digits: int) -> list[acb]:
    """All roots, right to `digits` after the point, in the order of `root_balls`."""
    _require_digits(number, digits)
    return root_balls(number, int(digits * 3.33) + 4 + root_bound(number.poly).bit_length())


def root_balls(number: RealRoot, bits: int) -> list[acb]:
    """Disjoint balls of that relative accuracy. A real root's imaginary part is exactly zero.

    The real roots come first, ascending. The others follow in pairs, by height above the axis.
    """
    found = _upper_roots(number, bits)
    real = sorted((z for z in found if z.imag.is_zero()), key=lambda z: z.real.mid())
    upper = sorted((z for z in found if not z.imag.is_zero()), key=lambda z: z.imag.mid())
    return real + [root for z in upper for root in (z, z.conjugate(exact=True))]


def signature(number: RealRoot) -> tuple[int, int]:
    """The number of real roots, and of complex pairs."""
    found = _upper_roots(number, ROUGH_BITS)
    real = sum(z.imag.is_zero() for z in found)
    return real, len(found) - real


def mahler_measure(number: RealRoot, digits: int) -> str:
    """Correctly rounded. Its digits before the point must be found too, and may be hundreds."""
    _require_digits(number, digits)
    whole_bits = int(_measure(number, ROUGH_BITS).upper().ceil().fmpq()).bit_length()

    def enclose(bits: int) -> arb:
        return _measure(number, whole_bits + bits - 40)

    return balls.rounded(enclose, digits, spare=whole_bits)  # an algebraic integer, so never a tie


def log_mahler_measure(number: RealRoot, digits: int) -> str:
    """The natural logarithm of the measure, correctly rounded. It is 0 or transcendental."""
    _require_digits(number, digits)
    return balls.rounded(lambda bits: _measure(number, bits - 40).log(), digits)


def _measure(number: RealRoot, bits: int) -> arb:
    with balls.precision(bits + 64):
        moduli = (
            abs(z).max(arb(1)) ** (1 if z.imag.is_zero() else 2) for z in _upper_roots(number, bits)
        )
        return math.prod(moduli, start=arb(number.poly.leading_coefficient()))


def _upper_roots(number: RealRoot, bits: int) -> list[acb]:
    limits.require("the degree, for conjugates,", number.degree, limits.CONJUGATES_DEGREE)
    if number.degree == 1:
        with balls.precision(bits + 8):
            return [acb(number.ball(bits))]
    return _roots_of(tuple(integers(number.poly))).upper(bits)


@lru_cache(maxsize=_REMEMBERED)
def _roots_of(coefficients: tuple[int, ...]) -> ComplexRoots:
    return ComplexRoots(fmpz_poly(list(coefficients)))


def _require_digits(number: RealRoot, digits: int) -> None:
    limits.require("the number of digits", digits, limits.DIGITS // number.degree)
