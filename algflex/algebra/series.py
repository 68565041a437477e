"""Power series of rational functions, and polynomials in a power of x."""

from flint import fmpz, fmpz_poly

from algflex.algebra.polynomials import from_power_sums, reverse


def padded(poly: fmpz_poly, length: int) -> list[fmpz]:
    """The first `length` coefficients of `poly`, with zeros past its degree.

    >>> padded(fmpz_poly([1, 2]), 3)
    [1, 2, 0]
    """
    return [*poly.coeffs()[:length], *[fmpz(0)] * (length - poly.length())]


def series(numerator: fmpz_poly, denominator: fmpz_poly, count: int) -> list[fmpz]:
    """The first `count` coefficients of `numerator`/`denominator`, whose constant term must be 1.

    >>> series(fmpz_poly([1]), fmpz_poly([1, -1, -1]), 6)
    [1, 1, 2, 3, 5, 8]
    """
    # Newton's iteration doubles the number of right terms of the inverse.
    inverse = fmpz_poly([1])
    for halvings in reversed(range(max(count - 1, 0).bit_length())):
        known, wanted = -(-count >> halvings + 1), -(-count >> halvings)
        error = denominator.mul_low(inverse, wanted).right_shift(known)
        inverse -= inverse.mul_low(error, wanted - known).left_shift(known)
    return padded(numerator.mul_low(inverse, count), count) if count else []


def sections(poly: fmpz_poly, period: int) -> list[fmpz_poly]:
    """The polynomials sᵣ, for r below `period`, with `poly` = Σ xʳ·sᵣ(x^period).

    >>> sections(fmpz_poly([1, 2, 3]), 2)
    [3*x + 1, 2]
    """
    coefficients = poly.coeffs()
    return [fmpz_poly(coefficients[r::period]) for r in range(period)]


def split_periodic(monic: fmpz_poly, period: int) -> tuple[fmpz_poly, fmpz_poly]:
    """The g of highest degree, and h, with `monic` = g(x^`period`)·h(x).

    >>> split_periodic(fmpz_poly([-2, 0, 1]) * fmpz_poly([-1, 1]), 2)
    (x + (-2), x + (-1))
    """
    common = fmpz_poly()
    for section in sections(monic, period):
        common = common.gcd(section)
    return common, monic // common.inflate(period)


def with_powered_roots(monic: fmpz_poly, exponent: int) -> fmpz_poly:
    """The monic polynomial whose roots are those of `monic` to the power `exponent`.

    >>> with_powered_roots(fmpz_poly([-1, -1, 1]), 2)
    x^2 + (-3)*x + 1
    """
    # The power sums of the roots are the coefficients of f'/f at infinity.
    slope = fmpz_poly(padded(monic.derivative(), monic.degree())[::-1])
    sums = series(slope, reverse(monic), monic.degree() * exponent + 1)
    return from_power_sums(sums[::exponent])
