"""Reading exact values as people write them. Nothing is ever evaluated as Python.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed | power}        a bare neighbour multiplies
signed  = {"+" | "-"} power
power   = atom ["^" signed]
atom    = number | name | "(" sum ")" | radical atom | function "(" sum {"," sum} ")"
"""

import re
import unicodedata
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq_poly, fmpz_poly

from algflex import limits
from algflex.algebra import arithmetic, balls
from algflex.algebra.real_root import RealRoot, rational
from algflex.algebra.trigonometry import trigonometric
from algflex.errors import DivisionByZeroError, InputError, LimitError, UnknownNameError, quote
from algflex.numerals import read_decimal

_SPELLINGS = (
    (r"[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda m: f"^({unicodedata.normalize('NFKC', m[0])})"),
    (r"([0-9]*)([¼-¾⅐-⅞])", lambda m: f"({m[1] or 0}+{unicodedata.normalize('NFKC', m[2])})"),
    (r"\$|\\left|\\right|\\[,;! ]", " "),
    (r"\\sqrt\[3\]", "∛"),
    (r"\\cdot|\\times|[·×⋅]", "*"),
    (r"\*\*", "^"),
    (r"[‐-―−]", "-"),
    (r"[÷⁄]", "/"),
    (r"(?:the\s+)?golden[\s_-]*(?:ratio|mean)|\\?varphi|[φϕ]", " phi "),
    (r"π", " pi "),
    (r"\\", " "),
)
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?|[^\W\d]+|\S")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_RADICALS = {"sqrt": 2, "√": 2, "cbrt": 3, "∛": 3, "∜": 4}
_VARIABLES = ("x", "y", "z", "t", "λ")
_OPERATIONS = {
    "+": arithmetic.add, "-": arithmetic.subtract, "*": arithmetic.multiply,
    "/": arithmetic.divide, "^": arithmetic.power,
}  # fmt: skip
_COSTLY_STEPS = 200


class _Angle(NamedTuple):
    """A rational multiple of π, which only a trigonometric function can make algebraic."""

    half_turns: Fraction


_Value = RealRoot | _Angle | fmpq_poly


def read_value(text: str) -> RealRoot:
    """The real algebraic number that a text spells."""
    return _number(_Reader(text).whole())


def read_polynomial(text: str) -> fmpz_poly:
    """The polynomial in one variable that a text spells, with its denominators cleared."""
    return _polynomial(_Reader(text).whole()).numer()


class _Reader:
    def __init__(self, text: str) -> None:
        if not isinstance(text, str):
            raise InputError(f"a value is text, not a {type(text).__name__}")
        limits.require("the length of the value", len(text), limits.VALUE_LENGTH)
        text = text.lower()
        for _ in range(2):  # the second pass respells what the first one wrote
            for pattern, replacement in _SPELLINGS:
                text = re.sub(pattern, replacement, text)
        self._tokens = _TOKEN.findall(text)[::-1]
        self._depth = self._costly = 0
        self._variable: str | None = None

    def whole(self) -> _Value:
        if not self._tokens:
            raise InputError("no value given")
        value = self._sum()
        if self._tokens:
            raise InputError(f"unexpected {quote(self._tokens[-1])} in the value")
        return value

    def _next_is(self, *tokens: str) -> bool:
        return bool(self._tokens) and self._tokens[-1] in tokens

    def _take(self) -> str:
        if not self._tokens:
            raise InputError("the value ends too early")
        token: str = self._tokens.pop()
        return token

    def _sum(self) -> _Value:
        value = self._product()
        while self._next_is("+", "-"):
            value = self._combine(self._take(), value, self._product())
        return value

    def _product(self) -> _Value:
        value, divided = self._signed(), False
        while True:
            if self._next_is("*", "/"):
                divided = self._next_is("/")
                value = self._combine(self._take(), value, self._signed())
            elif self._next_is(*_CLOSERS, *_RADICALS) or (
                self._tokens and self._tokens[-1].isalpha()
            ):
                if divided:
                    raise InputError("a/bc could mean a/(b*c) or (a/b)*c: add brackets or a *")
                value = self._combine("*", value, self._nested(self._power))
            else:
                return value

    def _nested(self, read: Callable[[], _Value]) -> _Value:
        self._depth += 1
        limits.require("the depth of the value", self._depth, limits.VALUE_DEPTH)
        value = read()
        self._depth -= 1
        return value

    def _signed(self) -> _Value:
        negative = False
        while self._next_is("+", "-"):
            negative ^= self._take() == "-"
        value = self._nested(self._power)
        return self._combine("*", rational(-1), value) if negative else value

    def _power(self) -> _Value:
        base = self._atom()
        return self._combine(self._take(), base, self._signed()) if self._next_is("^") else base

    def _atom(self) -> _Value:
        token = self._take()
        number = read_decimal(token, limits.VALUE_BITS // 4)
        if number is not None:
            return rational(number)
        if token in _CLOSERS:
            return self._bracketed(token, 1)[0]
        if token in _RADICALS:
            index = rational(Fraction(1, _RADICALS[token]))
            return self._combine("^", self._nested(self._atom), index)
        if token == "frac":
            return self._combine("/", self._nested(self._atom), self._nested(self._atom))
        if token in ("cos", "sin", "tan", "root"):
            if not self._next_is(*_CLOSERS):
                raise InputError(f"{token} needs its argument in brackets")
            self._spend()
            first, *rest = self._bracketed(self._take(), 2 if token == "root" else 1)
            return _root(first, *rest) if token == "root" else trigonometric(token, _angle(first))
        if token == "phi":
            return RealRoot(fmpz_poly([-1, -1, 1]), (Fraction(3, 2), Fraction(13, 8)))
        if token == "pi":
            return _Angle(Fraction(1))
        if token in _VARIABLES and self._variable in (None, token):
            self._variable = token
            return fmpq_poly([0, 1])
        if token in ("i", "j"):
            raise InputError("the value is complex, and λ is real")
        if token in ("e", "exp", "log", "ln"):
            raise InputError(f"{token} is not algebraic, and λ is")
        if token.isidentifier():
            raise UnknownNameError(f"unknown name {quote(token)} in the value")
        raise InputError(f"unexpected {quote(token)} in the value")

    def _bracketed(self, opener: str, most: int) -> list[_Value]:
        values = [self._sum()]
        while self._next_is(",") and len(values) < most:
            self._take()
            values.append(self._sum())
        if not self._next_is(_CLOSERS[opener]):
            found = f"unexpected {quote(self._tokens[-1])}" if self._tokens else "unclosed bracket"
            raise InputError(f"{found} in the value")
        self._take()
        return values

    def _spend(self) -> None:
        self._costly += 1
        limits.require("the number of irrational operations", self._costly, _COSTLY_STEPS)

    def _combine(self, sign: str, a: _Value, b: _Value) -> _Value:
        if isinstance(a, _Angle) or isinstance(b, _Angle):
            return _combine_angles(sign, a, b)
        if isinstance(a, fmpq_poly) or isinstance(b, fmpq_poly):
            return _combine_polynomials(sign, _polynomial(a), _polynomial(b))
        if a.degree * b.degree > 1 or sign == "^":
            self._spend()
        return _OPERATIONS[sign](a, b)


def _combine_angles(sign: str, a: _Value, b: _Value) -> _Angle:
    if sign in "+-":
        return _Angle(_angle(a) + (_angle(b) if sign == "+" else -_angle(b)))
    if sign == "*" and not isinstance(a, _Angle):
        a, b = b, a
    if sign == "^" or not isinstance(a, _Angle):
        raise InputError(_TRANSCENDENTAL)
    factor = _rational(b if sign == "*" else arithmetic.divide(rational(1), _number(b)))
    return _Angle(a.half_turns * factor)


def _combine_polynomials(sign: str, a: fmpq_poly, b: fmpq_poly) -> fmpq_poly:
    if sign in "+-":
        return a + b if sign == "+" else a - b
    if sign != "*" and (b.degree() > 0 or (sign == "^" and (b[0] < 0 or b[0].q != 1))):
        raise InputError("root() takes a polynomial: divide by numbers only, and use whole powers")
    if sign == "/":
        if b.is_zero():
            raise DivisionByZeroError("division by zero")
        return a / b[0]
    copies, other = (int(b[0].p), fmpq_poly([1])) if sign == "^" else (1, b)
    degree = limits.require(
        "the degree of the polynomial",
        max(a.degree(), int(sign == "^")) * copies + max(other.degree(), 0),
        limits.POLYNOMIAL_DEGREE,
    )
    height = sum(
        n * (p.numer().height_bits() + p.denom().bit_length()) for n, p in ((copies, a), (1, other))
    )
    if height * (degree + 1) > 4 * limits.VALUE_BITS:
        raise LimitError(f"the polynomial is past the limit of {4 * limits.VALUE_BITS:,} bits")
    return a**copies * other


_TRANSCENDENTAL = "pi is not algebraic, and λ is: use it only inside cos, sin or tan"


def _number(value: _Value) -> RealRoot:
    if isinstance(value, _Angle):
        raise InputError(_TRANSCENDENTAL)
    if isinstance(value, fmpq_poly):
        raise InputError("a variable belongs inside root(), as in root(x^2-x-1)")
    return value


def _rational(value: _Value) -> Fraction:
    number = _number(value)
    if number.degree > 1:
        raise InputError("coefficients and multiples of pi must be rational")
    return number.interval[0]


def _angle(value: _Value) -> Fraction:
    if isinstance(value, _Angle):
        return value.half_turns
    if _number(value):
        raise InputError("only a rational multiple of pi inside cos, sin or tan is algebraic")
    return Fraction(0)


def _polynomial(value: _Value) -> fmpq_poly:
    return value if isinstance(value, fmpq_poly) else fmpq_poly([balls.to_fmpq(_rational(value))])


def _root(poly: _Value, which: _Value | None = None) -> RealRoot:
    if not isinstance(poly, fmpq_poly):
        raise InputError("root() takes a polynomial, as in root(x^2-x-1); for radicals use ^(1/n)")
    index = Fraction(-1) if which is None else _rational(which)
    return arithmetic.real_root(poly.numer(), int(index) if index.denominator == 1 else 0)
