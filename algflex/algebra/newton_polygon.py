"""First guesses at all roots of a polynomial, from the sizes of its coefficients."""

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import acb, arb

_TWIST = 0.7  # radians; guesses that were symmetric about the real axis would stay so


class Guess(NamedTuple):
    """The point direction·2^log_radius, which may be far outside the range of doubles."""

    log_radius: float
    direction: complex

    def scaled(self, exponent: int) -> complex:
        """The point over 2^exponent."""
        return complex(self.direction * 2.0 ** (self.log_radius - exponent))

    def point(self) -> acb:
        exponent = round(self.log_radius)
        return (acb(self.scaled(exponent)) * arb((1, exponent))).mid()


def log_size(value: acb | arb) -> float:
    """About log₂ of the modulus of a finite ball's midpoint."""
    mantissa, exponent = abs(value.mid()).mid().man_exp()
    return math.log2(int(mantissa)) + int(exponent) if mantissa else -math.inf


def circles(log_sizes: Sequence[float]) -> list[list[Guess]]:
    """Guesses on circles, the smallest first, from log₂ of each coefficient's modulus.

    An edge of the upper convex hull of the points (k, log |aₖ|) stands for as many roots as it is
    wide, whose moduli are near 2^-slope. The first and last coefficients must not be zero.
    """

    def slope(left: int, right: int) -> float:
        return (log_sizes[right] - log_sizes[left]) / (right - left)

    hull: list[int] = []
    for k in (k for k, size in enumerate(log_sizes) if size > -math.inf):
        while len(hull) > 1 and slope(hull[-2], hull[-1]) <= slope(hull[-1], k) + 1e-9:
            hull.pop()
        hull.append(k)
    # The golden angle spreads the points of many narrow edges evenly around the origin.
    golden = math.pi * (3 - math.sqrt(5))
    return [
        [
            Guess(-slope(a, b), cmath.rect(1, math.tau * k / (b - a) + golden * edge + _TWIST))
            for k in range(b - a)
        ]
        for edge, (a, b) in enumerate(pairwise(hull))
    ]
