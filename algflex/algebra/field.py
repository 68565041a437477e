"""Arithmetic inside the field that one real algebraic number generates.

An element is a quotient of two polynomials in the generator α, each reduced modulo α's minimal
polynomial. Sums, products and equality are then polynomial arithmetic at any degree, and order and
digits come from a ball of α. An inverse can be huge, so a denominator is kept until it is asked
away, and so is the element's own minimal polynomial.
"""

from fractions import Fraction
from typing import Any

from flint import arb, fmpq, fmpq_poly, fmpz_poly

from algflex import limits, progress, workers
from algflex.algebra import balls, real_root
from algflex.algebra.balls import Interval
from algflex.algebra.minimal_polynomials import minimal_polynomial, size_bound, too_large
from algflex.algebra.polynomials import X, primitive
from algflex.algebra.real_root import Real, RealRoot, among, rational
from algflex.errors import DivisionByZeroError, LimitError

_ONE, _RATIONALS = fmpz_poly([1]), rational(0)
_HASHED_BITS = 96  # after the point; numbers that agree further than this share a hash
_PARTING_BITS = (64, 512, 4_096)  # numbers of two fields that agree so far are most likely equal
_INVERTED_UP_TO = 24  # the degree up to which an inverse costs less than carrying a denominator
_CANCELLED_UP_TO = 100  # looking for a factor that two longer polynomials share rarely pays
_WORKER_FROM = 10**7  # bits of an inverse, from which FLINT takes too long to wait for Ctrl-C


