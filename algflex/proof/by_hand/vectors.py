"""Bounds on a spectral radius from one vector of small integers.

Collatz–Wielandt: if v is positive and Mv > c·v in every entry, then ρ(M) > c; and likewise for <.
"""

from fractions import Fraction

import numpy as np

from algflex.proof.notation import numeral
from algflex.prose.blocks import Step, column, equation
from algflex.prose.formulas import formula, integer, say

Rows = list[list[int]]

_LARGEST_ENTRY = 999  # a reader multiplies numbers of three digits
_ROUNDS = 60  # squarings, after which a power of the matrix has settled in doubles


def image(rows: Rows, vector: list[int]) -> list[int]:
    return [sum(a * b for a, b in zip(row, vector)) for row in rows]


def bounding_vector(rows: Rows, relation: str, bound: Fraction) -> list[int] | None:
    """A positive vector of few digits that shows ρ `relation` bound, if one is found.

    Floats propose multiples of the Perron vector, and integers decide.
    """
    power = np.array(rows, float) + np.eye(len(rows))
    for _ in range(_ROUNDS):
        power = power @ power
        power /= power.max()
    direction = power.sum(axis=1) / power.sum(axis=1).max()
    sign = 1 if relation == ">" else -1
    for scale in range(1, _LARGEST_ENTRY + 1):
        vector = [max(1, round(scale * share)) for share in direction.tolist()]
        gaps = (
            w * bound.denominator - v * bound.numerator for v, w in zip(vector, image(rows, vector))
        )
        if all(sign * gap > 0 for gap in gaps):
            return vector
    return None


def by_row_sums(rows: Rows, relation: str, bound: Fraction, symbol: str) -> Step | None:
    """The bound on ρ(A), called `symbol`, from the vector of ones."""
    sums = [sum(row) for row in rows] or [0]
    if relation == ">" and min(sums) > bound:
        text = f"Every row of $A$ adds up to at least {min(sums)}, so ${symbol} ≥ {min(sums)} > @$."
    elif relation == "<" and max(sums) < bound:
        text = f"Every row of $A$ adds up to at most {max(sums)}, so ${symbol} ≤ {max(sums)} < @$."
    else:
        return None
    return Step("Row sums", [say(text, numeral(bound))])


def by_a_vector(rows: Rows, letter: str, relation: str, bound: Fraction) -> Step | None:
    """The bound on the spectral radius of the matrix called `letter`."""
    vector = bounding_vector(rows, relation, bound)
    if vector is None:
        return None
    shown = numeral(bound)
    products = equation(
        formula("v = "),
        column(map(integer, vector)),
        formula(f",   {letter}v = "),
        column(map(integer, image(rows, vector))),
        formula(f" {relation} "),
        column(numeral(bound * entry) for entry in vector),
        formula(" = @·v.", shown),
    )
    lemma = (
        "The spectral radius of a nonnegative matrix lies between the least and the greatest "
        "factor by which it stretches an entry of a positive vector (Collatz–Wielandt). Entry by "
        "entry,"
    )
    return Step("A vector", [say(lemma), products, say(f"So $ρ({letter}) {relation} @$.", shown)])
