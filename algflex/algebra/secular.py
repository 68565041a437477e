"""Guessing thousands of roots in doubles, by the secular method of Bini and Robol.

For any distinct nodes zᵢ, f(x)/∏(x - zⱼ) = a·(1 + Σ Wᵢ/(x - zᵢ)) with Wᵢ = f(zᵢ)/a∏(zᵢ - zⱼ). Only
the values f(zᵢ) need long arithmetic. The roots of the right side, found in doubles, are the next
nodes, and the nearer the nodes are to the roots, the better conditioned it is. Nothing here is
believed: `root_discs` proves the result.
"""

import math
from functools import partial

import numpy as np
from flint import fmpz_poly

from algflex import progress, workers
from algflex.kernels import complex_horner, secular
from algflex.kernels.compiling import Array
from algflex.kernels.complex_horner import BATCH, DIGIT_BITS

_SWEEPS = 60  # of Aberth's iteration in one round; stragglers go on in the next
_SETTLED = 2.0**-42  # from a relative error this small, one more round reaches a double's last bit
_CROWDED = 2.0**-24  # nearer than this, relatively, two doubles are too coarse for the proof
_NOISE = 2.0**-48  # the rounding error of a long sum, relative to the sizes of its terms
_VALUE_BITS = 64  # how far below its node's size the error of a weight is kept
_PIECE = 512  # points for one call of a kernel
_RANGE = 2.0**190  # a point stays within this factor of 1, where the kernels cannot overflow


