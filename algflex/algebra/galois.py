"""Discriminants and Galois groups."""

from dataclasses import dataclass
from itertools import islice
from math import factorial

from flint import fmpz, fmpz_poly

from algflex import limits, progress, workers
from algflex.algebra.modular import degree_pattern, small_primes
from algflex.algebra.polynomials import integers, is_squarefree_modulo, sympy_poly
from algflex.algebra.real_root import RealRoot

_NAMED_UP_TO = 6  # SymPy's reach
_PRIMES = 120
# The discriminant is found modulo many primes. On a usual processor that takes so many seconds for
# each degree³ × height, and so many for each (degree × height)² to reduce long coefficients.
_EUCLID_SECONDS, _REDUCING_SECONDS = 5e-11, 5e-12


@dataclass(frozen=True)
class GaloisGroup:
    """What is proved about the Galois group of a minimal polynomial.

    Attributes:
        name: Such as S5, A8 or D4; None where the group is not determined.
        order: Its number of elements, or None likewise.
        reason: The proof, or else what is known.

    >>> import algflex
    >>> algflex.AlgebraicNumber("2^(1/4)").galois_group().order
    8
    """

    name: str | None
    order: int | None
    reason: str

    def __str__(self) -> str:
        return f"{self.name or 'not determined'}: {self.reason}"

    def __repr__(self) -> str:
        return f"<GaloisGroup {self}>"


def discriminant(number: RealRoot) -> int:
    degree, height = number.degree, number.poly.height_bits()
    limits.require("the degree, for the discriminant,", degree, limits.DISCRIMINANT_DEGREE)
    with progress.stage("Discriminant"):
        if long := degree**2 * height > 10**7:
            seconds = degree**2 * height * (_EUCLID_SECONDS * degree + _REDUCING_SECONDS * height)
            progress.expect(seconds, measured=False)
        return int(workers.call(fmpz_poly.discriminant, number.poly, long=long))


def galois_group(number: RealRoot) -> GaloisGroup:
    n = limits.require("the degree, for the Galois group,", number.degree, limits.GALOIS_DEGREE)
    if n <= 2:
        return GaloisGroup(f"S{n}", n, f"the only transitive group of degree {n}")
    return _by_resolvents(number) if n <= _NAMED_UP_TO else _by_cycle_types(number)


def _by_resolvents(number: RealRoot) -> GaloisGroup:
    group, _ = sympy_poly(number.poly).galois_group(by_name=True)
    order = int(group.get_perm_group().order())
    return GaloisGroup(str(group.name), order, f"order {order}, by resolvents")


def _by_cycle_types(number: RealRoot) -> GaloisGroup:
    """Dedekind: the degrees of the factors modulo a good prime are an element's cycle lengths.

    A cycle of prime length above n/2 makes a transitive group primitive, and by Jordan's theorem
    a primitive group with a cycle of prime length at most n - 3 contains the alternating group.
    """
    poly, n = number.poly, number.degree
    primitive = "the degree is prime" if fmpz(n).is_prime() else ""
    jordan = odd = ""
    step = poly.deflation()[1]
    if step > 1 or poly.coeffs() == poly.coeffs()[::-1]:
        shape = f"a polynomial in x^{step}" if step > 1 else "reciprocal"
        if step < n:
            return GaloisGroup(None, None, f"imprimitive, so not S{n} or A{n}: it is {shape}")
    good = (p for p in small_primes() if is_squarefree_modulo(poly, p))
    batch = 1 if n < 1_000 else 2 * workers.jobs()
    with progress.stage("Galois group, primes tried") as advance:
        for _ in range(0, _PRIMES, batch):
            calls = [(integers(poly), prime, n) for prime in islice(good, batch)]
            for (_, prime, _), cycles in zip(
                calls, workers.call_each(degree_pattern, calls, long=batch > 1)
            ):
                # A power of the element is a single p-cycle if p divides no other length.
                pure = [
                    p for p in cycles if fmpz(p).is_prime() and sum(c % p == 0 for c in cycles) == 1
                ]
                if not primitive and any(2 * p > n for p in pure):
                    primitive = f"a {max(pure)}-cycle modulo {prime}"
                if not jordan and (short := [p for p in pure if p <= n - 3]):
                    jordan = f"a {max(short)}-cycle modulo {prime}"
                if not odd and (n - len(cycles)) % 2:
                    odd = f"an odd element modulo {prime}"
                advance(1)
                if primitive and jordan and odd:
                    facts = ", ".join(dict.fromkeys((primitive, jordan, odd)))
                    return GaloisGroup(f"S{n}", factorial(n), f"{facts}; Jordan's theorem")
    parity = "contains an odd element" if odd else ""
    if not odd and n <= limits.DISCRIMINANT_DEGREE:
        even = fmpz(discriminant(number)).is_square()
        parity = f"the discriminant is {'' if even else 'not '}a square"
        if primitive and jordan:
            facts = ", ".join(dict.fromkeys((primitive, jordan, parity)))
            return GaloisGroup(
                f"{'A' if even else 'S'}{n}",
                factorial(n) // (1 + even),
                f"{facts}; Jordan's theorem",
            )
    known = [
        f"transitive of degree {n}",
        primitive and "primitive",
        primitive and jordan and f"contains A{n}",
        parity,
    ]
    return GaloisGroup(None, None, ", ".join(filter(None, known)))
