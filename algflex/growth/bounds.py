"""Proved decimal bounds on a growth rate, without its polynomial."""

from dataclasses import dataclass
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

if TYPE_CHECKING:
    from algflex.spectral.masked import MaskedGraph

_KERNEL_FROM = 3_000  # nodes; a smaller graph is done before the kernels have loaded
_DIGITS_A_STEP = 8  # what one Newton step gains at least


@dataclass(frozen=True, repr=False)
class Bounds(Tabular):
    """Decimal strings with lower ≤ λ ≤ upper, at most 10**-digits apart."""

    lower: str
    upper: str
    digits: int
    _source: Source

    def to_json(self) -> dict[str, Any]:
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

    >>> found = bounds("primi toni", digits=4)
    >>> float(found.lower) < 3.344076 < float(found.upper)
    True
    """
    limits.require("the number of digits", digits, limits.DIGITS)
    subject = as_source(source, rules)
    return Bounds(*Narrowing(subject, max_nodes).decimals(digits), digits, subject)


class Narrowing:
    """An enclosure of λ that tightens on demand, by the cheapest means that still can.

    The matrix-free iteration comes first. Where it stalls or runs out of digits, the graph is
    stored and condensed; and where floats cannot guide even then, the polynomial is found.
    """

    def __init__(self, source: Source, max_nodes: int) -> None:
        self._source, self._max_nodes = source, max_nodes
        self._masked: MaskedGraph | None = None
        self._parts: list[perron.Part] | None = None
        self._exact: AlgebraicNumber | None = None
        self._started = False

    def decimals(self, digits: int) -> tuple[str, str]:
        """Bounds with two more digits than asked for, at most 10**-digits apart."""
        if digits > 10 * _DIGITS_A_STEP:
            self._require_reach(digits)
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
        found = None if self._parts is not None else self._matrix_free(width)
        if found is None and self._exact is None:
            found = self._sharpened(width)
        if found is None:
            if self._exact is None:
                self._solve()
            assert self._exact is not None
            if self._exact.degree == 1:
                return self._exact.interval
            found = dyadic_around(root_of(self._exact), int(1 / width).bit_length())
        return found

    def _matrix_free(self, width: Fraction) -> Interval | None:
        if width < Fraction(1, 10**12):
            return None
        if not self._started:
            self._started = True
            arrays = self._source.successor_masks(self._max_nodes)
            if arrays and len(arrays[0]) >= _KERNEL_FROM:
                from algflex.spectral.masked import MaskedGraph

                self._masked = MaskedGraph(*arrays)
        return self._masked.bounds(width) if self._masked else None

    def _stored(self, width: float = 0) -> list[perron.Part]:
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
        """Newton steps on the components that may be the largest, while they gain digits."""
        parts = self._stored(float(width) / 2)
        with progress.stage("Sharpening the enclosure") as advance:
            while True:
                lower, upper = perron.overall_enclosure(parts)
                parts[:] = [p for p in parts if p.enclosure.upper >= lower]
                if upper - lower <= width:
                    return lower, upper
                index = next(i for i, p in enumerate(parts) if p.enclosure.upper == upper)
                part = parts[index]
                better = sharpen(part.matrix, part.enclosure)
                if 4 * _width(better) > _width(part.enclosure):
                    return None
                parts[index] = perron.Part(part.nodes, part.matrix, better)
                advance(1)

    def _require_reach(self, digits: int) -> None:
        """For many digits, take the polynomial where that is cheaper than Newton steps."""
        parts = self._stored()
        sizes = [lump(part.matrix).matrix.size for part in parts]
        if (
            max(sizes, default=0) < 3 * digits
            and sum(len(p.nodes) for p in parts) <= limits.SOLVE_NODES
        ):
            self._solve()
            assert self._exact is not None
            root_of(self._exact).require_digits(digits)
        else:
            edges = sum(len(part.matrix.targets) for part in parts)
            limits.require("edges times digits", edges * digits, limits.DEGREE_TIMES_DIGITS)

    def _solve(self) -> None:
        parts = self._stored()
        if sum(len(part.nodes) for part in parts) > limits.SOLVE_NODES:
            raise LimitError(
                "the iteration stalls before these digits, and the graph is past the limit of "
                f"{limits.SOLVE_NODES:,} nodes for an exact answer"
            )
        self._exact = spectral_radius(self._graph, enclosed=parts).value


def _width(enclosure: Enclosure) -> Fraction:
    return enclosure.upper - enclosure.lower
