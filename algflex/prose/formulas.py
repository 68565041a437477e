"""Formulas and sentences. Users' text is only ever words, and never a formula."""

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from algflex.markup import one_line
from algflex.numerals import abridged, integer_text

_WHOLE_DIGITS = 60  # a longer integer would fill a line, so it is shown by its two ends

_SYMBOLS = {
    "λ": r"\lambda ", "μ": r"\mu ", "ρ": r"\rho ", "θ": r"\theta ", "ζ": r"\zeta ", "π": r"\pi ",
    "≤": r"\le ", "≥": r"\ge ", "≠": r"\ne ", "≈": r"\approx ", "∈": r"\in ", "∉": r"\notin ",
    "·": r"\cdot ", "×": r"\times ", "±": r"\pm ", "…": r"\ldots ", "{": r"\{", "}": r"\}",
    "   ": r"\qquad ",
}  # fmt: skip
_NOTATION = re.compile(
    r"(?P<script>[_^])(?:\{(?P<group>[^{}]*)\}|(?P<digits>[0-9]+))"
    r"|(?P<operator>min|max|det|cos|limsup|lim)"
    r"| (?P<length>\([0-9,]+ digits\))"
    rf"|(?P<symbol>{'|'.join(map(re.escape, _SYMBOLS))})"
)


class Math(NamedTuple):
    """One formula, as plain text and as TeX that needs no package."""

    text: str
    tex: str


Sentence = tuple[str | Math, ...]


def formula(template: str, *parts: Math) -> Math:
    """A formula in our own plain notation, such as `a_{n+1} ∈ {1, 3}`. Each @ takes a part.

    >>> formula("θ^12 ≥ @", rational(Fraction(1, 2))).tex
    '\\\\theta ^{12} \\\\ge  \\\\frac{1}{2}'
    """
    first, *rest = template.split("@")
    pieces = [Math(first, _tex(first))]
    for part, after in zip(parts, rest, strict=True):
        pieces += [part, Math(after, _tex(after))]
    return joined(pieces, "")


def _tex(notation: str) -> str:
    def translate(match: re.Match[str]) -> str:
        if match["script"]:
            return f"{match['script']}{{{_tex(match['digits'] or match['group'])}}}"
        if match["length"]:
            return rf"\ \textrm{{{match['length']}}}"
        return rf"\{match['operator']} " if match["operator"] else _SYMBOLS[match["symbol"]]

    return _NOTATION.sub(translate, notation)


def joined(parts: Iterable[Math], between: str = ", ") -> Math:
    """Several formulas as one, with the same notation between each two."""
    listed = list(parts)
    return Math(between.join(p.text for p in listed), _tex(between).join(p.tex for p in listed))


def integer(number: int) -> Math:
    """An integer of any size. A long one is shown by its ends and its length."""
    return formula("-" * (number < 0) + abridged(integer_text(abs(number)), _WHOLE_DIGITS))


def rational(number: Fraction) -> Math:
    """A fraction in lowest terms, whose numerator and denominator are shortened each alone."""
    if number.denominator == 1:
        return integer(number.numerator)
    sign = "-" * (number < 0)
    top, bottom = integer(abs(number.numerator)), integer(number.denominator)
    return Math(f"{sign}{top.text}/{bottom.text}", rf"{sign}\frac{{{top.tex}}}{{{bottom.tex}}}")


def set_of(members: Iterable[object]) -> Math:
    """A set of small numbers, in braces."""
    return formula("{" + ", ".join(map(str, members)) + "}")


def command(text: str) -> Math:
    """One of our own commands, in typewriter type."""
    return Math(text, rf"\texttt{{{text}}}")


def say(template: str, *parts: str | Math | Sentence) -> Sentence:
    """Our own words, with formulas between dollar signs. Each @ takes one of the parts.

    A part inside dollar signs is a formula. Outside them it may also be a sentence, or a text of
    the user's, which stays text whatever it holds.

    >>> plain(say("The graph @ has $ρ = @$.", "a$b.csv", integer(2)))
    'The graph a$b.csv has ρ = 2.'
    """
    assert template.count("@") == len(parts)
    given, sentence = iter(parts), list[str | Math]()
    for index, stretch in enumerate(template.split("$")):
        if index % 2:
            taken = [next(given) for _ in range(stretch.count("@"))]
            sentence.append(formula(stretch, *(part for part in taken if isinstance(part, Math))))
            continue
        first, *rest = stretch.split("@")
        sentence.append(first)
        for after in rest:
            part = next(given)
            sentence += [*words(part), after]
    return tuple(part for part in sentence if part)


def words(part: str | Math | Sentence) -> Sentence:
    """A text, a formula or a sentence, as a sentence."""
    if isinstance(part, str):
        return (one_line(part),)
    return (part,) if isinstance(part, Math) else part


def series(items: Iterable[str | Math | Sentence], last: str = "and") -> Sentence:
    """The items as in "a, b and c"."""
    *others, final = items
    return say(", ".join("@" * len(others)) + f" {last} " * bool(others) + "@", *others, final)


def plain(sentence: Sentence) -> str:
    """The sentence as one line of plain text."""
    return "".join(part if isinstance(part, str) else part.text for part in sentence)
