"""Integers and rationals as text, at any size.

Python refuses `str(n)` and `int(s)` past 4,300 digits, and that setting belongs to the user, so
every conversion of a number that can grow goes through FLINT.
"""

import re
from fractions import Fraction
from typing import SupportsInt

from flint import fmpz

from algflex.errors import InputError, LimitError, quote

_DECIMAL = re.compile(r"([+-]?)([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?")


def integer_text(number: SupportsInt) -> str:
    return str(fmpz(int(number)))


def read_integer(text: str) -> int:
    if not isinstance(text, str) or not re.fullmatch(r"-?[0-9]+", text):
        raise InputError(f"{quote(text)} is not an integer written as a decimal string")
    return int(fmpz(text))


def rational_text(number: Fraction) -> str:
    top = integer_text(number.numerator)
    return top if number.denominator == 1 else f"{top}/{integer_text(number.denominator)}"


def read_rational(text: str) -> Fraction:
    """The inverse of `rational_text`."""
    if not isinstance(text, str) or not re.fullmatch(r"-?[0-9]+(/0*[1-9][0-9]*)?", text):
        raise InputError(f"{quote(text)} is not a rational written as a string")
    return Fraction(*map(read_integer, text.split("/")))


def read_decimal(text: str, max_digits: int) -> Fraction | None:
    """The rational that `12`, `1.5` or `1.000e+00` spells, or None if the text is no number."""
    match = _DECIMAL.fullmatch(text)
    if not match or not (match[2] or match[3]):
        return None
    sign, whole, part, exponent = match.groups("")
    shift = read_integer(exponent.lstrip("+") or "0") - len(part)
    if max(len(whole + part) + shift, -shift) > max_digits:
        raise LimitError(f"{quote(text)} is past the limit of {max_digits:,} digits")
    value = read_integer(whole + part) * Fraction(10) ** shift
    return -value if sign == "-" else value


def fixed_point(scaled: SupportsInt, digits: int) -> str:
    """`scaled / 10**digits`, with exactly that many digits after the point."""
    text = integer_text(abs(int(scaled))).rjust(digits + 1, "0")
    body = f"{text[:-digits]}.{text[-digits:]}" if digits else text
    return "-" + body if int(scaled) < 0 else body


def shortened(numeral: str, width: int = 40) -> str:
    """Each run of more than `width` digits as its two ends. A sign, `/` or `.` stays."""
    return re.sub(
        "[0-9]+", lambda m: m[0] if len(m[0]) <= width else f"{m[0][:10]}…{m[0][-10:]}", numeral
    )


def abridged(numeral: str, width: int = 40) -> str:
    """An integer, a fraction or a decimal `shortened`, with the lengths of what was cut."""
    short = shortened(numeral, width)
    if short == numeral:
        return numeral
    first, *second = map(len, re.findall("[0-9]+", numeral))
    if "/" in numeral:
        return f"{short} ({plural(first, 'digit')} over {second[0]:,})"
    if "." in numeral:
        return f"{short} ({plural(first, 'digit')} before the point, {second[0]:,} after)"
    return f"{short} ({first:,} digits)"


def plural(count: int, noun: str) -> str:
    shown = f"{count:,}" if count < 10**24 else abridged(integer_text(count))
    return f"{shown} {noun}{'' if count == 1 else 's'}"


def outward(interval: tuple[Fraction, Fraction], digits: int) -> tuple[str, str]:
    """Decimals at or just outside the ends of an interval."""
    low, high = (end * 10**digits for end in interval)
    return fixed_point(low // 1, digits), fixed_point(-(-high // 1), digits)


def common_rounding(interval: tuple[Fraction, Fraction], digits: int) -> str | None:
    """What every number in the interval rounds to, if they agree."""
    low, high = (round(end * 10**digits) for end in interval)
    return fixed_point(low, digits) if low == high else None
