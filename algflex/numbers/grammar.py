r"""Reading exact values as people write them. Nothing is ever evaluated as Python.

sum      = product {("+" | "-") product}
product  = signed {("*" | "/") signed | power}        a bare neighbour multiplies
signed   = {"+" | "-"} power
power    = atom ["°"] ["^" signed]
atom     = number | name | "(" sum ")" | radical atom | function "(" sum {"," sum} ")"
         | "\frac" argument argument | "\sqrt" ["[" sum "]"] argument
argument = "{" sum "}" | one character or command

In LaTeX an exponent is an argument too, and bare braces show nothing. Wherever the text could
show or mean two different numbers, it is refused.
"""

from collections.abc import Callable
from fractions import Fraction

from flint import fmpq_poly, fmpz_poly

from algflex import latex, limits
from algflex.algebra.real_root import RealRoot, rational
from algflex.algebra.trigonometry import FUNCTIONS, trigonometric
from algflex.errors import InputError, UnknownNameError, quote
from algflex.numbers import operands
from algflex.numbers.operands import Angle, Operand
from algflex.numbers.tokens import INDEXED_RADICAL, tokens_of
from algflex.numerals import read_decimal

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_RADICALS = {"sqrt": 2, "√": 2, "cbrt": 3, "∛": 3, "∜": 4}
_VARIABLES = ("x", "y", "z", "t", "λ")
_END = ""
_ENDS_A_TERM = (_END, "+", "-", ",", "over", *_CLOSERS.values())
_COSTLY_STEPS = 200


def read_value(text: str) -> RealRoot:
    """The real algebraic number that a text spells."""
    return operands.as_number(_Reader(text).whole())


def read_polynomial(text: str) -> fmpz_poly:
    """The polynomial in one variable that a text spells, with its denominators cleared."""
    return operands.as_polynomial(_Reader(text).whole()).numer()


def _is_a_numeral(token: str) -> bool:
    return token.isascii() and token.lstrip(".")[:1].isdigit()


def _is_one_factor(outermost: list[str]) -> bool:
    """Whether these tokens, with their brackets emptied, are one numeral, name or bracket."""
    rest = outermost[1:] if outermost[0] in ("frac", r"\sqrt") else outermost
    return len(rest) == 1 or rest in (["(", ")"], ["{", "}"], ["{", "}", "{", "}"])


