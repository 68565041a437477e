"""Each kernel beside a plain version of itself."""

import itertools
import random
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpz_mat, fmpz_mod_poly_ctx, fmpz_poly

from algflex.algebra.modular import primes_below
from algflex.graphs.graph import as_graph
from algflex.kernels import masked
from algflex.kernels.berlekamp_massey import berlekamp_massey
from algflex.spectral.annihilator import annihilator
from algflex.spectral.horner import annihilates
from algflex.spectral.layout import Layout
from algflex.spectral.lumping import lump, quotient
from algflex.spectral.matrix import Matrix
from algflex.spectral.sequences import Walk
from tests.oracles import random_matrix

PRIMES = list(itertools.islice(primes_below(2**31), 16))


def matrix_of(rows):
    return as_graph(rows).matrix


@pytest.mark.parametrize("weight", [1, 3, 4, 2**31 - 2, 10**50])
def test_the_walk_is_u_times_powers_times_v(weight):
    rng = random.Random(weight)
    rows = [[rng.choice([0, 1, weight]) for _ in range(8)] for _ in range(8)]
    left, right = [2**30 - 1] * 8, [PRIMES[0] - 1] * 8  # the most that the kernel allows
    walk = Walk(Layout.of(matrix_of(rows)), PRIMES)
    walk.begin(np.array(left), np.array(right))
    walk.extend(5)
    walk.extend(4)
    exact = [
        (fmpz_mat([left]) * fmpz_mat(rows) ** k * fmpz_mat(8, 1, right))[0, 0] for k in range(10)
    ]
    assert walk.terms.tolist() == [[term % p for p in PRIMES] for term in exact]


@pytest.mark.parametrize("prime", [2, 5, PRIMES[0]])
@pytest.mark.parametrize("order", [0, 1, 7, 90])
def test_berlekamp_massey_agrees_with_flint(prime, order):
    rng = random.Random(order)
    taps, terms = (
        [rng.choice([0, prime - 1, rng.randrange(prime)]) for _ in range(order)] for _ in "ab"
    )
    while len(terms) < 2 * order + 3:
        terms.append(sum(a * b for a, b in zip(taps, terms[::-1])) % prime)
    found = berlekamp_massey(np.array(terms[::-1], np.uint32), np.uint64(prime))
    assert found.tolist() == [int(c) for c in fmpz_mod_poly_ctx(prime).minpoly(terms).coeffs()]


