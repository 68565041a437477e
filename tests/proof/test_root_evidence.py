"""The checker's steps for traces, inflations and periods, and its long Horner's rule."""

import copy
import itertools
import json
import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from flint import fmpz_mat, fmpz_poly, nmod_poly

import algflex
from algflex.algebra.polynomials import X, from_strings, strings
from algflex.proof.checker import annihilation, failure, irreducibility, perron_root, traces
from tests.oracles import DATA

DOUBLED_CYCLE = (2 * np.roll(np.identity(4, int), 1, 1)).tolist()  # λ = 2
# Two copies of [[3, 2], [1, 3]] that lead into each other: λ = 3 + √2.
DOUBLE_COVER = np.kron([[0, 1], [1, 0]], [[3, 2], [1, 3]]).tolist()


def forged(factor, rows=DOUBLED_CYCLE, interval=("2", "2"), cofactor=1, **evidence):
    """A certificate that λ has this minimal polynomial, which it has not."""
    assert algflex.solve(rows).value.minpoly != factor
    values, vectors = np.linalg.eig(rows)
    vector = [str(round(abs(entry) * 1e6)) for entry in vectors[:, values.real.argmax()]]
    edges = [[i, j, str(w)] for i, row in enumerate(rows) for j, w in enumerate(row) if w]
    root = {"polynomial": strings(factor * cofactor), "factor": strings(factor)}
    root |= {"interval": list(interval), "witnesses": [], **evidence}
    return {
        "format": "algflex certificate",
        "version": 2,
        "claim": {
            "relation": "=",
            "value": {"minpoly": strings(factor), "interval": list(interval)},
        },
        "graph": {"nodes": len(rows), "edges": edges},
        "components": [{"first_node": 0, "partitions": [], "vector": vector, "root": root}],
    }


def by_traces(factor, *pieces, prime=7, exponent=20):
    listed = [strings(piece) for piece in pieces]
    evidence = {"prime": prime, "exponent": exponent, "powers": 1, "factors": listed}
    return forged(factor, traces=evidence)


def by_inflation(factor, power, *residues, **options):
    return forged(factor, inflation={"power": power, "residues": list(residues)}, **options)


SPLIT = (X - 2) * (X - 3)
HALF = pow(2, -1, 7**20)
MIXED = 2 + 3**4 * pow(3**4, -1, 187**4)  # 2 modulo 3⁴, and 3 modulo 187⁴
FORGERIES = [
    (
        "lifting",
        "the modulus is not a power of a prime",
        lambda: by_traces(SPLIT, X - MIXED, X - 5 + MIXED, prime=561, exponent=4),
    ),
    ("lifting", "the exponent, the powers or", lambda: by_traces(SPLIT, X, exponent=0)),
    ("lifting", "a piece is not monic", lambda: by_traces(SPLIT, HALF * (X - 3), 2 * (X - 2))),
    ("lifting", "the product is not the factor", lambda: by_traces(SPLIT, X**2 + 1)),
    (
        "pieces",
        "two of them are equal",
        lambda: by_traces((X - 2) * (X - 9), X - 2 - 7**19, X - 9 + 7**19),
    ),
    ("pieces", "one is reducible", lambda: by_traces(SPLIT, SPLIT)),
    ("traces", "some of the pieces", lambda: by_traces(SPLIT, X - 2, X - 3)),
    ("traces", "some of the pieces", lambda: by_traces(SPLIT, X - 2, X - 3, exponent=1)),
    ("inflation", "the factor is no polynomial", lambda: by_inflation(X**2 + X - 6, 2, [2, 7, 6])),
    ("inflation", "there is not one residue", lambda: by_inflation(X**2 - 4, 2)),
    ("inflation", "a modulus is not", lambda: by_inflation(X**2 - 4, 2, [2, 15, 4])),
    ("inflation", "a modulus is not", lambda: by_inflation(X**3 - 8, 3, [3, 5, 3])),
    ("inflation", "a residue is not a simple", lambda: by_inflation(X**2 - 4, 2, [2, 5, 2])),
    (
        "inflation",
        "a residue is not a simple",
        lambda: by_inflation(
            X**4 - 22 * X**2 + 49, 2, [2, 3, 2], rows=DOUBLE_COVER, interval=("441/100", "221/50")
        ),
    ),
    ("inflation", "a residue is a power", lambda: by_inflation(X**2 - 4, 2, [2, 5, 4])),
    ("inflation", "a residue is a power", lambda: by_inflation(X**2 - 4, 2, [2, 3, 1])),
    (
        "irreducibility",
        "the factor is not shown",
        lambda: by_inflation((X**2 - 4) * (X**2 - 3), 2, [2, 5, 3]),
    ),
    (
        "period",
        "an edge does not lead",
        lambda: forged(X - 1, [[1, 1], [1, 1]], ("1", "2"), X + 1, classes=[0, 1]),
    ),
    (
        "period",
        "the polynomial is not one in",
        lambda: forged(X - 1, [[0, 2], [2, 0]], ("1", "2"), X + 4, classes=[0, 1]),
    ),
    (
        "annihilation",
        "f(B)·1 is not zero",
        lambda: forged(X - 1, [[0, 2], [2, 0]], ("1", "2"), X + 1, classes=[0, 1]),
    ),
]


