"""Whether a polynomial is irreducible."""

from flint import fmpz, fmpz_poly

from algflex import progress, workers
from algflex.algebra.modular import PATTERN_WORKERS_FROM, degree_pattern, subset_sums
from algflex.algebra.polynomials import integers


def irreducible(poly: fmpz_poly, witnesses: list[list[int]]) -> bool:
    """By the witnesses' degree patterns, which must rule out every factor; or else by FLINT."""
    if not witnesses:
        return poly.factor()[1] == [(poly, 1)]
    if not all(
        type(p) is type(d) is int and 1 < p < 2**31 and fmpz(p).is_prime() and d > 0
        for p, d in witnesses
    ):
        return False
    possible = (2 << poly.degree() // 2) - 2  # bit k: a factor of degree k is not yet ruled out
    calls = [(integers(poly), prime, min(depth, poly.degree())) for prime, depth in witnesses]
    with progress.stage("Checking irreducibility"):
        patterns = workers.call_each(
            degree_pattern, calls, long=poly.degree() >= PATTERN_WORKERS_FROM
        )
    for pattern, (_, _, depth) in zip(patterns, calls):
        possible &= subset_sums(pattern) | -2 << depth  # a pattern says nothing past its depth
    return poly.degree() > 0 and not possible
