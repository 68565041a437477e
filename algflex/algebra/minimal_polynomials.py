"""The minimal polynomial of n(α)/m(α), from the irreducible polynomial f of α.

The resultant in x of f(x) and n(x) - y·m(x) has the roots n(αᵢ)/m(αᵢ), over the conjugates αᵢ. They
are all conjugate, so it is a power of the minimal polynomial and need not be factored.
"""

import math
from functools import cache, partial

from flint import fmpz, fmpz_poly, nmod_mat, nmod_poly

from algflex import limits, progress, workers
from algflex.algebra.modular import primes_below
from algflex.algebra.polynomials import integers, primitive
from algflex.errors import LimitError

_SHORT = 6  # up to this degree of n and m, one small determinant is faster than many primes
_WORKER_FROM = 3 * 10**7  # bits of the result, from which FLINT takes too long to wait for Ctrl-C
_PRIME_BITS = 62


def size_bound(numerator: fmpz_poly, denominator: fmpz_poly, poly: fmpz_poly) -> int:
    """A bound on the bits in all coefficients of the resultant. Work grows with it."""
    return poly.degree() * _height_bound(numerator, denominator, poly)


def minimal_polynomial(numerator: fmpz_poly, denominator: fmpz_poly, poly: fmpz_poly) -> fmpz_poly:
    """For an irrational quotient."""
    # Polynomials in x^k are polynomials in α^k, whose own polynomial is irreducible too.
    polys = numerator, denominator, poly
    step = math.gcd(*(k for p in polys for k, c in enumerate(p.coeffs()) if c))
    numerator, denominator, poly = (fmpz_poly(p.coeffs()[::step]) for p in polys)

    length, size = _length(numerator, denominator), size_bound(numerator, denominator, poly)
    # The shorter the formula, the less a bit of the result costs.
    limit = limits.ELIMINATION_BITS * (16 if length == 1 else 4 if length <= _SHORT else 1) // 4
    if size > limit:
        raise too_large("minimal polynomial", size, limit)
    with progress.stage(f"Minimal polynomial, in a field of degree {poly.degree():,}"):
        if length <= _SHORT:
            power = workers.call(
                _by_determinant, numerator, denominator, poly, long=size > _WORKER_FROM
            )
        else:
            power = _by_primes(numerator, denominator, poly)
    return primitive(power // power.gcd(power.derivative()))


def too_large(what: str, size: int, limit: int) -> LimitError:
    return LimitError(f"this number's {what} may take {size:,} bits, past the limit of {limit:,}")


def _length(numerator: fmpz_poly, denominator: fmpz_poly) -> int:
    return max(numerator.degree(), denominator.degree())


def _height_bound(numerator: fmpz_poly, denominator: fmpz_poly, poly: fmpz_poly) -> int:
    """Hadamard's bound on Sylvester's determinant, for |y| = 1, bounds each coefficient."""

    def log_norm(p: fmpz_poly) -> float:
        return math.log2(sum(c * c for c in integers(p))) / 2

    small, large = sorted((log_norm(numerator), log_norm(denominator)))
    row = large + math.log2(1 + 2.0 ** (small - large))
    return int(_length(numerator, denominator) * log_norm(poly) + poly.degree() * row) + 2


# An element of Z[y][t]/(G), for a monic G of low degree in t, as its coefficients in Z[y].
_Residue = list[fmpz_poly]


def _by_determinant(numerator: fmpz_poly, denominator: fmpz_poly, poly: fmpz_poly) -> fmpz_poly:
    """With c the leading coefficient of n - y·m, t = c·x has a monic polynomial G. Up to a power
    of c, the resultant is the determinant of multiplication by c^d·f(t/c) modulo G."""
    length, zero, one = _length(numerator, denominator), fmpz_poly(), fmpz_poly([1])
    *rest, lead = (fmpz_poly([numerator[k], -denominator[k]]) for k in range(length + 1))
    lower = [c * lead ** (length - 1 - k) for k, c in enumerate(rest)]

    def times(first: _Residue, second: _Residue) -> _Residue:
        product = [zero] * (2 * length + 1)
        for i, a in enumerate(first):
            for j, b in enumerate(second):
                product[i + j] += a * b
        while len(product) > length:
            top = product.pop()
            product[-length:] = [c - top * g for c, g in zip(product[-length:], lower)]
        return product

    @cache
    def power(exponent: int) -> _Residue:
        half = exponent // 2
        return times(power(half), power(exponent - half)) if half else [zero, one]

    def value(coefficients: list[fmpz]) -> _Residue:
        half = len(coefficients) // 2
        if not half:
            return [fmpz_poly(coefficients)] + [zero] * (length - 1)
        low, high = value(coefficients[:half]), times(power(half), value(coefficients[half:]))
        scale = lead ** (len(coefficients) - half)
        return [a * scale + b for a, b in zip(low, high)]

    rows = [value(poly.coeffs())]
    while len(rows) < length:
        rows.append(times(rows[-1], power(1)))
    return _determinant(rows) // lead ** (poly.degree() * (length - 1))


def _determinant(rows: list[_Residue]) -> fmpz_poly:
    """Laplace's expansion, which needs no division. Each minor is found once."""

    @cache
    def minor(columns: tuple[int, ...]) -> fmpz_poly:
        row = rows[-len(columns)]
        if len(columns) == 1:
            return row[columns[0]]
        terms = (row[c] * minor(columns[:k] + columns[k + 1 :]) for k, c in enumerate(columns))
        return sum((-term if k % 2 else term for k, term in enumerate(terms)), fmpz_poly())

    return minor(tuple(range(len(rows))))


def _by_primes(numerator: fmpz_poly, denominator: fmpz_poly, poly: fmpz_poly) -> fmpz_poly:
    needed = _height_bound(numerator, denominator, poly) // (_PRIME_BITS - 1) + 1
    image = partial(_resultant_modulo, numerator, denominator, poly)
    primes, images = primes_below(2**_PRIME_BITS), list[tuple[fmpz_poly, int]]()
    with progress.stage("Primes", needed) as advance:
        while len(images) < needed:
            if (found := image(prime := next(primes))) is not None:
                images.append((fmpz_poly([int(c) for c in found.coeffs()]), prime))
                advance(1)
    lifted, modulus = _chinese_remainder(images)
    return fmpz_poly([c - modulus if 2 * c > modulus else c for c in lifted.coeffs()])


def _chinese_remainder(images: list[tuple[fmpz_poly, int]]) -> tuple[fmpz_poly, fmpz]:
    if len(images) == 1:
        return images[0][0], fmpz(images[0][1])
    half = len(images) // 2
    (first, p), (second, q) = _chinese_remainder(images[:half]), _chinese_remainder(images[half:])
    gap = (second - first) * pow(p, -1, q)
    return first + fmpz_poly([c % q for c in gap.coeffs()]) * p, p * q


def _resultant_modulo(
    numerator: fmpz_poly, denominator: fmpz_poly, poly: fmpz_poly, prime: int
) -> nmod_poly | None:
    """None for a prime that divides its leading coefficient, or that of f."""
    lead = int(poly.leading_coefficient() % prime)
    if not lead:
        return None
    monic, below = nmod_poly(poly, prime) * pow(lead, -1, prime), nmod_poly(denominator, prime)
    common, inverse, _ = below.xgcd(monic)
    if not common.is_one():
        return None
    sums = _traces_of_powers(nmod_poly(numerator, prime) * inverse % monic, monic)
    scale = monic.resultant(below) * pow(lead, _length(numerator, denominator), prime)
    return _from_traces(sums, poly.degree()) * scale


def _traces_of_powers(element: nmod_poly, monic: nmod_poly) -> nmod_poly:
    """Σ Tr(β^(k+1))·x^k, by Shoup's baby steps and giant steps.

    The traces of g·xⁱ are the coefficients of the expansion at infinity of (g·f' mod f)/f.
    """
    degree, prime = monic.degree(), monic.modulus()
    count = math.isqrt(degree - 1) + 1
    expansion = monic.reverse().inverse_series_trunc(degree)

    def matrix(polys: list[nmod_poly]) -> nmod_mat:
        entries = [c for p in polys for c in p.coeffs() + [0] * (degree - p.length())]
        return nmod_mat(count, degree, entries, prime)

    babies, giants = [element], [monic.derivative()]
    while len(babies) < count:
        babies.append(babies[-1] * element % monic)
    while len(giants) < count:
        giants.append(giants[-1] * babies[-1] % monic)
    forms = [giant.reverse(degree - 1).mul_low(expansion, degree) for giant in giants]
    return nmod_poly((matrix(forms) * matrix(babies).transpose()).entries(), prime)


def _from_traces(sums: nmod_poly, degree: int) -> nmod_poly:
    """Newton's identities, as the exponential of a series: the reversed polynomial's log."""
    logarithm, found, known = -sums.integral(), nmod_poly([1], sums.modulus()), 1
    while known <= degree:
        known = min(2 * known, degree + 1)
        own = found.derivative().mul_low(found.inverse_series_trunc(known), known).integral()
        found = found.mul_low(1 + logarithm - own, known)
    return found.reverse(degree)
