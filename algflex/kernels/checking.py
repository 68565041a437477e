"""The one long loop of the certificate checker. It is plain, and the solver does not use it."""

import numpy as np
from numpy import uint64

from algflex.kernels.compiling import Array, kernel


@kernel
def multiply_add(
    starts: Array, targets: Array, weights: Array, old: Array,
    scales: Array, digits: Array, bits: int, new: Array,
) -> bool:  # fmt: skip
    """new = B·old + scales·digits, on rows of signed digits in base 2**bits.

    Carries move up one place. The top digits must come in as zeros, so none is lost; the result
    says whether they are still zeros.
    """
    width, half, top = uint64(len(digits)), 1 << bits - 1, 0
    total = np.zeros(len(digits) + 1, np.int64)  # from place 1 on, with nothing to carry below
    for row in range(len(new)):
        scale = scales[row]
        for k in range(width):
            total[k + uint64(1)] = scale * digits[k]
        for edge in range(starts[row], starts[row + 1]):
            weight, target = weights[edge], targets[edge]
            for k in range(width):
                total[k + uint64(1)] += weight * old[target, k]
        for k in range(width):
            kept = (total[k + uint64(1)] + half & 2 * half - 1) - half
            new[row, k] = kept + (total[k] + half >> bits)
        top |= new[row, -1]
    return top == 0
