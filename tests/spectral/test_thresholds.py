"""Both sides of each size at which the solver takes another way."""

import itertools
import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from flint import fmpz_mat

import algflex
from algflex import AlgebraicNumber as N
from algflex.algebra.modular import Lift, primes_below
from algflex.algebra.polynomials import X
from algflex.canon import windows
from algflex.graphs.graph import as_graph
from algflex.growth.solution import work_behind
from algflex.kernels.berlekamp_massey import BerlekampMassey, berlekamp_massey
from algflex.spectral import annihilator, balance, enclosure, horner, lumping, masked, method
from algflex.spectral.layout import Layout
from algflex.spectral.matrix import Matrix
from algflex.spectral.memory import Memory, RootStore
from algflex.spectral.workload import Workload
from tests.oracles import printed_table


def looped_cycle(size, weight=1):
    """Its characteristic polynomial is x^size - weight·x^(size - 1) - 1."""
    graph = nx.cycle_graph(size, nx.DiGraph)
    graph.add_edge(0, 0, weight=weight)
    return graph


@pytest.mark.parametrize(
    ("size", "filled", "row_sum", "expected"),
    [
        (200, 1, 1, "dense"),
        (201, 201, 2**29 - 2, "sparse"),
        (201, 26, 2**29 - 1, "dense"),
        (201, 25, 2**29 - 1, "sparse"),
        (600, 600, 2**29, "dense"),
        (601, 601, 2**29, "sparse"),
    ],
)
def test_the_choice_of_method(size, filled, row_sum, expected):
    sources, targets = (part.ravel() for part in np.indices((size, filled)))
    weights = np.where(targets, 1, row_sum - filled + 1)
    matrix = Matrix.from_edges(size, sources, targets, weights)
    assert method._cheaper_method(matrix, np.zeros(size, int)) == expected


def test_the_dense_limit_counts_one_cyclic_class(monkeypatch):
    monkeypatch.setattr("algflex.limits.DENSE_NODES", 4)
    graph = nx.cycle_graph(8, nx.DiGraph)
    graph.add_edge(1, 0)
    assert algflex.solve(graph, method="dense").value == N(X**8 - X**6 - 1)
    graph.remove_edge(7, 0)
    nx.add_path(graph, [7, 8, 9, 0])
    with pytest.raises(algflex.LimitError, match="dense method"):
        algflex.solve(graph, method="dense")


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_false_guess_is_dropped_with_its_factors(jobs, monkeypatch):
    guesses = annihilator.candidates
    monkeypatch.setattr(
        annihilator,
        "candidates",
        lambda *given, **named: itertools.chain([X**2 - X - 2], guesses(*given, **named)),
    )
    with algflex.using_jobs(jobs):
        assert algflex.solve([[1, 1], [1, 0]], method="sparse").value.minpoly == X**2 - X - 1


@pytest.mark.parametrize("chunk", [1, 10**8])
@pytest.mark.parametrize("rows_a_thread", [1, 1_000])
def test_threads_and_chunks_do_not_change_the_annihilator(rows_a_thread, chunk, monkeypatch):
    monkeypatch.setattr(Layout, "ROWS_A_THREAD", rows_a_thread)
    monkeypatch.setattr(annihilator, "_CHUNK", chunk)
    rng = random.Random(1)
    rows = [[rng.randrange(2**22) for _ in range(70)] for _ in range(70)]  # over 48 primes
    with algflex.using_jobs(3):
        found = annihilator.annihilator(as_graph(rows).matrix, np.ones(70, int))
    assert found == fmpz_mat(rows).charpoly()


@pytest.mark.parametrize(("weight", "edges"), [(3, 5), (4, 3)])
def test_a_light_edge_is_repeated_and_a_heavy_one_multiplied(weight, edges):
    rows = [[weight, 1], [1, 0]]
    assert len(Layout.of(as_graph(rows).matrix).targets) == edges
    assert algflex.solve(rows, method="sparse").value.minpoly == X**2 - weight * X - 1


@pytest.mark.parametrize(("row_sum", "in_python"), [(2**29 - 2, False), (2**29 - 1, True)])
def test_horners_rule_leaves_the_kernel_at_the_largest_gain(row_sum, in_python, monkeypatch):
    calls, slowly = [], horner._in_python
    monkeypatch.setattr(horner, "_in_python", lambda *given: calls.append(1) or slowly(*given))
    rows = [[row_sum - 5, 5], [row_sum - 1, 1]]
    matrix, poly = as_graph(rows).matrix, (X + 2**40 - 1) ** 70
    found = horner.evaluate(poly, matrix, np.ones(2, int))
    assert (found.tolist(), bool(calls)) == ([poly(row_sum)] * 2, in_python)  # equal row sums
    assert (Workload.of(matrix, 1, 1).visits_a_slice > 1) == in_python


