"""Passes over a graph whose node i has the successors `firsts[i] + j`, for bits j of `masks[i]`."""

import numpy as np
from numpy import int64, uint64

from algflex.kernels import lanes
from algflex.kernels.compiling import Array, kernel
from algflex.kernels.lanes import LIMBS

BLOCK = 512
_FLOOR = 1e-200  # added to every entry, so that dying nodes stay positive and below the bound
UNIT = 16  # (Av)ᵢ is summed in this many units of vᵢ's last place


@kernel
def multiply(
    firsts: Array, masks: Array, width: uint64, blocks: Array,
    old: Array, new: Array, shift: float, scale: float,
) -> float:  # fmt: skip
    """new = scale·(A + shift)·old, on these blocks. Returns its total."""
    total, room = 0.0, np.empty(BLOCK)
    for start in blocks:
        sums, before, after = room[: len(firsts) - start], old[start:], new[start:]
        for i in range(len(sums)):
            sums[i] = shift * before[i]
        for byte in range(int64(width)):  # a byte of the mask covers eight successors
            for i in range(len(sums)):
                node = uint64(start + i)
                block = lanes.load_digits(old, firsts[node] + byte * LIMBS)
                sums[i] += lanes.masked_float_sum(block, masks[node * width + uint64(byte)])
        for i in range(len(sums)):
            after[i] = sums[i] * scale + _FLOOR
        for i in range(0, len(sums) - 1, 2):
            total += after[i] + after[i + 1]
        total += after[len(sums) - 1] * (len(sums) % 2)
    return total


@kernel
def _row_sums(
    firsts: Array, masks: Array, width: uint64, start: int, bits: Array, sums: Array
) -> None:
    """(Av)ᵢ for a block of nodes, in `UNIT`s of vᵢ's last place, with each term rounded down.

    A term of 128·vᵢ or more may be cut down to 64·vᵢ or more. That is safe for a lower bound, and
    for an upper one too, since ρ ≤ 64.
    """
    sums[:] = 0
    for byte in range(int64(width)):
        for i in range(len(sums)):
            node = uint64(start + i)
            block = lanes.load_digits(bits, firsts[node] + byte * LIMBS)
            terms = lanes.aligned_mantissas(block, (bits[node] >> 52) + 7)
            sums[i] += lanes.masked_sum(terms, masks[node * width + uint64(byte)])


@kernel
def largest_ratio(
    firsts: Array, masks: Array, width: uint64, blocks: Array, bits: Array
) -> tuple[int64, int64]:
    """A fraction at or above (Av)ᵢ/(`UNIT`·vᵢ) for every node of these blocks."""
    top, bottom, room = int64(0), int64(1), np.empty(BLOCK, np.int64)
    for start in blocks:
        sums, entries = room[: len(firsts) - start], bits[start:]
        _row_sums(firsts, masks, width, start, bits, sums)
        for i in range(len(sums)):
            image, entry = sums[i] + LIMBS * int64(width), entries[i] & 2**52 - 1 | 2**52
            if lanes.product_less(top, entry, image, bottom):
                top, bottom = image, entry
    return top, bottom


@kernel
def zero_laggards(
    firsts: Array, masks: Array, width: uint64, blocks: Array, bits: Array, top: int, bottom: int
) -> bool:
    """Zero each entry for which (Av)ᵢ/(`UNIT`·vᵢ) may be below top/bottom. True if any was."""
    changed, room = False, np.empty(BLOCK, np.int64)
    for start in blocks:
        sums, entries = room[: len(firsts) - start], bits[start:]
        _row_sums(firsts, masks, width, start, bits, sums)
        for i in range(len(sums)):
            entry = entries[i] & 2**52 - 1 | 2**52
            if entries[i] and lanes.product_less(sums[i], bottom, top, entry):
                entries[i], changed = 0, True
    return changed
