"""Bounds on a Perron root by bisection, for graphs whose Perron vector floats cannot find.

For a trial value t, floats solve t·x - A·x = 1. If x is positive, then A·x ≤ t·x shows ρ ≤ t.
Otherwise let v be -x with its negative entries set to zero; then A·v ≥ t·v shows ρ ≥ t. Either
inequality is checked in integers. The 1 leaves room for rounding, and keeps x from dying away
where the Perron vector does, as it does along a weighted path.
"""

from fractions import Fraction

import numpy as np

from algflex import progress
from algflex.algebra.balls import Interval
from algflex.spectral.matrix import Array, Matrix, exact

_REACH = 10**15  # the root over the least width that doubles could show
_LARGEST_BITS = 900  # of a row sum, so that doubles hold it
_FRACTION_BITS = 30  # kept of each entry of t·x


def bisect(component: Matrix, lower: Fraction, upper: Fraction, width: Fraction) -> Interval | None:
    """Narrow bounds on max(ρ, `lower`) to `width`. None if floats cannot guide that far."""
    row_sum = component.largest_row_sum()
    if lower > _REACH * width or row_sum.bit_length() > _LARGEST_BITS:
        return None
    upper = max(lower, min(upper, Fraction(row_sum)))
    with progress.stage("Bisecting the enclosure") as advance:
        while upper - lower > width:
            # The middle may be too close to an eigenvalue, so there is a second try.
            for share in (Fraction(1, 2), Fraction(2, 5)):
                trial = Fraction(float(lower + share * (upper - lower)))
                if lower < trial < upper and (side := _side(component, trial)):
                    break
            else:
                return None
            lower, upper = (trial, upper) if side > 0 else (lower, trial)
            advance(1)
    return lower, upper


def _side(component: Matrix, trial: Fraction) -> int:
    """1 if ρ ≥ trial is proved, -1 if ρ ≤ trial is, and 0 if neither."""
    solved = _guess(component, float(trial))
    if not np.isfinite(solved).all():
        return 0
    vector = exact(map(int, solved))
    side = -1 if vector.min() > 0 else 1
    if side > 0:
        vector = np.maximum(-vector, 0)
    excess = component.times(vector) * trial.denominator - vector * trial.numerator
    return side if vector.any() and (side * excess >= 0).all() else 0


def _guess(component: Matrix, trial: float) -> Array:
    """A multiple of x, in floats."""
    from scipy.sparse import csr_array, eye_array
    from scipy.sparse.linalg import splu

    size = component.size
    entries = component.weights.astype(float) / trial
    scaled = csr_array((entries, component.targets, component.starts), shape=(size, size))
    try:
        factored = splu((eye_array(size) - scaled).tocsc())
    except RuntimeError:  # it is singular
        return np.zeros(size)
    return np.asarray(factored.solve(np.full(size, 2.0**_FRACTION_BITS)))