@pytest.mark.parametrize(("step", "reason", "forge"), FORGERIES)
def test_each_false_certificate_is_stopped_by_its_step_alone(step, reason, forge, monkeypatch):
    verdict = algflex.verify(forge())
    assert (verdict.step, verdict.reason[: len(reason)]) == (step, reason)

    def lenient(holds, step, why):
        failure.require(holds or why == verdict.reason, step, why)

    for module in (irreducibility, perron_root, traces):
        monkeypatch.setattr(module, "require", lenient)
    assert algflex.verify(forge())


@pytest.mark.parametrize("classes", [[0], [0, 2], [-1, -1], [0, 1, 0], [False, True]])
def test_classes_must_be_a_partition(classes):
    verdict = algflex.verify(forged(X - 1, [[0, 2], [2, 0]], ("1", "2"), X + 1, classes=classes))
    assert (verdict.step, verdict.reason) == ("period", "the classes are not a partition")


def test_a_fourth_power_needs_a_prime_that_is_one_modulo_four():
    # x⁴ + 4 = (x² + 2x + 2)(x² - 2x + 2), though -4 is no square modulo 7.
    with pytest.raises(failure.Failure, match="right form"):
        irreducibility._deflated(X**4 + 4, {"power": 4, "residues": [[2, 7, 3]]})
    assert irreducibility._deflated(X**2 + 4, {"power": 2, "residues": [[2, 7, 3]]}) == X + 4


@pytest.mark.parametrize("prime", [2, 7, 2**31 - 1])
def test_rabins_test_agrees_with_flint(prime):
    rng = random.Random(prime)
    monic = [[rng.randrange(prime) for _ in range(n)] + [1] for n in (1, 2, 6, 12, 30, 130, 260)]
    pieces = [g for row in monic for g, _ in nmod_poly(row, prime).factor()[1]]
    assert all(map(traces._is_irreducible, pieces))
    for a, b in itertools.combinations_with_replacement(pieces[:9] + pieces[-1:], 2):
        assert not traces._is_irreducible(a * b)


@pytest.mark.parametrize("seed", range(5))
def test_small_sums_are_those_that_brute_force_finds(seed):
    rng = random.Random(seed)
    for _ in range(100):
        numbers = [rng.randrange(-999, 999) for _ in range(rng.randrange(7))]
        bound, modulus = rng.choice([0, 1, 5, 100]), rng.choice([200, 201, 343])
        subsets = (c for k in range(len(numbers)) for c in itertools.combinations(numbers, k + 1))
        expected = any(min(sum(c) % modulus, -sum(c) % modulus) <= bound for c in subsets)
        assert traces._has_small_sum(numbers, bound, modulus) == expected


