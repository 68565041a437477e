"""Whether G(xᵐ) is irreducible, for an irreducible G.

Capelli: it is, unless a root β of G is a q-th power in ℚ(β) for a prime q that divides m, or 4
divides m and β = -4γ⁴. A simple root of G modulo a prime embeds ℚ(β) into the p-adic numbers, so
if that root is no q-th power, neither is β. Modulo a prime that is 1 modulo 4, -4γ⁴ is a square.
"""

from itertools import count, islice

from flint import fmpz, fmpz_poly, nmod_poly

from algflex.algebra.witnesses import NonResidue

# For most polynomials one prime in three serves, unless β is such a power and none does.
_TRIES = 40


def non_residue(poly: fmpz_poly, order: int, power: int) -> NonResidue | None:
    """Evidence for the prime factor `order` of the power m, if a few primes give any."""
    step = 4 if order == 2 and power % 4 == 0 else order
    for prime in islice((n for n in count(step + 1, step) if fmpz(n).is_prime()), _TRIES):
        simple = (int(root) for root, times in nmod_poly(poly, prime).roots() if times == 1)
        for root in sorted(simple):
            if pow(root, (prime - 1) // order, prime) > 1:
                return NonResidue(order, prime, root)
    return None
