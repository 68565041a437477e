"""`AlgebraicNumber`: the face that users hold, over the mathematics in `algebra`."""

from __future__ import annotations

import math
import numbers
import operator
import sys
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NoReturn, SupportsFloat, TypeAlias

from flint import acb, fmpq, fmpq_poly, fmpz, fmpz_poly, nmod_poly

from algflex.algebra import (
    arithmetic,
    balls,
    classes,
    conjugates,
    embeddings,
    field,
    galois,
    reductions,
)
from algflex.algebra.balls import Interval
from algflex.algebra.continued_fractions import ContinuedFraction, continued_fraction
from algflex.algebra.field import Element
from algflex.algebra.galois import GaloisGroup
from algflex.algebra.real_root import RealRoot
from algflex.errors import InputError
from algflex.numbers import (
    closed_forms,
    conversions,
    display,
    documents,
    formatting,
    grammar,
    inexact,
    operations,
    programs,
)
from algflex.numbers.polynomial import Polynomial, RationalPolynomial
from algflex.numerals import read_decimal


def _comparison(test: Callable[[Any, Any], bool]) -> Callable[[AlgebraicNumber, object], bool]:
    def method(self: AlgebraicNumber, other: object) -> Any:
        sign = _sign_against(self, other)
        return NotImplemented if sign is None else test(sign, 0)

    return method


def _sign_against(number: AlgebraicNumber, other: object) -> float | None:
    if _is_sympys(other) and not isinstance(other, numbers.Rational):
        from algflex.numbers.symbolic import compare

        return compare(element_of(number), other)
    if (exact := coerce(other)) is not None:
        return field.compare(element_of(number), element_of(exact))
    return inexact.sign_against(element_of(number), other)


def _is_sympys(value: object) -> bool:
    return "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic)


def _operators(
    exact: Callable[[Element, Element], Any], rounded: Callable[[Any, Any], Any]
) -> tuple[Callable[[AlgebraicNumber, Any], Any], Callable[[AlgebraicNumber, Any], Any]]:
    """An operator and its reflection. With a float they give a float, as those of Fraction do."""

    def shown(result: Any) -> Any:
        if isinstance(result, tuple):
            return tuple(map(shown, result))
        return number_of(result) if isinstance(result, Element) else result

    def forward(self: AlgebraicNumber, other: object) -> Any:
        if (number := coerce(other)) is not None:
            return shown(exact(element_of(self), element_of(number)))
        return rounded(float(self), other) if isinstance(other, float | complex) else NotImplemented

    def reflected(self: AlgebraicNumber, other: object) -> Any:
        if (number := coerce(other)) is not None:
            return forward(number, self)
        return rounded(other, float(self)) if isinstance(other, float | complex) else NotImplemented

    return forward, reflected


