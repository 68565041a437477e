"""The Perron root of one component."""

from collections import Counter
from fractions import Fraction
from typing import Any

from flint import fmpz_poly

from algflex import progress
from algflex.algebra.balls import has_no_root
from algflex.algebra.polynomials import from_strings
from algflex.numerals import read_integer, read_rational
from algflex.proof.checker.annihilation import annihilates
from algflex.proof.checker.brackets import Bracket, exact
from algflex.proof.checker.failure import require
from algflex.proof.checker.irreducibility import checking_irreducibility, is_inflated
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
    blocks = _blocks(rows, entry["root"]["classes"]) if "classes" in entry["root"] else [rows]
    inflated = is_inflated(poly, len(blocks))
    require(inflated, "period", "the polynomial is not one in that power of x")
    with checking_irreducibility(factor, entry["root"]) as check_irreducibility:
        with progress.forecast():
            annihilated = annihilates(fmpz_poly(poly.coeffs()[:: len(blocks)]), *blocks)
        require(annihilated, "annihilation", "f(B)·1 is not zero")
        with progress.stage("Checking irreducibility"):
            check_irreducibility()
    return exact(factor, *interval)


def _is_partition(classes: list[int], rows: Rows) -> bool:
    """Whether each row has a class, and the classes are numbered from 0 up."""
    whole = len(classes) == len(rows) and all(type(c) is int for c in classes)
    return whole and set(classes) == set(range(len(set(classes))))


def _blocks(rows: Rows, classes: list[int]) -> list[Rows]:
    """The block from each cyclic class to the next. Their product has the Perron root ρᵏ."""
    require(_is_partition(classes, rows), "period", "the classes are not a partition")
    period = max(classes) + 1
    cyclic = all(classes[j] == (c + 1) % period for c, row in zip(classes, rows) for j in row)
    require(cyclic, "period", "an edge does not lead to the next class")
    sizes, places = Counter[int](), []
    for c in classes:
        places.append(sizes[c])
        sizes[c] += 1
    blocks: list[Rows] = [[] for _ in range(period)]
    for c, row in zip(classes, rows):
        blocks[c].append(Counter({places[j]: weight for j, weight in row.items()}))
    return blocks


def transposed_quotient(rows: Rows, classes: list[int]) -> Rows:
    """The transpose of B, where A·S = S·B and S is the partition's indicator matrix."""
    require(_is_partition(classes, rows), "lumping", "that is not a partition")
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
