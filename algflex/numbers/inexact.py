"""Comparing with floats and their like, by their exact values, as `Fraction` does."""

import math
import numbers
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from flint import arb

from algflex import limits
from algflex.algebra import balls, field
from algflex.algebra.field import Element
from algflex.errors import InputError


def sign_against(number: Element, other: Any) -> float | None:
    """The sign of number - other; NaN if they have no order, and None for an unknown type."""
    if isinstance(other, arb):
        return _against_a_ball(number, other)
    is_mpf = "mpmath" in sys.modules and hasattr(other, "man_exp") and hasattr(other, "_mpf_")
    if not (is_mpf or isinstance(other, float | Decimal | np.floating)):
        return None
    if other.is_nan() if isinstance(other, Decimal) else other != other:
        return math.nan
    if other in (math.inf, -math.inf):
        return -1 if other > 0 else 1
    return field.compare(number, field.constant(_exact_value(other)))


def real_part(other: Any) -> Any:
    """A complex number on the real axis as its real part, and anything else as it is."""
    is_complex = isinstance(other, numbers.Complex) and not isinstance(other, numbers.Real)
    return other.real if is_complex and other.imag == 0 else other


def _exact_value(other: Any) -> Fraction:
    if isinstance(other, Decimal):
        limits.require("the size of the exponent", abs(other.adjusted()), limits.DIGITS)
    if hasattr(other, "as_integer_ratio"):
        return Fraction(*map(int, other.as_integer_ratio()))
    mantissa, exponent = map(int, other.man_exp)
    limits.require("the size of the exponent", abs(exponent), limits.VALUE_BITS)
    size: Fraction = abs(mantissa) * Fraction(2) ** exponent
    return -size if other < 0 else size


def _against_a_ball(number: Element, ball: arb) -> int:
    if ball.is_finite():
        low, high = (field.compare(number, field.constant(end)) for end in balls.ends(ball))
        if low == high:
            return low
    raise InputError("the ball holds this number and others too, so they cannot be compared")
