"""Format specifications, which mean what they mean for `float`, on the exact number."""

import re
from decimal import Decimal
from fractions import Fraction

from flint import fmpz

from algflex.algebra import balls
from algflex.algebra.field import Element
from algflex.errors import InputError, quote
from algflex.numbers import display
from algflex.numerals import fixed_point, integer_text

_SPECIFICATION = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<>=^]))?(?P<sign>[-+ ])?(?P<z>z)?(?P<alternate>#)?(?P<zero>0)?"
    r"(?P<width>[0-9]{1,7})?(?P<group>[,_])?(?:\.(?P<precision>[0-9]{1,9}))?(?P<kind>[eEfFgG%s])?",
    re.DOTALL,
)
_NUMERIC = ("sign", "z", "alternate", "zero", "group", "precision", "kind")
_FLOAT_DIGITS = 17  # what a float shows at most when no precision is asked for


def formatted(number: Element, specification: str) -> str:
    """Every digit is correctly rounded. A width alone pads the number's usual text."""
    match = _SPECIFICATION.fullmatch(specification)
    if not match:
        raise InputError(f"{quote(specification)} is no format specification for a real number")
    spec = match.groupdict("")
    if spec["kind"] == "s" or (spec["align"] != "=" and not any(spec[key] for key in _NUMERIC)):
        return format(display.text(number), specification)

    precision = int(spec["precision"] or (6 if spec["kind"] else _FLOAT_DIGITS))
    number.require_digits(precision)
    digits, suffix = _digits(number, spec["kind"].lower(), precision, bool(spec["alternate"]))
    suffix = "." * (bool(spec["alternate"]) and "." not in digits) + suffix
    suffix = suffix.upper() if spec["kind"].isupper() else suffix
    negative = number < 0 and not (spec["z"] and not Decimal(digits))
    sign = "-" if negative else spec["sign"].replace("-", "")

    fill, width = spec["fill"] or spec["zero"] or " ", int(spec["width"] or 0)
    align = spec["align"] or ("=" if spec["zero"] else ">")
    # Zeros that pad after the sign are grouped like any other digits.
    room = width - len(sign + suffix) if (fill, align) == ("0", "=") else 0
    layout = (f"0{room}" if room > 0 else "") + ("," if spec["group"] else "")
    body = format(Decimal(digits), f"{layout}f").replace(",", spec["group"]) + suffix
    if align == "=":
        return sign + body.rjust(width - len(sign), fill)
    return format(sign + body, f"{fill}{align}{width or ''}")


def _digits(number: Element, kind: str, precision: int, keep_zeros: bool) -> tuple[str, str]:
    """The digits of the number's size, with their point, and the exponent or % after them."""
    if kind == "f":
        return number.decimal(precision).removeprefix("-"), ""
    if kind == "%":
        return fixed_point(_scaled(number, precision + 2), precision), "%"
    count = precision + 1 if kind == "e" else max(precision, 1)
    exponent = _exponent(number)
    scaled = _scaled(number, count - 1 - exponent)
    if scaled == fmpz(10) ** count:  # it rounded up to the next power of ten
        scaled, exponent = scaled // 10, exponent + 1
    # With no kind, a number without an exponent needs a digit after its point.
    plain = kind != "e" and -4 <= exponent < count - (not kind)
    digits = fixed_point(scaled, count - 1 - exponent * plain)
    if kind != "e" and "." in digits and not keep_zeros:
        digits = digits.rstrip("0").removesuffix(".")
    if plain:
        return digits + ".0" * (not kind and "." not in digits), ""
    return digits, f"e{exponent:+03}"


def _scaled(number: Element, places: int) -> int:
    """The integer nearest to |number|·10**places, a tie to the even one."""
    scale = Fraction(10) ** places
    enclosures = map(number.enclosure, balls.doubling(max(4 * places, 0) + 64))
    return abs(
        next(round(a * scale) for a, b in enclosures if round(a * scale) == round(b * scale))
    )


def _exponent(number: Element) -> int:
    """The e with 10**e ≤ |number| < 10**(e + 1), or 0 for zero."""

    def of(size: Fraction) -> int:
        most = len(integer_text(size.numerator)) - len(integer_text(size.denominator))
        return most - (size < Fraction(10) ** most)

    if not number:
        return 0
    enclosures = map(number.enclosure, balls.doubling())
    return next(of(abs(a)) for a, b in enclosures if a * b > 0 and of(abs(a)) == of(abs(b)))