class AlgebraicNumber:
    """An immutable real algebraic number, compared and combined exactly.

    Whatever `+ - * /` and integer powers make from one number stays in that number's field, and
    costs little at any degree. Its own minimal polynomial is found when first needed.

    Args:
        value: An integer, a fraction, a real algebraic SymPy number, any text that `prove` reads,
            or a `flint.fmpz_poly`, which stands for its largest real root.

    >>> phi = AlgebraicNumber("golden ratio")
    >>> phi**2 == phi + 1
    True
    >>> phi.decimal(10), phi.closed_form()
    ('1.6180339887', '(1 + sqrt(5))/2')
    """

    __slots__ = ("_element",)
    _element: Element

    def __new__(cls, value: object) -> AlgebraicNumber:
        if isinstance(value, str):
            return number_of(grammar.read_value(value))
        if isinstance(value, fmpz_poly):
            return cls.from_polynomial(value)
        number = coerce(value)
        if number is None:
            hint = ": write a decimal as text" if isinstance(value, float | Decimal) else ""
            raise InputError(f"a {type(value).__name__} is not an exact real number{hint}")
        return number

    @staticmethod
    def from_polynomial(polynomial: object, root: int = -1) -> AlgebraicNumber:
        """A real root of a polynomial with rational coefficients.

        Args:
            polynomial: Text, a FLINT or SymPy polynomial, or coefficients from the constant up.
            root: Which one: 1 is the smallest, 2 the next, and -1 the largest.

        >>> AlgebraicNumber.from_polynomial("x^2 - 2", root=1)
        <AlgebraicNumber -sqrt(2) ≈ -1.4142135624>
        """
        return number_of(arithmetic.real_root(_as_polynomial(polynomial), root))

    @staticmethod
    def from_json(document: object) -> AlgebraicNumber:
        """The number that `to_json` or `export --to json` wrote, after proving it sound again.

        Args:
            document: The JSON, as a dictionary or as text.

        >>> AlgebraicNumber.from_json(AlgebraicNumber("3/2").to_json())
        <AlgebraicNumber 3/2>
        """
        return number_of(documents.from_document(document))

    def to_json(self) -> dict[str, Any]:
        """A versioned document with the `minpoly`, its `degree` and the `interval`.

        >>> AlgebraicNumber("phi").to_json()["minpoly"]
        ['-1', '-1', '1']
        """
        return documents.to_document(root_of(self))

    @property
    def minpoly(self) -> Polynomial:
        """The minimal polynomial over the integers, with a positive leading coefficient.

        It is a `flint.fmpz_poly`. For a result of arithmetic, finding it may be costly.

        >>> (AlgebraicNumber("phi") / 2).minpoly.coeffs()
        [-1, -2, 4]
        """
        return Polynomial(root_of(self).poly)  # a copy, since FLINT's polynomials are mutable

    @property
    def degree(self) -> int:
        """The degree of `minpoly`."""
        return root_of(self).degree

    @property
    def interval(self) -> tuple[Fraction, Fraction]:
        """A closed interval that holds this root of `minpoly` and no other."""
        return root_of(self).interval

    def express_in(self, other: object) -> RationalPolynomial | None:
        """Write this number as a polynomial in another, with rational coefficients.

        Args:
            other: An `AlgebraicNumber`, or anything that makes one.

        Returns:
            The `flint.fmpq_poly` p of least degree with p(other) = self, or None if this number
            is not in the field of `other`. Both answers are proved.

        >>> AlgebraicNumber("sqrt(5)").express_in("phi")
        2*x + (-1)
        >>> AlgebraicNumber("sqrt(2)").express_in("phi") is None
        True
        """
        found = embeddings.express(self._element, element_of(AlgebraicNumber(other)))
        return None if found is None else RationalPolynomial(found)

    def decimal(self, digits: int = 20) -> str:
        """The number as text, correctly rounded, a tie to the even digit.

        Args:
            digits: How many digits follow the point.

        >>> AlgebraicNumber("sqrt(2)").decimal(5)
        '1.41421'
        """
        return self._element.decimal(digits)

    def closed_form(self) -> str | None:
        """A short exact expression, which `AlgebraicNumber` reads back; None if none is known.

        >>> AlgebraicNumber("root(x^2 - 2x - 2)").closed_form()
        '1 + sqrt(3)'
        """
        return closed_forms.closed_form(root_of(self))

    def to_sympy(self) -> Any:
        """The closed form in SymPy, a `CRootOf`, or above degree 150 an atom that has `evalf`.

        >>> AlgebraicNumber("root(x^5 - x - 1)").to_sympy()
        CRootOf(x**5 - x - 1, 0)
        """
        from algflex.numbers import sympy_roots

        form = closed_forms.closed_expression(root_of(self))
        if form is not None:
            return form
        if self.degree > programs.OWN_ROOTS_DEGREE:
            return sympy_roots.IsolatedRoot(self)
        return sympy_roots.as_crootof(root_of(self))

    def to_mpmath(self, digits: int = 50) -> Any:
        """The number as an `mpmath.mpf`, whatever mpmath's working precision is.

        Args:
            digits: How many digits are right, both after the point and from the first on.

        >>> print(AlgebraicNumber("phi").to_mpmath(30))
        1.61803398874989
        """
        return conversions.to_mpmath(self._element, digits)

    def to_pari(self) -> Any:
        """The number as a polmod of PARI's. It needs cypari or cypari2.

        The modulus is the minimal polynomial of the number that this one was made from, so
        numbers of one field can be combined in PARI too. A polmod stands for all conjugates alike.

        >>> (AlgebraicNumber("phi") ** 3).to_pari()  # doctest: +SKIP
        Mod(2*x + 1, x^2 - x - 1)
        """
        return conversions.to_pari(self._element)

    def export(self, to: str) -> str:
        """The number as the text of a program for another system.

        Args:
            to: A format of `algflex.export`, such as "pari", "sage" or "latex".

        >>> AlgebraicNumber("phi").export("coefficients").split()
        ['-1', '-1', '1']
        """
        return programs.export_number(root_of(self), to)

    def factor_mod(self, p: int) -> list[tuple[nmod_poly, int]]:
        """Factor `minpoly` modulo a prime.

        Args:
            p: A prime below 2**64.

        Returns:
            Each monic irreducible factor, as a `flint.nmod_poly`, with its multiplicity. The
            lowest degree comes first.

        >>> AlgebraicNumber("phi").factor_mod(5)
        [(x + 2, 2)]
        """
        return reductions.factor_mod(root_of(self).poly, p)

    def conjugates(self, digits: int = 15) -> list[acb]:
        """All roots of `minpoly`. Costly from a degree of some thousands.

        Args:
            digits: How many digits after the point are right.

        Returns:
            Disjoint `flint.acb` balls with one root in each. The real roots come first, ascending
            and with an imaginary part of exactly zero. The others follow in pairs.

        >>> [round(float(z.real), 6) for z in AlgebraicNumber("phi").conjugates()]
        [-0.618034, 1.618034]
        """
        return conjugates.conjugates(root_of(self), digits)

    def signature(self) -> tuple[int, int]:
        """The number of real conjugates, and of complex pairs. It costs what `conjugates` does.

        >>> AlgebraicNumber("cbrt(2)").signature()
        (1, 1)
        """
        return conjugates.signature(root_of(self))

    def mahler_measure(self, digits: int = 20) -> str:
        """The leading coefficient times all conjugates' moduli above 1, correctly rounded.

        At a high degree it has hundreds of digits, and `log_mahler_measure` costs far less.

        Args:
            digits: How many digits follow the point.

        >>> AlgebraicNumber("sqrt(3)").mahler_measure(2)
        '3.00'
        """
        return conjugates.mahler_measure(root_of(self), digits)

    def log_mahler_measure(self, digits: int = 20) -> str:
        """The natural logarithm of the Mahler measure, correctly rounded.

        Args:
            digits: How many digits follow the point.

        >>> AlgebraicNumber("phi").log_mahler_measure(6)
        '0.481212'
        """
        return conjugates.log_mahler_measure(root_of(self), digits)

    def norm(self) -> Fraction:
        """The product of the conjugates.

        >>> AlgebraicNumber("phi").norm()
        Fraction(-1, 1)
        """
        poly = root_of(self).poly
        return Fraction((-1) ** self.degree * int(poly[0]), int(poly[self.degree]))

    def trace(self) -> Fraction:
        """The sum of the conjugates.

        >>> AlgebraicNumber("phi").trace()
        Fraction(1, 1)
        """
        poly = root_of(self).poly
        return Fraction(-int(poly[self.degree - 1]), int(poly[self.degree]))

    def is_algebraic_integer(self) -> bool:
        """Whether `minpoly` is monic.

        >>> AlgebraicNumber("phi/2").is_algebraic_integer()
        False
        """
        return bool(root_of(self).poly[self.degree] == 1)

    def is_unit(self) -> bool:
        """Whether both the number and its reciprocal are algebraic integers.

        >>> AlgebraicNumber("phi").is_unit()
        True
        """
        return self.is_algebraic_integer() and abs(self.norm()) == 1

    def discriminant(self) -> int:
        """The discriminant of `minpoly`, not of the field. Costly.

        >>> AlgebraicNumber("sqrt(5)").discriminant()
        20
        """
        return galois.discriminant(root_of(self))

    def galois_group(self) -> GaloisGroup:
        """What is proved about the Galois group of `minpoly`, as a `GaloisGroup`. Costly.

        >>> AlgebraicNumber("root(x^9 - x - 1)").galois_group().name
        'S9'
        """
        return galois.galois_group(root_of(self))

    def is_perron(self) -> bool:
        """Whether it is an algebraic integer above 1, and above all other conjugates' moduli.

        >>> AlgebraicNumber("phi").is_perron(), AlgebraicNumber("sqrt(2)").is_perron()
        (True, False)
        """
        return classes.is_perron(root_of(self))

    def is_pisot(self) -> bool:
        """Whether it is an algebraic integer above 1 whose other conjugates have moduli below 1.

        >>> AlgebraicNumber("root(x^3 - x - 1)").is_pisot()
        True
        """
        return classes.is_pisot(root_of(self))

    def is_salem(self) -> bool:
        """As Pisot, but with the other conjugates' moduli at most 1, and one of them equal to 1.

        >>> AlgebraicNumber("root(x^4 - x^3 - x^2 - x + 1)").is_salem()
        True
        """
        return classes.is_salem(root_of(self))

    def continued_fraction(self, terms: int = 20) -> ContinuedFraction:
        """The first partial quotients, and for a quadratic the period, as a `ContinuedFraction`.

        Args:
            terms: How many partial quotients to find.

        >>> AlgebraicNumber("sqrt(3)").continued_fraction()
        <ContinuedFraction [1; (1, 2) repeating]>
        """
        return continued_fraction(root_of(self), terms)

    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)
    __add__, __radd__ = _operators(operations.add, operator.add)
    __sub__, __rsub__ = _operators(operations.subtract, operator.sub)
    __mul__, __rmul__ = _operators(operations.multiply, operator.mul)
    __truediv__, __rtruediv__ = _operators(operations.divide, operator.truediv)
    __floordiv__, __rfloordiv__ = _operators(operations.floor_divide, operator.floordiv)
    __mod__, __rmod__ = _operators(operations.remainder, operator.mod)
    __divmod__, __rdivmod__ = _operators(operations.quotient_and_remainder, divmod)
    __pow__, __rpow__ = _operators(operations.power, operator.pow)

    def __eq__(self, other: object) -> bool:
        if _is_sympys(other):
            from algflex.numbers.symbolic import equals

            return equals(self._element, other)
        return _comparison(operator.eq)(self, inexact.real_part(other))

    def __hash__(self) -> int:
        return hash(self._element)

    def __neg__(self) -> AlgebraicNumber:
        return number_of(field.negate(self._element))

    def __pos__(self) -> AlgebraicNumber:
        return self

    def __abs__(self) -> AlgebraicNumber:
        return -self if self < 0 else self

    def __bool__(self) -> bool:
        return bool(self._element)

    def __floor__(self) -> int:
        return math.floor(self._element)

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __trunc__(self) -> int:
        return math.ceil(self) if self < 0 else math.floor(self)

    __int__ = __trunc__

    def __round__(self, digits: int | None = None) -> int | Fraction:
        if digits is not None and digits < 0:
            return Fraction(round(self / 10**-digits) * 10**-digits)
        rounded = read_decimal(self.decimal(digits or 0), sys.maxsize) or Fraction(0)
        return int(rounded) if digits is None else rounded

    def __format__(self, specification: str) -> str:
        """As for a float, but correctly rounded at any precision."""
        return formatting.formatted(self._element, specification)

    def __float__(self) -> float:
        return float(self._element)

    def _mpmath_(self, prec: int, rounding: str) -> Any:
        return conversions.rounded_mpf(self._element, prec, rounding)

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        return conversions.apply_ufunc(ufunc, method, inputs, options)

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
        return number_of, (self._element,)

    def __str__(self) -> str:
        return display.text(self._element)

    def __repr__(self) -> str:
        return f"<AlgebraicNumber {self}>"

    def _repr_latex_(self) -> str:
        return f"${display.latex(self._element)}$"

    # SymPy's printers would take this class, by its name, for their own AlgebraicNumber.

    def _latex(self, printer: Any, **options: Any) -> Any:
        return printer._print(self.to_sympy(), **options)  # noqa: SLF001

    _sympystr = _sympyrepr = _pretty = _latex


