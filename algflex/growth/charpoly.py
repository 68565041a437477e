"""The factored characteristic polynomial of each component."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from flint import fmpz_poly

from algflex import limits, markup
from algflex.algebra.factoring import factor
from algflex.algebra.polynomials import X, integers, is_long, polynomial_text, size_text, strings
from algflex.canon.rules import Rules
from algflex.numerals import plural
from algflex.sources.reading import SourceLike, as_source
from algflex.sources.source import Source
from algflex.spectral.characteristic import charpoly_pieces
from algflex.spectral.components import cyclic_components
from algflex.spectral.matrix import Matrix


@dataclass(frozen=True)
class ComponentCharpoly:
    """Irreducible factors with multiplicities. Unless `complete`, they make up only a divisor."""

    nodes: int
    complete: bool
    factors: tuple[tuple[fmpz_poly, int], ...]


@dataclass(frozen=True, repr=False)
class Charpoly(markup.Tabular):
    """One entry for each component with a cycle, the largest first."""

    components: tuple[ComponentCharpoly, ...]
    _source: Source

    def to_json(self) -> dict[str, Any]:
        def entry(component: ComponentCharpoly) -> dict[str, Any]:
            factors = [{"poly": strings(p), "multiplicity": e} for p, e in component.factors]
            return {"nodes": component.nodes, "complete": component.complete, "factors": factors}

        return {**self._source.to_json(), "components": list(map(entry, self.components))}

    def _table(self) -> tuple[list[str] | None, markup.Rows]:
        rows = []
        for component in self.components:
            name = plural(component.nodes, "node") + ("" if component.complete else ", partial")
            for poly, multiplicity in component.factors:
                size = f"  ({size_text(poly)})" if is_long(poly) else ""
                rows.append((name, multiplicity, polynomial_text(poly) + size))
                name = ""
        return ["component", "power", "factor"] if rows else None, rows

    def _caption(self) -> str:
        if not self.components:
            return "The graph has no cycle, so its characteristic polynomial is a power of x."
        partial = not all(component.complete for component in self.components)
        return "Partial: these factors are a proved divisor; the rest is out of reach." * partial


def charpoly(
    source: SourceLike, *, rules: Rules | None = None, max_nodes: int = limits.SOLVE_NODES
) -> Charpoly:
    """Factor the characteristic polynomial of each strongly connected component.

    >>> charpoly([[1, 1], [1, 0]]).components[0].factors
    ((x^2 + (-1)*x + (-1), 1),)
    """
    subject = as_source(source, rules)
    graph = subject.matrix(max_nodes)
    components = sorted(cyclic_components(graph), key=len, reverse=True)
    return Charpoly(tuple(_factored(graph.restrict(nodes)) for nodes in components), subject)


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
