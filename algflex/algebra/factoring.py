"""Factoring monic polynomials that are, but for a few small factors, irreducible.

The degree of a factor over the integers is a sum of degrees of factors modulo any prime. A few
primes usually leave no sum between 1 and half the degree, which proves irreducibility sooner
than a full factorisation does.
"""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import combinations, islice

from flint import fmpz_poly, nmod_poly

from algflex import progress, workers
from algflex.algebra.modular import (
    PATTERN_WORKERS_FROM,
    degree_pattern,
    small_factors,
    small_primes,
    subset_sums,
)
from algflex.algebra.polynomials import X

_PATTERNS_FROM = 200  # below this degree, FLINT factors in a few milliseconds
_FLINT_WORKER_FROM = 1_200  # from this degree on, FLINT takes too long to wait for Ctrl-C
_SMALL = 40  # factors up to this degree are looked for modulo one prime, and divided out
_STRIP_PRIME = 65_537

# A prime, and the depth to which the factorisation modulo it was taken.
Witness = tuple[int, int]


@dataclass(frozen=True)
class Factor:
    """An irreducible factor. It has `witnesses` if degree patterns proved that, not FLINT."""

    poly: fmpz_poly
    multiplicity: int = 1
    witnesses: tuple[Witness, ...] = ()


def factor(poly: fmpz_poly) -> list[Factor]:
    """The irreducible factors, in ascending degree."""
    if poly.degree() < _PATTERNS_FROM or poly.leading_coefficient() != 1:
        return factor_with_flint(poly)
    with progress.stage(f"Factoring, degree {poly.degree():,}") as advance:
        zeros = next(k for k, c in enumerate(poly.coeffs()) if c)
        found = [Factor(X, zeros)] if zeros else []
        rest = _strip(poly.right_shift(zeros), 4, found)
        witnesses: list[Witness] = []
        possible = _narrow(rest, -2, witnesses, advance)
        if 0 < possible.bit_length() <= _SMALL:
            rest = _strip(rest, possible.bit_length() - 1, found)
            possible = _narrow(rest, possible, witnesses, advance)
        if possible or rest.degree() < 1:
            found += factor_with_flint(rest)
        else:
            found.append(Factor(rest, 1, tuple(witnesses)))
    return sorted(found, key=lambda f: f.poly.degree())


def factor_with_flint(poly: fmpz_poly) -> list[Factor]:
    with progress.stage(f"Factoring with FLINT, degree {poly.degree():,}"):
        found = workers.call(_flint_factors, poly, long=poly.degree() > _FLINT_WORKER_FROM)
    return sorted(
        (Factor(*pair) for pair in found), key=lambda f: (f.poly.degree(), f.poly.coeffs())
    )


def _flint_factors(poly: fmpz_poly) -> list[tuple[fmpz_poly, int]]:
    """A function of ours, so that a worker imports what pickles its answer."""
    return poly.factor()[1]


def _strip(poly: fmpz_poly, depth: int, found: list[Factor]) -> fmpz_poly:
    """Divide out, into `found`, the factors of low degree that one prime is enough to reveal."""
    prime = _STRIP_PRIME
    pieces = [g for g, _ in small_factors(nmod_poly(poly, prime), depth)]
    groups = (group for size in range(1, 5) for group in combinations(pieces, size))
    for group in islice(groups, 300):
        if sum(g.degree() for g in group) > depth:
            continue
        image = map(int, math.prod(group[1:], start=group[0]).coeffs())
        guess = fmpz_poly([c - prime if 2 * c > prime else c for c in image])
        if not _divides(guess, poly):
            continue
        for piece, _ in guess.factor()[1]:
            multiplicity = 0
            while _divides(piece, poly):
                poly, multiplicity = poly // piece, multiplicity + 1
            found.append(Factor(piece, multiplicity))
    return poly


def _divides(small: fmpz_poly, poly: fmpz_poly) -> bool:
    # Dividing by a wrong guess makes huge numbers, so try another prime first.
    prime = 2**61 - 1
    return (nmod_poly(poly, prime) % nmod_poly(small, prime)).is_zero() and (poly % small).is_zero()


def _narrow(
    poly: fmpz_poly, possible: int, witnesses: list[Witness], advance: Callable[[int], None]
) -> int:
    """Strike degrees from the bit set `possible` until none is left or primes stop helping."""
    possible &= (2 << max(poly.degree(), 0) // 2) - 1
    idle = 0
    with _patterns(poly, lambda: possible.bit_length() - 1) as patterns:
        while possible and idle < (16 if possible.bit_length() <= _SMALL else 5):
            prime, pattern = next(patterns)
            fewer = possible & subset_sums(pattern)
            if fewer != possible:
                witnesses.append((prime, possible.bit_length() - 1))
            possible, idle = fewer, idle + 1 if fewer == possible else 0
            advance(1)
    return possible


@contextmanager
def _patterns(
    poly: fmpz_poly, depth: Callable[[], int]
) -> Iterator[Iterator[tuple[int, list[int]]]]:
    """Patterns in order of their primes, so that the outcome does not depend on the cores."""

    def arguments(prime: int) -> tuple[list[int], int, int]:
        return [int(c) for c in nmod_poly(poly, prime).coeffs()], prime, depth()

    def ahead(pool: Executor) -> Iterator[tuple[int, list[int]]]:
        primes, futures = small_primes(), dict[int, Future[list[int]]]()
        while True:
            while futures and futures[min(futures)].done():
                yield min(futures), futures.pop(min(futures)).result()
            for prime in islice(
                primes, workers.jobs() - sum(not f.done() for f in futures.values())
            ):
                futures[prime] = pool.submit(degree_pattern, *arguments(prime))
            if not futures[min(futures)].done():
                wait([f for f in futures.values() if not f.done()], return_when=FIRST_COMPLETED)

    if poly.degree() >= PATTERN_WORKERS_FROM and workers.may_start_processes():
        with workers.processes(min(workers.jobs(), 8)) as pool:
            yield ahead(pool)
    else:
        yield ((prime, degree_pattern(*arguments(prime))) for prime in small_primes())
