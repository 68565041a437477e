"""The other roots of a minimal polynomial, as certified balls."""

from functools import lru_cache

from flint import acb, arb, fmpz_poly

from algflex import limits, progress, workers
from algflex.algebra import balls
from algflex.algebra.isolation import real_roots, root_bound
from algflex.algebra.polynomials import integers
from algflex.algebra.real_root import RealRoot

_WORKER_FROM = 150  # the degree at which FLINT's root finder takes too long to wait for Ctrl-C

_Part = tuple[tuple[int, int], tuple[int, int]]  # a ball's midpoint and radius, each m·2^e


def conjugates(number: RealRoot, digits: int) -> list[acb]:
    limits.require("the number of digits", digits, limits.DIGITS // number.degree)
    return root_balls(number, int(digits * 3.33) + 8 + root_bound(number.poly).bit_length())


def root_balls(number: RealRoot, bits: int) -> list[acb]:
    """Disjoint balls of that relative accuracy. A real root's imaginary part is exactly zero."""
    limits.require("the degree, for conjugates,", number.degree, limits.CONJUGATES_DEGREE)
    found = _cached_roots(tuple(integers(number.poly)), -(-bits // 128) * 128)
    with balls.precision(max(part[0][0].bit_length() for root in found for part in root) + 8):
        return [acb(arb(*real), arb(*imaginary)) for real, imaginary in found]


@lru_cache(maxsize=4)
def _cached_roots(coefficients: tuple[int, ...], bits: int) -> list[tuple[_Part, _Part]]:
    with progress.stage(f"Isolating {len(coefficients) - 1:,} conjugates"):
        return workers.call(_roots, list(coefficients), bits, long=len(coefficients) > _WORKER_FROM)


def _roots(coefficients: list[int], bits: int) -> list[tuple[_Part, _Part]]:
    def plain(ball: arb) -> _Part:
        (a, b), (c, d) = ball.mid().man_exp(), ball.rad().man_exp()
        return (int(a), int(b)), (int(c), int(d))

    with balls.precision(bits):
        return [
            (plain(z.real), plain(z.imag)) for z in balls.complex_roots(fmpz_poly(coefficients))
        ]


def signature(number: RealRoot) -> tuple[int, int]:
    limits.require("the degree, for the signature,", number.degree, limits.POLYNOMIAL_DEGREE)
    real = sum(1 for _ in real_roots(number.poly))
    return real, (number.degree - real) // 2


def mahler_measure(number: RealRoot, digits: int) -> str:
    limits.require("the number of digits", digits, limits.DIGITS // number.degree)

    def enclose(bits: int) -> arb:
        measure = arb(number.poly.leading_coefficient())
        for root in root_balls(number, bits - 16):
            measure *= abs(root).max(arb(1))
        return measure

    return balls.rounded(enclose, digits)  # an algebraic integer, so never a tie
