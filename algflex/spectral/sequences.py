"""The sequence u·Bᵏ·v modulo sixteen primes at once, and its minimal polynomial modulo each."""

from collections.abc import Sequence

import numpy as np
from flint import fmpz_poly, nmod_poly
from numpy import uint32, uint64

from algflex.kernels.berlekamp_massey import BerlekampMassey, berlekamp_massey
from algflex.kernels.lanes import LANES
from algflex.kernels.walks import walk
from algflex.spectral.layout import Layout
from algflex.spectral.matrix import Array


class Walk:
    """Produces the terms u·Bᵏ·v, one prime below 2**31 a lane.

    The entries of u must add up to less than 2**33, so that a term fits 64 bits unreduced.
    """

    def __init__(self, layout: Layout, primes: Sequence[int]) -> None:
        self._layout = layout
        self.primes = np.array(primes, uint32)
        residues = [w % p for w in layout.weights for p in primes]
        weights = np.array(residues, uint64).reshape(-1, len(primes))
        self._weights = weights.astype(uint32).ravel()
        self._quotients = ((weights << uint64(32)) // self.primes).astype(uint32).ravel()
        self._vectors = layout.buffers(LANES, uint32)

    def begin(self, left: Array, right: Array) -> None:
        """Start again from k = 0, with u = `left` and v = `right`."""
        self._left = left[self._layout.order].astype(uint32)
        state = (right[self._layout.order][:, None] % self.primes.astype(np.int64)).astype(uint64)
        self._vectors[0][:] = state.ravel()
        self.terms: Array = (self._left.astype(uint64) @ state % self.primes)[None, :]
        self._first_lane: BerlekampMassey | None = None

    def extend(self, count: int) -> None:
        """Add `count` rows to `terms`."""
        layout, fresh = self._layout, np.empty(count * LANES, uint64)
        walk(
            layout.bounds, layout.targets, layout.kinds, self._weights, self._quotients,
            self.primes, self._left, *self._vectors, fresh,
        )  # fmt: skip
        if count % 2:
            self._vectors.reverse()
        self.terms = np.concatenate((self.terms, fresh.reshape(-1, LANES) % self.primes))

    def recurrence(self, lane: int, known: fmpz_poly | None = None) -> list[int] | None:
        """The monic minimal polynomial of one lane's terms, from the constant term up.

        With `known`, it is that of the terms u·Bᵏ·known(B)·v. It is None if there are fewer terms
        than twice its degree: then it is one of many, and may be wrong though its degree is right.
        """
        backward = self._backward(lane, known)
        found: list[int] = berlekamp_massey(backward, uint64(self.primes[lane])).tolist()
        return found if 2 * (len(found) - 1) <= len(backward) else None

    def order_so_far(self, known: fmpz_poly | None = None) -> int:
        """The order of the first lane's terms so far. Each call works only on the new terms."""
        self._first_lane = self._first_lane or BerlekampMassey(uint64(self.primes[0]))
        return len(self._first_lane.recurrence(self._backward(0, known))) - 1

    def _backward(self, lane: int, known: fmpz_poly | None) -> Array:
        backward = self.terms[::-1, lane].astype(uint32)
        if known is not None:
            prime = int(self.primes[lane])
            product = nmod_poly(backward.tolist(), prime) * nmod_poly(known, prime)
            whole = range(known.degree(), len(backward))
            backward = np.array([int(product[k]) for k in whole], uint32)
        return backward
