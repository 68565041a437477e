"""The one long loop of the certificate checker. The solver does not use it."""

from numpy import uint64

from algflex.kernels import lanes
from algflex.kernels.compiling import Array, kernel
from algflex.kernels.lanes import LIMBS


@kernel
def multiply_add(
    starts: Array, targets: Array, weights: Array, old: Array,
    scales: Array, digits: Array, bits: int, new: Array,
) -> bool:  # fmt: skip
    """new = B·old + scales·digits, on rows of signed digits in base 2**bits, `LIMBS` at a time.

    Carries move up one place. The top digits must come in as zeros, so that no carry leaves its
    row; the result says whether they are still zeros.
    """
    width, top = uint64(len(digits)), 0
    for row in range(uint64(len(new))):
        first, last, scale = starts[row], starts[row + uint64(1)], scales[row]
        k, below = uint64(0), lanes.digits(0)
        while k < width:
            total = lanes.add_multiple(lanes.digits(0), lanes.load_digits(digits, k), scale)
            edge = first
            while edge < last:
                entry = lanes.load_digits(old, targets[edge] * width + k)
                total = lanes.add_multiple(total, entry, weights[edge])
                edge += uint64(1)
            carries = lanes.carries(total, bits)
            lanes.store(new, row * width + k, lanes.pass_carries(total, carries, below, bits))
            k, below = k + uint64(LIMBS), carries
        top |= new[row, width - uint64(1)]
    return top == 0
