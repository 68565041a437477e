"""Deciding whether the counts obey a conjectured recurrence."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import fmpz_poly

from algflex import files, limits, markup, progress
from algflex.algebra.polynomials import X
from algflex.algebra.recurrences import LinearSequence
from algflex.algebra.series import series
from algflex.canon.rules import Rules
from algflex.errors import InputError
from algflex.growth import certificates
from algflex.growth.count_certificates import CountProof
from algflex.growth.counts import Tally
from algflex.growth.relations import Relation, read_relation
from algflex.numerals import abridged, integer_text, rational_text
from algflex.sources.reading import SourceLike, as_source


@dataclass(frozen=True, eq=False, repr=False)
class Conjecture(markup.Tabular):
    """The verdict on a conjectured recurrence. It is true if the conjecture holds.

    Attributes:
        valid_from: The least n from which the recurrence always holds. Counts before a(1) are
            considered only as far as the range needs them. None if it fails for infinitely many n.
        first_failure: The first n at which it is claimed and fails. None if the conjecture holds.
        actual: At that n, the latest count in the recurrence.
        predicted: What the recurrence makes of that count, from the earlier ones.

    >>> wrong = prove_recurrence("fibonacci", "a(n) = a(n-1) + a(n-2) for n > 2")
    >>> wrong.holds, wrong.first_failure, wrong.actual, int(wrong.predicted), wrong.valid_from
    (False, 3, 42, 35, 4)
    """

    valid_from: int | None
    first_failure: int | None
    actual: int | None
    predicted: Fraction | None
    _relation: Relation
    _offset: int
    _proof: CountProof

    @property
    def holds(self) -> bool:
        """Whether it holds wherever it is claimed; without a range, from some n on."""
        return self.first_failure is None

    def __bool__(self) -> bool:
        return self.holds

    def certificate(self) -> dict[str, Any]:
        """A JSON document from which `verify` reaches this verdict again."""
        relation, start = self._relation, self._relation.start
        if start is None:
            start = self.valid_from if self.holds else _first_index(relation, self._offset)
        claim = {
            "terms": [[shift, integer_text(factor)] for shift, factor in relation.terms],
            "constant": integer_text(relation.constant),
            "offset": self._offset,
            "from": start,
            "first_failure": self.first_failure,
        }
        return self._proof.certificate({"conjecture": claim})

    def write_certificate(self, path: files.FilePath) -> None:
        """Write the `certificate` to the file at `path`."""
        certificates.write(path, self.certificate())

    def to_json(self) -> dict[str, Any]:
        """The document that `algflex recurrence --conjecture … --json` prints."""
        return {
            **self._proof.source.to_json(),
            "conjecture": str(self._relation),
            "offset": self._offset,
            "holds": self.holds,
            "valid_from": self.valid_from,
            "first_failure": self.first_failure,
            "actual": None if self.actual is None else integer_text(self.actual),
            "predicted": None if self.predicted is None else rational_text(self.predicted),
        }

    def _table(self) -> tuple[None, markup.Rows]:
        offset, first = self._offset, max(self._offset, 1)
        terms = self._proof.counts.terms(first - offset + 6)[first - offset :]
        shown = ", ".join(abridged(integer_text(term)) for term in terms)
        index = f"(n{-offset:+})" if offset else "n"
        rows = [
            *self._proof.source.heading(),
            ("counts", f"a(n) = V_{index}; from a({first}) on, {shown}, …"),
            ("conjecture", self._relation),
        ]
        later = f"it holds for all n ≥ {self.valid_from}"
        if self.first_failure is None or self.actual is None or self.predicted is None:
            return None, [*rows, ("proved", later)]
        count = f"a({self.first_failure + self._relation.terms[0][0]})"
        actual, predicted = integer_text(self.actual), rational_text(self.predicted)
        failure = f"{count} is {abridged(actual)}, not {abridged(predicted)}"
        return None, [
            *rows,
            ("refuted", f"it first fails at n = {self.first_failure}: {failure}"),
            ("", "it fails for infinitely many n" if self.valid_from is None else later),
        ]


@progress.forecast()
def prove_recurrence(
    source: SourceLike,
    conjecture: str | Iterable[int],
    *,
    offset: int = 0,
    rules: Rules | None = None,
    max_nodes: int = limits.SOLVE_NODES,
) -> Conjecture:
    """Prove that the counts obey a recurrence, or find the first n at which they do not.

    Args:
        source: A scheme, a graph, an automaton, or a file or result that stands for one.
        conjecture: The recurrence as the OEIS writes it, with or without a range such as
            `for n > 5`; or the coefficients c of a(n) = c[0]·a(n-1) + c[1]·a(n-2) + ….
        offset: The n for which a(n) is the count V_0. With 0, a(n) is V_n.
        rules: The rules of a scheme, if they are not the paper's.
        max_nodes: The largest graph to build.

    Returns:
        A `Conjecture`. One without a range holds if it does so from some n on.

    >>> prove_recurrence("fibonacci", [1, 1]).valid_from
    4
    """
    relation = read_relation(conjecture)
    offset = limits.require("the offset", offset, limits.COUNT_LENGTH, least=-limits.COUNT_LENGTH)
    (latest, lead), earliest = relation.terms[0], relation.terms[-1][0]
    first = _first_index(relation, offset)
    start = first if relation.start is None else relation.start
    if start + earliest < offset:
        raise InputError(
            f"at n = {start} the recurrence needs a({start + earliest}), but the counts start "
            f"at a({offset})"
        )
    subject = as_source(source, rules)
    tally = Tally.of(subject, max_nodes)
    lag, valid_from = latest - offset, None
    tally.require_size(first + lag, (first + lag) / 2)
    proof = CountProof(subject, *tally.sequence())

    # The error at n is the coefficient of x^(n + lag) in top/bottom.
    top, bottom = _errors(relation, proof.counts)
    if top.gcd(bottom).degree() == bottom.degree():
        top, bottom = top // bottom, fmpz_poly([1])
        valid_from = max(top.length() - lag, min(first, start))
        if relation.start is None or valid_from <= start:
            return Conjecture(valid_from, None, None, None, relation, offset, proof)
    index, error = _first_term(top, bottom, start + lag, tally.require_size)
    actual = proof.counts.terms(index + 1)[-1]
    predicted = actual - Fraction(error, lead)
    return Conjecture(valid_from, index - lag, actual, predicted, relation, offset, proof)


def _first_index(relation: Relation, offset: int) -> int:
    """The first n that needs no count before a(1), or before V_0 if that comes later."""
    return max(offset, 1) - relation.terms[-1][0]


def _errors(relation: Relation, counts: LinearSequence) -> tuple[fmpz_poly, fmpz_poly]:
    """The generating function of the relation's left side, by the index of its latest count."""
    latest, factors = relation.terms[0][0], fmpz_poly()
    for shift, factor in relation.terms:
        factors[latest - shift] = factor
    top, bottom = counts.generating_function()
    return factors * top * (1 - X) + relation.constant * bottom, bottom * (1 - X)


def _first_term(
    top: fmpz_poly, bottom: fmpz_poly, start: int, require_size: Callable[[int, float], None]
) -> tuple[int, int]:
    """The index and value of the first nonzero coefficient from `start` on. There must be one."""
    window = 1
    while True:
        require_size(start + window, (start + window) / 2)
        for index, term in enumerate(series(top, bottom, start + window)[start:], start):
            if term:
                return index, int(term)
        window *= 8
