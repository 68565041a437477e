"""The polynomials that users are handed."""

from __future__ import annotations

from typing import Any

from flint import fmpz_poly

from algflex.algebra.polynomials import integers, is_long, polynomial_text, sympy_poly


class Polynomial(fmpz_poly):
    """A `flint.fmpz_poly` that a notebook shows as mathematics, and that SymPy understands.

    >>> import algflex, sympy
    >>> sympy.Poly(algflex.AlgebraicNumber("phi").minpoly)
    Poly(x**2 - x - 1, x, domain='ZZ')
    """

    _iterable = False  # or SymPy would read the coefficients as a list, from the top down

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
