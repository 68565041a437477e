"""The generating function of a source's counts."""

import math
from collections import Counter
from typing import Any, NamedTuple

from flint import fmpz_poly

from algflex import limits
from algflex.algebra.polynomials import from_strings, reverse
from algflex.algebra.series import series
from algflex.proof.checker.annihilation import evaluate
from algflex.proof.checker.failure import require
from algflex.proof.checker.perron_root import transposed_quotient
from algflex.proof.checker.rows import Counted, Rows


class Series(NamedTuple):
    """The power series of `top`/`bottom`, where `bottom` has the constant term 1."""

    top: fmpz_poly
    bottom: fmpz_poly


def proved_counts(rows: Rows, counted: Counted, evidence: dict[str, Any]) -> Series:
    """Σ V_n·xⁿ, as `evidence` states it, once that is shown of the matrix `rows` so `counted`."""
    stated = Series(
        *(from_strings(evidence["generating_function"][k]) for k in ("numerator", "denominator"))
    )
    require(stated.bottom[0] == 1, "counts", "the denominator's constant term is not 1")
    top, bottom = _walks(rows, counted, evidence)
    top = fmpz_poly(list(counted.short)) * bottom + counted.scale * top.left_shift(
        len(counted.short)
    )
    if counted.unit == 1:
        agree = stated.top * bottom == top * stated.bottom
    else:
        agree = _is_dilation(stated, in_lowest_terms(Series(top, bottom)), counted.unit)
    require(agree, "counts", "the generating function is not theirs")
    return stated


def in_lowest_terms(function: Series) -> Series:
    """The same `function`, with no factor common to its two polynomials."""
    common = function.bottom.gcd(function.top)
    common *= common[0]  # which is ±1
    return Series(function.top // common, function.bottom // common)


def _walks(rows: Rows, counted: Counted, evidence: dict[str, Any]) -> Series:
    """Σ u·Aⁿ·v·xⁿ."""
    start, end = counted.ends or ([1] * len(rows),) * 2
    for classes in evidence["partitions"]:
        # With A·S = S·B and v = S·w, the count u·Aⁿ·v is w·(Bᵀ)ⁿ·(Sᵀ·u).
        rows, shared, totals = transposed_quotient(rows, classes), Counter[int](), Counter[int]()
        for own, first, last in zip(classes, start, end):
            same = shared.setdefault(own, last) == last
            require(same, "lumping", "the end weights differ within a class")
            totals[own] += first
        start, end = ([weights[c] for c in range(len(rows))] for weights in (shared, totals))

    poly, size = from_strings(evidence["polynomial"]), len(rows)
    monic = poly.leading_coefficient() == 1 and poly.degree() <= size
    require(monic, "annihilation", "the polynomial is not monic, or is longer than the matrix")
    # Horner's rule passes through vectors whose products with u are the numerator's coefficients.
    # One more node takes each product, and hands it down a line of nodes that keep them all.
    line = [Counter(dict(enumerate(start))), *(Counter([size + k]) for k in range(poly.degree()))]
    image = evaluate(poly, rows + line, end + [0] * len(line))
    require(not any(image[:size]), "annihilation", "f(B)·v is not zero")
    return Series(fmpz_poly(image[size:-1][::-1]), reverse(poly))


def _is_dilation(stated: Series, base: Series, unit: int) -> bool:
    """Whether the count at q·unit + r is b(q)^(unit - r)·b(q + 1)^r, for the base counts b.

    Past their transient, such products span no more dimensions than there are monomials of degree
    `unit`. Two sequences are equal if they agree on as many terms as their orders add up to.
    """
    limits.require("the dilation", unit, limits.RECURRENCE_ORDER)
    degree = base.bottom.degree()
    transient = max(base.top.length() - degree, 0)
    order = unit * (math.comb(degree + unit - 1, unit) + transient)
    limits.require("the bound on the recurrence's order", order, limits.RECURRENCE_ORDER)
    stated_order = max(stated.top.length(), stated.bottom.degree())
    if stated_order > order:
        return False
    count = order + stated_order
    b = series(*base, count // unit + 2)
    terms = [b[q] ** (unit - r) * b[q + 1] ** r for q, r in (divmod(n, unit) for n in range(count))]
    return (fmpz_poly(terms) * stated.bottom).truncate(count) == stated.top
