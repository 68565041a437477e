"""`AlgebraicNumber`: the face that users hold, over the mathematics in `algebra`."""

from __future__ import annotations

import math
import numbers
import operator
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NoReturn

from flint import acb, fmpq, fmpq_poly, fmpz, fmpz_poly

from algflex.algebra import arithmetic, balls, classes, conjugates, galois
from algflex.algebra.balls import Interval
from algflex.algebra.continued_fractions import ContinuedFraction, continued_fraction
from algflex.algebra.galois import GaloisGroup
from algflex.algebra.real_root import RealRoot, compare, rational
from algflex.errors import InputError
from algflex.numbers import closed_forms, documents, formatting, grammar, programs
from algflex.numerals import read_decimal


def _comparison(test: Callable[[int, int], bool]) -> Callable[[AlgebraicNumber, object], bool]:
    def method(self: AlgebraicNumber, other: object) -> Any:
        if isinstance(other, float):  # like Fraction, compare with the float's exact value
            if not math.isfinite(other):
                return test(0, other)  # type: ignore[arg-type]
            other = Fraction(other)
        number = coerce(other)
        return (
            NotImplemented if number is None else test(compare(root_of(self), root_of(number)), 0)
        )

    return method


def _operation(
    operate: Callable[[RealRoot, RealRoot], RealRoot], *, reflected: bool = False
) -> Callable[[AlgebraicNumber, Any], AlgebraicNumber]:
    def method(self: AlgebraicNumber, other: object) -> Any:
        number = coerce(other)
        if number is None:
            return NotImplemented
        a, b = root_of(self), root_of(number)
        return number_of(operate(b, a) if reflected else operate(a, b))

    return method


