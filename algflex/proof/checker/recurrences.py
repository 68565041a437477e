"""A recurrence's certificate: the counts of its source, and what it claims of them."""

from typing import Any, NamedTuple

from flint import fmpz_poly

from algflex import limits, progress
from algflex.algebra.polynomials import X
from algflex.algebra.recurrences import recurrence_text
from algflex.algebra.series import series
from algflex.errors import LimitError
from algflex.numerals import read_integer
from algflex.proof.checker.counts import Series, in_lowest_terms, proved_counts
from algflex.proof.checker.failure import require
from algflex.proof.checker.rebuilding import rebuild
from algflex.proof.checker.rows import Subject


class ShownOfCounts(NamedTuple):
    """What a certificate proves: "the counts of `subject`", and then the `predicate`."""

    subject: Subject
    predicate: str


def check_recurrence(certificate: dict[str, Any], max_nodes: int) -> ShownOfCounts:
    """Raise `Failure` unless the `certificate` proves its claim, with at most `max_nodes` nodes."""
    claim = certificate["claim"]
    known = list(claim) in (["recurrence"], ["conjecture"])
    require(known, "claim", "it is not one recurrence or one conjecture")
    with progress.stage("Rebuilding the graph"):
        subject, rows = rebuild(certificate, max_nodes)
    counts = proved_counts(rows, subject.counted, certificate)
    if "recurrence" in claim:
        return ShownOfCounts(subject, _shortest(counts, claim["recurrence"]))
    return ShownOfCounts(subject, _conjecture(counts, claim["conjecture"]))


def _shortest(counts: Series, claim: dict[str, Any]) -> str:
    """A recurrence holds from some n on just if the lowest denominator divides its polynomial."""
    coefficients = [read_integer(text) for text in claim["coefficients"]]
    top, bottom = in_lowest_terms(counts)
    is_shortest = coefficients == [-c for c in bottom.coeffs()[1:]]
    require(is_shortest, "claim", "that is not the shortest recurrence")
    # Without V_0, the numerator's coefficient of xⁿ is the recurrence's error at n.
    start = max((top - top[0] * bottom).length(), len(coefficients) + 1)
    stated = claim["valid_from"]
    require(type(stated) is int and stated == start, "claim", f"it holds from n = {start} on")
    terms = [(0, 1), *((-lag, -c) for lag, c in enumerate(coefficients, 1) if c)]
    order = f"of order {len(coefficients):,}"
    return f"obey {recurrence_text(terms)} for n ≥ {start}, {order}, and no shorter recurrence"


def _conjecture(counts: Series, claim: dict[str, Any]) -> str:
    terms = [(_index(shift), read_integer(text)) for shift, text in claim["terms"]]
    shifts, constant = [shift for shift, _ in terms], read_integer(claim["constant"])
    offset, start, failure = _index(claim["offset"]), _index(claim["from"]), claim["first_failure"]
    require(shifts == sorted(set(shifts), reverse=True), "claim", "its shifts do not descend")
    require(start + shifts[-1] >= offset, "claim", "it needs a count before V_0")

    # The error at n is the coefficient of x^(n + lag) in top/bottom.
    factors, lag = fmpz_poly(), shifts[0] - offset
    for shift, factor in terms:
        factors[shifts[0] - shift] = factor
    top = factors * counts.top * (1 - X) + constant * counts.bottom
    bottom = counts.bottom * (1 - X)
    relation = recurrence_text(terms, constant)
    shifted = f", where a({offset}) is the count V_0" * bool(offset)
    if failure is None:
        ends = top.gcd(bottom).degree() == bottom.degree()
        holds = ends and (top // bottom).length() <= start + lag
        require(holds, "claim", "the recurrence fails where it is claimed")
        return f"obey {relation} for n ≥ {start}{shifted}"
    require(start <= _index(failure), "claim", "the failure comes before the first n")
    errors = _affordable_series(top, bottom, failure + lag + 1)[start + lag :]
    require(errors[-1] and not any(errors[:-1]), "claim", "that is not the first failure")
    return f"break {relation} for n ≥ {start}, first at n = {failure}{shifted}"


def _affordable_series(top: fmpz_poly, bottom: fmpz_poly, count: int) -> list[Any]:
    """The series, in growing lengths, so that a far index cannot fill the memory."""
    length = min(count, 1_000)
    while True:
        terms = series(top, bottom, length)
        if length == count:
            return terms
        if sum(term.bit_length() for term in terms) > 4 * limits.COUNT_DIGITS:
            raise LimitError(f"the counts are past the limit of {limits.COUNT_DIGITS:,} digits")
        length = min(count, 2 * length)


def _index(value: int) -> int:
    far = 4 * limits.COUNT_LENGTH  # a shift, an offset and a range can add up
    return limits.require("an index", value, far, least=-far)
