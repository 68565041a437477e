"""Polynomials modulo primes: factorisations, their patterns, and Chinese remaindering."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count

from flint import fmpz, fmpz_poly, nmod_poly

from algflex import workers

# From this degree on, one factorisation modulo a prime takes longer than starting a process.
PATTERN_WORKERS_FROM = 1_800
# Below these degrees FLINT is done before the kernels have loaded. Above them, a matrix of bytes
# would take over 1.2 GiB.
_BERLEKAMP_DEGREES = range(1_000, 36_000)
_BYTE_PRIMES = 128  # below this, the sum of two residues fits a byte


def small_primes() -> Iterator[int]:
    return (n for n in count(2) if fmpz(n).is_prime())


def primes_below(bound: int) -> Iterator[int]:
    return (n for n in range(bound - 1, 1, -1) if fmpz(n).is_prime())


def factor_modulo(poly: nmod_poly) -> list[nmod_poly]:
    """The irreducible factors of a monic squarefree polynomial modulo a prime."""
    prime = poly.modulus()
    if poly.degree() in _BERLEKAMP_DEGREES and prime < _BYTE_PRIMES:
        from algflex.algebra.berlekamp import split

        if pieces := split(poly):
            return pieces
    coefficients, long = list(map(int, poly.coeffs())), poly.degree() >= PATTERN_WORKERS_FROM
    return [nmod_poly(g, prime) for g in workers.call(_by_flint, coefficients, prime, long=long)]


def _by_flint(coefficients: list[int], prime: int) -> list[list[int]]:
    return [list(map(int, g.coeffs())) for g, _ in nmod_poly(coefficients, prime).factor()[1]]


def small_factors(poly: nmod_poly, depth: int) -> list[tuple[nmod_poly, int]]:
    """The irreducible factors of degree at most `depth`, with their multiplicities.

    An irreducible of degree k divides x^(p^j) - x exactly when k divides j.
    """
    if 12 * depth > poly.degree():
        return [(g, e) for g, e in poly.factor()[1] if g.degree() <= depth]
    prime = poly.modulus()
    x = nmod_poly([0, 1], prime)
    power, product = x, nmod_poly([1], prime)
    for j in range(1, depth + 1):
        power = power.pow_mod(prime, poly)
        if 2 * j > depth:
            product = product * (power - x) % poly
    found = []
    for factor, _ in poly.gcd(product).factor()[1]:
        multiplicity = next(e for e in count(1) if not (poly % factor ** (e + 1)).is_zero())
        found.append((factor, multiplicity))
    return found


def degree_pattern(coefficients: Sequence[int], prime: int, depth: int) -> list[int]:
    """The degrees, up to `depth`, of a monic polynomial's irreducible factors modulo a prime."""
    factors = small_factors(nmod_poly(list(coefficients), prime), depth)
    return sorted(g.degree() for g, e in factors for _ in range(e))


def subset_sums(pattern: Iterable[int]) -> int:
    """The degrees that products of these factors can have, as a set of bits."""
    sums = 1
    for degree in pattern:
        sums |= sums << degree
    return sums


class Lift:
    """An integer polynomial, rebuilt from its images modulo primes.

    An unlucky prime gives an image of too low a degree, so only the highest degree counts.
    """

    def __init__(self) -> None:
        self.poly = fmpz_poly()
        self.modulus = 1
        self.settled = False

    def add(self, image: Sequence[int], prime: int) -> None:
        """Take in one image. The lift is `settled` when that changed nothing."""
        if len(image) < self.poly.length():
            return
        if len(image) > self.poly.length():
            self.poly, self.modulus = fmpz_poly(), 1
        gap = nmod_poly(list(image), prime) - nmod_poly(self.poly, prime)
        digits = map(int, (gap * pow(self.modulus, -1, prime)).coeffs())
        self.poly += fmpz_poly([d - prime if 2 * d > prime else d for d in digits]) * self.modulus
        self.modulus *= prime
        self.settled = gap.is_zero()