@pytest.mark.parametrize("weight", [1, 7, 2**29 // 30 - 1, 2**29, 10**30])
def test_the_proof_accepts_the_charpoly_and_rejects_any_altered_coefficient(weight):
    rng = random.Random(weight)
    rows = [[weight if i == 0 else rng.choice([1, weight]) for _ in range(30)] for i in range(30)]
    matrix, vector, poly = matrix_of(rows), np.arange(30) % 3 + 1, fmpz_mat(rows).charpoly()
    assert annihilates(poly, matrix, vector)
    assert annihilates(
        poly * fmpz_poly([rng.getrandbits(2_000) for _ in range(150)]), matrix, vector
    )
    for power, change in [(0, 1), (13, -1), (29, 2**64), (0, 2**1_000), (5, -(2**5_000))]:
        assert not annihilates(poly + fmpz_poly([0] * power + [change]), matrix, vector)


def test_the_proof_sees_a_remainder_that_is_a_pure_carry():
    for power in range(400, 520):
        assert not annihilates(fmpz_poly([0] * power + [1]), matrix_of([[2]]), np.ones(1, int))


def test_unlucky_primes_neither_hang_nor_mislead():
    # Modulo each of the first 40 primes this is the identity, and x - 1 annihilates.
    gap = int(np.prod(np.array(list(itertools.islice(primes_below(2**31), 40)), object)))
    found = annihilator(matrix_of([[1, gap], [2 * gap, 1]]), np.ones(2, int))
    assert found == fmpz_poly([1 - 2 * gap**2, -2, 1])


def test_a_recurrence_needs_twice_its_order_in_terms():
    walk = Walk(Layout.of(matrix_of([[1, 1], [1, 0]])), PRIMES)
    walk.begin(np.array([1, 0]), np.array([1, 1]))
    walk.extend(2)
    assert walk.recurrence(0) is None
    walk.extend(1)
    assert walk.recurrence(0) == [PRIMES[0] - 1, PRIMES[0] - 1, 1]


def test_an_unlucky_first_prime_does_not_spoil_the_others():
    # The first prime sees degree 272, and stops the walk one term short of twice the true 281.
    edges = [(i, (i + 1) % 281, PRIMES[0] if i > 270 else 1) for i in range(281)]
    matrix = Matrix.from_edges(281, *zip((0, 0, 2), *edges)).transpose()
    found = annihilator(matrix, np.ones(281, int), itertools.islice(primes_below(2**31), 320))
    assert found == fmpz_poly([-(PRIMES[0] ** 10), *[0] * 279, -2, 1])


def test_a_matrix_without_edges_is_annihilated_by_x():
    assert annihilator(matrix_of([[0, 0], [0, 0]]), np.array([1, 2])) == fmpz_poly([0, 1])


def test_tiny_primes_neither_hang_nor_mislead():
    rows = random_matrix(random.Random(3), 20)
    primes = itertools.chain([2, 3, 5, 7, 11, 13], primes_below(2**31))
    matrix, ones = matrix_of(rows), np.ones(20, int)
    assert annihilator(matrix, ones, primes) == annihilator(matrix, ones)
    assert (fmpz_mat(rows).charpoly() % annihilator(matrix, ones)).is_zero()


def test_lumping_checks_its_partition_and_keeps_walks():
    path = matrix_of([[0, 1, 0], [1, 0, 1], [0, 1, 0]])
    assert quotient(path, np.array([0, 0, 1])) is None
    assert list(quotient(path, np.array([0, 1, 0])).edges()) == [(0, 1, 1), (1, 0, 2)]
    assert lump(path).matrix.size == 2


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16, np.uint64])
@pytest.mark.parametrize("orders", [1, 5, 600])
def test_masked_kernels_round_outward_at_any_range(dtype, orders):
    rng, size, bits = random.Random(1), 700, 8 * np.dtype(dtype).itemsize
    firsts = np.array([rng.randrange(size - bits) for _ in range(size)], np.uint32)
    masks = np.array([2**bits - 1] + [rng.getrandbits(bits) for _ in range(size - 1)], dtype)
    vector = [(2 - rng.choice([2**-52, rng.random()])) / 2 ** rng.randrange(orders) for _ in masks]
    images = [
        sum(Fraction(vector[first + j]) for j in range(bits) if mask >> j & 1)
        for first, mask in zip(firsts.tolist(), masks.tolist())
    ]
    ratios = [image / Fraction(entry) for image, entry in zip(images, vector)]
    graph, blocks = (firsts, masks.view(np.uint8), np.uint64(bits // 8)), np.array([512, 0])
    padded, product, slack = np.array(vector + [0] * 64), np.zeros(size), Fraction(1, 2**40)

    total = masked.multiply(*graph, blocks, padded, product, 0.5, 2.0)
    assert [*product, total] == pytest.approx(
        [*(plain := [2 * a + b for a, b in zip(images, vector)]), sum(plain)], rel=1e-12, abs=0
    )
    upper = 16 * Fraction(*masked.largest_ratio(*graph, blocks, padded.view(np.int64)))
    assert min(max(ratios), 64) <= upper <= max(ratios) + slack
    cut = Fraction(min(sorted(ratios)[350], 50) * 2**50 // 1 + 1, 2**50)
    masked.zero_laggards(*graph, blocks[1:], padded.view(np.int64), *(cut / 16).as_integer_ratio())
    for entry, ratio in zip(padded[:512], ratios):
        assert ratio >= cut if entry else ratio < cut + slack
