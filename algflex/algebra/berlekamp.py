"""Factoring modulo a small prime, by Berlekamp's algorithm.

Modulo a squarefree f with r irreducible factors, the solutions of vᵖ = v are the polynomials that
are constant modulo each factor. They form a space of dimension r, and any two factors are told
apart by some member of a basis. Finding it takes cubic time, but on bytes, 64 at once, that is
less than FLINT's time at every degree whose matrix fits into memory.
"""

import math

import numpy as np
from flint import nmod_poly

from algflex import progress, workers
from algflex.kernels import elimination
from algflex.kernels.alignment import aligned_empty
from algflex.kernels.compiling import Array
from algflex.kernels.lanes import BYTES

_TABLE = 361  # entries for one group of pivots; more would push the tables out of the cache
_PANELS_A_THREAD = 32  # fewer are done before another thread has woken


def split(poly: nmod_poly) -> list[nmod_poly] | None:
    """The irreducible factors of a monic squarefree polynomial, or None if there are over 64.

    The prime must be below 128.
    """
    basis = _fixed_space(poly)
    if basis is None:
        return None
    pieces = [poly]
    for vector in basis:
        if len(pieces) < len(basis):
            fixed = nmod_poly(vector.tolist(), poly.modulus())
            pieces = [part for piece in pieces for part in _by_value(piece, fixed)]
    assert len(pieces) == len(basis)
    return pieces


def _by_value(poly: nmod_poly, fixed: nmod_poly) -> list[nmod_poly]:
    """Gather the factors of a polynomial by the constant that `fixed` is modulo each."""
    parts = []
    for value in range(poly.modulus()):
        fixed %= poly
        if fixed.degree() < 1:
            break
        part = poly.gcd(fixed - value)
        if part.degree() > 0:
            parts.append(part)
            poly //= part
    return [*parts, poly]


def _fixed_space(poly: nmod_poly) -> Array | None:
    """A basis of the solutions of vᵖ = v, as rows of coefficients."""
    prime, degree = poly.modulus(), poly.degree()
    panels, order, ranks = _frobenius_less_one(poly), np.arange(degree), [0]
    group = int(math.log(_TABLE + 0.5, prime))
    jobs = min(workers.jobs(), 1 + len(panels) // _PANELS_A_THREAD)
    with (
        workers.threads(jobs) as spread,
        progress.stage(f"Factoring modulo {prime}", len(panels)) as advance,
    ):
        for panel in range(len(panels)):
            rank = ranks[-1]
            ranks.append(elimination.find_pivots(panels, order, panel, rank, prime))
            entries = elimination.table_entries(panels[panel, rank * BYTES :], prime, group)
            shares = np.array_split(panels[panel + 1 :], jobs)
            calls = [(share, entries, ranks[-1] - rank, prime, group) for share in shares]
            spread(lambda call: elimination.add_pivot_rows(*call), calls)
            advance(1)
    dimension = degree - ranks[-1]
    if dimension > BYTES:
        return None
    weights = elimination.left_kernel(panels, np.array(ranks), prime).reshape(degree, BYTES)
    basis: Array = weights[np.argsort(order), :dimension].T
    return basis


def _frobenius_less_one(poly: nmod_poly) -> Array:
    """The matrix of v ↦ vᵖ - v, in panels."""
    prime, degree = poly.modulus(), poly.degree()
    count = -(-degree // BYTES)
    top = np.zeros(count * BYTES, np.int64)
    top[:degree] = [-int(c) for c in poly.coeffs()[:-1]]
    multiples = (np.outer(np.arange(prime), top) % prime).astype(np.uint8)
    panels = aligned_empty(count, degree * BYTES, np.uint8)
    elimination.frobenius_rows(multiples, degree, panels)
    return panels
