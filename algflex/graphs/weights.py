"""An edge's weight as an exact integer, however it is typed or spelled."""

import numbers
import re
import sys
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from flint import fmpq, fmpz

from algflex import limits
from algflex.errors import InputError, LimitError, quote, warn
from algflex.numerals import abridged, integer_text, read_decimal
from algflex.spectral.matrix import Array, exact

# As R, Python and Excel write them.
TRUTH_VALUES = {"true": 1, "false": 0}
_NUMERAL = re.compile(r"[+\-−]?(?:[0-9][0-9.,]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|(?i:nan|[+-]?inf)")
_BITS_PER_DIGIT = 3.33


class Weights:
    """Reads the weights of one graph, and warns once if floats among them may have been rounded.

    Args:
        signed: Whether a weight may be negative.

    >>> Weights().read("2.0", "line 1")
    2
    """

    def __init__(self, *, signed: bool = False) -> None:
        self._signed = signed
        self._warned = False

    def read(self, value: object, place: str) -> int:
        """The integer that `value` is or spells. An error starts with `place`."""
        if type(value) is int and 0 <= value < 2**64:
            return value
        if type(value) is str and is_count(digits := value.removesuffix(".0")):
            return int(digits)
        number = number_of(value, place)
        if number.denominator != 1 or (number < 0 and not self._signed):
            fault = "negative" if number < 0 and not self._signed else "fractional"
            huge = max(abs(number.numerator), number.denominator) > 10**100
            raise InputError(f"{place}: {'the entry' if huge else quote(value)} is {fault}")
        if not self._warned and (bits := _precision(value)) and abs(number) > 2**bits:
            self._warned = True
            warn(
                f"{place}: a float above 2^{bits} may have been rounded; it is taken as exactly "
                f"{abridged(integer_text(number.numerator))}. Give large weights as integers"
            )
        return number.numerator

    def read_array(self, values: Array, place: Callable[[int], str]) -> Array:
        """The same for a vector of NumPy's numbers; `place` names the value at an index."""
        if values.dtype.kind in "biuf":
            # Only a value that may draw an error or a warning, or pass a word, needs a closer look.
            bound = 2 ** min(62, _precision(values.dtype.type(0)) or 62)
            plain = (values <= bound) & (values >= -bound * self._signed)
            if np.all(plain & (values == np.trunc(values)) if values.dtype.kind == "f" else plain):
                return values.astype(np.int64)
        return exact([self.read(value, place(k)) for k, value in enumerate(values)])


def integer_array(values: Sequence[int]) -> Array:
    """These `values` as machine words if they all fit, and otherwise as Python integers."""
    try:
        return np.array(values, np.int64)
    except OverflowError:
        return exact(values)


def is_count(word: str) -> bool:
    """Whether `word` is plain digits, few enough for a size or an index."""
    return word.isascii() and word.isdigit() and len(word) < 30


def is_numeral(cell: str) -> bool:
    """Whether `cell` is meant as a number, even one that is no valid weight.

    >>> is_numeral("-2.5"), is_numeral("nan"), is_numeral("a")
    (True, True, False)
    """
    return bool(_NUMERAL.fullmatch(cell))


def number_of(value: object, place: str) -> Fraction:
    """The rational that `value` is or spells. An error starts with `place`.

    >>> number_of("2.5", "line 1")
    Fraction(5, 2)
    """
    try:
        number = _rational(value)
    except LimitError as error:
        raise LimitError(f"{place}: {error}") from error
    if number is None:
        raise InputError(f"{place}: {quote(value)} is not a number")
    if number.numerator.bit_length() > _BITS_PER_DIGIT * limits.WEIGHT_DIGITS:
        raise LimitError(
            f"{place}: the weight is past the limit of {limits.WEIGHT_DIGITS:,} digits"
        )
    return number


def _rational(value: Any) -> Fraction | None:
    if isinstance(value, str | Decimal):
        text = str(value).strip()
        if text.lower() in TRUTH_VALUES:
            return Fraction(TRUTH_VALUES[text.lower()])
        return read_decimal(text.replace("−", "-"), limits.WEIGHT_DIGITS)
    if isinstance(value, np.bool_):
        return Fraction(int(value))
    if isinstance(value, numbers.Rational | fmpz | fmpq) and not isinstance(value, np.timedelta64):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, complex | np.complexfloating):
        return None if value.imag else _rational(value.real)
    if isinstance(value, float | np.floating):
        return Fraction(*value.as_integer_ratio()) if np.isfinite(value) else None
    if hasattr(value, "_mpf_"):  # the floats of SymPy and mpmath
        import sympy

        exact = sympy.sympify(value)
        return _rational(sympy.Rational(exact)) if exact.is_Float else None
    return None


def _precision(value: Any) -> int | None:
    """The bits that a float holds, up to which it holds every integer. None for an exact type."""
    if isinstance(value, float | complex | np.inexact):
        return int(np.finfo(np.asarray(value).dtype).nmant) + 1
    return sys.float_info.mant_dig if hasattr(value, "_mpf_") else None
