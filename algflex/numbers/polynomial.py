"""The polynomials that users are handed."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from flint import fmpq_poly, fmpz_poly

from algflex.algebra.polynomials import integers, is_long, polynomial_text, sympy_poly
from algflex.errors import InputError


class Polynomial(fmpz_poly):
    """A `flint.fmpz_poly` that a notebook shows as mathematics, and that SymPy understands.

    It can also be called on an `AlgebraicNumber` or a `Fraction`.

    >>> import algflex, sympy
    >>> sympy.Poly(algflex.AlgebraicNumber("phi").minpoly)
    Poly(x**2 - x - 1, x, domain='ZZ')
    """

    _iterable = False  # or SymPy would read the coefficients as a list, from the top down

    def __call__(self, point: Any) -> Any:
        return _value(super().__call__, self, point)

    def to_sympy(self) -> Any:
        """The same polynomial as a `sympy.Poly` in the symbol x.

        >>> Polynomial([-2, 0, 1]).to_sympy()
        Poly(x**2 - 2, x, domain='ZZ')
        """
        return sympy_poly(self)

    def _sympy_(self) -> Any:
        return self.to_sympy().as_expr()

    def _latex(self, printer: object) -> str:
        return polynomial_text(self, latex=True, whole=True)

    def _repr_latex_(self) -> str:
        degree = rf"\quad (\text{{degree }} {self.degree()})" if is_long(self) else ""
        return f"${polynomial_text(self, latex=True)}{degree}$"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(polynomial_text(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return Polynomial, (integers(self),)


class RationalPolynomial(fmpq_poly):
    """A `flint.fmpq_poly` that can also be called on an `AlgebraicNumber` or a `Fraction`."""

    def __call__(self, point: Any) -> Any:
        return _value(super().__call__, self, point)

    def __reduce__(self) -> tuple[Any, ...]:
        return RationalPolynomial, (integers(self.numer()), int(self.denom()))


def _value(by_flint: Callable[[Any], Any], polynomial: fmpz_poly | fmpq_poly, point: Any) -> Any:
    """FLINT evaluates only at its own numbers. Horner's rule does at any others."""
    if isinstance(point, str):
        raise InputError("a polynomial is called on a number: give it AlgebraicNumber(text)")
    try:
        return by_flint(point)
    except TypeError:
        total = 0 * point
    for coefficient in reversed(fmpq_poly(polynomial).coeffs()):
        total = total * point + Fraction(int(coefficient.p), int(coefficient.q))
    return total
