"""A number as a program for another system.

Coefficients are always a list, because a sum of thousands of terms overflows most parsers.
"""

import json
import re
import textwrap
from collections.abc import Callable, Sequence
from fractions import Fraction

from algflex import markup
from algflex.algebra.isolation import real_roots, root_bound
from algflex.algebra.polynomials import polynomial_text, strings
from algflex.algebra.real_root import RealRoot
from algflex.errors import InputError, quote
from algflex.numbers.documents import to_document
from algflex.numerals import integer_text, rational_text, read_rational

# Above this degree, polrootsreal overflows gp's default stack and SymPy's CRootOf takes minutes.
OWN_ROOTS_DEGREE = 150

_PARI_BISECTION = r"""\\ At this size polrootsreal would need a larger stack.
{{algflex_root(p, a, b) =
  my(bits = getlocalbitprec(), size = poldegree(p) * exponent(abs(a) + abs(b) + 2));
  my(guard = 2 * (bits + exponent(p) + size) + 64);
  my(side = (t -> localbitprec(guard); sign(subst(p, 'x, t * 1.))), top = side(b));
  while (poldegree(p) > 1 && b - a > min(abs(a), abs(b)) / 2^bits,
    my(m = (a + b) / 2); if (side(m) == top, b = m, a = m));
  (a + b) / 2 * 1.;}}
r = algflex_root(p, {low}, {high});"""

_SYMPY_BISECTION = '''

class IsolatedRoot(sympy.AtomicExpr):
    """The root of `poly` in `interval`. At this size CRootOf would take too long."""

    is_number = is_real = is_algebraic = True
    poly, interval = p, (sympy.Rational({low}), sympy.Rational({high}))

    def _eval_evalf(self, prec):
        def is_positive(t):
            value, scale = 0, 1
            for c in self.poly.all_coeffs():
                value, scale = value * t.p + c.p * scale, scale * t.q
            return value > 0

        a, b = self.interval
        top = is_positive(b)
        while (b - a) * 2**prec > min(abs(a), abs(b)):
            m = (a + b) / 2
            a, b = (a, m) if is_positive(m) == top else (m, b)
        return sympy.Float((a + b) / 2, precision=prec)


r = IsolatedRoot()'''

_PYTHON_DIGITS = 600  # Python can be set to refuse decimal literals from 640 digits on


def export_number(
    number: RealRoot, to: str, notes: Sequence[str] = (), *, largest: bool = False
) -> str:
    """`notes` become comments. `largest` says that no real conjugate is above the number."""
    if to == "json":
        return json.dumps(to_document(number), indent=1) + "\n"
    if to == "coefficients":
        return "\n".join(strings(number.poly)) + "\n"
    if to not in _PROGRAMS:
        raise InputError(f"no format {quote(to)}: choose one of {', '.join(FORMATS)}")
    low, high = number.interval
    if low == high:  # some systems want the root strictly inside
        low, high = low - 1, high + 1

    def from_top() -> int:
        above = (high, max(high, Fraction(root_bound(number.poly))) + 1)
        return 1 if largest else 1 + sum(1 for _ in real_roots(number.poly, above))

    comment, program = _PROGRAMS[to]
    ends = rational_text(low), rational_text(high)
    lines = [
        *notes,
        f"p is the minimal polynomial, of degree {number.degree}, of {number.decimal(20)}",
    ]
    lines.append(f"That is its only root between {ends[0]} and {ends[1]}.")
    header = [comment.format(part) for line in lines for part in textwrap.wrap(_inert(line), 96)]
    return "\n".join([*header, *program(number, *ends, from_top)]) + "\n"


def _inert(text: str) -> str:
    """Text that cannot end a comment, continue a line or declare an encoding in any system."""
    plain = markup.to_ascii(markup.one_line(text))
    return re.sub(r"[^A-Za-z0-9 ,.;:'(){}\[\]/_+-]|(?<=coding):", "?", plain)


def _listed(numerals: list[str], joint: str = "\n") -> str:
    return joint.join(
        textwrap.wrap(", ".join(numerals), 96, break_long_words=False, break_on_hyphens=False)
    )


def _python(numeral: str) -> str:
    return numeral if len(numeral) < _PYTHON_DIGITS else hex(read_rational(numeral).numerator)


