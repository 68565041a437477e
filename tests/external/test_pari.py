"""PARI as the independent reference for polynomials and invariants."""

import random

import networkx as nx
import pytest
from flint import fmpz_poly

import algflex
from algflex import AlgebraicNumber as N
from algflex.canon.cells import cells
from tests.oracles import random_matrix

pytestmark = pytest.mark.external


def minimal_polynomial(pari, rows):
    """The factor of PARI's characteristic polynomial with the largest real root."""
    matrix = pari.matrix(len(rows), len(rows), [entry for row in rows for entry in row])
    factors = [f for f in matrix.charpoly().factor()[0] if f.polsturm()]
    best = max(factors, key=lambda f: max(f.polrootsreal(precision=1024)))
    return [int(c) for c in best.Vecrev()]


def test_dense_sparse_and_pari_agree_up_to_span_5(pari):
    for scheme in {algflex.normal_form(cell.scheme) for cell in cells(5)}:
        graph = algflex.canon_graph(scheme)
        blocks = (
            nx.to_numpy_array(graph.subgraph(c), dtype=int).tolist()
            for c in nx.strongly_connected_components(graph)
        )
        polys = [minimal_polynomial(pari, rows) for rows in blocks]
        expected = max(polys, key=lambda p: max(pari.Polrev(p).polrootsreal()))
        for method in ("dense", "sparse"):
            assert algflex.solve(scheme, method=method).value.minpoly.coeffs() == expected


@pytest.mark.parametrize("seed", range(60))
def test_random_graphs(pari, seed):
    rng = random.Random(1_000 + seed)
    rows = random_matrix(rng, rng.randint(2, 40))
    assert algflex.solve(
        rows, method=("dense", "sparse")[seed % 2]
    ).value.minpoly.coeffs() == minimal_polynomial(pari, rows)


@pytest.mark.parametrize("seed", range(60))
def test_invariants(pari, seed):
    rng = random.Random(seed)
    half = [rng.choice([1, 1, 2]), *(rng.randint(-4, 4) for _ in range(rng.randint(1, 3)))]
    shapes = [
        half + half[-2::-1],
        [rng.randint(-6, 6) for _ in range(rng.randint(2, 7))] + half[:1],
    ]
    poly = fmpz_poly(shapes[seed % 3 > 0]) * fmpz_poly(
        [99, 1]
    )  # the last factor ensures a real root
    number = N(poly)
    p, found = pari.Polrev([int(c) for c in number.minpoly.coeffs()]), algflex.analyze(value=number)
    assert found.discriminant == int(p.poldisc())
    assert found.signature[0] == int(p.polsturm())
    assert found.galois_group.order in (int(p.polgalois()[0]), None if number.degree == 7 else -1)
    root = max(p.polrootsreal(precision=2048))
    if number.degree > 1:
        assert found.continued_fraction.terms == tuple(map(int, root.contfrac()))[:20]
    moduli = sorted(float(abs(z)) for z in p.polroots(precision=256) if abs(z - root) > 1e-20)
    integral, largest = bool(p.pollead() == 1 and root > 1), max(moduli, default=0)
    assert found.perron == (integral and largest < float(root) - 1e-9)
    assert found.pisot == (integral and largest < 1 - 1e-9)
    assert found.salem == (integral and abs(largest - 1) < 1e-9)
