"""How a number shows itself. That must cost little, whatever its minimal polynomial would."""

from functools import partial

from algflex.algebra.field import Element
from algflex.algebra.polynomials import polynomial_text
from algflex.numbers.closed_forms import latex_numeral, latex_of, shown_digits, text_of
from algflex.numbers.digits import telling

_FREE_BITS = 300_000  # a minimal polynomial of up to this size is found within a blink
_DIGITS = 10


def text(number: Element) -> str:
    if number.root_size() <= _FREE_BITS:
        return text_of(number.root())
    top, bottom = map(partial(polynomial_text, variable="a"), number.integer_parts())
    formula = top if bottom == "1" else f"{_grouped(top)}/{_grouped(bottom)}"
    digits = shown_digits(number, _DIGITS)
    return f"{formula} ≈ {digits}, where a is {text_of(number.generator)}"


def _grouped(formula: str) -> str:
    return formula if formula.isdigit() or formula == "a" else f"({formula})"


def latex(number: Element) -> str:
    if number.root_size() <= _FREE_BITS:
        return latex_of(number.root())
    top, bottom = map(partial(polynomial_text, latex=True, variable="a"), number.integer_parts())
    formula = top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}"
    digits = latex_numeral(telling(number, _DIGITS))
    return rf"{formula} \approx {digits},\quad a = {latex_of(number.generator)}"
