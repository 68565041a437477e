"""A sparse nonnegative integer matrix whose arithmetic never overflows."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]


def exact(values: Iterable[int]) -> Array:
    """A vector of Python integers."""
    return np.array(values.tolist() if isinstance(values, np.ndarray) else list(values), object)


@dataclass(frozen=True, eq=False)
class Matrix:
    """Compressed rows: row i holds `targets` and `weights` at `starts[i]:starts[i + 1]`.

    Weights are `int64` when even their total fits, and Python integers otherwise. `read_graph`
    hands one to users, so a new method here would be public.
    """

    starts: Array
    targets: Array
    weights: Array

    @classmethod
    def from_edges(
        cls, size: int, sources: ArrayLike, targets: ArrayLike, weights: Sequence[int] | Array
    ) -> Self:
        """Add up parallel edges, and drop those of weight zero."""
        values = weights if isinstance(weights, np.ndarray) else exact(weights)
        fits = int(values.max(initial=0)) * len(values) < 2**62
        values = values.astype(np.int64 if fits else object)
        keys = np.asarray(sources, np.int64) * size + np.asarray(targets, np.int64)
        order = np.argsort(keys, kind="stable")
        order = order[values[order] != 0]
        first = np.flatnonzero(np.diff(keys[order], prepend=-1))
        rows, columns = np.divmod(keys[order[first]], max(size, 1))
        starts = np.searchsorted(rows, np.arange(size + 1))
        return cls(starts, columns, np.add.reduceat(values[order], first))

    @property
    def size(self) -> int:
        return len(self.starts) - 1

    @cached_property
    def sources(self) -> Array:
        return np.repeat(np.arange(self.size), np.diff(self.starts))

    def edges(self) -> Iterable[tuple[int, int, int]]:
        return zip(self.sources.tolist(), self.targets.tolist(), self.weights.tolist())

    def add_rows(self, entries: Array) -> Array:
        """Sum one value for each edge, row by row."""
        filled = self._filled_rows
        if len(filled) == self.size:
            return np.add.reduceat(entries, self.starts[:-1])
        sums = np.zeros(self.size, entries.dtype)
        sums[filled] = np.add.reduceat(entries, self.starts[filled])
        return sums

    @cached_property
    def _filled_rows(self) -> Array:
        return np.flatnonzero(np.diff(self.starts))

    @cached_property
    def _heavy(self) -> tuple[Array, Array]:
        where = np.flatnonzero(self.weights != 1)
        return where, exact(self.weights[where])

    def times(self, vector: Array) -> Array:
        """The exact product with a vector of Python integers."""
        entries = vector[self.targets]
        where, weights = self._heavy
        entries[where] *= weights
        return self.add_rows(entries)

    def largest_row_sum(self) -> int:
        return int(self.add_rows(self.weights).max(initial=0))

    def transpose(self) -> Self:
        return self.from_edges(self.size, self.targets, self.sources, self.weights)

    def entries_of(self, rows: Array) -> tuple[Array, Array]:
        """For each entry of these rows: its row's place in `rows`, and its own index."""
        lengths = self.starts[rows + 1] - self.starts[rows]
        place = np.repeat(np.arange(len(rows)), lengths)
        offsets = self.starts[rows] - (np.cumsum(lengths) - lengths)
        return place, offsets[place] + np.arange(len(place))

    def restrict(self, nodes: Array) -> Self:
        """The submatrix on an ascending, nonempty array of nodes."""
        rows, entries = self.entries_of(nodes)
        columns = np.searchsorted(nodes, self.targets[entries]).clip(max=len(nodes) - 1)
        inside = nodes[columns] == self.targets[entries]
        return self.from_edges(
            len(nodes), rows[inside], columns[inside], self.weights[entries][inside]
        )

    def digest(self) -> str:
        """A SHA-256 that equal matrices share."""
        return self._digest

    @cached_property
    def _digest(self) -> str:
        text = ";".join(f"{i},{j},{weight:x}" for i, j, weight in self.edges())
        return hashlib.sha256(f"{self.size}:{text}".encode()).hexdigest()


def diagonal_blocks(matrix: Matrix, groups: Sequence[Array]) -> list[Matrix]:
    """The submatrix on each of some disjoint, ascending arrays of nodes.

    Equal submatrices are one object, so that work on them can be shared.
    """
    if len(groups) < 2:
        return [matrix.restrict(nodes) for nodes in groups]
    sizes = np.array([len(nodes) for nodes in groups])
    nodes, ends = np.concatenate(groups), sizes.cumsum()
    group, place = np.full(matrix.size, -1), np.zeros(matrix.size, np.int64)
    group[nodes] = np.repeat(np.arange(len(groups)), sizes)
    place[nodes] = np.arange(len(nodes)) - np.repeat(ends - sizes, sizes)
    rows, entries = matrix.entries_of(nodes)
    inside = group[nodes[rows]] == group[matrix.targets[entries]]
    rows, entries = rows[inside], entries[inside]
    edges = place[nodes[rows]], place[matrix.targets[entries]], matrix.weights[entries]
    cuts = [0, *np.searchsorted(rows, ends).tolist()]

    blocks, seen = [], dict[tuple[object, ...], Matrix]()
    for size, (low, high) in zip(sizes.tolist(), pairwise(cuts)):
        sources, targets, weights = (array[low:high] for array in edges)
        key = size, sources.tobytes(), targets.tobytes(), *weights.tolist()
        if key not in seen:
            seen[key] = matrix.from_edges(size, sources, targets, weights)
        blocks.append(seen[key])
    return blocks