@pytest.mark.parametrize("kernel_from", [0, 10**9])
@pytest.mark.parametrize("weight", [1, 2**28 // 5 - 2, 2**28])
def test_horners_rule_is_flints_on_digits_and_in_python(weight, kernel_from, monkeypatch):
    monkeypatch.setattr(annihilation, "_KERNEL_FROM", kernel_from)
    rng = random.Random(weight)
    a, b = ([[weight] * n] + [rng.choices([0, 1, weight], k=n) for _ in range(m - 1)]
            for m, n in ((3, 5), (5, 3)))  # fmt: skip
    blocks = [[Counter({j: w for j, w in enumerate(row) if w}) for row in m] for m in (a, b)]
    multiple = (fmpz_mat(a) * fmpz_mat(b)).charpoly() * (X**40 - rng.getrandbits(900))
    assert annihilation.annihilates(multiple, *blocks)
    for change in (1, -(2**64) * X**7, 2**3000, X**600):
        assert not annihilation.annihilates(multiple + change, *blocks)

    poly = fmpz_poly([rng.getrandbits(700) - 2**699 for _ in range(60)])
    rows, vector = b[:3], fmpz_mat(3, 1)
    for c in reversed(poly.coeffs()):
        vector = fmpz_mat(rows) * vector + fmpz_mat(3, 1, [2, 0, 1]) * c
    assert annihilation.evaluate(poly, blocks[1][:3], [2, 0, 1]) == vector.entries()


def test_a_long_polynomial_needs_its_own_evidence():
    good = algflex.solve("{(0,0),(1,0),(6,5)B}").certificate()
    index, root = next((i, c["root"]) for i, c in enumerate(good["components"]) if "root" in c)

    def step(**changes):
        changed = copy.deepcopy(good)
        changed["components"][index]["root"] = {k: v for k, v in (root | changes).items() if v != 0}
        return algflex.verify(changed).step

    assert step() is None
    factor = from_strings(root["factor"])
    wrong = factor + fmpz_poly([0, 0, 2**64])
    poly = from_strings(root["polynomial"]) // factor * wrong
    assert step(factor=strings(wrong), polynomial=strings(poly)) == "annihilation"
    assert step(traces=root["traces"] | {"exponent": 1}) == "traces"
    assert step(traces=root["traces"] | {"exponent": 99}) == "lifting"
    # The degree patterns of version 1.
    witnesses = [[prime, factor.degree() // 2] for prime in (2, 3, 5, 7, 11, 13, 17, 19, 23)]
    assert step(traces=0, witnesses=witnesses) is None
    assert step(traces=0, witnesses=witnesses[:1]) == "irreducibility"
    assert step(traces=0, witnesses=[[prime, 1] for prime, _ in witnesses]) == "irreducibility"


def two_long_cycles():
    """Cycles of 402 and 4 edges through one node. The factor is in x², with traces."""
    graph = nx.cycle_graph(402, nx.DiGraph)
    graph.add_edge(3, 0)
    return graph


def test_traces_decide_without_factoring(monkeypatch):
    certificate = algflex.solve(two_long_cycles()).certificate()
    assert {"traces", "inflation", "classes"} <= set(certificate["components"][0]["root"])
    monkeypatch.setattr(irreducibility, "irreducible", None)
    assert algflex.verify(certificate)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_worker_gives_the_same_verdicts(jobs, monkeypatch):
    monkeypatch.setattr(irreducibility, "_TRACES_WORKER_FROM", 0)
    with algflex.using_jobs(jobs):
        assert algflex.verify(DATA / "certificate-v2-traces.json")
        assert algflex.verify(by_traces(SPLIT, SPLIT)).step == "pieces"


@pytest.mark.parametrize("name", ["v1-patterns", "v2", "v2-traces"])
def test_the_stored_samples_verify(name):
    assert algflex.verify(DATA / f"certificate-{name}.json")


@pytest.mark.parametrize("junk", [None, True, -1, 0, 1.5, "x", [], [[]], {}, ["1"], 10**30])
def test_junk_in_the_new_fields_is_refused_cleanly(junk):
    sample = json.loads((DATA / "certificate-v2-traces.json").read_text())
    root = sample["components"][0]["root"]
    places = [(root, key) for key in ("traces", "inflation", "classes")]
    places += [(root[kind], key) for kind in ("traces", "inflation") for key in root[kind]]
    places += [(root["inflation"]["residues"][0], key) for key in (0, 1)]
    for place, key in places:
        kept, place[key] = place[key], junk
        try:
            assert not algflex.verify(sample), key
        except algflex.InputError as error:
            assert "\n" not in str(error)
        place[key] = kept
