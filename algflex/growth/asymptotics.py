"""The leading term c·nᵏ·λⁿ of a sequence of counts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from flint import arb, fmpq_poly, fmpz_poly

from algflex import limits
from algflex.algebra import arithmetic, balls
from algflex.algebra.polynomials import X
from algflex.algebra.recurrences import LinearSequence
from algflex.algebra.series import split_periodic, with_powered_roots
from algflex.errors import LimitError
from algflex.numbers.number import AlgebraicNumber, number_of, root_of

_EXACT_UP_TO = 24  # the degree of λ up to which a constant gets its own minimal polynomial
_PERIOD_TIMES_ORDER = 10 * limits.RECURRENCE_ORDER


@dataclass(frozen=True, eq=False, repr=False)
class Constant:
    """A constant of a leading term. It is a rational function of λ.

    >>> import algflex
    >>> (constant,) = algflex.recurrence([[2, 1], [0, 2]]).leading_term.constants
    >>> constant.decimal(3), constant.value == Fraction(1, 2)
    ('0.500', True)
    """

    _top: fmpz_poly
    _bottom: fmpz_poly
    _growth: AlgebraicNumber

    def _ball(self, bits: int) -> arb:
        point = root_of(self._growth).ball(bits)
        return self._top(point) / self._bottom(point)

    def _equals(self, top: fmpz_poly, bottom: fmpz_poly) -> bool:
        return ((self._top * bottom - top * self._bottom) % self._growth.minpoly).is_zero()

    def decimal(self, digits: int = 20) -> str:
        """Correctly rounded to `digits` after the point."""
        root_of(self._growth).require_digits(digits)

        def equals(rational: Fraction) -> bool:
            return self._equals(*(fmpz_poly([part]) for part in rational.as_integer_ratio()))

        return balls.rounded(self._ball, digits, equals)

    @cached_property
    def value(self) -> AlgebraicNumber | None:
        """The constant itself, where λ has a degree of at most 24, or it is 0; else None."""
        if self._top.is_zero():
            return AlgebraicNumber(0)
        minpoly, degree = self._growth.minpoly, self._growth.degree
        if degree > _EXACT_UP_TO:
            return None
        common, inverse, _ = fmpq_poly(self._bottom % minpoly).xgcd(fmpq_poly(minpoly))
        element = self._top * inverse / common[0] % fmpq_poly(minpoly)
        return number_of(arithmetic.evaluate(element, root_of(self._growth)))

    def __repr__(self) -> str:
        return f"<Constant ≈ {self.decimal(10)}>"


@dataclass(frozen=True)
class LeadingTerm:
    """V_n ~ c·n^power·growth^n, with c = `constants[n % period]`.

    Attributes:
        growth: The growth rate λ.
        power: The power of n.
        constants: One for each residue of n. An automaton's may be 0 for some residues: there the
            counts vanish, or grow more slowly than n^power·growth^n.

    >>> import algflex
    >>> term = algflex.recurrence(algflex.Automaton.from_regex("([01][01])*")).leading_term
    >>> int(term.growth), [constant.decimal(0) for constant in term.constants]
    (2, ['1', '0'])
    """

    growth: AlgebraicNumber
    power: int
    constants: tuple[Constant, ...]

    @property
    def period(self) -> int:
        """The number of constants."""
        return len(self.constants)

    def to_json(self, digits: int = 20) -> dict[str, Any]:
        """The JSON document, with `digits` after each decimal point."""
        constants = [
            {
                "residue": r,
                "decimal": c.decimal(digits),
                "closed_form": None if c.value is None else c.value.closed_form(),
            }
            for r, c in enumerate(self.constants)
        ]
        return {
            "growth": self.growth.decimal(digits),
            "power": self.power,
            "period": self.period,
            "constants": constants,
        }


def leading_term(sequence: LinearSequence, growth: AlgebraicNumber, period: int) -> LeadingTerm:
    """The leading term of the `sequence` V_1, V_2, ….

    Its largest characteristic roots must be λ = `growth` times `period`-th roots of unity. The
    terms of each residue then form a sequence with no larger root than μ = λ^period, and no other
    of that size.

    >>> doubling = LinearSequence.starting(X - 2, [6])
    >>> leading_term(doubling, AlgebraicNumber(2), 1).constants
    (<Constant ≈ 3.0000000000>,)
    """
    minpoly = growth.minpoly
    if period == 1:
        k = sequence.multiplicity(minpoly) - 1
        top, bottom = sequence.leading_coefficient(k)
        return LeadingTerm(growth, k, (Constant(top, bottom * X, growth),))
    poly = _for_residues(sequence.characteristic, period)
    residues = sequence.residues(period, poly.left_shift(-(-sequence.transient // period)))
    powered = _for_residues(minpoly, period)  # a power of the minimal polynomial of μ
    powered //= powered.gcd(powered.derivative())
    powers = [residue.multiplicity(powered) - 1 for residue in residues]
    k, constants = max(powers), []
    for first in (period, *range(1, period)):
        top, bottom = fmpz_poly(), fmpz_poly([1])
        if powers[first - 1] == k:
            # V_(first + q·period) ~ C·qᵏ·μ^q, and q is about n / period.
            top, bottom = (part % powered for part in residues[first - 1].leading_coefficient(k))
            top, bottom = top.inflate(period), bottom.inflate(period).left_shift(first) * period**k
        constants.append(Constant(top % minpoly, bottom % minpoly, growth))
    return LeadingTerm(growth, k, _shortest_cycle(constants))


def _for_residues(poly: fmpz_poly, period: int) -> fmpz_poly:
    """A monic g such that `poly` divides g(x^period), with no roots but its roots' powers."""
    limits.require("the period", period, _PERIOD_TIMES_ORDER)
    periodic, rest = split_periodic(poly, period)
    if period * rest.degree() > _PERIOD_TIMES_ORDER:
        raise LimitError(
            f"period {period:,} times order {rest.degree():,} is past the limit of "
            f"{_PERIOD_TIMES_ORDER:,}"
        )
    return periodic * with_powered_roots(rest, period)


def _shortest_cycle(constants: Sequence[Constant]) -> tuple[Constant, ...]:
    def repeats(length: int) -> bool:
        pairs = zip(constants, constants[length:])
        return len(constants) % length == 0 and all(
            a._equals(b._top, b._bottom)  # noqa: SLF001
            for a, b in pairs
        )

    return tuple(constants[: next(n for n in range(1, len(constants) + 1) if repeats(n))])