@pytest.mark.parametrize("size", [1_024, 1_026])
def test_cyclic_classes_keep_their_order_in_one_block_and_in_two(size):
    graph = nx.cycle_graph(size, nx.DiGraph)
    graph.add_edge(1, 0)
    (part,) = work_behind(algflex.solve(graph))[1]
    assert part.lumping.matrix.size == size
    assert (part.root.method, part.root.annihilator) == ("sparse", X**size - X ** (size - 2) - 1)


def test_a_growing_sequence_has_the_recurrence_of_its_terms_so_far():
    rng, prime = random.Random(1), np.uint64(5)
    terms, growing = np.array(rng.choices(range(5), k=200), np.uint32), BerlekampMassey(prime)
    for count in sorted(rng.sample(range(1, 200), 60)):
        backward = terms[:count][::-1].copy()
        assert growing.recurrence(backward).tolist() == berlekamp_massey(backward, prime).tolist()


def test_the_workload_knows_the_size_of_the_coefficients():
    rng = np.random.default_rng(1)
    matrix = Matrix.from_edges(400, np.arange(1600) // 4, rng.integers(0, 400, 1600), [1] * 1600)
    poly, lift = annihilator.annihilator(matrix, np.arange(400)), Lift()
    workload = Workload.of(matrix, 1, 1)
    assert workload._height(poly.degree(), lift) == pytest.approx(poly.height_bits(), rel=0.3)
    for prime in itertools.islice(primes_below(2**31), 5):
        lift.add([int(c % prime) for c in poly.coeffs()], prime)
    assert workload._height(poly.degree(), lift) == pytest.approx(poly.height_bits(), rel=0.3)


@pytest.mark.parametrize(("total", "dtype"), [(2**62 - 2, np.int64), (2**62, object)])
def test_weights_are_words_while_their_total_fits(total, dtype):
    rows = [[0, total // 2], [total // 2 - 1, 0]]
    assert Matrix.from_edges(2, [0, 1], [1, 0], [rows[0][1], rows[1][0]]).weights.dtype == dtype
    assert algflex.solve(rows).value.minpoly == X**2 - rows[0][1] * rows[1][0]


@pytest.mark.parametrize("total", [2**61 - 2, 2**61 + 21])
def test_equal_row_sums_are_the_root_even_if_lumping_misses_them(total):
    # Weights are hashed modulo 2**61 - 1. The enclosure is a point, with all other roots near it.
    rng = random.Random(1)
    rows = [[rng.randrange(1, 9) for _ in range(6)] for _ in range(6)]
    for i, row in enumerate(rows):
        row[i] += total - sum(row)
    solution = algflex.solve(rows)
    assert solution.value == total
    assert algflex.verify(solution.certificate())


@pytest.mark.parametrize(
    ("graph", "newton"),
    [(looped_cycle(5), False), (looped_cycle(300), True), (looped_cycle(40, 10**9), True)],
    ids=["settles", "stalls", "underflows"],
)
def test_newtons_method_takes_over_from_the_power_iteration(graph, newton):
    matrix, weight = as_graph(graph).matrix, graph[0][0]["weight"]
    assert (enclosure._power_iteration(matrix, 0) is None) == newton
    found = enclosure.enclose(matrix)
    low, high = (end ** (len(graph) - 1) * (end - weight) for end in (found.lower, found.upper))
    assert low <= 1 <= high
    assert found.upper - found.lower < 1e-10 * weight


@pytest.mark.parametrize(
    ("size", "chords", "ways"),
    [
        (1000, 2000, ["lu"]),
        (1001, 2000, ["relaxation"]),
        (3000, 1000, ["lu"]),
        (3000, 1001, ["gmres"]),
        (3000, 1500, ["gmres"]),
        (3000, 1501, ["relaxation"]),
        (3000, 1200, ["gmres", "lu"]),
    ],
)
def test_a_newton_step_takes_the_way_that_suits_its_graph(size, chords, ways, monkeypatch):
    rng, nodes = np.random.default_rng(1), np.arange(size)
    starts = rng.permutation(np.tile(nodes, 2))[:chords]
    ends = (starts + 2 + rng.permutation(max(size - 2, chords))[:chords] % (size - 2)) % size
    sources, targets = np.r_[nodes, starts], np.r_[(nodes + 1) % size, ends]
    matrix = Matrix.from_edges(size, sources, targets, rng.integers(1, 3, size + chords))
    known, taken = enclosure.enclose(matrix), []
    for way in ("relaxation", "gmres", "lu"):
        solver = getattr(balance, f"_by_{way}")
        monkeypatch.setattr(
            balance, f"_by_{way}", lambda *a, w=way, s=solver: taken.append(w) or s(*a)
        )
    if ways == ["gmres", "lu"]:  # an iteration that gets nowhere
        monkeypatch.setattr("scipy.sparse.linalg.gmres", lambda _, b, **options: (0 * b, 1))
    better = enclosure.sharpen(matrix, known)
    assert taken == ways
    assert known.lower <= better.lower <= better.upper <= known.upper
    assert 10**6 * (better.upper - better.lower) < known.upper - known.lower


@pytest.mark.parametrize(("work", "size"), [(10**9, 20), (0, 40)])
def test_lumping_that_takes_too_long_is_given_up(work, size, monkeypatch):
    monkeypatch.setattr(lumping, "_REFINEMENT_WORK", work)
    solution = algflex.solve(nx.path_graph(40))
    assert work_behind(solution)[1][0].lumping.matrix.size == size
    assert solution.value == N("2cos(pi/41)")


@pytest.mark.parametrize("size", [99, 100, 210])
def test_large_roots_are_stored_with_their_evidence(size):
    class Shelf(RootStore, dict):
        _load_root, _save_root = dict.get, dict.__setitem__

        def __bool__(self):
            return True

    shelf = Shelf()
    (part,) = work_behind(algflex.solve(looped_cycle(size), store=shelf))[1]
    assert Memory(shelf).recall(part.lumping.matrix) == (part.root if size >= 100 else None)
    assert bool(part.root.traces) == (size > 200)


def test_shares_and_chunks_do_not_change_the_bounds(monkeypatch):
    whole = algflex.bounds("sicut", 8)
    monkeypatch.setattr(windows, "_CHUNK", 100)
    assert algflex.bounds("sicut", 8) == whole
    monkeypatch.setattr(masked, "_NODES_A_SHARE", 1_000)
    with algflex.using_jobs(2):
        shared = algflex.bounds("sicut", 8)
    assert shared.lower <= whole.upper
    assert whole.lower <= shared.upper


@pytest.mark.parametrize(
    ("cheap", "limit", "message"),
    [(10**6, 1_000, "has 55,837 nodes"), (100, 1_000, "an estimated"), (100, 55_836, "has 55,837")],
)
def test_a_large_graph_is_refused_by_count_or_by_estimate(cheap, limit, message, monkeypatch):
    monkeypatch.setattr(windows, "_CHEAP", cheap)
    with pytest.raises(algflex.LimitError, match=message):
        algflex.bounds("{(0,0),(1,0),(8,0)}", max_nodes=limit)
    assert algflex.bounds("{(0,0),(1,0),(8,0)}", 1, max_nodes=55_837)


@pytest.mark.parametrize("modulus", [8, 9, 16, 17, 33, 64])
def test_masks_and_keys_of_each_width(modulus):
    # Each note differs from the two before it, which leaves modulus - 2 choices.
    rules, scheme = algflex.Rules(modulus, [0], []), "{(0,0),(1,0),(2,0)}"
    assert algflex.solve(scheme, rules=rules).value == modulus - 2


@pytest.mark.parametrize("many", [1, 10**6])
def test_the_table_is_the_same_in_the_kernel_and_outside(many, monkeypatch):
    calls, bounds = [], masked.MaskedGraph.bounds
    monkeypatch.setattr(masked.MaskedGraph, "bounds", lambda *a: calls.append(1) or bounds(*a))
    monkeypatch.setattr("algflex.paper.table._MANY", many)
    found = [float(row["decimal"]) for row in algflex.table(3)]
    assert found == list(map(float, printed_table().values()))[: len(found)]
    assert bool(calls) == (many == 1)


@pytest.mark.parametrize("bits", [9_990, 10_010])
def test_long_vectors_round_outward_too(bits):
    vector = np.array([(3 << bits) + 2, (2 << bits) + 1], object)
    found = enclosure.collatz_wielandt(as_graph([[1, 1], [1, 0]]).matrix, vector)
    low, high = Fraction(vector[0], vector[1]), Fraction(vector.sum(), vector[0])
    assert 0 < low - found.lower < Fraction(1, 2**bits) > found.upper - high > 0
