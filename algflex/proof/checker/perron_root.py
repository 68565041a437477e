"""The Perron root of one component."""

from collections import Counter
from fractions import Fraction
from typing import Any

from algflex.algebra.balls import has_no_root
from algflex.algebra.polynomials import from_strings
from algflex.numerals import read_integer, read_rational
from algflex.proof.checker.annihilation import annihilates
from algflex.proof.checker.brackets import Bracket, exact
from algflex.proof.checker.failure import require
from algflex.proof.checker.irreducibility import irreducible
from algflex.proof.checker.rows import Rows


def perron_root(rows: Rows, entry: dict[str, Any]) -> Bracket:
    for classes in entry["partitions"]:
        rows = transposed_quotient(rows, classes)
    vector = [read_integer(text) for text in entry["vector"]]
    require(len(vector) == len(rows) and min(vector) > 0, "vector", "it is not a positive vector")
    ratios = [
        Fraction(sum(w * vector[j] for j, w in row.items()), v) for row, v in zip(rows, vector)
    ]
    if "root" not in entry:
        return Bracket(min(ratios), max(ratios))

    poly, factor = from_strings(entry["root"]["polynomial"]), from_strings(entry["root"]["factor"])
    low, high = interval = tuple(map(read_rational, entry["root"]["interval"]))
    require(low <= min(ratios) and max(ratios) <= high, "interval", "the vector's bounds leave it")
    monic = poly.leading_coefficient() == 1 and poly.degree() <= len(rows)
    require(monic, "annihilation", "the polynomial is not monic, or is longer than the matrix")
    divides = factor.leading_coefficient() == 1 and (poly % factor).is_zero()
    require(divides, "factor", "it is not a monic divisor of the polynomial")
    require(
        has_no_root(poly // factor, (low, high)),
        "isolation",
        "the cofactor may vanish in the interval",
    )
    require(
        has_no_root(factor.derivative(), (low, high)),
        "isolation",
        "the factor may have several roots in the interval",
    )
    require(annihilates(poly, rows), "annihilation", "f(B)·1 is not zero")
    require(
        irreducible(factor, entry["root"]["witnesses"]),
        "irreducibility",
        "the factor is not shown irreducible",
    )
    return exact(factor, *interval)


def transposed_quotient(rows: Rows, classes: list[int]) -> Rows:
    """The transpose of B, where A·S = S·B and S is the partition's indicator matrix."""
    numbered = all(type(c) is int for c in classes) and set(classes) == set(
        range(len(set(classes)))
    )
    require(len(classes) == len(rows) and numbered, "lumping", "that is not a partition")
    quotient: dict[int, Counter[int]] = {}
    for own, row in zip(classes, rows):
        totals: Counter[int] = Counter()
        for j, weight in row.items():
            totals[classes[j]] += weight
        require(
            quotient.setdefault(own, totals) == totals, "lumping", "a partition is not equitable"
        )
    transposed: Rows = [Counter() for _ in quotient]
    for i, row in quotient.items():
        for j, weight in row.items():
            transposed[j][i] = weight
    return transposed
