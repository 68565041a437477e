"""How a polynomial factors modulo a prime that the user chooses."""

from flint import fmpz, fmpz_poly, nmod_poly

from algflex import limits, progress, workers
from algflex.errors import InputError

_WORKER_FROM = 10**8  # degree² × bits of the prime, at which FLINT takes too long for Ctrl-C


def factor_mod(poly: fmpz_poly, prime: int) -> list[tuple[nmod_poly, int]]:
    """The monic irreducible factors and their multiplicities, in ascending degree."""
    prime = limits.require("the prime", prime, 2**64 - 1, least=2)
    if not fmpz(prime).is_prime():
        raise InputError(f"{prime:,} is not a prime")
    with progress.stage(f"Factoring modulo {prime:,}"):
        long = poly.degree() ** 2 * (prime.bit_length() + 16) > _WORKER_FROM
        found = workers.call(_flint_factors, poly, prime, long=long)
    return [(nmod_poly(coefficients, prime), exponent) for coefficients, exponent in found]


def _flint_factors(poly: fmpz_poly, prime: int) -> list[tuple[list[int], int]]:
    found = [(list(map(int, g.coeffs())), e) for g, e in nmod_poly(poly, prime).factor()[1]]
    return sorted(found, key=lambda pair: (len(pair[0]), pair[0]))
