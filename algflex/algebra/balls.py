"""Between exact rationals and FLINT's balls."""

import copyreg
import numbers
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, NamedTuple, cast

from flint import acb, arb, ctx, fmpq, fmpz, fmpz_poly

from algflex.numerals import fixed_point

Interval = tuple[Fraction, Fraction]

_turn = threading.RLock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Set FLINT's working precision, which is global, and restore it."""
    with _turn, ctx.workprec(bits):
        yield


def exact_ball(middle: tuple[int, int], radius: tuple[int, int]) -> arb:
    """The ball with this midpoint and at least this radius, each given as (m, e) for m·2^e.

    It needs no precision, and must not wait for its turn to set one: a pool's thread unpickles
    results while the thread that waits for them may hold the turn.
    """
    return arb(middle, radius)


def _dyadic_parts(value: arb) -> tuple[tuple[int, ...], ...]:
    return tuple(tuple(map(int, part.man_exp())) for part in (value.mid(), value.rad()))


# python-flint cannot pickle its balls, and workers and results that hold them should.
copyreg.pickle(arb, lambda value: (exact_ball, _dyadic_parts(value)))
copyreg.pickle(acb, lambda value: (acb, (value.real, value.imag)))


def doubling(bits: int = 64) -> Iterator[int]:
    """The precisions of a "refine until decided" loop."""
    while True:
        yield bits
        bits *= 2


def to_fmpq(number: Fraction) -> fmpq:
    return fmpq(number.numerator, number.denominator)


@numbers.Rational.register
class _LowestTerms(NamedTuple):
    """`Fraction` takes a Rational's word, and skips a gcd that is slow on long numbers."""

    numerator: int
    denominator: int


def to_fraction(number: fmpq) -> Fraction:
    return Fraction(cast(Fraction, _LowestTerms(int(number.p), int(number.q))))


def size_in_bits(*rationals: Fraction) -> int:
    return max(max(q.numerator.bit_length(), q.denominator.bit_length()) for q in rationals)


def ball(interval: Interval) -> arb:
    """A ball that contains the interval, at the working precision."""
    return arb(to_fmpq(interval[0])).union(arb(to_fmpq(interval[1])))


def ends(value: arb) -> Interval:
    """The exact ends of a finite ball."""
    middle, radius = value.mid().fmpq(), value.rad().fmpq()
    return to_fraction(middle - radius), to_fraction(middle + radius)


def sign_at(poly: fmpz_poly, point: Fraction | fmpq) -> int:
    """The exact sign of a polynomial at a rational."""
    exact = point if isinstance(point, fmpq) else to_fmpq(point)
    size = exact.height_bits()
    # Balls settle it cheaply unless the value is zero or nearly so.
    bits = size + 64
    while bits < poly.degree() * size:
        with precision(bits):
            value = poly(arb(exact))
            if not value.contains(0):
                return 1 if value > 0 else -1
        bits *= 4
    rational = poly(exact)
    return (rational > 0) - (rational < 0)


def has_no_root(poly: fmpz_poly, interval: Interval) -> bool:
    """True if one ball evaluation shows that there is no root in the interval.

    A single point is decided exactly, since no caller can narrow it and ask again.
    """
    if interval[0] == interval[1]:
        return sign_at(poly, interval[0]) != 0
    with precision(size_in_bits(*interval) + 64):
        return not poly(ball(interval)).contains(0)


def complex_roots(poly: fmpz_poly) -> list[acb]:
    """Disjoint balls around the distinct roots, at the working precision."""
    with_multiplicities: list[Any] = poly.complex_roots()
    return [root for root, _ in with_multiplicities]


def rounded(
    enclose: Callable[[int], arb],
    digits: int,
    equals: Callable[[Fraction], bool] | None = None,
    *,
    spare: int = 0,
) -> str:
    """A real number correctly rounded to `digits` after the point, a tie to the even digit.

    `enclose(bits)` is a ball that closes in on the number as `bits` grows. No ball can settle a
    tie, so a number that may be rational also needs the exact test `equals`. A large number is
    done sooner if `spare` gives its bits before the point.
    """
    scale, bits = fmpz(10) ** digits, int(digits * 3.33) + 64
    while True:
        with precision(bits + spare):
            shifted = enclose(bits) * scale + arb(1) / 2
            nearest, edge = shifted.floor().unique_fmpz(), shifted.unique_fmpz()
        if edge is not None and equals and equals(Fraction(2 * int(edge) - 1, 2 * int(scale))):
            return fixed_point(edge - edge % 2, digits)
        if nearest is not None:
            return fixed_point(nearest, digits)
        bits *= 2
