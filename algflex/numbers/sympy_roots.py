"""A root as an object of SymPy's."""

from fractions import Fraction
from typing import Any, Protocol

import sympy
from flint import fmpz_poly

from algflex.algebra import balls
from algflex.algebra.isolation import real_roots, root_bound
from algflex.algebra.polynomials import sympy_poly
from algflex.algebra.real_root import RealRoot


class Shown(Protocol):
    """What an `IsolatedRoot` needs of the `AlgebraicNumber` that it stands for."""

    @property
    def minpoly(self) -> fmpz_poly: ...

    @property
    def interval(self) -> balls.Interval: ...

    def to_mpmath(self, digits: int) -> Any: ...

    def _repr_latex_(self) -> str: ...


class IsolatedRoot(sympy.AtomicExpr):  # type: ignore[misc]
    """An exact real root of high degree, where evaluating a `CRootOf` would take minutes."""

    is_number = is_real = is_algebraic = True
    number: Shown

    def __new__(cls, number: Shown) -> Any:
        root = super().__new__(cls)
        root.number = number
        return root

    def __getnewargs__(self) -> tuple[Shown]:
        return (self.number,)

    def _hashable_content(self) -> tuple[Shown]:
        return (self.number,)

    @property
    def poly(self) -> Any:
        return sympy_poly(self.number.minpoly)

    def _eval_evalf(self, prec: int) -> Any:
        return sympy.Float(self.number.to_mpmath(prec // 3 + 3), precision=prec)

    def _sympystr(self, printer: Any) -> str:
        return f"IsolatedRoot({self.number})"

    def _latex(self, printer: Any) -> str:
        return self.number._repr_latex_().strip("$")


def as_crootof(number: RealRoot) -> Any:
    below = (Fraction(-root_bound(number.poly)), number.interval[0])
    index = sum(1 for _ in real_roots(number.poly, below)) if below[0] < below[1] else 0
    # The polynomial is known to be irreducible. SymPy's constructor would factor it once more.
    return sympy.CRootOf._new(sympy.PurePoly(sympy_poly(number.poly)), index)  # noqa: SLF001


def integer_poly(polynomial: Any) -> fmpz_poly:
    cleared = polynomial.as_poly().clear_denoms()[1]
    return fmpz_poly([int(c) for c in reversed(cleared.all_coeffs())])
