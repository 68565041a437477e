"""Whether a polynomial is irreducible."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from flint import fmpz, fmpz_poly, nmod_poly

from algflex import progress, workers
from algflex.algebra.factoring import Factor, factor_with_flint
from algflex.algebra.modular import PATTERN_WORKERS_FROM, degree_pattern, subset_sums
from algflex.algebra.polynomials import integers
from algflex.proof.checker.failure import require
from algflex.proof.checker.traces import check_traces, is_word_prime

_TRACES_WORKER_FROM = 3_000  # the degree at which Rabin's test takes longer than a process's start


@contextmanager
def checking_irreducibility(poly: fmpz_poly, root: dict[str, Any]) -> Iterator[Callable[[], None]]:
    """Start on a root's evidence. The value is a function that ends the check, or raises `Failure`.

    A long check runs in a worker process meanwhile.
    """
    base = _deflated(poly, root["inflation"]) if "inflation" in root else poly
    if "traces" not in root:
        reason = "the factor is not shown irreducible"
        yield lambda: require(irreducible(base, root["witnesses"]), "irreducibility", reason)
    elif base.degree() < _TRACES_WORKER_FROM or not workers.may_start_processes():
        yield partial(check_traces, base, root["traces"])
    else:
        with workers.processes(1) as pool:
            start = partial(pool.submit, check_traces, base, root["traces"])
            early = start() if workers.jobs() > 1 else None
            yield lambda: workers.result_of(early or start())


def _deflated(poly: fmpz_poly, inflation: dict[str, Any]) -> fmpz_poly:
    """G with poly = G(xᵐ). By Capelli's theorem, the residues leave poly irreducible if G is."""
    power, residues = inflation["power"], inflation["residues"]
    require(is_inflated(poly, power), "inflation", "the factor is no polynomial in that power")
    base = fmpz_poly(poly.coeffs()[::power])
    orders = sorted(int(q) for q, _ in fmpz(power).factor())
    listed = [order for order, _, _ in residues] == orders
    require(listed, "inflation", "there is not one residue for each prime factor of the power")
    for order, (_, prime, root) in zip(orders, residues):
        step = 4 if order == 2 and power % 4 == 0 else order
        suits = is_word_prime(prime) and prime % step == 1 and type(root) is int
        require(suits, "inflation", "a modulus is not a prime of the right form")
        image = nmod_poly(base, prime)
        simple = image(root % prime) == 0 != image.derivative()(root % prime)
        require(simple, "inflation", "a residue is not a simple root")
        require(pow(root, (prime - 1) // order, prime) > 1, "inflation", "a residue is a power")
    return base


def is_inflated(poly: fmpz_poly, power: Any) -> bool:
    """Whether it is a nonconstant polynomial in x**power."""
    in_range = type(power) is int and 0 < power <= poly.degree()
    return in_range and not any(c for k, c in enumerate(poly.coeffs()) if k % power)


def irreducible(poly: fmpz_poly, witnesses: list[list[int]]) -> bool:
    """By the witnesses' degree patterns, which must rule out every factor; or else by FLINT."""
    if not witnesses:
        return factor_with_flint(poly) == [Factor(poly)]
    if not all(is_word_prime(p) and type(d) is int and d > 0 for p, d in witnesses):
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
