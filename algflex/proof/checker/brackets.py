"""Real numbers between two rationals, compared by bisection alone."""

from dataclasses import dataclass
from fractions import Fraction

from flint import fmpz_poly

from algflex.algebra.balls import sign_at


@dataclass(frozen=True)
class Bracket:
    """A number in `low..high`; with `poly`, the one root there of that irreducible polynomial."""

    low: Fraction
    high: Fraction
    poly: fmpz_poly | None = None

    def halved(self) -> "Bracket":
        if self.poly is None:
            return self
        middle = (self.low + self.high) / 2
        if sign_at(self.poly, self.low) * sign_at(self.poly, middle) <= 0:
            return Bracket(self.low, middle, self.poly)
        return Bracket(middle, self.high, self.poly)


def exact(poly: fmpz_poly, low: Fraction, high: Fraction) -> Bracket:
    if poly.degree() == 1:
        low = high = Fraction(-int(poly[0]), int(poly[1]))
    return Bracket(low, high, poly)


def relation(a: Bracket, b: Bracket) -> str | None:
    """`<`, `=` or `>`; None if an enclosure without a polynomial leaves it open."""
    while a.low <= b.high and b.low <= a.high:
        low, high = max(a.low, b.low), min(a.high, b.high)
        if a.low == a.high == b.low == b.high:
            return "="
        if a.poly is not None and b.poly is not None:
            if a.poly == b.poly and sign_at(a.poly, low) * sign_at(a.poly, high) <= 0:
                return "="
        elif _is_stuck(a, b) or _is_stuck(b, a):
            return None
        a, b = a.halved(), b.halved()
    return "<" if a.high < b.low else ">"


def _is_stuck(loose: Bracket, other: Bracket) -> bool:
    """Whether an enclosure, which cannot shrink, will meet the other number for ever."""
    inside = loose.low <= other.low and other.high <= loose.high
    return loose.poly is None and (other.poly is None or inside)
