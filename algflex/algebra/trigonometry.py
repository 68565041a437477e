"""The six trigonometric functions at rational multiples of π."""

from fractions import Fraction

from algflex.algebra.arithmetic import cosine, divide
from algflex.algebra.real_root import RealRoot, rational

_QUOTIENTS = {"tan": ("sin", "cos"), "cot": ("cos", "sin"), "sec": ("", "cos"), "csc": ("", "sin")}
FUNCTIONS = ("cos", "sin", *_QUOTIENTS)


def trigonometric(name: str, half_turns: Fraction) -> RealRoot:
    """The named function of π·half_turns."""
    if name not in _QUOTIENTS:
        return cosine(half_turns / 2 - (Fraction(1, 4) if name == "sin" else 0))
    top, bottom = (trigonometric(n, half_turns) if n else rational(1) for n in _QUOTIENTS[name])
    return divide(top, bottom)
