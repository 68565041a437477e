import math
import random

import pytest
from flint import fmpz_poly, nmod_poly

from algflex.algebra.factoring import factor
from algflex.algebra.isolation import real_roots
from algflex.algebra.modular import Lift, degree_pattern, primes_below
from algflex.algebra.polynomials import X, from_power_sums, power_sums


def monic(rng, degree, size=99):
    return fmpz_poly([rng.randint(1, size) * rng.choice([1, -1]) for _ in range(degree)] + [1])


@pytest.mark.parametrize(
    "degrees", [(250,), (1, 1, 2, 240), (7, 230), (30, 210), (110, 120), (1, 3, 3, 4, 4, 220)]
)
def test_factoring_agrees_with_flint(degrees):
    rng = random.Random(sum(degrees))
    pieces = [monic(rng, d, 10**6 if d == 1 else 9) for d in degrees]
    poly = math.prod(pieces) * X**3 * (X + 1) ** 2
    found = sorted((f.poly.coeffs(), f.multiplicity) for f in factor(poly))
    assert found == sorted((g.coeffs(), e) for g, e in poly.factor()[1])


@pytest.mark.parametrize("poly", [X**256 + 1, X**300 - 1, (X**2 + 1) ** 120, X**250])
def test_polynomials_that_patterns_cannot_decide(poly):
    found = sorted((f.poly.coeffs(), f.multiplicity) for f in factor(poly))
    assert found == sorted((g.coeffs(), e) for g, e in poly.factor()[1])


@pytest.mark.parametrize("prime", [2, 3, 13])
def test_a_shallow_pattern_is_the_start_of_the_full_one(prime):
    poly = monic(random.Random(prime), 300) * (X**2 + X + 1) ** 3
    full = sorted(g.degree() for g, e in nmod_poly(poly, prime).factor()[1] for _ in range(e))
    for depth in (1, 2, 7, 20):
        assert degree_pattern(poly.coeffs(), prime, depth) == [d for d in full if d <= depth]


def test_a_lift_ignores_images_of_low_degree():
    poly, lift, primes = monic(random.Random(1), 6, 10**40), Lift(), primes_below(2**31)
    lift.add([5, 1], next(primes))
    while not lift.settled:
        prime = next(primes)
        lift.add([int(c) for c in nmod_poly(poly, prime).coeffs()], prime)
        lift.add([1, 2, 1], next(primes))
    assert lift.poly == poly


def test_power_sums():
    assert power_sums(X**2 - X - 1, 6) == [2, 1, 3, 4, 7, 11, 18]  # Lucas
    poly = monic(random.Random(2), 12)
    assert from_power_sums(power_sums(poly, 12)) == poly


def test_roots_that_nearly_touch_are_told_apart():
    mignotte = X**20 - 2 * (1000 * X - 1) ** 2
    intervals = list(real_roots(mignotte))
    assert len(intervals) == 4
    assert intervals[2][1] <= intervals[1][0]
