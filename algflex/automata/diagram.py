"""An automaton's state diagram: a graph with start and end weights."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from algflex.numerals import integer_text
from algflex.spectral.matrix import Array, Matrix


@dataclass(frozen=True, eq=False)
class Diagram:
    """A matrix A and nonnegative vectors u and v, whose counts are u·Aⁿ·v.

    Attributes:
        matrix: A, on all states, whether or not a counted walk uses them.
        start: u, as Python integers.
        end: v, as Python integers.
        labels: Each state's name.
        meaning: Why its counts are the ones that were asked for, as a written proof says it.

    >>> from algflex.spectral.matrix import exact
    >>> loops = Matrix.from_edges(2, [0, 1], [0, 1], [2, 3])
    >>> Diagram(loops, exact([1, 0]), exact([1, 1]), ["a", "b"]).used.tolist()
    [0]
    """

    states_are_letters: ClassVar[bool] = False
    meaning: ClassVar[str] = (
        "The counts are those of the walks from a start state to an end state, with their weights."
    )

    matrix: Matrix
    start: Array
    end: Array
    labels: Sequence[str]

    @cached_property
    def used(self) -> Array:
        """The states that some counted walk visits, ascending."""
        graph = self.matrix
        reached = _reachable(graph.size, graph.sources, graph.targets, self.start)
        return np.intersect1d(
            reached, _reachable(graph.size, graph.targets, graph.sources, self.end)
        )

    @cached_property
    def trimmed(self) -> Matrix:
        """The matrix on the `used` states. Its spectral radius is the growth rate of the counts."""
        return self.trim(self.matrix)

    def trim(self, matrix: Matrix) -> Matrix:
        """The part of `matrix`, which has a row for each state, on the `used` states."""
        if len(self.used) == matrix.size:
            return matrix
        return matrix.restrict(self.used) if len(self.used) else Matrix.from_edges(0, [], [], [])

    def description(self) -> str:
        """What it counts, where the diagram itself shows that. Otherwise it is empty."""
        return ""

    def edges_by_letter(self) -> dict[str, Matrix] | None:
        """For each letter, the trimmed matrix of the edges that spell it. None without letters."""
        return None

    def to_certificate(self) -> dict[str, Any]:
        """What the checker rebuilds the diagram from. It is not trimmed."""
        return {"states": self.matrix.size, **self._weights()}

    def to_json(self) -> dict[str, Any]:
        """The keys of an automaton file that define it."""
        return {"states": list(self.labels), **self._weights()}

    def _weights(self) -> dict[str, Any]:
        def sparse(vector: Array) -> list[list[int | str]]:
            return [[i, integer_text(weight)] for i, weight in enumerate(vector) if weight]

        edges = [[i, j, integer_text(weight)] for i, j, weight in self.matrix.edges()]
        return {"start": sparse(self.start), "end": sparse(self.end), "edges": edges}


def _reachable(size: int, sources: Array, targets: Array, weights: Array) -> Array:
    """The nodes that edges lead to, in any number of steps, from one of nonzero weight."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order

    # One more node, with an edge to each seed, makes it a single search.
    seeds = np.flatnonzero(weights)
    edges = np.append(sources, np.full(len(seeds), size)), np.append(targets, seeds)
    graph = csr_array((np.ones(len(edges[0])), edges), shape=(size + 1, size + 1))
    found: Array = breadth_first_order(graph, size, return_predecessors=False)
    return found[1:].astype(np.int64)
