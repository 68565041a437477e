"""Counting walks exactly: one length after another, or all lengths as a rational function."""

import math
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from flint import fmpz_poly

from algflex.algebra.recurrences import LinearSequence
from algflex.spectral.characteristic import DENSE_UP_TO, dense_charpoly
from algflex.spectral.lumping import lump
from algflex.spectral.matrix import Array, Matrix, exact


class WalkProof(NamedTuple):
    """What a checker needs to find the counts again.

    Attributes:
        partitions: Those that lump the graph, as in `Lumping`.
        annihilator: A monic f with f(B)·v = 0, for the lumped matrix and end vector.
    """

    partitions: tuple[Array, ...]
    annihilator: fmpz_poly


class Walks:
    """The counts u·Aⁿ·v for n = 0, 1, 2, …, which iterating yields.

    Args:
        graph: The matrix A.
        ends: u and v in Python integers, or None to count all walks.

    Attributes:
        matrix: A, lumped in ways that keep the counts.
        order: Its size. The counts obey a recurrence that is no longer.
        gain: No walk can go on in more ways, so it bounds the growth of the counts.
        ends_digits: About how many digits the weights in u and v add to a count.

    >>> list(islice(Walks(Matrix.from_edges(2, [0, 0, 1], [0, 1, 0], [1, 1, 1])), 5))
    [2, 3, 5, 8, 13]
    """

    def __init__(self, graph: Matrix, ends: tuple[Array, Array] | None = None) -> None:
        start, end = ends or (exact([1] * graph.size),) * 2
        self._lumping = lump(graph, ends=(start, end))
        self.matrix = self._lumping.matrix
        self.order = self.matrix.size
        self.gain = max(min(graph.largest_row_sum(), self.matrix.largest_row_sum()), 1)
        self.ends_digits = math.log10(max(start, default=1) * max(end, default=1))

    def __iter__(self) -> Iterator[int]:
        vector = self._lumping.right
        while True:
            yield int(self._lumping.left.dot(vector))
            vector = self.matrix.times(vector)

    def sequence(self, known: fmpz_poly | None = None) -> tuple[LinearSequence, WalkProof]:
        """All the counts, and their proof. A `known` factor of their polynomial saves work.

        If f(B)·v = 0 then f kills the counts u·Bⁿ·v, and Horner's rule shows that.
        """
        if self.order <= DENSE_UP_TO:
            poly = dense_charpoly(self.matrix)
            sequence = LinearSequence.starting(poly, list(islice(self, self.order)))
            return sequence, WalkProof(self._lumping.partitions, poly)

        from algflex.spectral.annihilator import candidates
        from algflex.spectral.readout import read_out

        is_whole = known is not None and known.degree() == self.order
        guesses = [known] if is_whole else candidates(self.matrix, self._lumping.right, known=known)
        for poly in filter(None, guesses):
            image, top = read_out(poly, self.matrix, self._lumping.left, self._lumping.right)
            if not image.any():
                return LinearSequence.reduced(poly, top), WalkProof(self._lumping.partitions, poly)
        raise AssertionError("the known polynomial is no factor")
