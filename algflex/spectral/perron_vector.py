"""The exact Perron vector of a matrix in which every node leads to the one dominant component.

Then ρ is a simple eigenvalue, and the vector of ones has a positive part along its eigenvector.
So if F(B)·1 = 0 and q = F/(x - ρ), then q(B)·1 is that eigenvector, and is positive. Its entries
are polynomials in ρ, whose coefficients are the vectors that Horner's rule for F(B)·1 passes.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice

import numpy as np
from flint import arb, arb_mat, fmpz_mat, fmpz_poly

from algflex import limits, progress
from algflex.algebra import balls
from algflex.algebra.real_root import RealRoot
from algflex.spectral.characteristic import DENSE_UP_TO, dense_charpoly
from algflex.spectral.lumping import lump, quotient
from algflex.spectral.matrix import Array, Matrix, exact

_BLOCK_TERMS = 200_000  # coefficients held at once as Python's integers
_CHEAP_BITS = 1_000  # up to about this precision, a term costs no more than making it does


class PerronVector:
    """q(B)·1 for the matrix B whose equal entries are merged. Node i has entry `classes[i]`."""

    def __init__(self, matrix: Matrix, root: RealRoot) -> None:
        # Only the first partition is of rows alone, and lifts a right eigenvector.
        self.classes = next(iter(lump(matrix).partitions), np.arange(matrix.size))
        merged = quotient(matrix, self.classes)
        assert merged is not None
        self._matrix, self._root = merged, root
        self._require_terms(root.degree, limits.EIGENVECTOR_TERMS)
        self.annihilator = _annihilator(merged)
        self._known: tuple[int, Array] = (0, exact([]))

    def balls(self, bits: int) -> Array:
        """The entry of each class, to that relative accuracy."""
        precisions = balls.doubling(bits + self.annihilator.height_bits() + 128)
        while self._known[0] < bits:
            entries = self._evaluate(next(precisions))
            accuracy = min(entry.rel_accuracy_bits() for entry in entries)
            self._known = accuracy, np.array(entries, object)
        return self._known[1]

    @cached_property
    def polynomials(self) -> list[fmpz_poly]:
        """The entry of each class, as a polynomial in ρ. They take much memory."""
        self._require_terms(self.annihilator.degree(), limits.EXACT_EIGENVECTOR_TERMS, "exact ")
        entries = [fmpz_poly()] * self._matrix.size
        for block in self._blocks():
            for index, column in enumerate(block[::-1].T.tolist()):
                entries[index] = entries[index].left_shift(len(block)) + fmpz_poly(column)
        return entries

    def _evaluate(self, bits: int) -> list[arb]:
        allowed = limits.EIGENVECTOR_TERMS // (
            1 + (bits - self.annihilator.height_bits()) // _CHEAP_BITS
        )
        self._require_terms(self.annihilator.degree(), allowed)
        total = arb_mat(1, self._matrix.size)
        for block in self._blocks():
            with balls.precision(bits):
                point = self._root.ball(bits)
                powers = arb_mat([[point**k for k in reversed(range(len(block)))]])
                total = total * point ** len(block) + powers * arb_mat(fmpz_mat(block.tolist()))
        return list(total.entries())

    def _blocks(self) -> Iterator[Array]:
        """The coefficients of the entries, a row for each power of ρ from the highest down."""
        vector, down = exact([0] * self._matrix.size), iter(self.annihilator.coeffs()[:0:-1])
        with progress.stage("Perron vector", self.annihilator.degree(), last=True) as advance:
            while coefficients := list(islice(down, 1 + _BLOCK_TERMS // self._matrix.size)):
                yield np.array(
                    [vector := self._matrix.times(vector) + int(c) for c in coefficients]
                )
                advance(len(coefficients))

    def _require_terms(self, degree: int, limit: int, kind: str = "") -> None:
        name = f"merged nodes times degree, for an {kind}eigenvector,"
        limits.require(name, self._matrix.size * degree, limit)


def _annihilator(matrix: Matrix) -> fmpz_poly:
    if matrix.size <= DENSE_UP_TO:
        return dense_charpoly(matrix)
    from algflex.spectral.annihilator import annihilator

    return annihilator(matrix, np.ones(matrix.size, np.int64))
