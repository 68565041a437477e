"""Counting walks exactly."""

from collections.abc import Iterator

from algflex.spectral.lumping import lump
from algflex.spectral.matrix import Matrix, exact


class Walks:
    """The numbers of walks of 0, 1, 2, … edges. They obey a recurrence of at most `order`."""

    def __init__(self, graph: Matrix) -> None:
        self._lumping = lump(graph, ends=(exact([1] * graph.size),) * 2)
        self.matrix = self._lumping.matrix
        self.order = self.matrix.size
        # No walk can go on in more ways than this, so it bounds the growth of the counts.
        self.gain = max(min(graph.largest_row_sum(), self.matrix.largest_row_sum()), 1)

    def __iter__(self) -> Iterator[int]:
        vector = self._lumping.right
        while True:
            yield int(self._lumping.left.dot(vector))
            vector = self.matrix.times(vector)