class AlgebraicNumber:
    """An immutable real algebraic number, compared and combined exactly.

    It is made from an integer, a fraction, a real algebraic SymPy number, any text that `prove`
    reads, or a `flint.fmpz_poly`, which stands for its largest real root.

    >>> phi = AlgebraicNumber("golden ratio")
    >>> phi**2 == phi + 1
    True
    >>> phi.decimal(10), phi.closed_form()
    ('1.6180339887', '(1 + sqrt(5))/2')
    """

    __slots__ = ("_root",)
    _root: RealRoot

    def __new__(cls, value: object) -> AlgebraicNumber:
        if isinstance(value, str):
            return number_of(grammar.read_value(value))
        if isinstance(value, fmpz_poly):
            return cls.from_polynomial(value)
        number = coerce(value)
        if number is None:
            hint = ": write a decimal as text" if isinstance(value, float) else ""
            raise InputError(f"a {type(value).__name__} is not an exact real number{hint}")
        return number

    @staticmethod
    def from_polynomial(polynomial: object, root: int = -1) -> AlgebraicNumber:
        """A real root of a polynomial: 1 is the smallest, 2 the next, -1 the largest.

        The polynomial is text, a FLINT or SymPy polynomial, or coefficients from the constant
        term up.
        """
        return number_of(arithmetic.real_root(_as_polynomial(polynomial), root))

    @staticmethod
    def from_json(document: object) -> AlgebraicNumber:
        """Read what `to_json` or `export --to json` wrote, and prove it sound again."""
        return number_of(documents.from_document(document))

    def to_json(self) -> dict[str, Any]:
        return documents.to_document(self._root)

    @property
    def minpoly(self) -> fmpz_poly:
        """The minimal polynomial over the integers, with a positive leading coefficient."""
        return fmpz_poly(self._root.poly)  # a copy, since FLINT's polynomials are mutable

    @property
    def degree(self) -> int:
        return self._root.poly.degree()

    @property
    def interval(self) -> tuple[Fraction, Fraction]:
        """A closed interval that holds this root of `minpoly` and no other."""
        return self._root.interval

    def decimal(self, digits: int = 20) -> str:
        """The number correctly rounded to `digits` after the point."""
        return self._root.decimal(digits)

    def closed_form(self) -> str | None:
        """A short exact expression, which `AlgebraicNumber` reads back; None if none is known."""
        return closed_forms.closed_form(self._root)

    def to_sympy(self) -> Any:
        """The closed form in SymPy, a `CRootOf`, or above degree 150 an atom that has `evalf`."""
        from algflex.numbers import sympy_roots

        form = closed_forms.closed_expression(self._root)
        if form is not None:
            return form
        if self.degree > programs.OWN_ROOTS_DEGREE:
            return sympy_roots.IsolatedRoot(self)
        return sympy_roots.as_crootof(self._root)

    def to_mpmath(self, digits: int = 50) -> Any:
        """An `mpmath.mpf` right to `digits` after the point, and to as many significant ones."""
        import mpmath

        self._root.require_digits(digits)
        middle = self._root.approximation(int(digits * 3.33) + 16)
        bits = balls.size_in_bits(middle) + int(digits * 3.33) + 16
        return mpmath.fdiv(middle.numerator, middle.denominator, prec=bits)

    def export(self, to: str) -> str:
        """The number as a program for another system, as `algflex.export` writes it."""
        return programs.export_number(self._root, to)

    def conjugates(self, digits: int = 15) -> list[acb]:
        """Disjoint balls around all roots of `minpoly`, the real ones first. Costly."""
        return conjugates.conjugates(self._root, digits)

    def signature(self) -> tuple[int, int]:
        """The number of real conjugates, and of complex pairs."""
        return conjugates.signature(self._root)

    def mahler_measure(self, digits: int = 20) -> str:
        """The leading coefficient times all conjugates' moduli above 1, correctly rounded."""
        return conjugates.mahler_measure(self._root, digits)

    def norm(self) -> Fraction:
        """The product of the conjugates."""
        return Fraction(
            (-1) ** self.degree * int(self._root.poly[0]), int(self._root.poly[self.degree])
        )

    def trace(self) -> Fraction:
        """The sum of the conjugates."""
        return Fraction(-int(self._root.poly[self.degree - 1]), int(self._root.poly[self.degree]))

    def is_algebraic_integer(self) -> bool:
        return bool(self._root.poly[self.degree] == 1)

    def is_unit(self) -> bool:
        return self.is_algebraic_integer() and abs(self.norm()) == 1

    def discriminant(self) -> int:
        """The discriminant of `minpoly`. Costly."""
        return galois.discriminant(self._root)

    def galois_group(self) -> GaloisGroup:
        """What is proved about the Galois group of `minpoly`. Costly."""
        return galois.galois_group(self._root)

    def is_perron(self) -> bool:
        """Whether it is an algebraic integer above 1, and above all other conjugates' moduli."""
        return classes.is_perron(self._root)

    def is_pisot(self) -> bool:
        """Whether it is an algebraic integer above 1 whose other conjugates have moduli below 1."""
        return classes.is_pisot(self._root)

    def is_salem(self) -> bool:
        """As Pisot, but with the other conjugates' moduli at most 1, and one of them equal to 1."""
        return classes.is_salem(self._root)

    def continued_fraction(self, terms: int = 20) -> ContinuedFraction:
        """The first partial quotients, and for a quadratic the period."""
        return continued_fraction(self._root, terms)

    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)
    __add__, __radd__ = _operation(arithmetic.add), _operation(arithmetic.add, reflected=True)
    __sub__, __rsub__ = (
        _operation(arithmetic.subtract),
        _operation(arithmetic.subtract, reflected=True),
    )
    __mul__, __rmul__ = (
        _operation(arithmetic.multiply),
        _operation(arithmetic.multiply, reflected=True),
    )
    __truediv__, __rtruediv__ = (
        _operation(arithmetic.divide),
        _operation(arithmetic.divide, reflected=True),
    )
    __pow__, __rpow__ = _operation(arithmetic.power), _operation(arithmetic.power, reflected=True)

    def __eq__(self, other: object) -> bool:
        if "sympy" in sys.modules and isinstance(other, sys.modules["sympy"].Basic):
            from algflex.numbers.symbolic import equals

            return equals(self._root, other)
        return _comparison(operator.eq)(self, other)

    def __hash__(self) -> int:
        return hash(self._root)

    def __neg__(self) -> AlgebraicNumber:
        return self * -1

    def __pos__(self) -> AlgebraicNumber:
        return self

    def __abs__(self) -> AlgebraicNumber:
        return -self if self < 0 else self

    def __bool__(self) -> bool:
        return bool(self._root.poly[0])

    def __floor__(self) -> int:
        return math.floor(self._root)

    def __ceil__(self) -> int:
        return math.floor(self) + (self != math.floor(self))

    def __int__(self) -> int:
        return math.ceil(self) if self < 0 else math.floor(self)

    def __round__(self, digits: int | None = None) -> int | Fraction:
        rounded = read_decimal(self.decimal(digits or 0), sys.maxsize) or Fraction(0)
        return int(rounded) if digits is None else rounded

    def __format__(self, specification: str) -> str:
        """As for a float, but correctly rounded at any precision."""
        return formatting.formatted(self._root, specification)

    def __float__(self) -> float:
        return float(self._root)

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> NoReturn:
            # Left alone, sympify would call float(), and `sympy_number < self` would be inexact.
            # Refusing its first question makes SymPy hand over to the exact methods above.
            if name == "__sympy__" and "sympy" in sys.modules:
                raise sys.modules["sympy"].SympifyError("an AlgebraicNumber: call its to_sympy()")
            raise AttributeError(f"'AlgebraicNumber' object has no attribute {name!r}")

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("an AlgebraicNumber is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("an AlgebraicNumber is immutable")

    def __reduce__(self) -> tuple[Any, ...]:
        return proved, (self._root.poly, self._root.interval)

    def __str__(self) -> str:
        return closed_forms.text_of(self._root)

    def __repr__(self) -> str:
        return f"<AlgebraicNumber {self}>"

    def _repr_latex_(self) -> str:
        return f"${closed_forms.latex_of(self._root)}$"


def root_of(number: AlgebraicNumber) -> RealRoot:
    """What is behind the face. Its methods are not public, so they are not the number's own."""
    return number._root  # noqa: SLF001


def number_of(root: RealRoot) -> AlgebraicNumber:
    number = object.__new__(AlgebraicNumber)
    object.__setattr__(number, "_root", root)
    return number


def proved(minpoly: fmpz_poly, interval: Interval) -> AlgebraicNumber:
    """The number for a polynomial known to be minimal and an interval known to isolate."""
    return number_of(RealRoot(minpoly, interval))


def coerce(value: object) -> AlgebraicNumber | None:
    """The same number as an `AlgebraicNumber`, or None for a type that is not an exact number."""
    if isinstance(value, AlgebraicNumber):
        return value
    if isinstance(value, numbers.Rational | fmpz | fmpq):
        return number_of(rational(Fraction(int(value.numerator), int(value.denominator))))
    if "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic):
        from algflex.numbers.symbolic import from_sympy

        return number_of(from_sympy(value))
    return None


def _as_polynomial(given: Any) -> fmpz_poly:
    if isinstance(given, str):
        return grammar.read_polynomial(given)
    if isinstance(given, fmpz_poly | fmpq_poly):
        return fmpq_poly(given).numer()
    if "sympy" in sys.modules and isinstance(given, sys.modules["sympy"].Basic):
        poly = given.as_poly()
        given = poly.all_coeffs()[::-1] if poly is not None and poly.is_univariate else None
    if not isinstance(given, list | tuple):
        raise InputError("a polynomial is text, a list of coefficients, or FLINT's or SymPy's")
    coefficients = list(map(AlgebraicNumber, given))
    if any(c.degree > 1 for c in coefficients):
        raise InputError("coefficients must be rational")
    return fmpq_poly([balls.to_fmpq(c.interval[0]) for c in coefficients]).numer()
