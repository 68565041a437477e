"""A number in mpmath, PARI and NumPy."""

import importlib
from typing import Any

import numpy as np

from algflex.algebra import balls
from algflex.algebra.field import Element
from algflex.algebra.polynomials import integers
from algflex.errors import InputError


def to_mpmath(number: Element, digits: int) -> Any:
    import mpmath

    number.require_digits(digits)
    middle = number.approximation(int(digits * 3.33) + 16)
    bits = balls.size_in_bits(middle) + int(digits * 3.33) + 16
    return mpmath.fdiv(middle.numerator, middle.denominator, prec=bits)


def rounded_mpf(number: Element, bits: int, rounding: str) -> Any:
    """Correctly rounded to that many significant bits, in one of mpmath's directions."""
    import mpmath

    number.require_digits(bits * 3 // 10)
    precisions = balls.doubling(bits + 16)
    while True:
        low, high = (
            mpmath.fdiv(end.numerator, end.denominator, prec=bits, rounding=rounding)
            for end in number.enclosure(next(precisions))
        )
        if low == high:
            return low


def to_pari(number: Element) -> Any:
    pari, poly = _pari(), number.polynomial()
    generator = number.generator if number.fraction is None else number.root()
    lifted = pari.Polrev(integers(poly.numer())) / int(poly.denom())
    return pari.Mod(lifted, pari.Polrev(integers(generator.poly)))


def _pari() -> Any:
    try:
        return importlib.import_module("cypari2").Pari()
    except ImportError:
        pass
    try:
        return importlib.import_module("cypari").pari
    except ImportError as error:
        raise InputError("this needs cypari or cypari2: run pip install cypari") from error


def apply_ufunc(ufunc: Any, method: str, inputs: tuple[Any, ...], options: dict[str, Any]) -> Any:
    """What NumPy does with any Python number, or else an error that says what to call."""
    try:
        result = getattr(ufunc, method)(
            *(np.asarray(item).astype(object) for item in inputs), **options
        )
    except (TypeError, AttributeError) as error:
        raise TypeError(
            f"numpy.{ufunc.__name__} cannot take an exact number: give it float(x), "
            "or use x.to_mpmath(digits) for more digits"
        ) from error
    return bool(result) if isinstance(result, np.bool_) else result