class Element(Real):
    """numerator(α)/denominator(α). The denominator is primitive, and 1 for a rational."""

    __slots__ = ("_guard", "_root", "denominator", "generator", "numerator")

    def __init__(
        self, generator: RealRoot, numerator: fmpq_poly, denominator: fmpz_poly = _ONE
    ) -> None:
        """The parts are in normal form already. `quotient` takes any."""
        self.generator, self.numerator, self.denominator = generator, numerator, denominator
        self._root: RealRoot | None = None
        self._guard = 16

    @property
    def field_degree(self) -> int:
        return self.generator.degree

    @property
    def fraction(self) -> Fraction | None:
        """The value, if it is rational."""
        is_constant = self.numerator.degree() < 1 and self.denominator.is_one()
        return balls.to_fraction(self.numerator[0]) if is_constant else None

    @property
    def is_generator(self) -> bool:
        return self.numerator.is_gen() and self.denominator.is_one()

    def integer_parts(self) -> tuple[fmpz_poly, fmpz_poly]:
        return self.numerator.numer(), self.denominator * self.numerator.denom()

    def root(self) -> RealRoot:
        """The same number with its own minimal polynomial. Costly the first time."""
        if self.is_generator:
            return self.generator
        if self._root is None:
            if (exact := self.fraction) is not None:
                self._root = rational(exact)
            else:
                poly = minimal_polynomial(*self.integer_parts(), self.generator.poly)
                self._root = among([poly], self.ball)
        return self._root

    def root_size(self) -> int:
        """About how many bits `root` has to find."""
        if self.is_generator or self.fraction is not None:
            return 0
        return size_bound(*self.integer_parts(), self.generator.poly)

    def polynomial(self) -> fmpq_poly:
        """The p of least degree with p(α) = self. Costly if there is a denominator."""
        return _reduced(self.numerator * _inverse(self.denominator, self.generator), self.generator)

    def ball(self, bits: int) -> arb:
        if self.is_generator:
            return self.generator.ball(bits)
        if self.fraction is not None:
            return arb(self.numerator[0])
        top, bottom = self.integer_parts()
        while True:
            with balls.precision(working := bits + self._guard):
                point = self.generator.ball(working)
                value: arb = top(point) / bottom(point)
                if value.rad() < arb((1, -bits - 1)):
                    return value
            self._guard *= 2

    def enclosure(self, bits: int) -> Interval:
        if self.is_generator:
            return self.generator.enclosure(bits)
        exact = self.fraction
        return balls.ends(self.ball(bits)) if exact is None else (exact, exact)

    def require_digits(self, digits: int) -> None:
        self.generator.require_digits(digits)

    def __eq__(self, other: object) -> bool:
        """With a rational, a root, or an element of any field."""
        if isinstance(other, int | Fraction):
            return self.fraction == other
        if isinstance(other, RealRoot):
            other = element_of(other)
        return isinstance(other, Element) and compare(self, other) == 0

    def __lt__(self, other: "int | Fraction") -> bool:
        return compare(self, constant(other)) < 0

    def __hash__(self) -> int:
        """From the value alone, so that it needs no polynomial and equal numbers agree."""
        if (exact := self.fraction) is not None:
            return hash(exact)
        scale = 2**_HASHED_BITS
        enclosures = map(self.enclosure, balls.doubling(_HASHED_BITS + 16))
        return hash(next(a * scale // 1 for a, b in enclosures if a * scale // 1 == b * scale // 1))

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def __reduce__(self) -> tuple[Any, ...]:
        return quotient, (self.generator, *self.integer_parts())


def constant(value: int | Fraction) -> Element:
    return Element(_RATIONALS, fmpq_poly([balls.to_fmpq(Fraction(value))]))


def element_of(number: RealRoot) -> Element:
    """A number as the generator of its own field."""
    return constant(number.interval[0]) if number.degree == 1 else Element(number, fmpq_poly(X))


def quotient(
    generator: RealRoot, numerator: fmpq_poly | fmpz_poly, denominator: fmpq_poly | fmpz_poly = _ONE
) -> Element:
    """numerator(α)/denominator(α), for any two polynomials."""
    top, bottom = (_reduced(fmpq_poly(p), generator) for p in (numerator, denominator))
    if bottom.is_zero():
        raise DivisionByZeroError("division by zero")
    if bottom.degree() > 0:
        if top.degree() == bottom.degree() and (top % bottom).is_zero():
            top, bottom = top // bottom, fmpq_poly([1])
        elif generator.degree <= _INVERTED_UP_TO:
            top = _reduced(top * _inverse(bottom.numer(), generator), generator)
            bottom = fmpq_poly([fmpq(1, bottom.denom())])
        elif min(top.degree(), bottom.degree()) <= _CANCELLED_UP_TO:
            common = top.gcd(bottom)
            top, bottom = top // common, bottom // common
    plain = primitive(bottom.numer())
    top *= plain.leading_coefficient() / bottom.leading_coefficient()
    _require_size(top.length() + plain.length(), max(_height(top), plain.height_bits()))
    return Element(generator if top.degree() > 0 or plain.degree() > 0 else _RATIONALS, top, plain)


def shared_generator(a: Element, b: Element) -> RealRoot | None:
    """The generator in which both are written, if there is one. Rationals go with any."""
    if a.field_degree == 1 or b.field_degree == 1:
        return b.generator if a.field_degree == 1 else a.generator
    return a.generator if a.generator is b.generator or a.generator == b.generator else None


def add(a: Element, b: Element, generator: RealRoot) -> Element:
    if a.denominator == b.denominator:
        return quotient(generator, a.numerator + b.numerator, a.denominator)
    top = a.numerator * b.denominator + b.numerator * a.denominator
    return quotient(generator, top, a.denominator * b.denominator)


def negate(a: Element) -> Element:
    return Element(a.generator, -a.numerator, a.denominator)


def subtract(a: Element, b: Element, generator: RealRoot) -> Element:
    return add(a, negate(b), generator)


def multiply(a: Element, b: Element, generator: RealRoot) -> Element:
    return quotient(generator, a.numerator * b.numerator, a.denominator * b.denominator)


def divide(a: Element, b: Element, generator: RealRoot) -> Element:
    if a.denominator == b.denominator:
        return quotient(generator, a.numerator, b.numerator)
    return quotient(generator, a.numerator * b.denominator, b.numerator * a.denominator)


def power(base: Element, exponent: int) -> Element:
    generator = base.generator
    if exponent < 0:
        base, exponent = divide(constant(1), base, generator), -exponent
    if base.fraction in (0, 1, -1) and exponent:
        exponent = 2 - exponent % 2
    result = constant(1)
    for remaining in reversed(range(exponent.bit_length())):
        result = multiply(result, result, generator)
        if exponent >> remaining & 1:
            result = multiply(result, base, generator)
        # Each squaring to come about doubles the height, beyond what one reduction adds.
        height = max(_height(result.numerator), result.denominator.height_bits())
        grown = max(0, height - 1 - 2 * generator.poly.height_bits()) << remaining
        _require_size(min(generator.degree, result.numerator.length() << remaining), grown)
    return result


def compare(a: Element, b: Element) -> int:
    """The sign of a - b. Equality across two fields takes both minimal polynomials."""
    generator = shared_generator(a, b)
    if generator is not None and _are_equal(a, b, generator):
        return 0
    if a.is_generator and b.is_generator and a.generator.poly != b.generator.poly:
        generator = a.generator  # they differ, so their enclosures will part
    for bits in _PARTING_BITS if generator is None else balls.doubling():
        first, second = a.enclosure(bits), b.enclosure(bits)
        if first[1] < second[0] or second[1] < first[0]:
            return -1 if first[1] < second[0] else 1
    return real_root.compare(a.root(), b.root())


def _are_equal(a: Element, b: Element, generator: RealRoot) -> bool:
    if a.denominator == b.denominator:
        return bool(a.numerator == b.numerator)
    if a.fraction is not None or b.fraction is not None:
        return False
    with balls.precision(64):
        if not a.ball(64).overlaps(b.ball(64)):
            return False
    return _reduced(a.numerator * b.denominator - b.numerator * a.denominator, generator).is_zero()


def _reduced(poly: fmpq_poly, generator: RealRoot) -> fmpq_poly:
    if poly.degree() < generator.degree:
        return poly
    if generator.poly.leading_coefficient() == 1:  # FLINT's division is far faster over Z
        return fmpq_poly(poly.numer() % generator.poly, poly.denom())
    return poly % fmpq_poly(generator.poly)


def _inverse(poly: fmpz_poly, generator: RealRoot) -> fmpq_poly:
    if poly.degree() == 0:
        return fmpq_poly([fmpq(1, poly[0])])
    size = size_bound(poly, _ONE, generator.poly)
    if size > limits.ELIMINATION_BITS // 4:
        raise too_large("denominator's inverse", size, limits.ELIMINATION_BITS // 4)
    with progress.stage(f"Inverting, in a field of degree {generator.degree:,}"):
        long = size > _WORKER_FROM and generator.degree > _INVERTED_UP_TO
        return fmpq_poly(*workers.call(_flint_inverse, poly, generator.poly, long=long))


def _flint_inverse(poly: fmpz_poly, modulus: fmpz_poly) -> tuple[fmpz_poly, int]:
    inverse = fmpq_poly(poly).xgcd(fmpq_poly(modulus))[1]
    return inverse.numer(), int(inverse.denom())


def _height(poly: fmpq_poly) -> int:
    return max(poly.numer().height_bits(), poly.denom().bit_length())


def _require_size(length: int, height: int) -> None:
    if height > limits.VALUE_BITS:
        raise LimitError(f"the result is past the limit of {limits.VALUE_BITS:,} bits")
    if length * height > limits.FIELD_BITS:
        raise LimitError(f"the result's coefficients are past {limits.FIELD_BITS:,} bits in all")
