"""The factored characteristic polynomial of each component."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flint import fmpz_poly

from algflex import limits, markup, progress
from algflex.algebra.factoring import factor
from algflex.algebra.polynomials import (
    X,
    integers,
    is_long,
    polynomial_text,
    product,
    size_text,
    strings,
)
from algflex.canon.rules import Rules
from algflex.errors import LimitError
from algflex.numbers.polynomial import Polynomial
from algflex.numerals import plural
from algflex.sources.reading import SourceLike, as_source
from algflex.sources.source import Source
from algflex.spectral.characteristic import charpoly_pieces, signed_blocks
from algflex.spectral.components import cyclic_components
from algflex.spectral.matrix import Matrix
from algflex.spectral.workload import relative_cost


@dataclass(frozen=True)
class ComponentCharpoly:
    """The characteristic polynomial of one strongly connected component.

    Attributes:
        nodes: The size of the component.
        complete: Whether the factors are all there. If not, they make up a proved divisor.
        factors: Each irreducible factor, a `flint.fmpz_poly`, with its multiplicity.

    >>> charpoly([[0, 1], [1, 0]]).components[0].factors
    ((x + (-1), 1), (x + 1, 1))
    """

    nodes: int
    complete: bool
    factors: tuple[tuple[fmpz_poly, int], ...]


@dataclass(frozen=True, repr=False)
class Charpoly(markup.Tabular):
    """A characteristic polynomial, whole and by components.

    Attributes:
        components: A `ComponentCharpoly` for each component with a cycle, the largest first.
        polynomial: That of the whole matrix, or None where a component's is not complete.

    >>> charpoly([[1, 1, 1], [1, 0, 0], [0, 0, 0]]).polynomial.coeffs()
    [0, -1, -1, 1]
    """

    components: tuple[ComponentCharpoly, ...]
    _source: Source
    _nodes: int | None = None  # the first release did not keep it

    @cached_property
    def polynomial(self) -> Polynomial | None:
        """The product of all the factors, and of x for each node that is on no cycle."""
        if not all(component.complete for component in self.components):
            return None
        nodes = self._source.matrix(2**32 - 1).size if self._nodes is None else self._nodes
        powers = Counter[tuple[int, ...]]()
        for component in self.components:
            powers.update({tuple(integers(poly)): e for poly, e in component.factors})
        zeros = nodes - sum(c.nodes for c in self.components) + powers.pop((0, 1), 0)
        # The sum of the coefficients' sizes is at most the product of the factors' sums.
        height = sum(e * math.log2(sum(map(abs, poly))) for poly, e in powers.items())
        size = int(height * (nodes - zeros))
        limits.require("the whole polynomial's size in bits", size, limits.ELIMINATION_BITS * 4)
        cyclic = product([fmpz_poly(list(poly)) ** e for poly, e in powers.items()])
        return Polynomial(cyclic.left_shift(zeros))

    def _whole(self) -> Polynomial | None:
        """The factors are worth having even where their product is too long to write."""
        try:
            return self.polynomial
        except LimitError:
            return None

    def to_json(self) -> dict[str, Any]:
        """The document that `algflex charpoly --json` prints."""

        def entry(component: ComponentCharpoly) -> dict[str, Any]:
            factors = [{"poly": strings(p), "multiplicity": e} for p, e in component.factors]
            return {"nodes": component.nodes, "complete": component.complete, "factors": factors}

        whole = self._whole()
        return {
            **self._source.to_json(),
            "polynomial": None if whole is None else strings(whole),
            "components": list(map(entry, self.components)),
        }

    def _table(self) -> tuple[list[str] | None, markup.Rows]:
        rows = []
        for component in self.components:
            name = plural(component.nodes, "node") + ("" if component.complete else ", partial")
            for poly, multiplicity in component.factors:
                rows.append((name, multiplicity, _text(poly)))
                name = ""
        return ["component", "power", "factor"] if rows else None, rows

    def _caption(self) -> str:
        if (whole := self._whole()) is not None:
            lines = [f"The whole matrix has the characteristic polynomial {_text(whole)}."]
        elif all(component.complete for component in self.components):
            lines = ["The product of these factors is past the limit on its size."]
        else:
            lines = ["Partial: these factors are a proved divisor; the rest is out of reach."]
        if not self.components:
            lines.append("The graph has no cycle.")
        if read_as := self._source.read_as():
            lines.append(f"Read as: {read_as}")
        return "\n".join(lines)


def _text(poly: fmpz_poly) -> str:
    return polynomial_text(poly) + (f"  ({size_text(poly)})" if is_long(poly) else "")


@progress.forecast()
def charpoly(
    source: SourceLike, *, rules: Rules | None = None, max_nodes: int = limits.SOLVE_NODES
) -> Charpoly:
    """The characteristic polynomial det(x·I - A), and its factors in each component.

    Args:
        source: A scheme, a graph or a matrix. Here a matrix may have negative entries.
        rules: What makes a melody valid; by default the paper's rules.
        max_nodes: A larger graph is refused.

    Returns:
        A `Charpoly`.

    >>> charpoly([[1, -1], [-1, 1]]).polynomial.coeffs()
    [0, -2, 1]
    """
    subject = as_source(source, rules, signed=True)
    graph = subject.signed_matrix(max_nodes)
    blocks = signed_blocks(graph, sorted(cyclic_components(graph), key=len, reverse=True))
    with progress.forecast() as forecast:
        found = {block: _factored(block) for block in forecast.each(blocks, relative_cost)}
    return Charpoly(tuple(found[block] for block in blocks), subject, graph.size)


def _factored(component: Matrix) -> ComponentCharpoly:
    pieces, powers = charpoly_pieces(component), Counter[tuple[int, ...]]()
    for piece in pieces:
        for found in factor(piece):
            powers[tuple(integers(found.poly))] += found.multiplicity
    ordered = sorted(powers, key=lambda poly: (len(poly), poly != tuple(integers(X)), poly))
    complete = sum(piece.degree() for piece in pieces) == component.size
    return ComponentCharpoly(
        component.size, complete, tuple((fmpz_poly(list(p)), powers[p]) for p in ordered)
    )
