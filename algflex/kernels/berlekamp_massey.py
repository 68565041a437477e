"""The shortest recurrence of a sequence modulo a prime below 2**31."""

import numpy as np
from numpy import uint32, uint64

from algflex.kernels.compiling import Array, kernel


@kernel
def _dot(a: Array, b: Array, prime: uint64) -> uint64:
    low = high = uint64(0)
    for i in range(len(a)):
        product = uint64(a[i]) * uint64(b[i])
        low += product & uint64(0xFFFFFFFF)
        high += product >> uint64(32)
    return (((high % prime) << uint64(32)) + low) % prime


@kernel
def _add_multiple(out: Array, a: Array, factor: uint32, prime: uint32) -> None:
    over_prime = uint32((uint64(factor) << uint64(32)) // prime)
    for i in range(len(a)):
        quotient = uint32((uint64(a[i]) * uint64(over_prime)) >> uint64(32))
        product = uint32(a[i] * factor - quotient * prime)
        total = uint32(out[i] + min(product, uint32(product - prime)))
        out[i] = min(total, uint32(total - prime))


@kernel
def _inverse(value: uint64, prime: uint64) -> uint64:
    result, exponent = uint64(1), prime - uint64(2)
    while exponent:
        if exponent & uint64(1):
            result = result * value % prime
        value, exponent = value * value % prime, exponent >> uint64(1)
    return result


@kernel
def _copy(out: Array, a: Array) -> None:
    for i in range(len(a)):
        out[i] = a[i]


@kernel
def _take_terms(backward: Array, prime: uint64, polys: Array, state: Array) -> None:
    """The algorithm is quadratic, but its two loops vectorise, and it runs without the GIL."""
    count, (taken, length, previous_length, gap, inverse) = len(backward), state
    current, previous, saved = polys[0], polys[1], np.empty(count + 2, uint32)
    for k in range(taken, count):
        miss = _dot(current[: length + 1], backward[count - 1 - k :], prime)
        if miss:
            grows = 2 * length <= k
            if grows:
                _copy(saved, current[: length + 1])
            factor = uint32((prime - miss) * uint64(inverse) % prime)
            _add_multiple(current[gap:], previous[: previous_length + 1], factor, uint32(prime))
            if grows:
                previous, saved = saved, previous
                length, previous_length = k + 1 - length, length
                gap, inverse = 0, np.int64(_inverse(miss, prime))
        gap += 1
    _copy(polys[1], previous[: previous_length + 1])
    state[0], state[1], state[2], state[3], state[4] = count, length, previous_length, gap, inverse


class BerlekampMassey:
    """The shortest recurrence of a sequence that grows."""

    def __init__(self, prime: uint64) -> None:
        self._prime, self._polys = prime, np.ones((2, 1), uint32)
        self._state = np.array([0, 0, 0, 1, 1], np.int64)

    def recurrence(self, backward: Array) -> Array:
        """Its monic polynomial, from the constant term up. The terms are given last one first."""
        polys = np.zeros((2, len(backward) + 2), uint32)
        polys[:, : self._polys.shape[1]] = self._polys
        self._polys = polys
        _take_terms(backward, self._prime, polys, self._state)
        return polys[0, : self._state[1] + 1][::-1]


def berlekamp_massey(backward: Array, prime: uint64) -> Array:
    """The shortest recurrence of a sequence given last term first."""
    return BerlekampMassey(prime).recurrence(backward)
