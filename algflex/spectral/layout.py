"""A matrix arranged for the kernels."""

from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from algflex.kernels.alignment import aligned_empty
from algflex.spectral.matrix import Array, Matrix

_REPEATED = 3  # up to this weight, adding an edge again is cheaper than multiplying
_BLOCK = 1_024  # nodes move only within a block, which keeps neighbours near in memory


@dataclass(frozen=True, eq=False)
class Layout:
    """Row i has edges of weight one at `bounds[2i]:bounds[2i+1]`, then its heavy edges.

    Nodes are renumbered so that rows of one shape are adjacent, which lets the processor predict
    the inner loops. New node i is old node `order[i]`; edge e weighs `weights[kinds[e]]`.

    A periodic component can have its cyclic classes in descending order. One pass `in_place` then
    carries a vector on class 0 through all the others and back, which applies the block M.
    """

    ROWS_A_THREAD: ClassVar[int] = 1_000  # fewer are done before another thread has woken
    LARGEST_GAIN: ClassVar[int] = 2**29  # of a row sum; beyond it, a carry would not fit in a digit

    order: Array
    bounds: Array
    targets: Array
    kinds: Array
    weights: list[int]
    in_place: bool

    @classmethod
    def is_too_heavy(cls, matrix: Matrix) -> bool:
        """Whether Horner's rule on the vector of ones must do without the kernel."""
        return matrix.largest_row_sum() + 1 >= cls.LARGEST_GAIN

    @classmethod
    def of(cls, matrix: Matrix, classes: Array | None = None) -> Self:
        heavy = matrix.weights > _REPEATED
        copies = np.where(heavy, 1, matrix.weights).astype(np.int64)
        edges = np.repeat(np.arange(len(copies)), copies)
        shapes = np.bincount(2 * matrix.sources[edges] + heavy[edges], minlength=2 * matrix.size)
        shapes = shapes.reshape(-1, 2)
        classes = np.zeros(matrix.size, np.int64) if classes is None else classes
        order = np.lexsort((*shapes.T, np.arange(matrix.size) // _BLOCK, -classes))
        renumber = np.argsort(order)
        edges = edges[np.lexsort((heavy[edges], renumber[matrix.sources[edges]]))]
        weights, kinds = np.unique(matrix.weights[edges], return_inverse=True)
        return cls(
            order,
            np.concatenate(([0], shapes[order].cumsum())).astype(np.uint32),
            renumber[matrix.targets[edges]].astype(np.uint32),
            kinds.astype(np.uint32),
            weights.tolist(),
            bool(classes.any()),
        )

    def buffers(self, width: int, dtype: type) -> list[Array]:
        """Zeros for a vector and for its image, with `width` numbers a row."""
        buffers = aligned_empty(1 if self.in_place else 2, len(self.order) * width, dtype)
        buffers.fill(0)
        return [buffers[0], buffers[-1]]
