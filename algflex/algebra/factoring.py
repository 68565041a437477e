"""Factoring long monic polynomials from one prime, with evidence that a checker can follow.

`traces` has the argument, and `capelli` that for polynomials in a power of x. Whatever they leave
undecided goes to FLINT.
"""

from dataclasses import dataclass, replace
from itertools import islice

from flint import fmpz, fmpz_poly, nmod_poly

from algflex import progress, workers
from algflex.algebra.capelli import non_residue
from algflex.algebra.modular import factor_modulo, small_primes
from algflex.algebra.polynomials import X
from algflex.algebra.witnesses import Inflation, Traces

_TRACES_FROM = 200  # below this degree, FLINT factors in a few milliseconds
_FLINT_WORKER_FROM = 1_200  # from this degree on, FLINT takes too long to wait for Ctrl-C
_FLINT_SECONDS = 3e-8  # times degree**2.3, for an easy polynomial on a usual processor
_FLINT_SECONDS_A_BIT = 2e-7  # of the whole polynomial, which counts where coefficients are long
_FLINT_WORKER_BITS = 10**7  # from this size on, it takes too long at any degree
_PRIMES = 300  # tried for one that leaves a polynomial squarefree
# Symmetric roots, such as z and -z, cancel in the plain trace, but not in their higher powers.
_POWERS = (1, 4, 12)


@dataclass(frozen=True)
class Factor:
    """An irreducible factor.

    With an `inflation` it is G(xᵐ), and otherwise G. Without `traces`, FLINT found G irreducible.
    """

    poly: fmpz_poly
    multiplicity: int = 1
    traces: Traces | None = None
    inflation: Inflation | None = None


def factor(poly: fmpz_poly) -> list[Factor]:
    """The irreducible factors of a polynomial, in ascending degree, without its content.

    >>> [(f.poly.degree(), f.multiplicity) for f in factor(X**2 * (X**1300 - 4))]
    [(1, 2), (650, 1), (650, 1)]
    """
    if poly.degree() < _TRACES_FROM or poly.leading_coefficient() != 1:
        return factor_with_flint(poly)
    with progress.stage(f"Factoring, degree {poly.degree():,}"):
        zeros = next(k for k, c in enumerate(poly.coeffs()) if c)
        found = [Factor(X, zeros)] if zeros else []
        deflated, power = poly.right_shift(zeros).deflation()
        for part, multiplicity in deflated.factor_squarefree()[1]:
            factors = (each for base in _split(part) for each in _inflate(base, power))
            found += [replace(each, multiplicity=multiplicity) for each in factors]
    return _in_order(found)


def factor_with_flint(poly: fmpz_poly) -> list[Factor]:
    """The same as `factor`, by FLINT alone."""
    with progress.stage(f"Factoring with FLINT, degree {poly.degree():,}"):
        degree, bits = poly.degree(), poly.degree() * poly.height_bits()
        if long := degree > _FLINT_WORKER_FROM or bits > _FLINT_WORKER_BITS:
            seconds = max(_FLINT_SECONDS * degree**2.3, _FLINT_SECONDS_A_BIT * bits)
            progress.expect(seconds, measured=False)
        found = workers.call(_flint_factors, poly, long=long)
    return _in_order([Factor(*pair) for pair in found])


def _flint_factors(poly: fmpz_poly) -> list[tuple[fmpz_poly, int]]:
    """A function of ours, so that a worker imports what pickles its answer."""
    return poly.factor()[1]


def _in_order(factors: list[Factor]) -> list[Factor]:
    return sorted(factors, key=lambda each: (each.poly.degree(), each.poly.coeffs()))


def _split(poly: fmpz_poly) -> list[Factor]:
    """The irreducible factors of a monic squarefree polynomial."""
    image = _squarefree_image(poly) if poly.degree() >= _TRACES_FROM else None
    if image is None:
        return factor_with_flint(poly)
    from algflex.algebra.traces import recombine  # it loads NumPy

    found, pieces = [], factor_modulo(image)
    for powers in _POWERS:
        for divisor, traces in recombine(poly, pieces, powers):
            found.append(Factor(divisor, traces=traces))
            poly //= divisor
            used = [nmod_poly(piece, traces.prime) for piece in traces.factors]
            pieces = [piece for piece in pieces if piece not in used]
        if not pieces:
            return found
    return found + factor_with_flint(poly)


def _squarefree_image(poly: fmpz_poly) -> nmod_poly | None:
    images = (nmod_poly(poly, prime) for prime in islice(small_primes(), _PRIMES))
    return next((image for image in images if image.gcd(image.derivative()).is_one()), None)


def _inflate(base: Factor, power: int) -> list[Factor]:
    """The irreducible factors of G(x**power), for an irreducible G."""
    if power == 1:
        return [base]
    residues = []
    for order in sorted(int(prime) for prime, _ in fmpz(power).factor()):
        residue = non_residue(base.poly, order, power)
        if residue is None:
            parts = _split(base.poly.inflate(order))
            return [each for part in parts for each in _inflate(part, power // order)]
        residues.append(residue)
    return [replace(base, poly=base.poly.inflate(power), inflation=Inflation(power, (*residues,)))]
