"""The minimal linear recurrence of a source's counts, and what follows from it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flint import fmpz_poly

from algflex import files, limits, markup, progress
from algflex.algebra.polynomials import polynomial_text, strings
from algflex.algebra.recurrences import LinearSequence
from algflex.canon.rules import Rules
from algflex.errors import LimitError
from algflex.growth import certificates
from algflex.growth.asymptotics import Constant, LeadingTerm, leading_term
from algflex.growth.count_certificates import CountProof
from algflex.growth.counts import Tally
from algflex.numerals import abridged, integer_text
from algflex.sources.reading import SourceLike, as_source
from algflex.sources.source import Source
from algflex.spectral.components import period
from algflex.spectral.method import Radius, spectral_radius

_SHOWN = 8


@dataclass(frozen=True, eq=False, repr=False)
class Recurrence(markup.Tabular):
    """V_n = c[0]·V_(n-1) + c[1]·V_(n-2) + … for all n ≥ `valid_from`, with c the `coefficients`.

    The counts start at V_1. No shorter recurrence holds from any point on, and this one does not
    hold earlier.

    Attributes:
        leading_term: How the counts grow. None where they end in zeros, or its period is too long.

    >>> found = recurrence([[1, 1], [1, 0]])
    >>> found.coefficients, found.valid_from, found.initial_terms
    ((1, 1), 3, (3, 5))
    """

    leading_term: LeadingTerm | None
    _sequence: LinearSequence
    _source: Source
    _proof: CountProof | None = None  # the first release's pickles have none

    @property
    def coefficients(self) -> tuple[int, ...]:
        """c[0], c[1], …. Their number is the recurrence's order."""
        return tuple(-int(c) for c in self._sequence.characteristic.coeffs()[-2::-1])

    @property
    def valid_from(self) -> int:
        """The least n from which the recurrence holds."""
        return self._sequence.poly.degree() + 1

    @property
    def initial_terms(self) -> tuple[int, ...]:
        """V_1 up to the last count before `valid_from`. They are computed on first use."""
        return self._sequence.first

    @property
    def generating_function(self) -> tuple[fmpz_poly, fmpz_poly]:
        """The numerator and denominator of V_1·x + V_2·x² + …, in lowest terms."""
        numerator, denominator = self._sequence.generating_function()
        return numerator.left_shift(1), denominator

    @cached_property
    def closed_form(self) -> Any:
        """V_n in SymPy, for n ≥ `valid_from` less the order, if the roots are quadratic."""
        return self._sequence.closed_form(shift=1)

    def certificate(self) -> dict[str, Any]:
        """A JSON document from which `verify` proves this recurrence again."""
        proof = self._proof or CountProof.of(self._source, limits.SOLVE_NODES)
        coefficients = list(map(integer_text, self.coefficients))
        return proof.certificate(
            {"recurrence": {"coefficients": coefficients, "valid_from": self.valid_from}}
        )

    def write_certificate(self, path: files.FilePath) -> None:
        """Write the `certificate` to the file at `path`."""
        certificates.write(path, self.certificate())

    def to_json(self, digits: int = 20) -> dict[str, Any]:
        """The document that `algflex recurrence --json` prints, with decimals of `digits`."""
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
        order, before = len(self.coefficients), self.valid_from - 1
        shown = [abridged(integer_text(v)) for v in self._sequence.terms(min(before, _SHOWN))]
        shown += ["…"] * (before > _SHOWN)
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
        text = " ".join(terms)
        return "-" + text[2:] if text.startswith("-") else text[2:] or "0"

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
            rows.append((name, _constant_text(constant)))
        return rows + [("", "… --json gives every residue")] * (term.period > _SHOWN)


def _constant_text(constant: Constant) -> str:
    if constant.value == 0:
        return "0: these counts are of a lower order"
    form = None if constant.value is None else constant.value.closed_form()
    return f"{form or ''} ≈ {abridged(constant.decimal(12))}".lstrip()


@progress.forecast()
def recurrence(
    source: SourceLike, *, rules: Rules | None = None, max_nodes: int = limits.SOLVE_NODES
) -> Recurrence:
    """The shortest linear recurrence of the counts that `count` gives, proved.

    Args:
        source: A scheme, a graph, an automaton, or a file or result that stands for one.
        rules: The rules of a scheme, if they are not the paper's.
        max_nodes: The largest graph to build.

    Returns:
        The `Recurrence`, with the counts' generating function and leading term.

    >>> found = recurrence("fibonacci")
    >>> found.coefficients, found.valid_from
    ((1, 1), 4)
    """
    subject = as_source(source, rules)
    tally = Tally.of(subject, max_nodes)
    tally.require_reach()
    radius = spectral_radius(tally.walks.matrix, max_nodes=max_nodes)
    # The counts grow as λ, so its minimal polynomial divides theirs.
    counts, walk_proof = tally.sequence(known=radius.value.minpoly if radius.value else None)
    sequence, proof = counts.rest(), CountProof(subject, counts, walk_proof)
    return Recurrence(_leading_term(sequence, radius, tally.unit), sequence, subject, proof)


def _leading_term(sequence: LinearSequence, radius: Radius, unit: int) -> LeadingTerm | None:
    if not radius.value:
        return None
    periods = [period(part.matrix) for part in radius.parts if radius.is_dominant(part)]
    try:
        return leading_term(sequence, radius.value, unit * math.lcm(*periods))
    except LimitError:
        return None