class _Reader:
    def __init__(self, text: str) -> None:
        if not isinstance(text, str):
            raise InputError(f"a value is text, not a {type(text).__name__}")
        limits.require("the length of the value", len(text), limits.VALUE_LENGTH)
        self._latex, self._tokens = latex.is_latex(text), tokens_of(text)
        self._place = self._depth = self._costly = 0
        self._variable: str | None = None

    def whole(self) -> Operand:
        if not self._tokens:
            raise InputError("no value given")
        value = self._fraction_or_sum()
        if self._peek():
            raise InputError(f"unexpected {quote(self._peek())} in the value")
        return value

    def _peek(self, ahead: int = 0) -> str:
        place = self._place + ahead
        return self._tokens[place] if 0 <= place < len(self._tokens) else _END

    def _take(self) -> str:
        if not self._peek():
            raise InputError("the value ends too early")
        self._place += 1
        return self._peek(-1)

    def _skip(self, token: str) -> bool:
        found = self._peek() == token
        self._place += found
        return found

    def _nested(self, read: Callable[[], Operand]) -> Operand:
        self._depth += 1
        limits.require("the depth of the value", self._depth, limits.VALUE_DEPTH)
        value = read()
        self._depth -= 1
        return value

    def _fraction_or_sum(self) -> Operand:
        r"""A whole formula or group, which TeX's \over cuts in two."""
        value = self._sum()
        return self._combine("/", value, self._sum()) if self._skip("over") else value

    def _sum(self) -> Operand:
        value = self._product()
        while self._peek() in ("+", "-"):
            value = self._combine(self._take(), value, self._product())
        return value

    def _product(self) -> Operand:
        value, divided = self._signed(), False
        while True:
            token = self._peek()
            if token in ("*", "/"):
                divided = token == "/"
                value = self._combine(self._take(), value, self._signed())
            elif token in (*_CLOSERS, *_RADICALS, r"\sqrt") or (
                token.isalpha() and token != "over"
            ):
                if divided:
                    raise InputError("a/bc could mean a/(b*c) or (a/b)*c: add brackets or a *")
                value = self._combine("*", value, self._nested(self._power))
            else:
                return value

    def _signed(self, read: Callable[[], Operand] | None = None) -> Operand:
        negative = False
        while self._peek() in ("+", "-"):
            negative ^= self._take() == "-"
        value = self._nested(read or self._power)
        return self._combine("*", rational(-1), value) if negative else value

    def _power(self) -> Operand:
        base = self._atom_or_degrees()
        if not self._skip("^"):
            return base
        return self._combine("^", base, self._signed(self._argument if self._latex else None))

    def _atom_or_degrees(self) -> Operand:
        atom = self._atom()
        return Angle(operands.as_rational(atom) / 180) if self._skip("°") else atom

    def _atom(self) -> Operand:
        token = self._take()
        number = read_decimal(token, limits.VALUE_BITS // 4)
        if number is not None:
            return rational(number)
        if token == "{" and self._latex:
            return self._invisible_group()
        if token in _CLOSERS:
            return self._bracketed(token)[0]
        if token in (*_RADICALS, r"\sqrt", INDEXED_RADICAL):
            return self._radical(token)
        if token == "frac":
            return self._frac()
        if token in FUNCTIONS:
            return self._function(token)
        if token == "root":
            if self._peek() not in _CLOSERS:
                raise InputError("root needs its argument in brackets")
            self._spend()
            return operands.root_of_polynomial(*self._bracketed(self._take(), 2))
        return self._name(token)

    def _name(self, token: str) -> Operand:
        if token == "phi":
            return RealRoot(fmpz_poly([-1, -1, 1]), (Fraction(3, 2), Fraction(13, 8)))
        if token == "pi":
            return Angle(Fraction(1))
        if token in _VARIABLES and self._variable in (None, token):
            self._variable = token
            return fmpq_poly([0, 1])
        if token in ("i", "j"):
            raise InputError(f"{token} is complex, and only real arithmetic is read")
        if token in ("e", "exp", "log", "ln"):
            raise InputError(f"{token} is not read in a value, since λ is algebraic")
        if token.isidentifier():
            raise UnknownNameError(f"unknown name {quote(token)} in the value")
        raise InputError(f"unexpected {quote(token)} in the value")

    def _bracketed(self, opener: str, most: int = 1) -> list[Operand]:
        values = [self._fraction_or_sum() if opener == "{" else self._sum()]
        while len(values) < most and self._skip(","):
            values.append(self._sum())
        if not self._skip(_CLOSERS[opener]):
            found = f"unexpected {quote(self._peek())}" if self._peek() else "unclosed bracket"
            raise InputError(f"{found} in the value")
        return values

    def _invisible_group(self) -> Operand:
        """Bare braces group for TeX, but `2{1+3}` shows as 21+3."""
        before, first = self._peek(-2), self._place
        (value,) = self._bracketed("{")
        inside, depth = [], 0  # the tokens that no further bracket encloses
        for token in self._tokens[first : self._place - 1]:
            depth -= token in _CLOSERS.values()
            inside += [token] * (not depth)
            depth += token in _CLOSERS
        alone = before in (_END, "+", "over", *_CLOSERS) and self._peek() in _ENDS_A_TERM
        # A product shows as itself beside other factors, but not under a ^ or a /.
        loose = {"+", "-"} & {*inside} or (
            (self._peek() == "^" or before == "/") and not _is_one_factor(inside)
        )
        joined = _is_a_numeral(inside[0]) and (_is_a_numeral(before) or before == "}")
        if "over" in inside:
            self._refuse_a_mixed_number(before, first)
        elif not alone and (joined or loose):
            raise InputError("LaTeX does not show bare braces: write round brackets instead")
        return value

    def _argument(self) -> Operand:
        """What a command or a ^ takes in TeX: a group, or else one character or command."""
        token = self._peek()
        if token in _CLOSERS:
            return self._bracketed(self._take())[0]
        if _is_a_numeral(token) and len(token) > 1:
            raise InputError(f"LaTeX takes only the first digit of {quote(token)}: add braces")
        return self._atom()

    def _frac(self) -> Operand:
        before, first, digits = self._peek(-2), self._place, self._peek()
        if len(digits) == 2 and digits.isascii() and digits.isdigit():
            self._tokens[first : first + 1] = digits
        top, bottom = self._nested(self._argument), self._nested(self._argument)
        self._refuse_a_mixed_number(before, first)
        return self._combine("/", top, bottom)

    def _refuse_a_mixed_number(self, before: str, first: int) -> None:
        fraction = self._tokens[first : self._place]
        if before.isdigit() and all(t.isdigit() or t in ("{", "}", "over") for t in fraction):
            raise InputError(
                rf"{before} before a fraction could be added or multiplied: write + or \cdot"
            )

    def _radical(self, token: str) -> Operand:
        index: Operand = rational(_RADICALS.get(token, 2))
        if token not in _RADICALS and self._skip("["):
            (index,) = self._bracketed("[")
        square = self._peek() == "["
        as_in_tex = token == r"\sqrt" or self._peek() == "{"
        radicand = self._nested(self._argument if as_in_tex else self._atom)
        if square and self._peek() in _CLOSERS:
            raise InputError(r"sqrt[a]{b} could be a root or a product: write \sqrt, or add a *")
        return self._combine("^", radicand, self._combine("/", rational(1), index))

    def _function(self, name: str) -> Operand:
        self._spend()
        exponent = self._nested(self._argument) if self._skip("^") else rational(1)
        if operands.as_rational(exponent) < 0:
            raise InputError(f"a negative power on {name} could mean its inverse: write 1/{name}")
        if self._peek() in _CLOSERS:
            (angle,) = self._bracketed(self._take())
        else:
            angle = self._nested(self._atom_or_degrees)
            if self._peek() not in (*_ENDS_A_TERM, *FUNCTIONS):
                raise InputError(f"{name} needs its argument in brackets")
        value = trigonometric(name, operands.as_angle(angle))
        return value if exponent == 1 else self._combine("^", value, exponent)

    def _spend(self) -> None:
        self._costly += 1
        limits.require("the number of irrational operations", self._costly, _COSTLY_STEPS)

    def _combine(self, sign: str, a: Operand, b: Operand) -> Operand:
        degrees = [side.degree for side in (a, b) if isinstance(side, RealRoot)]
        if len(degrees) == 2 and (sign == "^" or max(degrees) > 1):
            self._spend()
        return operands.combine(sign, a, b)
