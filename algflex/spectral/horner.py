"""The proof of the sparse method: f(B)·v = 0, by Horner's rule over the integers.

An entry is a row of signed digits in base 2**bits, each below 2**bits in size. Carries move one
place a step, which keeps that bound. They only move up, so a *slice* of eight digits of every
entry can run many steps on its own, in the cache, and hand its carries to the slice above. A
carry out of the top slice starts a new one, so nothing overflows.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from flint import fmpz_poly

from algflex import progress, workers
from algflex.algebra.polynomials import integers
from algflex.kernels.horner import steps
from algflex.kernels.lanes import LIMBS
from algflex.spectral.cyclic import round_trip
from algflex.spectral.layout import Layout
from algflex.spectral.matrix import Array, Matrix, exact

_RUN = 64  # steps between hand-overs; even, so that a slice ends in the buffer it began in


class _Run(NamedTuple):
    """Some steps for one slice: what is left of their coefficients, and the carries from below."""

    height: int
    coefficients: list[int]
    carries: Array


def annihilates(
    poly: fmpz_poly, matrix: Matrix, vector: Array, classes: Array | None = None
) -> bool:
    """Whether poly(matrix)·vector is exactly zero, for a vector of nonnegative entries."""
    return not evaluate(poly, matrix, vector, classes).any()


def evaluate(poly: fmpz_poly, matrix: Matrix, vector: Array, classes: Array | None = None) -> Array:
    """poly(matrix)·vector in Python integers, for a vector of nonnegative entries.

    With `classes`, the matrix stands for the block M that `cyclic` defines. The vector must then
    be zero outside class 0, and the result has the entries of that class alone.
    """
    classes = np.zeros(matrix.size, np.int64) if classes is None else classes
    gain = matrix.largest_row_sum() + int(vector.max())
    with progress.stage("Proving over the integers", poly.length(), last=True) as advance:
        if gain >= Layout.LARGEST_GAIN:
            return _in_python(poly, matrix, vector, classes, advance)
        layout, bits = Layout.of(matrix, classes), 62 - gain.bit_length()
        digits = _in_slices(poly, layout, vector, bits, advance)
    digits = digits[np.argsort(layout.order)[classes == 0]]
    entries = exact([0] * len(digits))
    for row in np.flatnonzero(digits.any(axis=1)):
        entries[row] = _joined(digits[row].tolist(), bits)
    return entries


def _in_python(
    poly: fmpz_poly, matrix: Matrix, vector: Array, classes: Array, advance: Callable[[int], None]
) -> Array:
    start = exact(vector[classes == 0])
    state = start * 0
    for coefficient in reversed(integers(poly)):
        image = round_trip(matrix, classes, list(state)) if classes.any() else matrix.times(state)
        state = exact(image) + coefficient * start
        advance(1)
    return state


def _in_slices(
    poly: fmpz_poly, layout: Layout, vector: Array, bits: int, advance: Callable[[int], None]
) -> Array:
    """The digits of each entry, in the layout's order."""
    arrays = (layout.bounds, layout.targets, layout.kinds, np.array(layout.weights, np.int64))
    start, slices = vector[layout.order].astype(np.int64), list[list[Array]]()

    def work(run: _Run) -> _Run:
        digits, rest = _split(run.coefficients, bits)
        steps(*arrays, start, digits, bits, run.carries, *slices[run.height])
        return _Run(run.height + 1, rest, run.carries)

    def goes_on(run: _Run) -> bool:
        return run.height < len(slices) or any(run.coefficients) or bool(run.carries.any())

    # Runs climb through the slices one behind another, so each round is free of conflicts.
    down, runs = [0] * (-poly.length() % _RUN) + integers(poly)[::-1], list[_Run]()
    with workers.threads(min(workers.jobs(), 1 + len(start) // Layout.ROWS_A_THREAD)) as spread:
        while down or runs:
            if down:
                runs.append(_Run(0, down[:_RUN], np.zeros(_RUN * len(start), np.int32)))
                down = down[_RUN:]
                advance(_RUN if down else poly.length() % -_RUN + _RUN)
            if runs[0].height == len(slices):
                slices.append(layout.buffers(LIMBS, np.int64))
            runs = list(filter(goes_on, spread(work, runs)))
    return np.hstack([state.reshape(-1, LIMBS) for state, _ in slices])


def _joined(digits: list[int], bits: int) -> int:
    return sum(digit << place * bits for place, digit in enumerate(digits))


def _split(numbers: list[int], bits: int) -> tuple[Array, list[int]]:
    """The lowest slice of each number's digits, and the numbers without it."""
    mask, signed = (1 << bits) - 1, [(abs(n), -1 if n < 0 else 1) for n in numbers]
    digits = [sign * (size >> k * bits & mask) for size, sign in signed for k in range(LIMBS)]
    return np.array(digits, np.int64), [sign * (size >> LIMBS * bits) for size, sign in signed]