def element_of(number: AlgebraicNumber) -> Element:
    """What is behind the face. Its methods are not public, so they are not the number's own."""
    return number._element  # noqa: SLF001


def root_of(number: AlgebraicNumber) -> RealRoot:
    """The number with its minimal polynomial, which a result of arithmetic must first find."""
    return element_of(number).root()


def number_of(value: RealRoot | Element) -> AlgebraicNumber:
    number = object.__new__(AlgebraicNumber)
    element = field.element_of(value) if isinstance(value, RealRoot) else value
    object.__setattr__(number, "_element", element)
    return number


def proved(
    minpoly: fmpz_poly, interval: Interval, *, spectral_radius: bool = False
) -> AlgebraicNumber:
    """The number for a polynomial known to be minimal and an interval known to isolate.

    That it is the `spectral_radius` of an integer matrix saves finding its conjugates at times.
    """
    return number_of(RealRoot(minpoly, interval, spectral_radius))


# Text, or an exact number of Python's, FLINT's or SymPy's.
NumberLike: TypeAlias = str | SupportsFloat | fmpq | fmpz_poly


def coerce(value: object) -> AlgebraicNumber | None:
    """The same number as an `AlgebraicNumber`, or None for a type that is not an exact number."""
    if isinstance(value, AlgebraicNumber):
        return value
    if isinstance(value, numbers.Rational | fmpz | fmpq):
        return number_of(field.constant(Fraction(int(value.numerator), int(value.denominator))))
    if _is_sympys(value):
        from algflex.numbers.symbolic import from_sympy

        return number_of(from_sympy(value))
    return None


def _as_polynomial(given: Any) -> fmpz_poly:
    if isinstance(given, str):
        return grammar.read_polynomial(given)
    if isinstance(given, fmpz_poly | fmpq_poly):
        return fmpq_poly(given).numer()
    if _is_sympys(given):
        poly = given.as_poly()
        given = poly.all_coeffs()[::-1] if poly is not None and poly.is_univariate else None
    if not isinstance(given, list | tuple):
        raise InputError("a polynomial is text, a list of coefficients, or FLINT's or SymPy's")
    coefficients = list(map(AlgebraicNumber, given))
    if any(c.degree > 1 for c in coefficients):
        raise InputError("coefficients must be rational")
    return fmpq_poly([balls.to_fmpq(c.interval[0]) for c in coefficients]).numer()
