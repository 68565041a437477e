"""Characteristic polynomials of components."""

from itertools import islice

import numpy as np
from flint import fmpz, fmpz_mat, fmpz_poly

from algflex import limits, progress, workers
from algflex.algebra.modular import Lift, primes_below
from algflex.algebra.polynomials import X, from_power_sums, integers, power_sums
from algflex.errors import LimitError
from algflex.spectral.lumping import lump, merge_twins
from algflex.spectral.matrix import Array, Matrix

DENSE_UP_TO = 200  # nodes; loading the kernels costs about as much as FLINT needs for 250
_WORKER_FROM = 350  # nodes at which FLINT takes too long to wait for Ctrl-C
_WHOLE_UP_TO = 8_000  # merged nodes; past this even the minimal polynomial is too long to factor


def dense_charpoly(matrix: Matrix) -> fmpz_poly:
    """FLINT's characteristic polynomial. Its time grows about as the fourth power of the size."""
    if matrix.size > limits.DENSE_NODES:
        raise LimitError(
            f"{matrix.size:,} lumped nodes are past the dense method's limit of "
            f"{limits.DENSE_NODES:,}; use --method sparse"
        )
    with progress.stage(f"Characteristic polynomial, {matrix.size:,} nodes"):
        edges = list(matrix.edges())
        return fmpz_poly(
            workers.call(_flint_charpoly, matrix.size, edges, long=matrix.size > _WORKER_FROM)
        )


def _flint_charpoly(size: int, edges: list[tuple[int, int, int]]) -> list[int]:
    dense = fmpz_mat(size, size)
    for i, j, weight in edges:
        dense[i, j] = weight
    return integers(dense.charpoly())


def charpoly_pieces(component: Matrix) -> list[fmpz_poly]:
    """Polynomials whose product is the characteristic polynomial or, out of reach, a divisor."""
    merged = merge_twins(component)
    pieces = [X ** (component.size - merged.size)]
    if merged.size <= DENSE_UP_TO:
        return [*pieces, dense_charpoly(merged)]

    from algflex.spectral.annihilator import annihilator

    # A lumped matrix's eigenvalues are among the whole one's. Its polynomial is found apart
    # because two large factors cost far more to separate than to find one by one.
    lumped = lump(merged).matrix
    divisor = annihilator(lumped, np.ones(lumped.size, np.int64))
    if merged.size > _WHOLE_UP_TO:
        return [*pieces, divisor]
    minimal = annihilator(merged, np.random.default_rng(0).integers(1, 2**12, merged.size))
    common = minimal.gcd(divisor)
    pieces += [common, minimal // common]
    cofactor = _cofactor(merged, minimal)
    return pieces if cofactor is None else [*pieces, cofactor]


def _cofactor(matrix: Matrix, divisor: fmpz_poly) -> fmpz_poly | None:
    """The rest of the characteristic polynomial, from tr(Aᵏ) by Newton's identities."""
    from algflex.kernels.lanes import LANES

    missing = matrix.size - divisor.degree()
    # The k-th power sum of the missing roots is at most missing·(largest row sum)ᵏ in size.
    gain = min(matrix.largest_row_sum(), matrix.transpose().largest_row_sum())
    bits = (2 * missing * gain**missing).bit_length()
    batches = -(-bits // (30 * LANES))
    if batches * missing * matrix.size * len(matrix.targets) > limits.TRACE_WORK // LANES:
        return None
    known, lift, supply = power_sums(divisor, missing), Lift(), primes_below(2**31)
    for _ in range(batches):
        primes = list(islice(supply, LANES))
        for prime, traces in zip(primes, _traces(matrix, missing, primes).T.tolist()):
            sums = [int((trace - s) % prime) for trace, s in zip(traces, known)]
            lift.add([*sums, 1], prime)  # the final 1 keeps every image the same length
    return from_power_sums([fmpz(missing), *lift.poly.coeffs()[1:-1]])


def _traces(matrix: Matrix, count: int, primes: list[int]) -> Array:
    """tr(Aᵏ) for k = 0 … count, a column for each prime, not reduced."""
    from algflex.spectral.layout import Layout
    from algflex.spectral.sequences import Walk

    layout, jobs = Layout.of(matrix), workers.jobs()
    walks = [Walk(layout, primes) for _ in range(jobs)]

    def returns(node: int) -> Array:
        unit = (np.arange(matrix.size) == node).astype(np.int64)
        walks[node % jobs].begin(unit, unit)
        walks[node % jobs].extend(count)
        return walks[node % jobs].terms

    total = np.zeros((count + 1, len(primes)), np.uint64)
    with workers.threads(jobs) as spread, progress.stage("Traces", matrix.size) as advance:
        for first in range(0, matrix.size, jobs):
            for terms in spread(returns, range(first, min(first + jobs, matrix.size))):
                total += terms
                advance(1)
    return total
