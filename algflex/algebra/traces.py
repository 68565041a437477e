"""From the factors modulo one prime to those over the integers, by their traces.

A monic integer factor is, by Hensel's lemma, a product of some of the lifted *pieces*. Its trace,
the sum of z + z² + … + zˢ over its roots, is an integer that a bound on the roots keeps small,
and modulo pᵏ it is the sum of the pieces' traces. Where pᵏ is large, hardly any other subset of
the pieces has a small sum. So a factor none of whose proper subsets has one is irreducible.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from flint import fmpz_poly, nmod_poly
from numpy.typing import NDArray

from algflex.algebra.hensel import lifts
from algflex.algebra.isolation import root_bound
from algflex.algebra.polynomials import power_sums
from algflex.algebra.witnesses import MOST_PIECES, Traces

_MARGIN = 20  # bits, so that a subset has a small sum by chance once in a million polynomials


class _Piece(NamedTuple):
    poly: fmpz_poly
    trace: int  # as a fraction of the modulus, in units of 2**-64, rounded down


def recombine(
    poly: fmpz_poly, images: list[nmod_poly], powers: int
) -> Iterator[tuple[fmpz_poly, Traces]]:
    """Irreducible factors of a monic polynomial, for as long as traces decide.

    The `images` are its distinct irreducible factors modulo a prime, which it is the product of.
    """
    prime, bound = images[0].modulus(), _trace_bound(poly, powers)
    bits = bound.bit_length() + min(len(images), MOST_PIECES) + _MARGIN
    exponent = math.ceil(bits / math.log2(prime))
    modulus = prime**exponent

    # No nonempty subset of the pool has a small sum, so each new factor holds the newest piece.
    pool, rest = list[_Piece](), poly
    for image in sorted(images, key=lambda image: (image.degree(), list(map(int, image.coeffs())))):
        *_, (lifted, _) = lifts(rest, image, exponent)
        trace = int(sum(power_sums(lifted, powers)[1:])) % modulus
        newest = _Piece(lifted, (trace << 64) // modulus)
        subsets = _small_sums(pool, newest.trace, (bound << 64) // modulus)
        if not subsets and len(pool) + 1 < MOST_PIECES:
            pool.append(newest)
            continue
        if len(subsets) != 1:
            return
        others = [piece for i, piece in enumerate(pool) if subsets[0] >> i & 1]
        pool = [piece for i, piece in enumerate(pool) if not subsets[0] >> i & 1]
        factor = _divisor(rest, math.prod((nmod_poly(p.poly, prime) for p in others), start=image))
        if factor is None:
            return
        # A checker sees the factor alone, whose own bound can be the larger one.
        own = _trace_bound(factor, powers)
        if own > bound and _small_sums(others, 0, (own << 64) // modulus) != [0]:
            return
        rest //= factor
        yield factor, Traces(prime, exponent, powers, tuple(p.poly for p in (*others, newest)))


def _trace_bound(poly: fmpz_poly, powers: int) -> int:
    radius = root_bound(poly)
    return poly.degree() * sum(int(radius**k) for k in range(1, powers + 1))


def _small_sums(pool: list[_Piece], start: int, bound: int) -> list[int]:
    """Up to two subsets, as bits, whose traces may add up with `start` to at most the bound.

    They meet in the middle. Sums wrap around at 2**64, and each term was rounded by less than 1.
    """
    reach, half = bound + len(pool) + 2, len(pool) // 2
    if 2 * reach >= 2**64:
        return [0, 1] if pool else [0]
    # Shifted by the reach, a small sum lies between 0 and twice the reach.
    firsts, seconds = _sums(pool[:half], start + reach), _sums(pool[half:], 0)
    order = np.argsort(seconds)
    places = np.searchsorted(seconds[order], -firsts)
    subsets = []
    for step in range(min(2, len(order))):
        partners = order[(places + step) % len(order)]
        close = np.flatnonzero(firsts + seconds[partners] <= np.uint64(2 * reach))
        subsets += [int(first | partners[first] << half) for first in close[:2]]
    return subsets[:2]


def _sums(pieces: list[_Piece], start: int) -> NDArray[np.uint64]:
    sums = np.array([start % 2**64], np.uint64)
    for piece in pieces:
        sums = np.concatenate((sums, sums + np.uint64(piece.trace)))
    return sums


def _divisor(poly: fmpz_poly, image: nmod_poly) -> fmpz_poly | None:
    """The integer factor with this image, unless there is none of about the polynomial's height."""
    if image.degree() == poly.degree():
        return poly
    exponent = math.ceil((poly.height_bits() + 4 * _MARGIN) / math.log2(image.modulus()))
    for guess, modulus in lifts(poly, image, exponent):
        # Dividing by a wrong guess makes huge numbers, so wait until it has stopped growing.
        if guess.height_bits() + _MARGIN < modulus.bit_length() and (poly % guess).is_zero():
            return guess
    return None
