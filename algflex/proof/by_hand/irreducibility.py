"""Why a small monic polynomial is irreducible over the rationals."""

import math

from flint import fmpz, fmpz_poly, nmod_poly

from algflex.proof.notation import polynomial
from algflex.prose.blocks import Step
from algflex.prose.formulas import Sentence, say, series

# For each prime, the largest degree at which at most 15 trial divisions show irreducibility.
_TRIAL_DEGREE = {2: 11, 3: 7, 5: 5, 7: 3}
_FEW_DIVISORS = 4  # of the constant term, each to be tried as a root with both signs
_FACTORED_BITS = 32  # a longer coefficient is not factored by hand


def irreducibility_step(poly: fmpz_poly) -> Step | None:
    """The step that shows g, which is this polynomial, to be a minimal polynomial."""
    reason = irreducible(poly)
    text = (
        "The polynomial $g$ is irreducible over the rationals: @. So it is the minimal polynomial."
    )
    return Step("Irreducibility", [say(text, reason)]) if reason else None


def irreducible(poly: fmpz_poly) -> Sentence | None:
    """A reason, as a clause, why this irreducible polynomial called g is so."""
    if poly.height_bits() > _FACTORED_BITS:
        return None
    if poly.degree() == 2:
        return _by_discriminant(poly)
    return _by_roots(poly) or _by_eisenstein(poly) or _by_a_prime(poly)


def _by_discriminant(poly: fmpz_poly) -> Sentence:
    discriminant = int(poly[1] ** 2 - 4 * poly[0])
    assert math.isqrt(discriminant) ** 2 != discriminant
    return say(f"its discriminant {discriminant} is not a square")


def _by_roots(poly: fmpz_poly) -> Sentence | None:
    no_root = _no_root(poly) if poly.degree() == 3 else None
    return no_root and say("it is a cubic, and @", no_root)


def _no_root(poly: fmpz_poly) -> Sentence | None:
    constant = abs(int(poly[0]))
    if fmpz(constant).divisor_sigma(0) > _FEW_DIVISORS:
        return None
    small = [d for d in range(1, math.isqrt(constant) + 1) if constant % d == 0]
    divisors = sorted({*small, *(constant // d for d in small)})
    values = {point: poly(point) for d in divisors for point in (d, -d)}
    assert all(values.values())
    tried = series(say(f"$g({point}) = {value}$") for point, value in values.items())
    return say(f"a rational root would be an integer that divides {constant}, but @", tried)


def _by_eisenstein(poly: fmpz_poly) -> Sentence | None:
    *lower, _ = map(int, poly.coeffs())
    for prime, _ in fmpz(math.gcd(*lower)).factor():
        if lower[0] % prime**2:
            return say(
                f"{prime} divides every coefficient but the leading one, and {prime**2} does not "
                "divide the constant term (Eisenstein's criterion)"
            )
    return None


def _by_a_prime(poly: fmpz_poly) -> Sentence | None:
    for prime, most in _TRIAL_DEGREE.items():
        pieces = [f for f, times in nmod_poly(poly, prime).factor()[1] for _ in range(times)]
        *small, large = sorted(pieces, key=nmod_poly.degree)
        if large.degree() > most:
            continue
        shown = [polynomial(fmpz_poly(list(map(int, f.coeffs())))) for f in (*small, large)]
        trial = (
            f"no factor of degree up to {large.degree() // 2}" if large.degree() > 3 else "no root"
        )
        if not small:
            return say(f"modulo {prime} it is $@$, which has {trial} there", *shown)
        if large.degree() == poly.degree() - 1 and (no_root := _no_root(poly)):
            return say(
                f"modulo {prime} it is $(@)(@)$, where the second factor has {trial}, so it could "
                "only split off a linear factor; and @",
                *shown,
                no_root,
            )
    return None