def _python_pair(rational: str) -> str:
    return ", ".join(map(_python, [*rational.split("/"), "1"][:2]))


Lines = list[str]
Rank = Callable[[], int]


def _pari(number: RealRoot, low: str, high: str, rank: Rank) -> Lines:
    coefficients = ["{p = Polrev([", _listed(strings(number.poly)), "], 'x);}"]
    if number.degree <= OWN_ROOTS_DEGREE and number.poly.height_bits() < 1_000:
        return [*coefficients, f"r = polrootsreal(p, [{low}, {high}])[1];"]
    return [*coefficients, _PARI_BISECTION.format(low=low, high=high)]


def _sage(number: RealRoot, low: str, high: str, rank: Rank) -> Lines:
    bits = 64 + 4 * max(len(low), len(high))
    ends = ", ".join(f"QQ(({_python_pair(end)}))" for end in (low, high))
    return [
        "p = PolynomialRing(ZZ, 'x')([", _listed(list(map(_python, strings(number.poly)))), "])",
        f"r = AA.polynomial_root(p, RealIntervalField({bits})({ends}))",
    ]  # fmt: skip


def _sympy(number: RealRoot, low: str, high: str, rank: Rank) -> Lines:
    down = _listed(list(map(_python, strings(number.poly)[::-1])))
    lines = ["import sympy", "", 'x = sympy.Symbol("x")', "p = sympy.Poly([", down, "], x)"]
    if number.degree <= OWN_ROOTS_DEGREE and (
        number.poly.height_bits() < 1_000 or number.degree == 1
    ):
        return [*lines, f"r = p.real_roots(radicals=False)[-{rank()}]"]
    return [*lines, _SYMPY_BISECTION.format(low=_python_pair(low), high=_python_pair(high))]


def _gap(number: RealRoot, low: str, high: str, rank: Rank) -> Lines:
    return [
        "p := UnivariatePolynomial(Rationals, [", _listed(strings(number.poly)), "]);;",
        f"interval := [{low}, {high}];;",
    ]  # fmt: skip


def _mathematica(number: RealRoot, low: str, high: str, rank: Rank) -> Lines:
    floor = integer_text(-root_bound(number.poly))
    return [
        "p = With[{c = {", _listed(strings(number.poly)), "}}, c . x^Range[0, Length[c] - 1]];",
        f"r = Root[Function @@ {{p /. x -> Slot[1]}}, CountRoots[p, {{x, {floor}, {high}}}]];",
    ]  # fmt: skip


def _maple(number: RealRoot, low: str, high: str, rank: Rank) -> Lines:
    return [
        "p := PolynomialTools:-FromCoefficientList([", _listed(strings(number.poly)), "], x):",
        f"r := RootOf(p, x, {low} .. {high}):",
    ]  # fmt: skip


def _magma(number: RealRoot, low: str, high: str, rank: Rank) -> Lines:
    return [
        "P<x> := PolynomialRing(Integers());", "p := P![", _listed(strings(number.poly)), "];",
        f"interval := [Rationals() | {low}, {high}];",
    ]  # fmt: skip


def _latex(number: RealRoot, low: str, high: str, rank: Rank) -> Lines:
    """Inline mathematics, which TeX breaks across lines; short paragraphs keep its memory low."""
    terms = re.split(r" (?=[+-] )", polynomial_text(number.poly, latex=True, whole=True))
    terms = [markup.breakable_digits(term) for term in terms]
    terms[0] = "p(x) = " + terms[0]
    groups = ("\n".join(terms[i : i + 20]) for i in range(0, len(terms), 20))
    return [
        r"\begin{flushleft}",
        "\n\n".join(f"${{}}{group}$" for group in groups),
        r"\end{flushleft}",
    ]


_PROGRAMS: dict[str, tuple[str, Callable[[RealRoot, str, str, Rank], Lines]]] = {
    "pari": ("\\\\ {}", _pari),
    "sage": ("# {}", _sage),
    "gap": ("# {}", _gap),
    "sympy": ("# {}", _sympy),
    "mathematica": ("(* {} *)", _mathematica),
    "maple": ("# {}", _maple),
    "magma": ("// {}", _magma),
    "latex": ("% {}", _latex),
}
FORMATS = (*_PROGRAMS, "json", "coefficients")
