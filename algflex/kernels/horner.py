"""Steps of Horner's rule on one slice of the digits of a vector of long integers."""

import numpy as np
from numpy import uint64

from algflex.kernels import lanes
from algflex.kernels.compiling import Array, kernel
from algflex.kernels.lanes import LIMBS


@kernel
def steps(
    bounds: Array, targets: Array, kinds: Array, weights: Array, start: Array,
    digits: Array, bits: int, carries: Array, old: Array, new: Array,
) -> None:  # fmt: skip
    """new = B·old + coefficient·v, again and again. Carries come in and go out in place."""
    width, place = uint64(LIMBS), uint64(0)
    for step in range(len(digits) // LIMBS):
        coefficient, edge = lanes.load_digits(digits, step * LIMBS), uint64(0)
        for row in range(len(start)):
            total = coefficient
            if start[uint64(row)] != 1:
                total = lanes.add_multiple(lanes.digits(0), coefficient, start[uint64(row)])
            light, heavy = bounds[uint64(2 * row + 1)], bounds[uint64(2 * row + 2)]
            while edge < light:
                total = lanes.add(total, lanes.load_digits(old, targets[edge] * width))
                edge += uint64(1)
            while edge < heavy:
                entry = lanes.load_digits(old, targets[edge] * width)
                total = lanes.add_multiple(total, entry, weights[kinds[edge]])
                edge += uint64(1)
            carry, below = lanes.carries(total, bits), lanes.digits(np.int64(carries[place]))
            lanes.store(new, row * LIMBS, lanes.pass_carries(total, carry, below, bits))
            carries[place] = lanes.last_lane(carry)
            place += uint64(1)
        old, new = new, old
