"""Characteristic polynomials of components."""

from dataclasses import replace
from itertools import islice

import numpy as np
from flint import fmpz, fmpz_mat, fmpz_poly

from algflex import limits, progress, workers
from algflex.algebra.modular import Lift, primes_below
from algflex.algebra.polynomials import X, from_power_sums, integers, power_sums
from algflex.errors import LimitError
from algflex.spectral.lumping import lump, merge_twins
from algflex.spectral.matrix import Array, Matrix, diagonal_blocks, exact
from algflex.spectral.workload import dense_seconds

DENSE_UP_TO = 200  # nodes; loading the kernels costs about as much as FLINT needs for 250
_WORKER_FROM = 1.5  # estimated seconds, at which FLINT takes too long to wait for Ctrl-C
_WHOLE_UP_TO = 8_000  # merged nodes; past this even the minimal polynomial is too long to factor


def dense_charpoly(matrix: Matrix) -> fmpz_poly:
    """FLINT's characteristic polynomial. Its time grows about as the fourth power of the size."""
    if matrix.size > limits.DENSE_NODES:
        raise LimitError(
            f"{matrix.size:,} lumped nodes are past the dense method's limit of "
            f"{limits.DENSE_NODES:,}; use --method sparse"
        )
    with progress.stage(f"Characteristic polynomial, {matrix.size:,} nodes"):
        edges, seconds = list(matrix.edges()), dense_seconds(matrix)
        if long := seconds > _WORKER_FROM:
            progress.expect(seconds, measured=False)
        return fmpz_poly(workers.call(_flint_charpoly, matrix.size, edges, long=long))


def _flint_charpoly(size: int, edges: list[tuple[int, int, int]]) -> list[int]:
    dense = fmpz_mat(size, size)
    for i, j, weight in edges:
        dense[i, j] = weight
    return integers(dense.charpoly())


def signed_blocks(matrix: Matrix, groups: list[Array]) -> list[Matrix]:
    """The submatrix on each group of nodes, where entries may be negative."""
    numbered = replace(matrix, weights=np.arange(1, len(matrix.weights) + 1))
    blocks = diagonal_blocks(numbered, groups)
    return [replace(block, weights=matrix.weights[block.weights - 1]) for block in blocks]


def _signed_pieces(component: Matrix) -> list[fmpz_poly]:
    """If the entries off the diagonal have one sign s, as a Laplacian's do, then s·A + c·I is
    nonnegative, and the sparse method applies."""
    loops, size = component.sources == component.targets, component.size
    signs = set((component.weights[~loops] > 0).tolist())
    if size <= DENSE_UP_TO or len(signs) > 1:
        limits.require("the size of a component with both signs", size, limits.DENSE_NODES)
        return [dense_charpoly(component)]
    sign = 1 if signs.pop() else -1
    weights, nodes = sign * exact(component.weights), np.arange(size)
    shift = max(0, -weights[loops].min(initial=0))
    diagonal = exact([shift] * size)
    diagonal[component.sources[loops]] += weights[loops]
    shifted = Matrix.from_edges(
        size,
        np.append(component.sources[~loops], nodes),
        np.append(component.targets[~loops], nodes),
        np.append(weights[~loops], diagonal),
    )
    return [p(sign * X + shift) * sign ** p.degree() for p in charpoly_pieces(shifted)]


def charpoly_pieces(component: Matrix) -> list[fmpz_poly]:
    """Polynomials whose product is the characteristic polynomial or, out of reach, a divisor."""
    if component.weights.min() < 0:
        return _signed_pieces(component)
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
    stage = progress.stage("Traces", matrix.size, last=True)
    with workers.threads(jobs) as spread, stage as advance:
        for first in range(0, matrix.size, jobs):
            for terms in spread(returns, range(first, min(first + jobs, matrix.size))):
                total += terms
                advance(1)
    return total
