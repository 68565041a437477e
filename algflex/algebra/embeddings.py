"""Writing one algebraic number in terms of another, or proving that it cannot be done."""

from itertools import count, islice

from flint import acb, acb_poly, fmpq_mat, fmpq_poly, fmpz_poly, nmod_poly

from algflex import limits
from algflex.algebra import balls, field, resultants
from algflex.algebra.conjugates import root_balls
from algflex.algebra.factoring import factor_with_flint
from algflex.algebra.field import Element
from algflex.algebra.modular import small_primes
from algflex.algebra.polynomials import X, is_squarefree_modulo, primitive
from algflex.algebra.real_root import RealRoot, among

_PRIMES = 500  # tried for a quick refutation; as few as one in twice the degree may serve


def express(number: Element, base: Element) -> fmpq_poly | None:
    """The p of least degree with p(base) = number, or None if there is none."""
    if number.fraction is not None:
        return fmpq_poly(number.numerator)
    if base.fraction is not None:
        return None
    if field.shared_generator(number, base) is None:
        inside = embed(number.root(), base.root())
        return None if inside is None else inside.polynomial()
    if base.is_generator:
        return number.polynomial()
    if number == base:
        return fmpq_poly(X)
    return _by_division(number, base) or _by_linear_algebra(number, base)


def _by_division(number: Element, base: Element) -> fmpq_poly | None:
    """The number's digits in that base, if all are constants. It serves at any degree.

    A p so found is of least degree: with n of degree k, n(α) has degree at least d/k.
    """
    if not base.denominator.is_one():
        return None
    if not number.denominator.is_one() and base.numerator.degree() > 1:
        return None
    rest, digits = number.polynomial(), []
    if base.numerator.degree() == 1:
        shift, scale = base.numerator.coeffs()
        return rest(fmpq_poly([-shift / scale, 1 / scale]))
    while not rest.is_zero():
        rest, digit = divmod(rest, base.numerator)
        if digit.degree() > 0:
            return None
        digits.append(digit[0])
    return fmpq_poly(digits)


def _by_linear_algebra(number: Element, base: Element) -> fmpq_poly | None:
    generator = base.generator
    limits.require("the degree of the field, here,", generator.degree, limits.SUBFIELD_DEGREE)
    size, factor = base.root().degree, field.quotient(generator, base.polynomial())
    powers = [field.constant(1)]
    while len(powers) < size:
        powers.append(field.multiply(powers[-1], factor, generator))
    columns = [*(power.numerator for power in powers), number.polynomial()]
    echelon, rank = fmpq_mat([[p[k] for p in columns] for k in range(generator.degree)]).rref()
    return fmpq_poly([echelon[k, size] for k in range(size)]) if rank == size else None


def embed(number: RealRoot, generator: RealRoot) -> Element | None:
    """An irrational number as an element of the generator's field, or None if it is outside.

    If the sums a + k·b of their conjugates are all different, a + k·b generates the field of both
    (Trager). So a is in the field of b exactly when that sum's degree is no higher than b's.
    """
    if number == generator:
        return field.element_of(generator)
    if generator.degree % number.degree or _a_prime_refutes(number.poly, generator.poly):
        return None
    degree = number.degree * generator.degree
    limits.require("the product of the two degrees", degree, limits.EMBEDDING_DEGREE)
    for multiple in count(1):
        scaled = [c * multiple**k for k, c in enumerate(generator.poly.coeffs()[::-1])]
        sums = resultants.of_sums(number.poly, fmpz_poly(scaled[::-1]))
        if sums.gcd(sums.derivative()).degree() == 0:
            break
    factors = [primitive(found.poly) for found in factor_with_flint(sums)]
    total = among(factors, lambda bits: number.ball(bits) + multiple * generator.ball(bits))
    if total.degree > generator.degree:
        return None
    precisions = balls.doubling(128)
    while (top := _interpolate(number, generator, multiple, total.poly, next(precisions))) is None:
        pass
    bottom = generator.poly.derivative() * number.poly.leading_coefficient()
    return field.quotient(generator, top, bottom)


def _a_prime_refutes(inner: fmpz_poly, outer: fmpz_poly) -> bool:
    """Modulo a prime that keeps both squarefree, a root of the outer gives one of the inner."""
    return any(
        not _has_a_root(inner, prime)
        and _has_a_root(outer, prime)
        and all(is_squarefree_modulo(poly, prime) for poly in (inner, outer))
        for prime in islice(small_primes(), _PRIMES)
    )


def _has_a_root(poly: fmpz_poly, prime: int) -> bool:
    """By a gcd with xᵖ - x, which is far quicker than factoring."""
    image, x = nmod_poly(poly, prime), nmod_poly([0, 1], prime)
    return image.degree() > 0 and image.gcd(x.pow_mod(prime, image) - x).degree() > 0


def _interpolate(
    number: RealRoot, generator: RealRoot, multiple: int, total: fmpz_poly, bits: int
) -> fmpz_poly | None:
    """c·Σ aᵢ·f(x)/(x - bᵢ), which at b is c·a·f'(b); None if the precision is too low.

    aᵢ is the conjugate of a that goes with bᵢ: the one for which aᵢ + k·bᵢ is a root of `total`.
    With c the leading coefficient of a's polynomial, the result's coefficients are integers.
    """
    candidates, found = root_balls(number, bits), acb_poly([])
    with balls.precision(bits):
        for root in root_balls(generator, bits):
            partners = [a for a in candidates if total(a + multiple * root).contains(0)]
            if len(partners) != 1:
                return None
            found += acb_poly(generator.poly) // acb_poly([-root, acb(1)]) * partners[0]
        return (found * number.poly.leading_coefficient()).unique_fmpz_poly()
