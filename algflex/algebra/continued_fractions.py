"""Continued fractions of algebraic numbers."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice, takewhile

from algflex import limits
from algflex.algebra import balls
from algflex.algebra.quadratics import quadratic_parts
from algflex.algebra.real_root import RealRoot
from algflex.numerals import abridged, integer_text


@dataclass(frozen=True)
class ContinuedFraction:
    """The start of a number's continued fraction.

    Attributes:
        terms: The first partial quotients.
        finite: Whether those are all of them.
        preperiod, period: A quadratic's expansion is the first, and then the second for ever. Both
            are None for other numbers, and where the period is past the limit on terms.

    >>> import algflex
    >>> algflex.AlgebraicNumber("sqrt(7)").continued_fraction().period
    (1, 1, 1, 4)
    """

    terms: tuple[int, ...]
    finite: bool = False
    preperiod: tuple[int, ...] | None = None
    period: tuple[int, ...] | None = None

    def __str__(self) -> str:
        def listed(terms: tuple[int, ...]) -> list[str]:
            return [abridged(integer_text(term)) for term in terms]

        parts = listed(self.terms) + ["…"] * (not self.finite)
        if self.period and self.preperiod is not None and len(self.period) <= 30:
            parts = listed(self.preperiod or self.period[:1])
            cycle = self.period if self.preperiod else self.period[1:] + self.period[:1]
            parts.append(f"({', '.join(listed(cycle))}) repeating")
        return f"[{parts[0]}{'; ' * (len(parts) > 1)}{', '.join(parts[1:])}]"

    def __repr__(self) -> str:
        return f"<ContinuedFraction {self}>"


def continued_fraction(number: RealRoot, count: int) -> ContinuedFraction:
    limits.require("the number of terms", count, limits.FRACTION_TERMS, least=1)
    if number.degree == 1:
        terms = tuple(islice(_expansion(number.interval[0]), count + 1))
        return ContinuedFraction(terms[:count], finite=len(terms) <= count)
    number.require_digits(count)
    # Every number between two rationals shares the terms on which they agree, but for the last.
    for bits in balls.doubling(4 * count + 64):
        pairs = zip(*map(_expansion, number.enclosure(bits)))
        shared = [
            a for a, _ in islice(takewhile(lambda pair: pair[0] == pair[1], pairs), count + 1)
        ]
        if len(shared) > count:
            break
    return ContinuedFraction(tuple(shared[:count]), False, *_cycle(number))


def _expansion(rational: Fraction) -> Iterator[int]:
    top, bottom = rational.as_integer_ratio()
    while bottom:
        term, rest = divmod(top, bottom)
        yield term
        top, bottom = bottom, rest


def _cycle(number: RealRoot) -> tuple[tuple[int, ...], tuple[int, ...]] | tuple[None, None]:
    """Follow the complete quotients (p + √d)/q of a quadratic until one returns."""
    if number.degree != 2:
        return None, None
    whole, multiple, radicand, denominator = quadratic_parts(number)
    sign = 1 if multiple > 0 else -1
    p, q, d = (
        sign * whole * denominator,
        sign * denominator**2,
        radicand * (multiple * denominator) ** 2,
    )
    root, seen, terms = math.isqrt(d), dict[tuple[int, int], int](), list[int]()
    while (p, q) not in seen:
        if len(terms) * (1 + d.bit_length() // 1_000) ** 2 > limits.FRACTION_TERMS:
            return None, None
        seen[p, q] = len(terms)
        terms.append((p + root + (q < 0)) // q)
        p = terms[-1] * q - p
        q = (d - p * p) // q
    return tuple(terms[: seen[p, q]]), tuple(terms[seen[p, q] :])
