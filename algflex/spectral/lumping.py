"""Smaller matrices with the same Perron root.

A partition is equitable when all nodes of a class send the same total weight into each class:
A·S = S·B, with S the partition's indicator matrix. A positive eigenvector of B then lifts to one
of A, so the two share their Perron root.
"""

from dataclasses import dataclass

import numpy as np

from algflex import progress
from algflex.spectral.matrix import Array, Matrix, exact

_REFINEMENT_WORK = 2 * 10**9  # edge visits, after which lumping is given up as not worth it


@dataclass(frozen=True)
class Lumping:
    """The result of taking the quotient by each partition in turn, transposing after each.

    Where it was given the `ends` u and v, it also keeps the counts: u·Aⁿ·v = left·Bⁿ·right.
    """

    matrix: Matrix
    partitions: tuple[Array, ...]
    left: Array
    right: Array


def lump(matrix: Matrix, *, ends: tuple[Array, Array] | None = None) -> Lumping:
    """Quotient by the coarsest equitable partition, on rows and on columns in turn."""
    keep_walks = ends is not None
    left, right = ends or (exact([1] * matrix.size),) * 2
    partitions: list[Array] = []
    while matrix.size > 1:
        with progress.stage("Lumping"):
            classes = _refine(matrix, right if keep_walks else right * 0)
        first = np.unique(classes, return_index=True)[1]
        smaller = quotient(matrix, classes)
        if smaller is None or (keep_walks and (right[first][classes] != right).any()):
            break  # the hashes collided, or refinement was given up
        if partitions and smaller.size == matrix.size:
            break
        totals = exact([0] * smaller.size)
        np.add.at(totals, classes, left)
        matrix, left, right = smaller.transpose(), right[first], totals
        partitions.append(classes)
    return Lumping(matrix, tuple(partitions), left, right)


def quotient(matrix: Matrix, classes: Array) -> Matrix | None:
    """B with A·S = S·B, checked exactly; None if the partition is not equitable."""
    first = np.unique(classes, return_index=True)[1]
    merged = Matrix.from_edges(matrix.size, matrix.sources, classes[matrix.targets], matrix.weights)
    rows, entries = merged.entries_of(first[classes])
    if not (
        np.array_equal(rows, merged.sources)
        and np.array_equal(merged.targets[entries], merged.targets)
        and np.array_equal(merged.weights[entries], merged.weights)
    ):
        return None
    rows, entries = merged.entries_of(first)
    return Matrix.from_edges(len(first), rows, merged.targets[entries], merged.weights[entries])


def merge_twins(matrix: Matrix) -> Matrix:
    """Merge equal rows and equal columns. This removes only eigenvalues that are zero.

    With equal rows A = S·R, and R·S has the same nonzero eigenvalues as S·R.
    """
    idle = 0
    while idle < 2:
        targets, weights = matrix.targets.tolist(), matrix.weights.tolist()
        seen: dict[tuple[int, ...], int] = {}
        bounds = zip(matrix.starts[:-1].tolist(), matrix.starts[1:].tolist())
        rows = ((*targets[a:b], *weights[a:b]) for a, b in bounds)
        smaller = quotient(matrix, np.array([seen.setdefault(row, len(seen)) for row in rows]))
        assert smaller is not None
        idle = idle + 1 if smaller.size == matrix.size else 0
        matrix = smaller.transpose()
    return matrix


def _refine(matrix: Matrix, colours: Array) -> Array:
    """Colour refinement on 64-bit hashes. Classes are numbered in order of first appearance."""
    weights = (matrix.weights % (2**61 - 1)).astype(np.uint64)
    hashes = _mix((colours % (2**61 - 1)).astype(np.uint64))
    known, burst, work = 0, 2, 0
    while True:
        for _ in range(burst):
            hashes = _mix(hashes + matrix.add_rows(weights * _mix(hashes)[matrix.targets]))
        _, first, classes = np.unique(hashes, return_index=True, return_inverse=True)
        work += burst * len(weights)
        if len(first) in (known, matrix.size) or work > _REFINEMENT_WORK:
            return np.argsort(np.argsort(first))[classes]
        known, burst = len(first), burst + burst // 2


def _mix(hashes: Array) -> Array:
    for odd in (0x9E3779B97F4A7C15, 0xD6E8FEB86659FD93):
        hashes = (hashes + np.uint64(1)) * np.uint64(odd)
        hashes ^= hashes >> np.uint64(31)
    return hashes
