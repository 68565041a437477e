"""Horner's rule at many complex points at once, in fixed point of any length.

A number is a column of signed digits in base 2³⁰. The points of a batch lie side by side, so that
one instruction serves several of them.
"""

import numpy as np
from numpy import int32, int64, uint64

from algflex.kernels.compiling import Array, kernel

DIGIT_BITS = 30  # four products of two digits, a shifted digit and a carry fit into 63 bits
BATCH = 32
_HALF = 1 << DIGIT_BITS - 1
_STALE = 3  # a value shrinks by one bit a step at most, so by one digit in two steps


@kernel
def evaluate(digits: Array, places: Array, lows: Array, highs: Array, point: Array) -> Array:
    """value = value·point + digits[k]·2^places[k], for each k from the last to the first.

    Step k computes only the digits from `lows[k]` up to, but not including, `highs[k]`. The rows
    of `point`, of modulus at most 1, are the two digits after the point of its real part and then
    of its imaginary part. The result is indexed by digit, real or imaginary part, and point.
    """
    size = (highs.max() + 2) * 2 * BATCH
    old, new = np.zeros(size, int32), np.zeros(size, int32)
    carries, factor = np.zeros(2 * BATCH, int64), point.ravel()
    for k in range(len(digits) - 1, -1, -1):
        offset, shift = divmod(places[k], DIGIT_BITS)
        carries[:] = 0
        for place in range(lows[k], highs[k]):
            inside = 0 <= place - offset < digits.shape[1]
            term = int64(digits[k, place - offset]) << shift if inside else 0
            for lane in range(BATCH):
                here = place * 2 * BATCH + lane
                a1, b1 = old[uint64(here + 2 * BATCH)], old[uint64(here + 3 * BATCH)]
                a2, b2 = old[uint64(here + 4 * BATCH)], old[uint64(here + 5 * BATCH)]
                x1, x2 = int64(factor[lane]), int64(factor[lane + BATCH])
                y1, y2 = int64(factor[lane + 2 * BATCH]), int64(factor[lane + 3 * BATCH])
                real = a1 * x1 + a2 * x2 - b1 * y1 - b2 * y2 + carries[lane] + term
                imag = a1 * y1 + a2 * y2 + b1 * x1 + b2 * x2 + carries[lane + BATCH]
                up_real, up_imag = (real + _HALF) >> DIGIT_BITS, (imag + _HALF) >> DIGIT_BITS
                carries[lane], carries[lane + BATCH] = up_real, up_imag
                new[uint64(here)] = real - (up_real << DIGIT_BITS)
                new[uint64(here + BATCH)] = imag - (up_imag << DIGIT_BITS)
        # What an earlier, larger value left above this one must not be read as part of it.
        top = max(highs[k], 0)
        new[top * 2 * BATCH : (top + _STALE) * 2 * BATCH] = 0
        old, new = new, old
    return old.reshape(-1, 2, BATCH)
