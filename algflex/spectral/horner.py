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

RUN = 64  # steps between hand-overs; even, so that a slice ends in the buffer it began in


class _Run(NamedTuple):
    """Some steps for one slice: what is left of their coefficients, and the carries from below."""

    number: int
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
    return evaluate_and_watch(poly, matrix, vector, np.arange(0), classes)[0]


def evaluate_and_watch(
    poly: fmpz_poly, matrix: Matrix, vector: Array, watched: Array, classes: Array | None = None
) -> tuple[Array, list[list[int]]]:
    """The same, and the `watched` entries after each run. The last run ends with the last step."""
    classes = np.zeros(matrix.size, np.int64) if classes is None else classes
    gain = matrix.largest_row_sum() + int(vector.max())
    with progress.stage("Proving over the integers", poly.length(), last=True) as advance:
        if gain >= Layout.LARGEST_GAIN:
            return _in_python(poly, matrix, vector, classes, watched, advance)
        layout, bits = Layout.of(matrix, classes), 62 - gain.bit_length()
        digits, seen = _in_slices(poly, layout, vector, bits, watched, advance)
    digits = digits[np.argsort(layout.order)[classes == 0]]
    entries = exact([0] * len(digits))
    for row in np.flatnonzero(digits.any(axis=1)):
        entries[row] = _joined(digits[row].tolist(), bits)
    return entries, seen


def _in_python(
    poly: fmpz_poly,
    matrix: Matrix,
    vector: Array,
    classes: Array,
    watched: Array,
    advance: Callable[[int], None],
) -> tuple[Array, list[list[int]]]:
    start = exact(vector[classes == 0])
    state, seen = start * 0, []
    for steps_left, coefficient in reversed(list(enumerate(integers(poly)))):
        image = round_trip(matrix, classes, list(state)) if classes.any() else matrix.times(state)
        state = exact(image) + coefficient * start
        if steps_left % RUN == 0:
            seen.append(state[watched].tolist())
        advance(1)
    return state, seen


def _in_slices(
    poly: fmpz_poly,
    layout: Layout,
    vector: Array,
    bits: int,
    watched: Array,
    advance: Callable[[int], None],
) -> tuple[Array, list[list[int]]]:
    """The digits of each entry, in the layout's order; and the watched entries after each run."""
    arrays = (layout.bounds, layout.targets, layout.kinds, np.array(layout.weights, np.int64))
    start, slices = vector[layout.order].astype(np.int64), list[list[Array]]()
    rows, seen = np.argsort(layout.order)[watched], list[list[int]]()

    def work(run: _Run) -> _Run:
        digits, rest = _split(run.coefficients, bits)
        steps(*arrays, start, digits, bits, run.carries, *slices[run.height])
        for k, row in enumerate(slices[run.height][0].reshape(-1, LIMBS)[rows].tolist()):
            seen[run.number][k] += _joined(row, bits) << run.height * LIMBS * bits
        return _Run(run.number, run.height + 1, rest, run.carries)

    def goes_on(run: _Run) -> bool:
        return run.height < len(slices) or any(run.coefficients) or bool(run.carries.any())

    # Runs climb through the slices one behind another, so each round is free of conflicts.
    down, runs = [0] * (-poly.length() % RUN) + integers(poly)[::-1], list[_Run]()
    with workers.threads(min(workers.jobs(), 1 + len(start) // Layout.ROWS_A_THREAD)) as spread:
        while down or runs:
            if down:
                runs.append(_Run(len(seen), 0, down[:RUN], np.zeros(RUN * len(start), np.int32)))
                seen.append([0] * len(rows))
                down = down[RUN:]
                advance(RUN if down else poly.length() % -RUN + RUN)
            if runs[0].height == len(slices):
                slices.append(layout.buffers(LIMBS, np.int64))
            runs = list(filter(goes_on, spread(work, runs)))
    return np.hstack([state.reshape(-1, LIMBS) for state, _ in slices]), seen


def _joined(digits: list[int], bits: int) -> int:
    return sum(digit << place * bits for place, digit in enumerate(digits))


def _split(numbers: list[int], bits: int) -> tuple[Array, list[int]]:
    """The lowest slice of each number's digits, and the numbers without it."""
    mask, signed = (1 << bits) - 1, [(abs(n), -1 if n < 0 else 1) for n in numbers]
    digits = [sign * (size >> k * bits & mask) for size, sign in signed for k in range(LIMBS)]
    return np.array(digits, np.int64), [sign * (size >> LIMBS * bits) for size, sign in signed]
