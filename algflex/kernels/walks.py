"""Terms of u·Bᵏ·v, modulo one prime in each lane of a vector."""

from numpy import uint64

from algflex.kernels import lanes
from algflex.kernels.compiling import Array, kernel
from algflex.kernels.lanes import LANES


@kernel
def walk(
    bounds: Array, targets: Array, kinds: Array, weights: Array, quotients: Array,
    moduli: Array, left: Array, old: Array, new: Array, terms: Array,
) -> None:  # fmt: skip
    primes, width = lanes.load_residues(moduli, 0), uint64(LANES)
    for step in range(len(terms) // LANES):
        term, edge = lanes.wide(0), uint64(0)
        for row in range(uint64(len(left))):
            total = lanes.residues(0)
            light, heavy = bounds[uint64(2 * row + 1)], bounds[uint64(2 * row + 2)]
            if edge < light:  # the first needs no reduction
                total = lanes.load_residues(old, targets[edge] * width)
                edge += uint64(1)
            while edge < light:
                total = lanes.add_mod(
                    total, lanes.load_residues(old, targets[edge] * width), primes
                )
                edge += uint64(1)
            while edge < heavy:
                product = lanes.multiply_mod(
                    lanes.load_residues(old, targets[edge] * width),
                    lanes.load_residues(weights, kinds[edge] * width),
                    lanes.load_residues(quotients, kinds[edge] * width),
                    primes,
                )
                total = lanes.add_mod(total, product, primes)
                edge += uint64(1)
            lanes.store(new, row * LANES, total)
            term = lanes.add_wide_multiple(term, total, left[uint64(row)])
        lanes.store(terms, step * LANES, lanes.interleave(term))
        old, new = new, old
