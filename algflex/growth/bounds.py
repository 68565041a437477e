"""Proved decimal bounds on a growth rate, without its polynomial."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count
from typing import TYPE_CHECKING, Any

from algflex import limits, progress
from algflex.algebra.balls import Interval
from algflex.algebra.real_root import dyadic_around
from algflex.canon.rules import Rules
from algflex.canon.windows import NodeLimitError
from algflex.errors import LimitError
from algflex.markup import Rows, Tabular
from algflex.numbers.number import AlgebraicNumber, root_of
from algflex.numerals import common_rounding, outward
from algflex.sources.reading import SourceLike, as_source
from algflex.sources.source import Source
from algflex.spectral import perron
from algflex.spectral.components import cyclic_components_on_arrays
from algflex.spectral.enclosure import Enclosure, sharpen
from algflex.spectral.lumping import lump
from algflex.spectral.method import spectral_radius
from algflex.spectral.resolvent import bisect

if TYPE_CHECKING:
    from algflex.spectral.masked import MaskedGraph

_KERNEL_FROM = 3_000  # nodes; a smaller graph is done before the kernels have loaded
_DOUBLES_REACH = Fraction(1, 10**12)  # the least width that the matrix-free iteration can prove
_FEW_DIGITS = 80  # significant ones, which ten Newton steps give
_NODES_A_DIGIT = 3  # with fewer lumped nodes than this, the polynomial is the cheaper way


@dataclass(frozen=True, repr=False)
class Bounds(Tabular):
    """Proved decimal bounds on a growth rate λ, as `bounds` returns them.

    Attributes:
        lower: A decimal string that is at most λ.
        upper: A decimal string that is at least λ.
        digits: The two are at most 10**-digits apart.

    >>> found = bounds([[1, 1], [1, 0]], digits=3)
    >>> float(found.lower) < (1 + 5**0.5) / 2 < float(found.upper)
    True
    """

    lower: str
    upper: str
    digits: int
    _source: Source

    def to_json(self) -> dict[str, Any]:
        """The document that `algflex bounds --json` prints."""
        return {
            **self._source.to_json(),
            "lower": self.lower,
            "upper": self.upper,
            "digits": self.digits,
        }

    def _table(self) -> tuple[None, Rows]:
        return None, [*self._source.heading(), ("λ ≥", self.lower), ("λ ≤", self.upper)]


def bounds(
    source: SourceLike,
    digits: int = 6,
    *,
    rules: Rules | None = None,
    max_nodes: int = limits.BOUNDS_NODES,
) -> Bounds:
    """Enclose λ between two decimals, for graphs far past the reach of `solve`.

    Args:
        source: A scheme, a work's name, a graph, a matrix, a file, or an earlier result.
        digits: The bounds will be at most 10**-digits apart.
        rules: The rules of counterpoint for a scheme. The default is the paper's.
        max_nodes: A larger graph is refused with `LimitError`.

    Returns:
        The `Bounds`, whose `lower` and `upper` are decimal strings.

    >>> found = bounds("primi toni", digits=4)
    >>> float(found.lower) < 3.344076 < float(found.upper)
    True
    """
    limits.require("the number of digits", digits, limits.DIGITS)
    subject = as_source(source, rules)
    with progress.forecast("fewer digits take less time"):
        return Bounds(*Narrowing(subject, max_nodes).decimals(digits), digits, subject)


class Narrowing:
    """An enclosure of λ that tightens on demand, by the cheapest means that still can.

    The matrix-free iteration comes first. Where it stalls or runs out of digits, the graph is
    stored and condensed; and where floats cannot guide even then, the polynomial is found.

    A small graph skips the first, to save loading the kernels, unless it is `one_of_many`.
    """

    def __init__(self, source: Source, max_nodes: int, *, one_of_many: bool = False) -> None:
        self._kernel_from = 1 if one_of_many else _KERNEL_FROM
        self._source, self._max_nodes = source, max_nodes
        self._masked: MaskedGraph | None = None
        self._parts: list[perron.Part] | None = None
        self._exact: AlgebraicNumber | None = None
        self._started = False

    def decimals(self, digits: int) -> tuple[str, str]:
        """Bounds with two more digits than asked for, at most 10**-digits apart."""
        return outward(self.within(Fraction(9, 10 ** (digits + 1))), digits + 2)

    def rounded(self, digits: int) -> dict[str, str]:
        """λ correctly rounded, and bounds that prove it."""
        # An algebraic integer is whole or irrational, so it is never a tie.
        for extra in count(2):
            interval = self.within(Fraction(1, 10 ** (digits + extra)))
            # Widened by what writing the bounds can add, so that they too round alike.
            slack = Fraction(1, 10 ** (digits + extra + 1))
            if text := common_rounding((interval[0] - slack, interval[1] + slack), digits):
                lower, upper = outward(interval, digits + extra + 1)
                return {"decimal": text, "lower": lower, "upper": upper}
        raise AssertionError

    def within(self, width: Fraction) -> Interval:
        """Bounds on λ that are at most `width` apart."""
        if self._exact is None:
            if found := self._matrix_free(width) or self._sharpened(width) or self._bisected(width):
                return found
            self._exact = self._solved()
        if self._exact.degree == 1:
            return self._exact.interval
        root_of(self._exact).require_digits(min(_digits(1 / (10 * width)), limits.DIGITS))
        return dyadic_around(root_of(self._exact), int(1 / width).bit_length())

    def _matrix_free(self, width: Fraction) -> Interval | None:
        if width < _DOUBLES_REACH or self._parts is not None:
            return None
        if not self._started:
            self._started = True
            arrays = self._source.successor_masks(self._max_nodes)
            if arrays and len(arrays[0]) >= self._kernel_from:
                from algflex.spectral.masked import MaskedGraph

                self._masked = MaskedGraph(*arrays)
        return self._masked.bounds(width) if self._masked else None

    def _stored(self, width: float) -> list[perron.Part]:
        if self._parts is None:
            self._masked = None
            raised = self._max_nodes > limits.BOUNDS_NODES
            limit = self._max_nodes if raised else min(self._max_nodes, limits.STORED_NODES)
            try:
                self._graph = self._source.matrix(limit)
            except NodeLimitError as error:
                if limit == self._max_nodes:
                    raise
                raise LimitError(
                    "the matrix-free iteration cannot reach these digits, and the graph is past "
                    f"the limit of {limit:,} nodes for storing it; ask for fewer digits"
                ) from error
            self._parts = perron.enclosed_parts(self._graph, cyclic_components_on_arrays, width)
        return self._parts

    def _sharpened(self, width: Fraction) -> Interval | None:
        """Newton steps on the components that may be the largest, where those are the best way."""
        parts = self._stored(float(width) / 2)
        lower, upper = perron.overall_enclosure(parts)
        if upper - lower <= width:
            return lower, upper
        parts[:] = [part for part in parts if part.enclosure.upper >= lower]
        # Steps gain significant digits, so those before the point count too.
        if _polynomial_is_cheaper(parts, _digits(upper / width)):
            return None
        enclosures = {part.matrix: part.enclosure for part in parts}
        with progress.stage("Sharpening the enclosure") as advance:
            for matrix in sorted(enclosures, key=lambda m: enclosures[m].upper, reverse=True):
                while (known := enclosures[matrix]).upper - lower > width:
                    enclosures[matrix] = better = sharpen(matrix, known)
                    if 4 * _width(better) > _width(known):
                        return None
                    lower = max(lower, better.lower)
                    advance(1)
        parts[:] = [replace(part, enclosure=enclosures[part.matrix]) for part in parts]
        return lower, max(enclosure.upper for enclosure in enclosures.values())

    def _bisected(self, width: Fraction) -> Interval | None:
        """Where Newton's steps stall, bisection still reaches about as far as doubles do."""
        parts = self._stored(0)
        lower, _ = perron.overall_enclosure(parts)
        upper = lower
        for matrix, known in {part.matrix: part.enclosure for part in parts}.items():
            if not (found := bisect(matrix, lower, known.upper, width)):
                return None
            lower, upper = found[0], max(upper, found[1])
        return lower, upper

    def _solved(self) -> AlgebraicNumber:
        parts = self._stored(0)
        if sum(len(part.nodes) for part in parts) > limits.SOLVE_NODES:
            raise LimitError(
                "the iteration stalls before these digits, and the graph is past the limit of "
                f"{limits.SOLVE_NODES:,} nodes for an exact answer"
            )
        return spectral_radius(self._graph, enclosed=parts).value


def _polynomial_is_cheaper(parts: list[perron.Part], digits: int) -> bool:
    """Whether to find the polynomial for so many digits. Refuses if neither way is in reach."""
    if digits <= _FEW_DIGITS:
        return False
    matrices = {part.matrix for part in parts}
    if sum(len(part.nodes) for part in parts) <= limits.SOLVE_NODES and all(
        lump(matrix).matrix.size < _NODES_A_DIGIT * digits for matrix in matrices
    ):
        return True
    edges = sum(len(matrix.targets) for matrix in matrices)
    limits.require("edges times digits", edges * digits, limits.DEGREE_TIMES_DIGITS)
    return False


def _digits(ratio: Fraction) -> int:
    return int(math.log10(max(int(ratio), 1)))


def _width(enclosure: Enclosure) -> Fraction:
    return enclosure.upper - enclosure.lower
