"""One real root of an irreducible polynomial, and the rationals that close in on it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction
from functools import total_ordering
from typing import Any

from flint import arb, fmpz_poly

from algflex import limits
from algflex.algebra import balls, isolation
from algflex.algebra.balls import Interval, has_no_root
from algflex.algebra.polynomials import integers
from algflex.errors import InputError

Enclose = Callable[[int], arb]


class Real(ABC):
    """A real number that enclosures close in on, and that is exactly known if it is rational."""

    __slots__ = ()

    @abstractmethod
    def enclosure(self, bits: int) -> Interval:
        """An interval at most 2**-bits wide; a single point for a rational."""

    @abstractmethod
    def ball(self, bits: int) -> arb:
        """A ball with about that many correct bits after the point."""

    @abstractmethod
    def require_digits(self, digits: int) -> None:
        """Refuse more digits than can be found."""

    @abstractmethod
    def __lt__(self, other: int | Fraction) -> bool: ...

    def approximation(self, bits: int) -> Fraction:
        """A rational within 2**-bits, both absolutely and relative to the number."""
        enclosures = map(self.enclosure, balls.doubling(bits))
        return next(a for a, b in enclosures if (b - a) * 2**bits <= min(abs(a), abs(b)))

    def decimal(self, digits: int) -> str:
        """Correctly rounded to `digits` after the point."""
        self.require_digits(digits)
        return balls.rounded(self.ball, digits, self.__eq__)

    def __floor__(self) -> int:
        enclosures = map(self.enclosure, balls.doubling())
        return next(math.floor(a) for a, b in enclosures if math.floor(a) == math.floor(b))

    def __float__(self) -> float:
        enclosures = map(self.enclosure, balls.doubling())
        return next(float(a) for a, b in enclosures if float(a) == float(b))


@total_ordering
class RealRoot(Real):
    """The only root in `interval` of `poly`, which is irreducible, primitive and of positive lead.

    The caller has proved all that. A root compares exactly with other roots and with rationals.
    If it `is_spectral_radius`, of an integer matrix, then none of its conjugates is larger.
    """

    __slots__ = ("_narrowest", "interval", "is_spectral_radius", "poly")

    def __init__(
        self, poly: fmpz_poly, interval: Interval, is_spectral_radius: bool = False
    ) -> None:
        self.poly, self.is_spectral_radius = poly, is_spectral_radius
        self.interval = next(isolation.real_roots(poly)) if poly.degree() == 1 else interval
        self._narrowest = self.interval

    @property
    def degree(self) -> int:
        return self.poly.degree()

    def enclosure(self, bits: int) -> Interval:
        """An isolating interval at most 2**-bits wide."""
        self._narrowest = narrow = isolation.refine(self.poly, self._narrowest, bits)
        return narrow

    def ball(self, bits: int) -> arb:
        """A ball with about that many correct bits, at the caller's working precision."""
        return balls.ball(self.enclosure(bits))

    def require_digits(self, digits: int) -> None:
        limits.require("the number of digits", digits, limits.DIGITS)
        limits.require("degree times digits", self.degree * digits, limits.DEGREE_TIMES_DIGITS)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int | Fraction):
            return self.interval == (other, other)
        return _is_same(self, other) if isinstance(other, RealRoot) else NotImplemented

    def __lt__(self, other: "RealRoot | int | Fraction") -> bool:
        return compare(self, other if isinstance(other, RealRoot) else rational(other)) < 0

    def __hash__(self) -> int:
        return hash(self.interval[0] if self.degree == 1 else tuple(integers(self.poly)))

    def __bool__(self) -> bool:
        return bool(self.poly[0])

    def __reduce__(self) -> tuple[Any, ...]:
        return RealRoot, (self.poly, self.interval, self.is_spectral_radius)


def rational(value: int | Fraction) -> RealRoot:
    exact = Fraction(value)
    return RealRoot(fmpz_poly([-exact.numerator, exact.denominator]), (exact, exact))


def among(irreducibles: list[fmpz_poly], enclose: Enclose) -> RealRoot:
    """The root of one of these polynomials that the balls `enclose(bits)` close in on."""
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


def compare(a: RealRoot, b: RealRoot) -> int:
    """The sign of a - b."""
    if _is_same(a, b):
        return 0
    first, second = separate(a, b)
    return -1 if first[1] < second[0] else 1


def _is_same(a: RealRoot, b: RealRoot) -> bool:
    """Whether both intervals hold a root that lies in their overlap."""
    low, high = max(a.interval[0], b.interval[0]), min(a.interval[1], b.interval[1])
    if a.poly != b.poly or low > high:
        return False
    return balls.sign_at(a.poly, low) * balls.sign_at(a.poly, high) <= 0


def separate(a: RealRoot, b: RealRoot) -> tuple[Interval, Interval]:
    """Disjoint intervals around two different numbers."""
    first, second, precisions = a.interval, b.interval, balls.doubling(32)
    while first[0] <= second[1] and second[0] <= first[1]:
        bits = next(precisions)
        first, second = a.enclosure(bits), b.enclosure(bits)
    return first, second


def dyadic_around(number: RealRoot, bits: int) -> Interval:
    """The nearest multiples of 2**-bits strictly below and above a number."""
    unit = Fraction(1, 1 << bits)
    if number.degree == 1:
        steps = number.interval[0] / unit
        return (math.ceil(steps) - 1) * unit, (math.floor(steps) + 1) * unit
    enclosures = map(number.enclosure, balls.doubling(bits + 24))
    below = next(a // unit for a, b in enclosures if a // unit == b // unit)
    return below * unit, (below + 1) * unit


def short_interval(number: RealRoot, *others: fmpz_poly) -> Interval:
    """An interval with short ends on which, by one ball evaluation each, neither the derivative
    of the minimal polynomial nor any of the `others` vanishes."""
    polys, precisions = (number.poly.derivative(), *others), balls.doubling(3)
    while True:
        low, high = dyadic_around(number, next(precisions))
        margin = (high - low) / 8  # for a checker that rounds differently
        if all(has_no_root(poly, (low - margin, high + margin)) for poly in polys):
            return low, high
