"""The minimal linear recurrence of a source's counts, and what follows from it."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flint import fmpz_poly

from algflex import limits, markup
from algflex.algebra.polynomials import polynomial_text, strings
from algflex.algebra.recurrences import LinearSequence
from algflex.canon.rules import Rules
from algflex.errors import LimitError
from algflex.growth.asymptotics import LeadingTerm, leading_term
from algflex.growth.counts import Tally
from algflex.numerals import abridged, integer_text
from algflex.sources.reading import SourceLike, as_source
from algflex.sources.source import Source
from algflex.spectral.components import period
from algflex.spectral.method import spectral_radius

_SHOWN = 8


@dataclass(frozen=True, eq=False, repr=False)
class Recurrence(markup.Tabular):
    """V_n = c[0]·V_(n-1) + c[1]·V_(n-2) + … for all n ≥ `valid_from`, with c the `coefficients`.

    The counts start at V_1. No shorter recurrence holds from any point on, and this one does not
    hold earlier. `leading_term` is None where the counts end in zeros, or its period is too long.
    """

    leading_term: LeadingTerm | None
    _sequence: LinearSequence
    _source: Source

    @property
    def coefficients(self) -> tuple[int, ...]:
        return tuple(-int(c) for c in self._sequence.characteristic.coeffs()[-2::-1])

    @property
    def valid_from(self) -> int:
        return self._sequence.poly.degree() + 1

    @property
    def initial_terms(self) -> tuple[int, ...]:
        """V_1 up to the last count before `valid_from`."""
        return self._sequence.first

    @property
    def generating_function(self) -> tuple[fmpz_poly, fmpz_poly]:
        """The numerator and denominator of V_1·x + V_2·x² + …, in lowest terms."""
        numerator, denominator = self._sequence.generating_function()
        return numerator.left_shift(1), denominator

    @cached_property
    def closed_form(self) -> Any:
        """V_n in SymPy, for n ≥ `valid_from` less the order, if the roots are quadratic."""
        small = max((abs(v).bit_length() for v in self.initial_terms), default=0) < 2_000
        return self._sequence.closed_form(shift=1) if small else None

    def to_json(self, digits: int = 20) -> dict[str, Any]:
        numerator, denominator = map(strings, self.generating_function)
        return {
            **self._source.to_json(),
            "coefficients": list(map(integer_text, self.coefficients)),
            "valid_from": self.valid_from,
            "initial_terms": list(map(integer_text, self.initial_terms)),
            "generating_function": {"numerator": numerator, "denominator": denominator},
            "closed_form": None if self.closed_form is None else str(self.closed_form),
            "leading_term": self.leading_term and self.leading_term.to_json(digits),
        }

    def _table(self) -> tuple[None, markup.Rows]:
        order, first = len(self.coefficients), self.initial_terms
        shown = [abridged(integer_text(v)) for v in first[:_SHOWN]] + ["…"] * (len(first) > _SHOWN)
        rows = [
            *self._source.heading(),
            (
                "recurrence",
                f"V_n = {self._right_side()} for n ≥ {self.valid_from:,} (order {order:,})",
            ),
            ("first counts", ", ".join(shown) or "0"),
            (
                "generating function",
                "({}) / ({})".format(*map(polynomial_text, self.generating_function)),
            ),
        ]
        if self.closed_form is not None:
            rows.append(
                ("closed form", f"V_n = {self.closed_form} for n ≥ {self.valid_from - order}")
            )
        return None, rows + self._leading_rows()

    def _right_side(self) -> str:
        def term(lag: int, c: int) -> str:
            size = f"{abridged(integer_text(abs(c)))}·" if abs(c) > 1 else ""
            return f"{'-' if c < 0 else '+'} {size}V_(n-{lag})"

        terms = [term(lag, c) for lag, c in enumerate(self.coefficients, 1) if c]
        terms = terms if len(terms) <= _SHOWN else [*terms[:4], "+ …", terms[-1]]
        return " ".join(terms).removeprefix("+ ") or "0"

    def _leading_rows(self) -> list[tuple[str, object]]:
        term = self.leading_term
        if term is None:
            return (
                [("leading term", "not computed: its period is past the limit")]
                if self.coefficients
                else []
            )
        power = {0: "", 1: "n·"}.get(term.power, f"n^{term.power}·")
        rows: list[tuple[str, object]] = [
            ("leading term", f"V_n ~ c·{power}λ^n"),
            ("λ", term.growth),
        ]
        for residue, constant in enumerate(term.constants[:_SHOWN]):
            name = "c" if term.period == 1 else f"c, n = {residue} mod {term.period}"
            form = constant.value and constant.value.closed_form()
            rows.append(
                (
                    name,
                    f"{form} ≈ " * bool(form) + "≈ " * (not form) + abridged(constant.decimal(12)),
                )
            )
        return rows + [("", "… --json gives every residue")] * (term.period > _SHOWN)


def recurrence(
    source: SourceLike, *, rules: Rules | None = None, max_nodes: int = limits.SOLVE_NODES
) -> Recurrence:
    """The shortest linear recurrence of the counts that `count` gives, proved.

    >>> found = recurrence("fibonacci")
    >>> found.coefficients, found.valid_from
    ((1, 1), 4)
    """
    subject = as_source(source, rules)
    tally = Tally.of(subject, max_nodes)
    base, unit = tally.undilated_sequence(), tally.unit
    # A dilated count is a product of `unit` undilated ones, and such products span no more
    # dimensions than there are monomials of that degree.
    limits.require("the dilation", unit, limits.RECURRENCE_ORDER)
    products = math.comb(base.characteristic.degree() + unit - 1, unit)
    order = unit * (products + base.transient)
    limits.require("the bound on the recurrence's order", order, limits.RECURRENCE_ORDER)
    sequence = LinearSequence.fit(tally.up_to(2 * order)[1:], order) if unit > 1 else base.rest()
    return Recurrence(_leading_term(sequence, tally), sequence, subject)


def _leading_term(sequence: LinearSequence, tally: Tally) -> LeadingTerm | None:
    radius = spectral_radius(tally.walks.matrix)
    growth = radius.value
    periods = [period(part.matrix) for part in radius.parts if radius.is_dominant(part)]
    try:
        return leading_term(sequence, growth, tally.unit * math.lcm(*periods)) if growth else None
    except LimitError:
        return None
