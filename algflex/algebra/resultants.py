"""Polynomials for the sum and the product of two unrelated numbers, from their power sums."""

import math

from flint import fmpz, fmpz_poly

from algflex.algebra.polynomials import from_power_sums, power_sums


def of_sums(first: fmpz_poly, second: fmpz_poly) -> fmpz_poly:
    """The polynomial whose roots are a + b, over the roots a of the first and b of the second."""
    degree = first.degree() * second.degree()
    scale = first.leading_coefficient() * second.leading_coefficient()
    # Divided by k!, the power sums of the sums are the convolution of those of the terms.
    factorials = [fmpz(math.factorial(k)) for k in range(degree + 1)]
    whole = factorials[-1]
    a, b = (
        fmpz_poly([s * (whole // f) for s, f in zip(_sums(poly, scale, degree), factorials)])
        for poly in (first, second)
    )
    product, square = a.mul_low(b, degree + 1), whole * whole
    return _unscaled([product[k] * f // square for k, f in enumerate(factorials)], scale)


def of_products(first: fmpz_poly, second: fmpz_poly) -> fmpz_poly:
    """The polynomial whose roots are a·b, over the roots a of the first and b of the second."""
    degree = first.degree() * second.degree()
    a, b = (_sums(poly, poly.leading_coefficient(), degree) for poly in (first, second))
    scale = first.leading_coefficient() * second.leading_coefficient()
    return _unscaled([p * q for p, q in zip(a, b)], scale)


def _sums(poly: fmpz_poly, scale: fmpz, count: int) -> list[fmpz]:
    """The power sums of scale times the roots, for a multiple of the leading coefficient."""
    down = poly.coeffs()[::-1]
    monic = fmpz_poly([c * scale**k // down[0] for k, c in enumerate(down)][::-1])
    return power_sums(monic, count)


def _unscaled(sums: list[fmpz], scale: fmpz) -> fmpz_poly:
    return from_power_sums(sums)(fmpz_poly([0, scale]))
