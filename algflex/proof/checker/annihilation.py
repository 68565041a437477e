"""Whether a polynomial annihilates a vector."""

import numpy as np
from flint import fmpz_poly
from numpy.typing import NDArray

from algflex import progress
from algflex.algebra.polynomials import integers
from algflex.proof.checker.rows import Rows

_LARGEST_GAIN = 2**28  # beyond this, one step could overflow a digit
_ARRAYS_FROM = 10**6  # edge visits; fewer are done in Python before SciPy has loaded


def annihilates(poly: fmpz_poly, rows: Rows) -> bool:
    """Whether f(B)·1 = 0."""
    return not any(evaluate(poly, rows, [1] * len(rows)))


def evaluate(poly: fmpz_poly, rows: Rows, start: list[int]) -> list[int]:
    """f(B)·v for a nonnegative vector v, by Horner's rule.

    A long computation writes each entry as a row of int64 digits in base 2**32, and carries
    before they could overflow.
    """
    gain = max(row.total() for row in rows) + max(start) + 1
    if gain >= _LARGEST_GAIN or poly.degree() * sum(map(len, rows)) < _ARRAYS_FROM:
        vector = [0] * len(rows)
        for c in reversed(integers(poly)):
            vector = [
                sum(w * vector[j] for j, w in row.items()) + c * v for row, v in zip(rows, start)
            ]
        return vector

    from scipy.sparse import csr_array

    sources, targets, weights = zip(*((i, j, w) for i, r in enumerate(rows) for j, w in r.items()))
    matrix = csr_array((np.array(weights, np.int64), (sources, targets)), shape=(len(rows),) * 2)
    state, bound = np.zeros((len(rows), 1), np.int64), 2**32  # every digit is below the bound
    column, all_ones = np.array(start, np.int64)[:, None], set(start) == {1}
    with progress.stage("Checking the polynomial", poly.length()) as advance:
        for c in reversed(integers(poly)):
            if bound * gain >= 2**62:
                state, bound = _carried(state), 2**32
            if c.bit_length() > 32 * state.shape[1]:
                state = np.pad(state, ((0, 0), (0, c.bit_length() // 32 + 1 - state.shape[1])))
            digits = np.frombuffer(abs(c).to_bytes(4 * state.shape[1], "little"), "<u4")
            state, bound = np.asarray(matrix @ state), bound * gain
            signed = digits.astype(np.int64) * (-1 if c < 0 else 1)
            state += signed if all_ones else column * signed
            advance(1)
    return [
        sum(digit << 32 * place for place, digit in enumerate(row.tolist())) if row.any() else 0
        for row in _carried(state)
    ]


def _carried(state: NDArray[np.int64]) -> NDArray[np.int64]:
    """The same numbers with digits below 2**32 in size, from digits below 2**62."""
    carries = (state + 2**31) >> 32
    state -= carries << 32
    state[:, 1:] += carries[:, :-1]
    return np.hstack((state, carries[:, -1:])) if carries[:, -1].any() else state
