"""Short exact expressions for algebraic numbers.

SymPy proposes radicals and cosines, and exact arithmetic confirms each. Rationals and quadratics
are written without it, since importing SymPy takes longer than solving a small scheme.
"""

import math
from collections.abc import Iterator
from typing import Any

from flint import fmpz, fmpz_poly

from algflex import limits
from algflex.algebra.polynomials import is_long, polynomial_text, strings, sympy_poly
from algflex.algebra.quadratics import quadratic_parts
from algflex.algebra.real_root import Real, RealRoot, short_interval
from algflex.errors import AlgflexError
from algflex.numbers.digits import telling
from algflex.numerals import abridged, integer_text, rational_text, shortened

_SHORT = 72  # characters
_COSINE_DEGREE = 12
_READ_DIGITS = 20


def closed_form(number: RealRoot) -> str | None:
    if number.degree == 1:
        return rational_text(number.interval[0])
    if number.degree == 2:
        return _quadratic_text(number)
    form = closed_expression(number)
    return None if form is None else str(form)


def text_of(number: RealRoot) -> str:
    """The number in one line: exactly, then rounded."""
    if number.degree == 1:
        return abridged(rational_text(number.interval[0]))
    # Only a quadratic's closed form is free, and showing a number must cost nothing.
    name = closed_form(number) if number.degree == 2 else None
    name = name or f"a root of {polynomial_text(number.poly)}"
    size = f" (degree {number.degree:,})" if "…" in name else ""
    return f"{name}{size} ≈ {shown_digits(number, 10)}"


def reading_of(number: RealRoot) -> str:
    """How a claimed value was understood: exactly, and in digits."""
    poly, digits = number.poly, shown_digits(number, _READ_DIGITS)
    if number.degree == 1:
        exact = abridged(rational_text(number.interval[0]))
        return exact if poly[1] == 1 else f"{exact} ≈ {digits}"
    if form := closed_form(number):
        return f"{form} ≈ {digits}"
    low, high = (abridged(rational_text(end)) for end in short_interval(number))
    size = f" (degree {number.degree:,})" if is_long(poly) else ""
    return f"the root of {polynomial_text(poly)}{size} in [{low}, {high}], ≈ {digits}"


def reading_json(number: RealRoot) -> dict[str, Any]:
    """The same, as the `value_read` of a document."""
    return {"minpoly": strings(number.poly), "decimal": number.decimal(_READ_DIGITS)}


def latex_of(number: RealRoot, digits: int = 10, *, with_minpoly: bool = False) -> str:
    """The number for a notebook: exactly, then rounded."""
    poly = polynomial_text(number.poly, latex=True)
    decimal = latex_numeral(telling(number, digits))
    form = closed_expression(number) if number.poly.height_bits() < 200 else None
    if form is None:
        if number.degree == 1:
            return latex_numeral(rational_text(number.interval[0]))
        degree = rf"\quad (\text{{degree }} {number.degree})" if is_long(number.poly) else ""
        return rf"\text{{the root near }} {decimal} \text{{ of }} {poly}{degree}"
    import sympy

    exact = str(sympy.latex(form))
    exact += rf" \approx {decimal}" if number.degree > 1 else ""
    return exact + (
        rf",\quad\text{{a root of }} {poly}" if with_minpoly and number.degree > 1 else ""
    )


def latex_numeral(numeral: str) -> str:
    mantissa, _, exponent = numeral.partition("e")
    power = rf" \times 10^{{{exponent}}}" if exponent else ""
    return shortened(mantissa, 80).replace("…", r"\ldots ") + power


def shown_digits(number: Real, digits: int) -> str:
    mantissa, mark, exponent = telling(number, digits).partition("e")
    return abridged(mantissa) + mark + exponent


def closed_expression(number: RealRoot) -> Any:
    """The shortest closed form in SymPy, or None."""
    if number.degree > 2 and not _may_have_one(number):
        return None
    import sympy

    if number.degree == 1:
        return sympy.Rational(*number.interval[0].as_integer_ratio())
    if number.degree == 2:
        whole, multiple, radicand, denominator = quadratic_parts(number)
        return (whole + multiple * sympy.sqrt(radicand)) / denominator
    from algflex.numbers.symbolic import from_sympy

    near = float(number)
    for form in sorted(_proposals(number), key=lambda form: len(str(form))):
        if (
            len(str(form)) > _SHORT
            or form.has(sympy.I)
            or abs(complex(form) - near) > 1e-9 * abs(near)
        ):
            continue
        try:
            if from_sympy(form) == number:
                return form
        except AlgflexError:
            continue
    return None


def _may_have_one(number: RealRoot) -> bool:
    if number.poly.height_bits() > 64 or number.degree > limits.ARITHMETIC_DEGREE:
        return False
    return number.poly.deflation()[0].degree() <= 4 or any(_cosines(number))


def _proposals(number: RealRoot) -> Iterator[Any]:
    import sympy

    inner, step = number.poly.deflation()
    if inner.degree() <= 4:
        for root in sympy.roots(sympy_poly(inner), quartics=False):
            radical = sympy.Pow(root, sympy.Rational(1, step))
            yield from (radical, -radical)
    for shift, sign, order in _cosines(number):
        turns = (sympy.Rational(2 * k, order) for k in range(1, order) if math.gcd(k, order) == 1)
        yield from (shift + 2 * sign * sympy.cos(turn * sympy.pi) for turn in turns)


def _cosines(number: RealRoot) -> Iterator[tuple[int, int, int]]:
    """Each (a, s, n) for which the number is conjugate to a + s·2cos(2π/n)."""
    degree = number.degree
    if degree > _COSINE_DEGREE or number.poly[degree] != 1:
        return
    for order in range(7, 8 * degree + 1):
        if fmpz(order).euler_phi() == 2 * degree:
            poly = fmpz_poly.cos_minpoly(order)
            for sign in (1, -1):
                shift = int(sign * poly[degree - 1] - number.poly[degree - 1]) // degree
                if poly(fmpz_poly([-sign * shift, sign])) * sign**degree == number.poly:
                    yield shift, sign, order


def _quadratic_text(number: RealRoot) -> str | None:
    whole, multiple, radicand, denominator = quadratic_parts(number)
    text = f"{integer_text(abs(multiple))}*".removeprefix("1*") + f"sqrt({integer_text(radicand)})"
    if whole:
        text = f"{integer_text(whole)} {'+' if multiple > 0 else '-'} {text}"
    elif multiple < 0:
        text = "-" + text
    if denominator > 1:
        text = (f"({text})" if whole else text) + f"/{integer_text(denominator)}"
    return text if len(text) <= _SHORT else None
