"""The spectral radius of a small matrix, exactly: by a determinant or a positive eigenvector."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq_poly, fmpz_mat, fmpz_poly

from algflex.algebra.polynomials import X, polynomial_text
from algflex.numbers.number import AlgebraicNumber, root_of
from algflex.proof.by_hand.vectors import Rows
from algflex.proof.notation import at, numeral, polynomial
from algflex.prose.blocks import Step, column, equation
from algflex.prose.formulas import Math, Sentence, formula, integer, say
from algflex.spectral.components import cyclic_components
from algflex.spectral.matrix import Matrix

_LARGEST_COEFFICIENT = 9_999  # in an eigenvector that a reader will multiply out
_ENTRY_WIDTH = 36  # characters, so that a vector and its image fit side by side
_PLACES = 3  # decimals in the bounds on a root, whose powers a reader will take
_COST_OF_A_PLACE = 8  # characters of a vector that are as much work as one more of those decimals

_PERRON = (
    "A nonnegative matrix with a positive eigenvector has that eigenvalue as its spectral radius"
)

Vector = list[fmpz_poly]


class Identified(NamedTuple):
    """A step that finds a spectral radius: an integer, or the largest real root of g.

    If it is irrational, g is negative at `floor`, and has no other root above that.
    """

    step: Step
    floor: Fraction


def identify(
    rows: Rows, letter: str, value: AlgebraicNumber, name: str, least: Fraction = Fraction(0)
) -> Identified | None:
    """Show that a matrix has the spectral radius `value`, called `name`, and not below `least`.

    The matrix is called `letter`. It is a union of components that all have this radius.
    """
    if len(rows) == 1:
        entry = integer(rows[0][0])
        text = say(f"The only entry of ${letter}$ is $@$, so ${name} = @$.", entry, entry)
        return Identified(Step("One entry", [text]), Fraction(rows[0][0]))
    if value.degree == len(rows) == 2:
        return _by_determinant(rows, letter, value, name, least)
    candidates = (
        (_length(vector) + _COST_OF_A_PLACE * bracket[2], vector, bracket[:2])
        for vector in _eigenvectors(rows, value.minpoly)
        if _is_short(vector) and (bracket := _bracket(value, vector, least))
    )
    best = min(candidates, key=lambda candidate: candidate[0], default=None)
    return best and _by_eigenvector(rows, letter, value, name, *best[1:])


def _by_determinant(
    rows: Rows, letter: str, value: AlgebraicNumber, name: str, least: Fraction
) -> Identified:
    (a, b), (c, d) = rows
    factors = "".join(f"(x - {entry})" if entry else "x" for entry in sorted((a, d)))
    expanded = factors if a != d else f"(x - {a})^2" if a else "x^2"
    expansion = f"{expanded} - {b}·{c} = "
    floor = max(Fraction(max(a, d)), least)
    above = say(" It is above $@$, where $g$ is negative.", numeral(floor)) if least else ()
    assert fmpz_mat(rows).charpoly() == value.minpoly and at(value.minpoly, floor) < 0
    text = say(
        f"The eigenvalues of ${letter}$ are the roots of $g(x) = det(xI - {letter}) = "
        f"{expansion}@$. The spectral radius of a nonnegative matrix is an eigenvalue "
        f"(Perron–Frobenius), so ${name}$ is the larger root of $g$.",
        polynomial(value.minpoly),
    )
    return Identified(Step("Determinant", [text + above]), floor)


def _eigenvectors(rows: Rows, minpoly: fmpz_poly) -> Iterator[Vector]:
    """Multiples of a positive eigenvector, in powers of its eigenvalue θ, with an entry c·θ^k."""
    size, modulus = len(rows), fmpq_poly(minpoly)
    edges = [(i, j, rows[i][j]) for i in range(size) for j in range(size)]
    vector = [fmpq_poly(0)] * size
    for nodes in cyclic_components(Matrix.from_edges(size, *zip(*edges))):
        block = [[rows[i][j] for j in nodes] for i in nodes]
        entries = _perron_vector(block, minpoly)
        unit = _inverse(fmpq_poly(entries[0]), modulus)
        for node, entry in zip(nodes, entries):
            vector[node] = entry * unit % modulus
    for pivot in vector:
        inverse = _inverse(pivot, modulus)
        for power in range(minpoly.degree()):
            scaled = [entry * inverse * X**power % modulus for entry in vector]
            denominator = math.lcm(*(int(entry.denom()) for entry in scaled))
            yield [(entry * denominator).numer() for entry in scaled]


def _perron_vector(rows: Rows, minpoly: fmpz_poly) -> Vector:
    """q(M)·1, where q is the characteristic polynomial of the component M over x - θ."""
    vector, coefficient = [fmpz_poly(0)] * len(rows), fmpz_poly(0)
    for next_down in fmpz_mat(rows).charpoly().coeffs()[:0:-1]:
        coefficient = (coefficient * X + next_down) % minpoly
        vector = [entry + coefficient for entry in _image(rows, vector)]
    return vector


def _inverse(element: fmpq_poly, modulus: fmpq_poly) -> fmpq_poly:
    divisor, cofactor, _ = element.xgcd(modulus)
    return cofactor / divisor[0]


def _image(rows: Rows, vector: Vector) -> Vector:
    return [sum((a * entry for a, entry in zip(row, vector)), fmpz_poly(0)) for row in rows]


def _length(vector: Vector) -> int:
    return sum(len(polynomial_text(entry)) for entry in vector)


def _is_short(vector: Vector) -> bool:
    small = all(abs(c) <= _LARGEST_COEFFICIENT for entry in vector for c in entry.coeffs())
    return small and all(len(polynomial_text(entry)) <= _ENTRY_WIDTH for entry in vector)


def _bracket(
    value: AlgebraicNumber, vector: Vector, least: Fraction
) -> tuple[Fraction, Fraction, int] | None:
    """Decimals around the value between which each entry is plainly positive, and their places."""
    if value.degree == 1:
        return *value.interval, 0
    near = root_of(value).enclosure(64)[0]
    for count in range(_PLACES + 1):
        low = Fraction(math.floor(near * 10**count), 10**count)
        high = low + Fraction(1, 10**count)
        changes_sign = at(value.minpoly, low) < 0 < at(value.minpoly, high)
        if changes_sign and low >= least and all(_least(entry, low, high) > 0 for entry in vector):
            return low, high, count
    return None


def _least(poly: fmpz_poly, low: Fraction, high: Fraction) -> Fraction:
    """A lower bound between two positive numbers, taken term by term."""
    terms = (int(c) * (low if c > 0 else high) ** k for k, c in enumerate(poly.coeffs()))
    return sum(terms, Fraction(0))


def _by_eigenvector(
    rows: Rows,
    letter: str,
    value: AlgebraicNumber,
    name: str,
    vector: Vector,
    bracket: tuple[Fraction, Fraction],
) -> Identified:
    minpoly, product, (low, high) = value.minpoly, _image(rows, vector), bracket
    assert product == [X * entry % minpoly for entry in vector]
    assert all(_least(entry, low, high) > 0 for entry in vector)
    eigenvalue = "θ" if value.degree > 1 else str(low)
    shown = equation(
        formula("v = "),
        column(polynomial(entry, "θ") for entry in vector),
        formula(f",   {letter}v = "),
        column(polynomial(entry, "θ") for entry in product),
        formula(f" = {eigenvalue}v."),
    )
    if value.degree == 1:
        start, end = say(f"{_PERRON} (Perron–Frobenius). Here"), say(f"So ${name} = {low}$.")
        return Identified(Step("Eigenvector", [start, shown, end]), low)
    power = X**value.degree
    start = say(
        "Let $g(x) = @$. For any root $θ$ of $g$ we have $@ = @$, and so",
        polynomial(minpoly),
        polynomial(power, "θ"),
        polynomial(power - minpoly, "θ"),
    )
    monomials = (entry for entry in vector if sum(map(bool, entry.coeffs())) == 1)
    monomial = min(monomials, key=fmpz_poly.degree)
    not_zero = " (as $g(0) ≠ 0$)" * (monomial.degree() > 0)
    end = say(
        f"The entry $@$ shows that $v ≠ 0${not_zero}, so every root of $g$ is an eigenvalue. Since "
        f"$@$, some root $θ$ lies between $@$ and $@$. @ {_PERRON} (Perron–Frobenius). So "
        f"${name} = θ$, and this is the largest real root of $g$.",
        polynomial(monomial, "θ"),
        _change_of_sign(minpoly, low, high),
        numeral(low),
        numeral(high),
        _positivity(vector, low, high),
    )
    return Identified(Step("Eigenvector", [start, shown, end]), low)


def _change_of_sign(poly: fmpz_poly, low: Fraction, high: Fraction) -> Math:
    if low.denominator == high.denominator == 1:
        return formula(f"g({low}) = {at(poly, low)} < 0 < {at(poly, high)} = g({high})")
    return formula("g(@) < 0 < g(@)", numeral(low), numeral(high))


def _positivity(vector: Vector, low: Fraction, high: Fraction) -> Sentence:
    if all(c >= 0 for entry in vector for c in entry.coeffs()):
        return say("Throughout that interval $v$ is positive.")
    return say(
        "Throughout that interval $v$ is positive: each entry is so even with $@$ for $θ$ in its "
        "positive terms and $@$ in its negative ones.",
        numeral(low),
        numeral(high),
    )
