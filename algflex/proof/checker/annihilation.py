"""Whether a polynomial annihilates a vector, by Horner's rule over the integers."""

from itertools import accumulate

import numpy as np
from flint import fmpz_poly

from algflex import progress
from algflex.algebra.polynomials import integers
from algflex.kernels.alignment import aligned_empty
from algflex.proof.checker.rows import Rows

_LARGEST_GAIN = 2**28  # beyond this, a carry might not fit into a digit
_KERNEL_FROM = 3 * 10**6  # edge visits; fewer are done in Python before Numba has loaded


def annihilates(poly: fmpz_poly, *blocks: Rows) -> bool:
    """Whether f(M)·1 = 0, where M is the product of the blocks."""
    return not any(_horner(poly, blocks, [1] * len(blocks[0])))


def evaluate(poly: fmpz_poly, rows: Rows, start: list[int]) -> list[int]:
    """f(B)·v, for a nonnegative vector v."""
    return _horner(poly, (rows,), start)


def _horner(poly: fmpz_poly, blocks: tuple[Rows, ...], start: list[int]) -> list[int]:
    every_row = [row for rows in blocks for row in rows]
    gain = max(row.total() for row in every_row) + max(start) + 1
    if gain < _LARGEST_GAIN and poly.degree() * sum(map(len, every_row)) >= _KERNEL_FROM:
        return _on_digits(poly, blocks, start, 62 - gain.bit_length())
    vector = [0] * len(start)
    with progress.stage("Checking the polynomial", poly.length(), last=True) as advance:
        for c in reversed(integers(poly)):
            for rows in reversed(blocks):
                vector = [sum(w * vector[j] for j, w in row.items()) for row in rows]
            vector = [entry + c * v for entry, v in zip(vector, start)]
            advance(1)
    return vector


def _on_digits(poly: fmpz_poly, blocks: tuple[Rows, ...], start: list[int], bits: int) -> list[int]:
    """The same, with each entry as a row of digits of at most 2**bits in size.

    A step multiplies that by less than 2**(62 - bits), and carrying restores the bound.
    """
    from algflex.kernels.checking import multiply_add
    from algflex.kernels.lanes import LIMBS

    steps = [
        (
            np.array([0, *accumulate(map(len, rows))], np.uint64),
            np.array([j for row in rows for j in row], np.uint64),
            np.array([w for row in rows for w in row.values()], np.int64),
            np.array(start if index == 0 else [0] * len(rows), np.int64),
        )
        for index, rows in enumerate(blocks)
    ]
    state, has_room = np.zeros((len(start), LIMBS), np.int64), True
    with progress.stage("Checking the polynomial", poly.length(), last=True) as advance:
        for c in reversed(integers(poly)):
            digits = [abs(c) >> place & (1 << bits) - 1 for place in range(0, c.bit_length(), bits)]
            for starts, targets, weights, scales in reversed(steps):
                while not has_room or state.shape[1] <= len(digits):
                    state, has_room = np.pad(state, ((0, 0), (0, LIMBS))), True
                added = np.zeros(state.shape[1], np.int64)
                added[: len(digits)] = digits
                added *= -1 if c < 0 else 1
                old, state = state, aligned_empty(len(scales), len(added), np.int64)
                has_room = multiply_add(starts, targets, weights, old, scales, added, bits, state)
            advance(1)
    return [
        sum(digit << bits * place for place, digit in enumerate(row.tolist())) if row.any() else 0
        for row in state
    ]
