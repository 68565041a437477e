"""A file's edges as arrays, before they are added up into a matrix."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Self

import numpy as np

from algflex.errors import InputError, quote
from algflex.graphs.graph import matrix_of
from algflex.spectral.matrix import Array, Matrix


class Way(IntEnum):
    """Which way an edge goes. An `UNSTATED` one is directed unless the user says otherwise."""

    UNSTATED = 0
    DIRECTED = 1
    UNDIRECTED = 2


# What files call a direction, or answer to the question whether an edge is directed.
WAYS = {
    **dict.fromkeys(("directed", "true", "1"), Way.DIRECTED),
    **dict.fromkeys(("undirected", "mutual", "false", "0"), Way.UNDIRECTED),
}


def way_called(word: str) -> Way:
    """The direction that a file means by `word`.

    >>> way_called("Undirected")
    <Way.UNDIRECTED: 2>
    """
    if (way := WAYS.get(word.strip().lower())) is None:
        raise InputError(f"{quote(word)} says neither directed nor undirected")
    return way


@dataclass(frozen=True, eq=False)
class Edges:
    """Edge k goes from node `sources[k]` to `targets[k]`, with `weights[k]`, the `ways[k]`.

    >>> one = Edges(*np.array([[0], [1], [5], [Way.UNDIRECTED]]))
    >>> list(one.matrix(2).edges())
    [(0, 1, 5), (1, 0, 5)]
    """

    sources: Array
    targets: Array
    weights: Array
    ways: Array

    @classmethod
    def joined(cls, batches: Sequence[Self]) -> Self:
        """The edges of all these `batches`."""
        parts = ([getattr(batch, name) for batch in batches] for name in cls.__dataclass_fields__)
        return cls(*(np.concatenate([np.zeros(0, np.int8), *part]) for part in parts))

    def __len__(self) -> int:
        return len(self.ways)

    @property
    def undirected(self) -> Array:
        """For each edge, whether it goes both ways."""
        return np.equal(self.ways, Way.UNDIRECTED)

    def going(self, way: Way) -> Self:
        """The same edges, all going this `way`."""
        return replace(self, ways=np.full(len(self), way, np.int8))

    def only(self, chosen: Array) -> Self:
        """The edges that the mask or the indices `chosen` pick."""
        return type(self)(*(part[chosen] for part in vars(self).values()))

    def matrix(self, size: int) -> Matrix:
        """The matrix on `size` nodes. An undirected loop counts once, as in networkx."""
        back = self.undirected & (self.sources != self.targets)
        return matrix_of(
            size,
            np.concatenate([self.sources, self.targets[back]]),
            np.concatenate([self.targets, self.sources[back]]),
            np.concatenate([self.weights, self.weights[back]]),
        )

    def opposite_pairs(self) -> int:
        """How many pairs of nodes are listed in both orders."""
        keys = self._keys(self.sources > self.targets)
        keys.sort()
        return int(np.count_nonzero((keys[1:] ^ keys[:-1]) == 1))

    def merged(self, labels: Sequence[str]) -> Self:
        """One of each set of edges between the same nodes, whose `labels` an error shows."""
        keys = self._keys(self.undirected & (self.sources > self.targets)) & ~1 | self.undirected
        _, firsts, sets = np.unique(keys, return_index=True, return_inverse=True)
        differing = np.flatnonzero(self.weights != self.weights[firsts][sets])
        if len(differing):
            source, target = (labels[ends[differing[0]]] for ends in (self.sources, self.targets))
            raise InputError(
                f"the edges between {quote(source)} and {quote(target)} differ in weight, so they "
                "cannot be merged: use --repeats add, or --weight none"
            )
        return self.only(firsts)

    def _keys(self, swapped: Array) -> Array:
        """Each edge's ends in one integer, whose last bit says whether they were `swapped`."""
        keys = np.where(swapped, self.targets, self.sources).astype(np.int64)
        keys <<= 31
        keys |= np.where(swapped, self.sources, self.targets)
        keys <<= 1
        keys |= swapped
        return keys


def narrowed(weights: Array) -> Array:
    """These integer `weights` in a byte each, if that holds them, as it mostly does."""
    is_small = weights.min(initial=0) >= 0 and weights.max(initial=0) <= np.iinfo(np.int8).max
    return weights.astype(np.int8) if is_small else weights


def is_symmetric(matrix: Matrix) -> bool:
    """Whether `matrix` equals its transpose."""
    if not np.array_equal(
        np.bincount(matrix.targets, minlength=matrix.size), np.diff(matrix.starts)
    ):
        return False
    order = np.argsort(matrix.targets, kind="stable")
    return np.array_equal(matrix.sources[order], matrix.targets) and np.array_equal(
        matrix.weights[order], matrix.weights
    )
