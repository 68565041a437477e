"""Hensel's lemma: a factor modulo p that is coprime to its cofactor lifts, in one way, to pᵏ."""

from collections.abc import Iterator
from typing import Any

from flint import fmpz_mod_poly_ctx, fmpz_poly, nmod_poly

_WORD = 2**63  # below this modulus FLINT keeps a residue in a machine word


def lifts(poly: fmpz_poly, piece: nmod_poly, exponent: int) -> Iterator[tuple[fmpz_poly, int]]:
    """The monic factor of a monic polynomial above `piece`, and the modulus to which it is known.

    The modulus is squared, or nearly, until it is p**exponent. Coefficients are least residues.
    """
    prime, ladder = piece.modulus(), [exponent]
    while ladder[-1] > 1:
        ladder.append(-(-ladder[-1] // 2))
    _, inverse, _ = (nmod_poly(poly, prime) // piece % piece).xgcd(piece)
    factor, reciprocal = _least(piece, prime), _least(inverse, prime)
    yield factor, prime
    for modulus in (prime**rung for rung in reversed(ladder[:-1])):
        f, g, s = (_reduced(each, modulus) for each in (poly, factor, reciprocal))
        cofactor, excess = divmod(f, g)
        # Newton's step for s = 1/cofactor modulo g, and then for g.
        s = s * (2 - s * cofactor % g) % g
        factor, reciprocal = _least(g + s * excess % g, modulus), _least(s, modulus)
        yield factor, modulus


def _reduced(poly: fmpz_poly, modulus: int) -> Any:
    return nmod_poly(poly, modulus) if modulus < _WORD else fmpz_mod_poly_ctx(modulus)(poly)


def _least(poly: Any, modulus: int) -> fmpz_poly:
    half = modulus // 2
    return fmpz_poly([c - modulus if c > half else c for c in map(int, poly.coeffs())])
