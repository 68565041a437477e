"""Exact counts: of a scheme's valid melodies of n notes, or of a graph's walks of n edges."""

import math
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any, Self

from flint import fmpz

from algflex import limits, markup, progress
from algflex.algebra.recurrences import LinearSequence
from algflex.canon.rules import Rules
from algflex.errors import InputError, LimitError
from algflex.numerals import integer_text
from algflex.sources.reading import SourceLike, as_source
from algflex.sources.source import Source
from algflex.spectral.walks import Walks


@dataclass(frozen=True)
class Tally:
    """The counts of one source, from the parts that `Counting` describes."""

    short: list[int]
    scale: int
    walks: Walks
    unit: int

    @classmethod
    def of(cls, source: Source, max_nodes: int) -> Self:
        counting = source.counting(max_nodes)
        return cls(list(counting.short), counting.scale, Walks(counting.graph), counting.unit)

    def undilated(self, count: int) -> list[int]:
        """The undilated counts for n = 0 … count - 1."""
        self._require_work(count)
        terms = []
        with progress.stage("Counting", count) as advance:
            for term in islice(chain(self.short, (self.scale * w for w in self.walks)), count):
                terms.append(term)
                advance(1)
        return terms

    def undilated_sequence(self) -> LinearSequence:
        order = len(self.short) + self.walks.order
        limits.require("the bound on the recurrence's order", order, limits.RECURRENCE_ORDER)
        return LinearSequence.fit(self.undilated(2 * order + 2), order)

    def up_to(self, last: int) -> list[int]:
        """V_0 … V_last."""
        self._require_size(last, last / 2)
        base = self.undilated(last // self.unit + 2)
        return [
            self._dilated(n, *base[n // self.unit : n // self.unit + 2]) for n in range(last + 1)
        ]

    def at(self, n: int) -> int:
        index, order = n // self.unit, len(self.short) + self.walks.order
        self._require_size(n, 1)
        if index <= 4 * order or order > limits.RECURRENCE_ORDER:
            return self._dilated(n, *self.undilated(index + 2)[-2:])
        sequence = self.undilated_sequence()
        self._require_size(index, sequence.poly.degree())
        with progress.stage("Counting"):
            return self._dilated(
                n, sequence.term(index), sequence.term(index + 1) if n % self.unit else 1
            )

    def _dilated(self, n: int, shorter: int, longer: int) -> int:
        extra = n % self.unit
        return int(fmpz(shorter) ** (self.unit - extra) * fmpz(longer) ** extra)

    def _digits(self, n: int) -> float:
        """A bound on the length of V_n."""
        return n * math.log10(max(self.walks.gain, self.scale if self.unit > 1 else 1)) + 1

    def _require_size(self, n: int, copies: float) -> None:
        if self._digits(n) * copies > limits.COUNT_DIGITS:
            raise LimitError(
                f"counting this far may take {self._digits(n) * copies:.2g} digits in all, past "
                f"the limit of {limits.COUNT_DIGITS:,}"
            )

    def _require_work(self, count: int) -> None:
        work = count * len(self.walks.matrix.targets) * (self._digits(count) / 2 + 300)
        if work > limits.COUNT_WORK:
            raise LimitError(
                f"counting this far takes about {work:.2g} digit additions, past the limit of "
                f"{limits.COUNT_WORK:.0e}"
            )


@dataclass(frozen=True, repr=False)
class Counts(markup.Tabular):
    """`counts` holds V_n from n = `first` on; `count` is the last of them."""

    first: int
    counts: tuple[int, ...]
    _source: Source
    _single: bool

    @property
    def count(self) -> int:
        return self.counts[-1]

    def to_json(self) -> dict[str, Any]:
        texts = list(map(integer_text, self.counts))
        values = {"n": self.first, "count": texts[0]} if self._single else {"counts": texts}
        return {**self._source.to_json(), **values}

    def to_bfile(self) -> str:
        """The OEIS format: a line `n V_n` for each count."""
        return "".join(f"{n} {text}\n" for n, text in self._table()[1])

    def _table(self) -> tuple[list[str], list[tuple[int, str]]]:
        return ["n", "V_n"], list(enumerate(map(integer_text, self.counts), self.first))


def count(
    source: SourceLike,
    up_to: int | None = None,
    *,
    at: int | None = None,
    rules: Rules | None = None,
    max_nodes: int = limits.SOLVE_NODES,
) -> Counts:
    """V_1 … V_`up_to`, or the one count V_`at`, for the scheme as it is given.

    >>> count("fibonacci", 5).counts
    (7, 28, 42, 70, 112)
    """
    length = up_to if at is None else at
    if length is None or None not in (up_to, at):
        raise InputError("give either --up-to or --at")
    length = limits.require("the length", length, limits.COUNT_LENGTH, least=1 if at is None else 0)
    subject = as_source(source, rules)
    tally = Tally.of(subject, max_nodes)
    if at is None:
        return Counts(1, tuple(tally.up_to(length)[1:]), subject, False)
    return Counts(length, (tally.at(length),), subject, True)
