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
from algflex.errors import InputError, UnknownNameError, quote, warn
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
    return operands.as_number(_read(text))


def read_polynomial(text: str) -> fmpz_poly:
    """The polynomial in one variable that a text spells, with its denominators cleared."""
    return operands.as_polynomial(_read(text)).numer()


def _read(text: str) -> Operand:
    if not isinstance(text, str):
        raise InputError(f"a value is text, not a {type(text).__name__}")
    limits.require("the length of the value", len(text), limits.VALUE_LENGTH)
    reader = _Reader(text, tokens_of(text))
    grouped = reader.whole()
    if reader.bare_braces:
        # They group for TeX, but 2{1+3} shows as 21+3. Both readings must give the same.
        shown = [token for i, token in enumerate(reader.tokens) if i not in reader.bare_braces]
        try:
            fault = "" if _Reader(text, shown).whole() == grouped else "it is another number"
        except InputError as error:
            fault = str(error)
        if fault:
            raise InputError(f"LaTeX does not show bare braces, and without them: {fault}")
    if reader.negative_bases:
        warn("a fractional power of a negative number is read as real, not as complex")
    return grouped


def _is_a_numeral(token: str) -> bool:
    return token.isascii() and token.lstrip(".")[:1].isdigit()


class _Reader:
    def __init__(self, text: str, tokens: list[str]) -> None:
        self.tokens, self.bare_braces = tokens, set[int]()
        self.negative_bases: list[RealRoot] = []  # of fractional powers
        self._latex, self._mathematica = latex.is_latex(text), "Sqrt[" in text
        self._place = self._depth = self._costly = 0
        self._variable: str | None = None

    def whole(self) -> Operand:
        if not self.tokens:
            raise InputError("no value given")
        value = self._fraction_or_sum()
        if self._peek():
            raise InputError(f"unexpected {quote(self._peek())} in the value")
        return value

    def _peek(self, ahead: int = 0) -> str:
        place = self._place + ahead
        return self.tokens[place] if 0 <= place < len(self.tokens) else _END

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
        exponent = self._signed(self._argument if self._latex else None)
        self._mind_a_negative_base(base, exponent)
        return self._combine("^", base, exponent)

    def _mind_a_negative_base(self, base: Operand, exponent: Operand) -> None:
        """SymPy and Mathematica mean the complex root, and write φ as (-1)^(1/5) - (-1)^(4/5)."""
        if not (isinstance(base, RealRoot) and isinstance(exponent, RealRoot) and base < 0):
            return
        if exponent.degree > 1 or exponent.interval[0].denominator == 1:
            return
        if base == -1 and base in self.negative_bases:
            raise InputError(
                "several fractional powers of -1 may mean complex roots of unity, "
                "and only real arithmetic is read"
            )
        self.negative_bases.append(base)

    def _atom_or_degrees(self) -> Operand:
        atom = self._atom()
        return Angle(operands.as_rational(atom) / 180) if self._skip("°") else atom

    def _atom(self) -> Operand:
        token = self._take()
        number = read_decimal(token, limits.VALUE_BITS // 4)
        if number is not None:
            return rational(number)
        if token == "{" and self._latex:
            return self._bare_group()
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
        self._close(opener)
        return values

    def _close(self, opener: str) -> None:
        if not self._skip(_CLOSERS[opener]):
            found = f"unexpected {quote(self._peek())}" if self._peek() else "unclosed bracket"
            raise InputError(f"{found} in the value")

    def _bare_group(self) -> Operand:
        before, first = self._peek(-2), self._place
        value = self._sum()
        if self._skip("over"):
            value = self._combine("/", value, self._sum())
            self._close("{")
            self._refuse_a_mixed_number(before, first)
        else:
            self._close("{")
            self.bare_braces |= {first - 1, self._place - 1}
        return value

    def _argument(self) -> Operand:
        """What a command or a ^ takes in TeX: a group, or else one character or command."""
        token = self._peek()
        if token in _CLOSERS:
            return self._bracketed(self._take())[0]
        if _is_a_numeral(token) and len(token.removesuffix(".")) > 1:
            raise InputError(f"LaTeX takes only the first digit of {quote(token)}: add braces")
        return self._atom()

    def _frac(self) -> Operand:
        before, first, digits = self._peek(-2), self._place, self._peek()
        if len(digits) == 2 and digits.isascii() and digits.isdigit():
            self.tokens[first : first + 1] = digits
        if self._latex and self._peek(-3) in (r"\sqrt", "^"):
            before = _END  # that digit is a whole argument, and no part of a mixed number
        top, bottom = self._nested(self._argument), self._nested(self._argument)
        self._refuse_a_mixed_number(before, first)
        return self._combine("/", top, bottom)

    def _refuse_a_mixed_number(self, before: str, first: int) -> None:
        fraction = self.tokens[first : self._place]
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
        if square and not self._mathematica and self._peek() in _CLOSERS:
            raise InputError(r"sqrt[a]{b} could be a root or a product: write \sqrt, or add a *")
        return self._combine("^", radicand, self._combine("/", rational(1), index))

    def _function(self, name: str) -> Operand:
        self._spend()
        exponent = self._nested(self._argument) if self._skip("^") else rational(1)
        if operands.as_rational(exponent) < 0:
            raise InputError(f"a negative power on {name} could mean its inverse: write 1/{name}")
        angle = self._nested(self._atom) if self._peek() in _CLOSERS else self._bare_angle(name)
        value = trigonometric(name, operands.as_angle(angle))
        return value if exponent == 1 else self._combine("^", value, exponent)

    def _bare_angle(self, name: str) -> Operand:
        """One atom or the likes of 2π/7, and then nothing that could be part of it."""
        angle = self._nested(self._atom_or_degrees)
        if _is_a_numeral(self._peek(-1)) and self._peek() == "pi":
            angle = self._combine("*", angle, self._atom())
        if self._peek(-1) == "pi" and _is_a_numeral(self._peek(1)) and self._skip("/"):
            angle = self._combine("/", angle, self._atom())
        if self._peek() not in (*_ENDS_A_TERM, *FUNCTIONS):
            raise InputError(f"{name} needs its argument in brackets")
        return angle

    def _spend(self) -> None:
        self._costly += 1
        limits.require("the number of irrational operations", self._costly, _COSTLY_STEPS)

    def _combine(self, sign: str, a: Operand, b: Operand) -> Operand:
        degrees = [side.degree for side in (a, b) if isinstance(side, RealRoot)]
        if len(degrees) == 2 and (sign == "^" or max(degrees) > 1):
            self._spend()
        return operands.combine(sign, a, b)
