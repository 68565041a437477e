"""Bounds on the Perron root of a graph too large to store as a matrix or to condense.

The successors of node i are `firsts[i] + j` for each bit j of `masks[i]`. Collatz–Wielandt's
bounds hold without condensation in this form: for v > 0, ρ ≤ max (Av)/v; and for any v ≥ 0 other
than zero, ρ ≥ min (Av)/v over the support of v.

The vector is iterated in doubles, because its entries span too many orders of magnitude for fixed
point. The bounds read each double as the integer and exponent that it is, and use integers alone.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

import numpy as np
from numpy import uint64

from algflex import progress, workers
from algflex.algebra.balls import Interval
from algflex.kernels.lanes import LIMBS
from algflex.kernels.masked import BLOCK, UNIT, largest_ratio, multiply, zero_laggards
from algflex.spectral.matrix import Array

_ROUNDS, _SWEEPS = 600, 8
_PATIENCE = 40  # rounds without progress, after which the iteration has stalled
_SHIFT = 0.1  # the share of λ added to the diagonal, which damps rotating eigenvalues
_NODES_A_SHARE, _MOST_SHARES = 200_000, 64  # a smaller share is done before a thread has woken

Run = Callable[..., list[Any]]


class MaskedGraph:
    """Power iteration that can be asked for ever tighter proved bounds."""

    def __init__(self, firsts: Array, masks: Array) -> None:
        self._size = len(masks)
        self._arrays = (firsts, masks.view(np.uint8), uint64(masks.itemsize))
        # Blocks that read the same stretch of the vector go together, and find it in the cache.
        self._blocks = np.argsort(firsts[::BLOCK], kind="stable") * BLOCK
        # A vector load may read past the last node, so the vectors are padded.
        self._old, self._new = np.zeros((2, self._size + LIMBS * masks.itemsize))
        self._old[: self._size] = 1
        self._degree = int(np.bitwise_count(masks).max())
        self._growth, self._total = float(self._degree), float(self._size)

    def bounds(self, width: Fraction) -> Interval | None:
        """Bounds at most `width` apart, or None where the iteration does not settle."""
        with self._passes() as run, progress.stage("Power iteration") as advance:
            wait, closest, progressed = 0, float(self._degree), 0
            for turn in range(_ROUNDS):
                for _ in range(_SWEEPS):
                    self._sweep(run)
                advance(_SWEEPS)
                ratios = run(largest_ratio, self._old.view(np.int64))
                upper = max(Fraction(UNIT * top, bottom) for top, bottom in ratios)
                if upper < 1:
                    return Fraction(0), Fraction(0)  # a cycle would give at least 1
                gap = abs(float(upper) - self._growth)  # it only guides
                if gap < 0.75 * closest:
                    closest, progressed = gap, turn
                elif turn > progressed + _PATIENCE:
                    break
                if turn >= wait and gap < float(width) / 2:
                    lower = max(Fraction(-((width - upper) * 2**52 // 1), 2**52), Fraction(0))
                    if self._reaches(lower, run):
                        return lower, upper
                    wait = turn + 1 + turn // 8
        return None

    @contextmanager
    def _passes(self) -> Iterator[Run]:
        """A function that runs a kernel over all nodes, share by share."""
        # The shares do not depend on the cores, so neither does any rounding.
        count = min(_MOST_SHARES, 1 << (self._size // _NODES_A_SHARE).bit_length())
        if count == 1:
            yield lambda function, *rest: [function(*self._arrays, self._blocks, *rest)]
            return
        shares = np.array_split(self._blocks, count)
        with workers.threads(min(workers.jobs(), len(shares))) as spread:
            yield lambda function, *rest: spread(
                lambda s: function(*self._arrays, s, *rest), shares
            )

    def _sweep(self, run: Run) -> None:
        shift = _SHIFT * max(self._growth, 1)
        self._total = sum(run(multiply, self._old, self._new, shift, 1 / self._total))
        self._old, self._new, self._growth = self._new, self._old, self._total - shift

    def _reaches(self, lower: Fraction, run: Run) -> bool:
        """Whether ρ ≥ lower can be shown by zeroing the nodes that lag, until none does."""
        self._new[:] = self._old
        for _ in range(200):
            # Threads may see each other's zeros late. The pass that decides changes nothing.
            if not any(
                run(zero_laggards, self._new.view(np.int64), *(lower / UNIT).as_integer_ratio())
            ):
                return bool(self._new.any())
            if self._new.sum() < 0.99 * self._total:
                break
        return False