def secular_roots(poly: fmpz_poly, start: Array, scale: int, below: int) -> tuple[Array, Array]:
    """Guesses at the roots of f(2^scale·x) near `start`, and which of them are in doubt.

    f may have `below` roots that are far smaller than these, and others that are far larger.
    """
    values, nodes = _Values(poly, scale), start
    lead = int(poly[below + len(nodes)])
    log_lead = math.log2(abs(lead)) + scale * (below + len(nodes))
    # A round gains a double's worth of the cancellation in f, which its height or degree bounds.
    rounds = 12 + min(poly.height_bits(), 4 * len(nodes)) // 16
    jobs = min(workers.jobs(), 1 + len(nodes) // _PIECE)
    stage = progress.stage("Locating conjugates", len(nodes))
    with workers.threads(jobs) as spread, stage as advance, np.errstate(all="ignore"):
        settled = np.zeros(len(nodes), bool)
        for _ in range(rounds):
            found = spread(partial(secular.products, nodes), _pieces(np.arange(len(nodes))))
            product, exponents, nearest = map(np.concatenate, zip(*found))
            log_sizes = np.log2(abs(nodes))
            logs = np.log2(abs(product)) + exponents + log_lead + below * log_sizes
            turns = np.sign(product) * np.sign(nodes) ** below * (1 if lead > 0 else -1)
            apart = np.isfinite(logs)  # two nodes may have met in a cluster
            logs[~apart] = logs[apart].max(initial=0)
            mantissas, powers = values.at(nodes, logs + log_sizes - _VALUE_BITS, spread)
            powers = powers - logs
            mantissas = np.where(apart, mantissas / turns, 0)

            before = int(settled.sum())
            settled = abs(mantissas) * np.exp2(powers - log_sizes) < _SETTLED
            advance(int(settled.sum()) - before)
            excess = max(0.0, powers[mantissas != 0].max(initial=0) - 500)  # against overflow
            weights = mantissas * np.exp2(np.minimum(powers - excess, 500))
            nodes = _solve(nodes, weights, 2.0**-excess, spread)
            crowded = nearest < _CROWDED * abs(nodes)
            if (settled | crowded).all():
                break
    return nodes, ~settled | crowded


def _pieces(indices: Array) -> list[Array]:
    return [indices[first : first + _PIECE] for first in range(0, len(indices), _PIECE)]


def _solve(nodes: Array, weights: Array, constant: float, spread: workers.Spread) -> Array:
    """The roots of constant + Σ weight/(x - node), as far as doubles can tell."""
    points, moving = nodes.copy(), np.arange(len(nodes))
    for _ in range(_SWEEPS):
        sweep = partial(secular.aberth_steps, nodes, weights, constant, points)
        steps, residuals = map(np.concatenate, zip(*spread(sweep, _pieces(moving))))
        moved = points[moving] - steps
        sound = (residuals > _NOISE) & (abs(moved) < _RANGE) & (abs(moved) > 1 / _RANGE)
        points[moving[sound]] = moved[sound]
        moving = moving[sound & (abs(steps) > _NOISE * abs(moved))]
        if not len(moving):
            break
    return points


class _Values:
    """f(2^scale·x) at doubles, each to within an absolute error that the caller chooses."""

    def __init__(self, poly: fmpz_poly, scale: int) -> None:
        coefficients = [int(c) for c in poly.coeffs()]
        count = poly.height_bits() // DIGIT_BITS + 1
        self._digits = np.array([_digits(c, count) for c in coefficients], np.int32)
        self._sizes = np.array([c.bit_length() or -np.inf for c in coefficients], float)
        self._scale = scale

    def at(self, points: Array, log_errors: Array, spread: workers.Spread) -> tuple[Array, Array]:
        """The values, as mantissas and powers of 2."""
        order = np.argsort(abs(points))
        octaves = np.frexp(abs(points[order]))[1]
        batches = [
            run[first : first + BATCH]
            for run in np.split(order, np.flatnonzero(np.diff(octaves)) + 1)
            for first in range(0, len(run), BATCH)
        ]
        found = spread(lambda batch: self._batch(points[batch], log_errors[batch].min()), batches)
        mantissas, powers = map(np.concatenate, zip(*found))
        return mantissas[np.argsort(order)], powers[np.argsort(order)]

    def _batch(self, points: Array, log_error: float) -> tuple[Array, Array]:
        """Points of one octave, which a power of 2 brings to moduli between 1/2 and 1."""
        radius, octave = math.frexp(abs(points).max())
        degrees = np.arange(len(self._sizes))
        # An error in step k reaches the value shrunk by radiusᵏ, so early steps need few digits.
        shrinking = degrees * math.log2(radius)
        spare = len(degrees).bit_length() + 2
        unit = math.floor(log_error) - spare - 2 * DIGIT_BITS  # of the lowest digit
        places = degrees * (octave + self._scale) - unit
        largest = np.maximum.accumulate((self._sizes + places + shrinking)[::-1])[::-1]
        lows = (-shrinking // DIGIT_BITS).astype(np.int64)
        highs = ((largest.clip(min=0) - shrinking + spare) // DIGIT_BITS).astype(np.int64) + 1

        scaled = np.resize(points, BATCH) * 2.0 ** (DIGIT_BITS - octave)
        first = np.round(scaled)
        second = np.round((scaled - first) * 2.0**DIGIT_BITS)
        point = np.array([first.real, second.real, first.imag, second.imag], np.int32)
        parts = complex_horner.evaluate(self._digits, places, lows, highs, point)

        digits = (parts[: highs[0], 0] + 1j * parts[: highs[0], 1])[:, : len(points)]
        tops = len(digits) - 1 - np.argmax(digits[::-1] != 0, axis=0)
        depths = np.minimum(np.arange(len(digits))[:, None] - tops, 0)
        return (digits * np.exp2(DIGIT_BITS * depths)).sum(axis=0), tops * DIGIT_BITS + unit


def _digits(number: int, count: int) -> Array:
    """The digits of an integer from the lowest up, each with the integer's sign."""
    data = abs(number).to_bytes(count * DIGIT_BITS // 8 + 1, "little")
    bits = np.unpackbits(np.frombuffer(data, np.uint8), count=count * DIGIT_BITS, bitorder="little")
    digits: Array = bits.reshape(count, DIGIT_BITS) @ (1 << np.arange(DIGIT_BITS))
    return -digits if number < 0 else digits
