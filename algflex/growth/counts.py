"""Exact counts: of melodies of n notes, of walks of n edges, or of words of n letters."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any, Self

from flint import fmpz, fmpz_poly

from algflex import limits, markup, progress
from algflex.algebra.recurrences import LinearSequence
from algflex.canon.rules import Rules
from algflex.errors import InputError, LimitError
from algflex.numerals import integer_text
from algflex.sources.reading import SourceLike, as_source
from algflex.sources.source import Source
from algflex.spectral.characteristic import DENSE_UP_TO
from algflex.spectral.walks import WalkProof, Walks


@dataclass(frozen=True)
class Tally:
    """The counts of one source, from the parts that `Counting` describes.

    >>> Tally.of(as_source("fibonacci"), 100).up_to(4)
    [1, 7, 28, 42, 70]
    """

    short: list[int]
    scale: int
    walks: Walks
    unit: int
    max_nodes: int

    @classmethod
    def of(cls, source: Source, max_nodes: int) -> Self:
        """The tally of `source`, whose graph may have `max_nodes` nodes."""
        counting = source.counting(max_nodes)
        walks = Walks(counting.graph, counting.ends)
        return cls(list(counting.short), counting.scale, walks, counting.unit, max_nodes)

    def undilated(self, count: int) -> list[int]:
        """The undilated counts for n = 0 … `count` - 1."""
        self._require_work(count)
        terms = []
        with progress.stage("Counting", count) as advance:
            for term in islice(chain(self.short, (self.scale * w for w in self.walks)), count):
                terms.append(term)
                advance(1)
        return terms

    def sequence(self, known: fmpz_poly | None = None) -> tuple[LinearSequence, WalkProof]:
        """V_0, V_1, … and their proof. `known` is as in `Walks.sequence`."""
        self.require_reach()
        base, proof = self._undilated_sequence(known)
        if self.unit == 1:
            return base, proof
        # A dilated count is a product of `unit` undilated ones, and such products span no more
        # dimensions than there are monomials of that degree.
        products = math.comb(base.characteristic.degree() + self.unit - 1, self.unit)
        order = self.unit * (products + base.transient)
        limits.require("the bound on the recurrence's order", order, limits.RECURRENCE_ORDER)
        return LinearSequence.fit(self.up_to(2 * order), order), proof

    def require_reach(self) -> None:
        """Refuse, before any work, what `sequence` is sure to find past a limit."""
        if self.max_nodes <= limits.SOLVE_NODES and self.walks.order > limits.LUMPED_NODES:
            raise LimitError(
                f"the graph has {self.walks.order:,} nodes after lumping, past the limit of "
                f"{limits.LUMPED_NODES:,} for a recurrence; --max-nodes above "
                f"{limits.SOLVE_NODES:,} raises it"
            )
        self._require_weights()
        if self.unit > 1:
            limits.require("the dilation", self.unit, limits.RECURRENCE_ORDER)
            order = len(self.short) + self.walks.order
            limits.require("the bound on the recurrence's order", order, limits.RECURRENCE_ORDER)

    def _undilated_sequence(self, known: fmpz_poly | None) -> tuple[LinearSequence, WalkProof]:
        walks, proof = self.walks.sequence(known)
        return walks.after(self.short, self.scale), proof

    def up_to(self, last: int) -> list[int]:
        """V_0 … V_`last`."""
        self.require_size(last, last / 2)
        base = self.undilated(last // self.unit + 2)
        return [
            self._dilated(n, *base[n // self.unit : n // self.unit + 2]) for n in range(last + 1)
        ]

    def at(self, n: int) -> int:
        """V_`n` alone, through the recurrence if `n` is far beyond its order."""
        index, order = n // self.unit, len(self.short) + self.walks.order
        self.require_size(n, 1)
        if index <= 4 * order or order > limits.RECURRENCE_ORDER:
            return self._dilated(n, *self.undilated(index + 2)[-2:])
        self._require_weights()
        sequence, _ = self._undilated_sequence(None)
        self.require_size(index, sequence.poly.degree())
        with progress.stage("Counting"):
            return self._dilated(
                n, sequence.term(index), sequence.term(index + 1) if n % self.unit else 1
            )

    def _dilated(self, n: int, shorter: int, longer: int) -> int:
        extra = n % self.unit
        return int(fmpz(shorter) ** (self.unit - extra) * fmpz(longer) ** extra)

    def _digits(self, n: int) -> float:
        """A bound on the length of V_n."""
        gain = max(self.walks.gain, self.scale if self.unit > 1 else 1)
        return n * math.log10(gain) + self.walks.ends_digits + 1

    def require_size(self, n: int, copies: float) -> None:
        """Refuse to hold as many digits as `copies` of V_`n` may have."""
        if self._digits(n) * copies > limits.COUNT_DIGITS:
            raise LimitError(
                f"counting this far may take {self._digits(n) * copies:.2g} digits in all, past "
                f"the limit of {limits.COUNT_DIGITS:,}"
            )

    def _require_weights(self) -> None:
        """Refuse weights so long that even a short recurrence's terms would be past the limit."""
        self._require_work(2 * min(self.walks.order, DENSE_UP_TO) + 2)

    def _require_work(self, count: int) -> None:
        work = count * len(self.walks.matrix.targets) * (self._digits(count) / 2 + 300)
        if work > limits.COUNT_WORK:
            raise LimitError(
                f"counting this far takes about {work:.2g} digit additions, past the limit of "
                f"{limits.COUNT_WORK:.0e}"
            )


@dataclass(frozen=True, repr=False)
class Counts(markup.Tabular):
    """`counts` holds V_n from n = `first` on; `count` is the last of them.

    Attributes:
        first: The n of the first count.
        counts: The counts, as exact integers.

    >>> found = count("fibonacci", at=5)
    >>> found.first, found.counts, found.count
    (5, (112,), 112)
    """

    first: int
    counts: tuple[int, ...]
    _source: Source
    _single: bool

    @property
    def count(self) -> int:
        """The last of the counts."""
        return self.counts[-1]

    def to_json(self) -> dict[str, Any]:
        """The document that `algflex count --json` prints."""
        texts = list(map(integer_text, self.counts))
        values = {"n": self.first, "count": texts[0]} if self._single else {"counts": texts}
        return {**self._source.to_json(), **values}

    def to_bfile(self) -> str:
        """The OEIS format: a line `n V_n` for each count."""
        return "".join(f"{n} {text}\n" for n, text in self._table()[1])

    def _caption(self) -> str:
        return f"Read as {line}" if (line := self._source.read_as()) else ""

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
    """V_1 … V_`up_to`, or the one count V_`at`, exactly.

    V_n counts a scheme's valid melodies of n notes, a graph's walks of n edges, or what an
    automaton accepts in n steps.

    Args:
        source: A scheme, a graph, an automaton, or a file or result that stands for one.
        up_to: The last n of the counts from V_1 on.
        at: The n of a single count, which may be 0. Give this or `up_to`.
        rules: The rules of a scheme, if they are not the paper's.
        max_nodes: The largest graph to build.

    Returns:
        The `Counts`.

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
