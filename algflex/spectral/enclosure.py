"""Proved bounds on the Perron root of a component.

Collatz–Wielandt: for any positive vector v, min (Av)/v ≤ ρ ≤ max (Av)/v. Floats look for a good
v; the bounds are then taken in integers, so a poor v can only make them wide.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from flint import fmpz

from algflex import progress
from algflex.spectral.balance import balance
from algflex.spectral.matrix import Array, Matrix, exact

_SWEEPS = 1_500
_LONG_BITS = 10_000  # from here on, a division costs more than converting its numbers


@dataclass(frozen=True, eq=False)
class Enclosure:
    """lower ≤ ρ ≤ upper, and the positive integer vector that proves it."""

    lower: Fraction
    upper: Fraction
    vector: Array


def collatz_wielandt(component: Matrix, vector: Array) -> Enclosure:
    """The bounds that a positive vector proves, rounded outward to dyadic rationals."""
    bits = int(vector.min()).bit_length() + 8
    scaled = component.times(vector) << bits
    lower, upper = _quotients(scaled, vector).min(), -_quotients(-scaled, vector).min()
    return Enclosure(Fraction(lower, 1 << bits), Fraction(upper, 1 << bits), vector)


def _quotients(tops: Array, bottoms: Array) -> Array:
    """Rounded down. Python divides in quadratic time, so long integers go to FLINT."""
    if int(bottoms.max()).bit_length() < _LONG_BITS:
        return np.asarray(tops // bottoms)
    return exact(int(fmpz(top) // fmpz(bottom)) for top, bottom in zip(tops, bottoms))


def enclose(component: Matrix, width: float = 0) -> Enclosure:
    """Bounds about `width` apart, or else as tight as doubles allow."""
    sums = component.add_rows(component.weights)
    if sums.min() == sums.max():
        return Enclosure(Fraction(int(sums[0])), Fraction(int(sums[0])), exact([1] * len(sums)))
    with np.errstate(all="ignore"):
        logs = _power_iteration(component, width)
        if logs is None:
            logs = _newton_on_logs(component)
    whole, part = np.divmod((logs - logs.min()) / math.log(2), 1)
    mantissas = exact(np.exp2(part + 56).astype(np.int64))
    return collatz_wielandt(component, mantissas << exact(whole.astype(np.int64)))


def sharpen(component: Matrix, known: Enclosure) -> Enclosure:
    """One Newton step on the vector, with an exact residual. It gains about ten digits."""
    vector = known.vector << 48
    bits = int(vector.min()).bit_length()
    ratios = _quotients(component.times(vector) << bits, vector)
    least, spread = ratios.min(), ratios.max() - ratios.min()
    if not spread or 8 * spread > least:
        return known
    with np.errstate(all="ignore"):
        shares, _ = _shares(component, _logs(component.weights), _logs(vector))
        step = balance(component, shares, ((ratios - least) / spread).astype(float))
    factors = exact(map(int, np.ldexp(step - step.min(), 60)))
    better = collatz_wielandt(component, vector + vector * factors * spread // (least << 60))
    return min(known, better, key=lambda enclosure: enclosure.upper - enclosure.lower)


def _power_iteration(component: Matrix, width: float) -> Array | None:
    """The logarithms of the Perron vector, or None where the iteration stalls."""
    if component.weights.dtype == object:
        return None
    weights, vector = component.weights.astype(float), np.ones(component.size)
    for _ in range(_SWEEPS // 10):
        image = component.add_rows(weights * vector[component.targets])
        low, high = (image / vector).min(), (image / vector).max()
        if high - low <= max(high * 4e-15, width):
            return np.log(vector)
        # Keeping a share of the old vector makes a periodic component converge too.
        share = math.sqrt(low * high) / 4
        for _ in range(10):
            vector = component.add_rows(weights * vector[component.targets]) + share * vector
            vector /= vector.max()
        if not vector.min() > 1e-250:
            break
    return None


def _newton_on_logs(component: Matrix) -> Array:
    """Solve log (Av)ᵢ - log vᵢ = constant for log v, which no weight can overflow."""
    log_weights = _logs(component.weights)
    best = logs = np.zeros(component.size)
    narrowest, idle = math.inf, 0
    for _ in range(300):
        shares, log_image = _shares(component, log_weights, logs)
        residual = log_image - logs
        spread = float(np.ptp(residual))
        idle = 0 if spread < narrowest * 0.9 else idle + 1
        if spread < narrowest:
            best, narrowest = logs, spread
        if narrowest < 1e-15 or idle > (2 if narrowest < 1e-9 else 30):
            break
        with progress.stage("Newton's method"):
            logs = logs + balance(component, shares, residual)
        logs -= logs.max()
    # Along an edge the true vector falls by a factor of ρ at most.
    return best.clip(min=-component.size * math.log(component.largest_row_sum()))


def _logs(integers: Array) -> Array:
    return np.array([math.log(n) for n in integers.tolist()])


def _shares(component: Matrix, log_weights: Array, logs: Array) -> tuple[Array, Array]:
    """Each edge's share of (Av)ᵢ, a stochastic matrix P; and log Av."""
    terms = log_weights + logs[component.targets]
    largest = np.maximum.reduceat(terms, component.starts[:-1])
    scaled = np.exp(terms - largest[component.sources])
    totals = component.add_rows(scaled)
    return scaled / totals[component.sources], largest + np.log(totals)
