"""The leading term c·nᵏ·λⁿ of a sequence of counts."""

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
from algflex.errors import LimitError
from algflex.numbers.number import AlgebraicNumber, number_of, root_of

_EXACT_UP_TO = 24  # the degree of λ up to which a constant gets its own minimal polynomial


@dataclass(frozen=True, eq=False, repr=False)
class Constant:
    """A constant of a leading term. It is a rational function of λ."""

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
        """The constant itself, where λ has a degree of at most 24."""
        minpoly, degree = self._growth.minpoly, self._growth.degree
        if degree > _EXACT_UP_TO:
            return None
        common, inverse, _ = fmpq_poly(self._bottom).xgcd(fmpq_poly(minpoly))
        element = self._top * inverse / common[0] % fmpq_poly(minpoly)
        return number_of(arithmetic.evaluate(element, root_of(self._growth)))

    def __repr__(self) -> str:
        return f"<Constant ≈ {self.decimal(10)}>"


@dataclass(frozen=True)
class LeadingTerm:
    """V_n ~ c·n^power·growth^n, with c = `constants[n % period]`."""

    growth: AlgebraicNumber
    power: int
    constants: tuple[Constant, ...]

    @property
    def period(self) -> int:
        return len(self.constants)

    def to_json(self, digits: int = 20) -> dict[str, Any]:
        constants = [
            {
                "residue": r,
                "decimal": c.decimal(digits),
                "closed_form": c.value and c.value.closed_form(),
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
    """For V_1, V_2, … whose largest characteristic roots are λ times `period`-th roots of unity.

    The terms of each residue form a sequence with the one largest root μ = λ^period. All residues
    share the power of n, since one count is at most a constant times the one before.
    """
    if period == 1:
        k, top, bottom = sequence.leading_coefficient(growth.minpoly)
        return LeadingTerm(growth, k, (Constant(top, bottom * X, growth),))
    order = sequence.characteristic.degree() + sequence.transient // period + 1
    if period * order > 10 * limits.RECURRENCE_ORDER:
        period_text = f"period {period:,} times order {order:,}"
        raise LimitError(f"{period_text} is past the limit of {10 * limits.RECURRENCE_ORDER:,}")
    terms, minpoly = sequence.terms(2 * order * period), (growth**period).minpoly
    constants, k = [], 0
    for first in (period, *range(1, period)):
        # V_(first + q·period) ~ C·qᵏ·μ^q, and q is about n / period.
        residue = LinearSequence.fit(terms[first - 1 :: period], order)
        k, top, bottom = residue.leading_coefficient(minpoly)
        bottom = bottom.inflate(period).left_shift(first) * period**k
        constants.append(
            Constant(top.inflate(period) % growth.minpoly, bottom % growth.minpoly, growth)
        )
    return LeadingTerm(growth, k, _shortest_cycle(constants))


def _shortest_cycle(constants: Sequence[Constant]) -> tuple[Constant, ...]:
    def repeats(length: int) -> bool:
        pairs = zip(constants, constants[length:])
        return len(constants) % length == 0 and all(
            a._equals(b._top, b._bottom)  # noqa: SLF001
            for a, b in pairs
        )

    return tuple(constants[: next(n for n in range(1, len(constants) + 1) if repeats(n))])
