"""Irreducibility from a factorisation modulo a power of one prime.

By Hensel's lemma, a monic integer factor is the product of some of the pieces. Its trace, the sum
of z + z² + … + zˢ over its roots, is an integer that a bound on the roots keeps small.
"""

import math
from bisect import bisect_left, bisect_right
from typing import Any

from flint import fmpz, fmpz_poly, nmod_poly

from algflex.algebra.isolation import root_bound
from algflex.algebra.polynomials import from_strings, power_sums
from algflex.proof.checker.failure import require

_MOST_PIECES, _MOST_POWERS, _MODULUS_BITS = 36, 64, 2**24  # these bound the work
_POWERING_BITS = 200  # of an exponent, up to which powering is cheaper than composing


def check_traces(poly: fmpz_poly, evidence: dict[str, Any]) -> None:
    """Raise `Failure` unless the evidence shows that the monic polynomial is irreducible."""
    prime, exponent, powers = (evidence[key] for key in ("prime", "exponent", "powers"))
    pieces = [from_strings(piece) for piece in evidence["factors"]]
    require(is_word_prime(prime), "lifting", "the modulus is not a power of a prime")
    in_range = (
        type(exponent) is type(powers) is int
        and 0 < exponent * prime.bit_length() <= _MODULUS_BITS
        and 0 < powers <= _MOST_POWERS
        and 0 < len(pieces) <= _MOST_PIECES
    )
    require(in_range, "lifting", "the exponent, the powers or the pieces are out of range")
    monic = all(piece.degree() > 0 and piece.leading_coefficient() == 1 for piece in pieces)
    require(monic, "lifting", "a piece is not monic, or is constant")
    modulus = fmpz(prime) ** exponent
    product = math.prod(pieces[1:], start=pieces[0])
    require((product - poly).content() % modulus == 0, "lifting", "the product is not the factor")

    images = [nmod_poly(piece, prime) for piece in pieces]
    distinct = all(image not in images[:i] for i, image in enumerate(images))
    require(distinct, "pieces", "two of them are equal modulo the prime")
    # Of two complementary factors, one lacks the last piece.
    traces = [int(sum(power_sums(piece, powers)[1:])) for piece in pieces[:-1]]
    bound = poly.degree() * sum(root_bound(poly) ** k for k in range(1, powers + 1))
    ruled_out = not _has_small_sum(traces, bound, int(modulus))
    require(ruled_out, "traces", "some of the pieces have the trace of a possible factor")
    require(all(map(_is_irreducible, images)), "pieces", "one is reducible modulo the prime")


def is_word_prime(number: Any) -> bool:
    return type(number) is int and 1 < number < 2**31 and bool(fmpz(number).is_prime())


def _has_small_sum(traces: list[int], bound: int, modulus: int) -> bool:
    """Whether a nonempty subset adds up to within the bound of a multiple of the modulus."""

    def sums(numbers: list[int]) -> list[int]:
        found = [0]
        for number in numbers:
            found += [(total + number) % modulus for total in found]
        return found

    if 2 * bound >= modulus:
        return bool(traces)
    half = len(traces) // 2
    seconds = sorted(sums(traces[half:]))
    seconds += [total + modulus for total in seconds]
    lows = ((-first - bound) % modulus for first in sums(traces[:half]))
    small = sum(bisect_right(seconds, low + 2 * bound) - bisect_left(seconds, low) for low in lows)
    return small > 1  # the empty subset is one


def _is_irreducible(poly: nmod_poly) -> bool:
    """Rabin's test: a polynomial of degree n is irreducible modulo p exactly when it divides
    x^(pⁿ) - x, and is coprime to x^(p^(n/q)) - x for each prime q that divides n."""
    prime, degree = poly.modulus(), poly.degree()
    x = nmod_poly([0, 1], prime) % poly
    known = {0: x}

    def frobenius(n: int) -> nmod_poly:
        """x^(pⁿ), from the nearest one known or else from half of n."""
        if n not in known:
            below = max(k for k in known if k < n)
            if (n - below) * prime.bit_length() > _POWERING_BITS:
                half, below = frobenius(n // 2), n // 2 * 2
                known[below] = half.compose_mod(half, poly)
            known[n] = known[below].pow_mod(prime ** (n - below), poly)
        return known[n]

    divisors = [degree // int(q) for q, _ in fmpz(degree).factor()]
    return frobenius(degree) == x and all(poly.gcd(frobenius(n) - x).is_one() for n in divisors)
