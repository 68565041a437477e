"""Polynomials and numbers as the formulas of a proof."""

import re
from fractions import Fraction

from flint import fmpz, fmpz_poly

from algflex.algebra.polynomials import is_long, polynomial_text, size_text
from algflex.algebra.quadratics import quadratic_parts
from algflex.numbers.number import AlgebraicNumber, root_of
from algflex.numerals import fixed_point, outward
from algflex.prose.formulas import Math, Sentence, formula, integer, rational, say

LONGEST_DECIMAL = 60  # places; more would not fit in a line
_SHORT_END = 12  # digits in the numerator or denominator of an end that is shown as a fraction


def polynomial(poly: fmpz_poly, variable: str = "x") -> Math:
    """A polynomial; a long one by its first and last terms."""
    text, tex = formula(variable)
    return Math(
        polynomial_text(poly, variable=text), polynomial_text(poly, latex=True, variable=tex)
    )


def named_polynomial(name: str, poly: fmpz_poly) -> Sentence:
    """`name(x) = …`, with its size if it is not shown whole."""
    size = f" ({size_text(poly)})" if is_long(poly) else ""
    return say(f"${name}(x) = @${size}", polynomial(poly))


def at(poly: fmpz_poly, point: Fraction) -> Fraction:
    """The exact value of a polynomial."""
    value = Fraction(0)
    for coefficient in reversed(poly.coeffs()):
        value = value * point + int(coefficient)
    return value


def places(number: Fraction) -> int | None:
    """How many decimal places spell a rational, if few enough to show do."""
    return next((k for k in range(LONGEST_DECIMAL + 1) if 10**k % number.denominator == 0), None)


def numeral(number: Fraction) -> Math:
    """A rational exactly: as a decimal if a short one spells it, and else as a fraction."""
    count = places(number)
    if not count or abs(number) >= 10**LONGEST_DECIMAL:
        return rational(number)
    return formula(fixed_point(int(number * 10**count), count))


def decimal(text: str) -> Math:
    """A decimal whose whole part may be long."""
    sign, whole, part = re.fullmatch(r"(-?)([0-9]+)(.*)", text).groups()  # type: ignore[union-attr]
    shown = integer(int(fmpz(whole)))
    if "…" not in shown.text:
        return formula(text)
    return formula(f"{sign}{whole[0]}.{whole[1:11]}…×10^{len(whole) - 1}") if part else shown


def between(symbol: str, interval: tuple[Fraction, Fraction], digits: int) -> Math:
    """Bounds on a number, rounded outward."""
    if interval[0] == interval[1]:
        return formula(f"{symbol} = @", numeral(interval[0]))
    low, high = outward(interval, min(digits, LONGEST_DECIMAL))
    return formula(f"@ ≤ {symbol} ≤ @", decimal(low), decimal(high))


def interval_of(interval: tuple[Fraction, Fraction]) -> Sentence:
    """An interval by its ends if they are short, and else by its place and width."""
    low, high = interval
    if all(max(abs(end.numerator), end.denominator) < 10**_SHORT_END for end in interval):
        return say("the interval $[@, @]$", rational(low), rational(high))
    bits = int(1 / (high - low)).bit_length() - 1 if low < high else 0
    width = f" of width at most $2^{{-{bits}}}$" * (bits > 0)
    return say(f"an interval{width} near $@$", decimal(outward(interval, 10)[0]))


def closed_form(number: AlgebraicNumber) -> Math | None:
    """The number as a formula, if a short one is known."""
    if number.degree == 1:
        return numeral(number.interval[0])
    text = number.closed_form()
    if text is None:
        return None
    if number.degree == 2:  # without SymPy, which takes longer to import than the proof to write
        return Math(text, _surd(*quadratic_parts(root_of(number))))
    if cosine := as_cosine(number):
        return cosine_math(*cosine)
    import sympy

    return Math(text, sympy.latex(number.to_sympy()))


def _surd(whole: int, multiple: int, radicand: int, denominator: int) -> str:
    top = rf"{abs(multiple) if abs(multiple) > 1 else ''}\sqrt{{{radicand}}}"
    if whole:
        top = f"{whole} {'+' if multiple > 0 else '-'} {top}"
    elif multiple < 0:
        top = "-" + top
    return rf"\frac{{{top}}}{{{denominator}}}" if denominator > 1 else top


def as_cosine(number: AlgebraicNumber) -> tuple[int, int, Fraction] | None:
    """(a, s, r) with number = a + 2s·cos(rπ) and s = ±1, if that is its closed form."""
    import sympy

    form = number.to_sympy()
    if len(form.atoms(sympy.cos)) != 1:
        return None
    (cosine,) = form.atoms(sympy.cos)
    shift, rest = form.as_coeff_Add()
    sign, half_turns = rest / cosine / 2, cosine.args[0] / sympy.pi
    if not (shift.is_Integer and sign in (1, -1) and half_turns.is_Rational):
        return None
    return int(shift), int(sign), Fraction(half_turns.p, half_turns.q)


def cosine_math(shift: int, sign: int, half_turns: Fraction) -> Math:
    top = f"{half_turns.numerator}π".removeprefix("1π") or "π"
    return shifted(shift, sign, formula(f"2cos({top}/{half_turns.denominator})"))


def shifted(shift: int, sign: int, term: Math) -> Math:
    """shift + sign·term."""
    if not shift:
        return formula("-" * (sign < 0) + "@", term)
    return formula(f"{shift} {'+' if sign > 0 else '-'} @", term)


def rounded(number: AlgebraicNumber, digits: int) -> Math | None:
    """The digits of a number, unless its exact form is a decimal already."""
    if number.degree == 1 and places(number.interval[0]) is not None:
        return None
    return decimal(number.decimal(min(digits, LONGEST_DECIMAL)))


def which_root(number: AlgebraicNumber, digits: int) -> Sentence:
    """Words that tell a number from the other real roots of its minimal polynomial."""
    start, end = number.interval
    for count in range(digits, LONGEST_DECIMAL + 1):
        low, high = outward(root_of(number).enclosure(4 * count + 8), count)
        if len(low + high) > 3 * LONGEST_DECIMAL:
            break
        if start <= Fraction(low) and Fraction(high) <= end:
            return say(f"the interval $[{low}, {high}]$")
    return interval_of(root_of(number).enclosure(4 * digits))
