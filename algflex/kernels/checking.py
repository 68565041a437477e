"""The one long loop of the certificate checker. The solver does not use it."""

import numpy as np
from numpy import uint64

from algflex.kernels import lanes
from algflex.kernels.compiling import Array, kernel
from algflex.kernels.lanes import LIMBS

_ROWS = 32  # summed before their carries are taken, which is few enough to stay in the cache


@kernel
def multiply_add(
    starts: Array, targets: Array, weights: Array, old: Array,
    scales: Array, digits: Array, bits: int, new: Array,
) -> bool:  # fmt: skip
    """new = B·old + scales·digits, on rows of signed digits in base 2**bits, `LIMBS` at a time.

    Carries move up one place. The top digits must come in as zeros, so that no carry leaves its
    row; the result says whether they are still zeros.
    """
    width, half = uint64(len(digits)), 1 << bits - 1
    totals = np.zeros(LIMBS + _ROWS * len(digits), np.int64)[LIMBS - 1 :]  # one zero goes first
    for first in range(0, len(new), _ROWS):
        out, place = new[first : first + _ROWS].ravel(), uint64(1)
        for row in range(uint64(first), uint64(min(first + _ROWS, len(new)))):
            for k in range(uint64(0), width, uint64(LIMBS)):
                added = lanes.load_digits(digits, k)
                total = lanes.add_multiple(lanes.digits(0), added, scales[row])
                for edge in range(starts[row], starts[row + uint64(1)]):
                    entry = lanes.load_digits(old, targets[edge] * width + k)
                    total = lanes.add_multiple(total, entry, weights[edge])
                lanes.store(totals, place, total)
                place += uint64(LIMBS)
        for k in range(len(out)):
            out[k] = (totals[k + 1] + half & 2 * half - 1) - half + (totals[k] + half >> bits)
    return not new[:, -1].any()
