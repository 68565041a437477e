"""The jobs of `solving`. Each imports only what it uses, so Sage's can run without algflex."""

import json
import math
from itertools import combinations
from pathlib import Path

from tests.benchmarks.clock import clock, digest


def solve(scheme, warmth="warm", certificate=None):
    import algflex

    if warmth == "warm":
        algflex.solve("{(0,0),(1,0),(5,0)}", method="sparse")
    with clock:
        solution = algflex.solve(scheme)
    Path("minpoly.json").write_text(json.dumps(solution.value.to_json()["minpoly"]))
    if certificate:
        solution.write_certificate(certificate)
    return digest(solution.value.minpoly.coeffs())


def bounded_permutations(reach):
    """The edges of Kløve's transfer graph for permutations with |p(i) - i| ≤ reach."""
    masks = (sum(1 << bit for bit in bits) for bits in combinations(range(2 * reach), reach))
    filled = ((mask, mask | 1 << bit) for mask in masks for bit in range(2 * reach + 1))
    return [(mask, more >> 1) for mask, more in filled if more != mask and more & 1]


def pairs(count, kind):
    """Many cycles of two nodes. The first is the heaviest, however many there are."""
    import networkx as nx

    import algflex

    graph = nx.DiGraph()
    for i in range(int(count)):
        weight = 10**6 - i * (kind == "distinct")
        graph.add_weighted_edges_from([(2 * i, 2 * i + 1, weight), (2 * i + 1, 2 * i, 2)])
    algflex.solve([[0, 1], [2, 0]]).to_json()  # imports
    with clock:
        return algflex.solve(graph).to_json()["decimal"]


def factor():
    """One FLINT factorisation of the polynomial that the last `solve` found."""
    from flint import fmpz, fmpz_poly

    poly = fmpz_poly(list(map(fmpz, json.loads(Path("minpoly.json").read_text()))))
    with clock:
        ((irreducible, _),) = poly.factor()[1]
    return digest(irreducible.coeffs())


def verify():
    import algflex

    with clock:
        assert algflex.verify("certificate.json")
    return digest(json.loads(Path("minpoly.json").read_text()))


def component():
    """The largest component, which peers are handed ready-made, and its root to a few digits."""
    size, edges, root = json.loads(Path("component.json").read_text())
    rows = [[0] * size for _ in range(size)]
    for i, j in edges:
        rows[i][j] += 1
    return rows, root


def with_the_root(factors, root):
    """The factor, as coefficients from the constant term up, that changes sign at the root."""
    scale = 10**6

    def sign(coefficients, top):
        value = 0
        for k, c in enumerate(reversed(coefficients)):
            value = value * top + int(c) * scale**k
        return value > 0

    near = round(root * scale)
    (found,) = (f for f in factors if sign(f, near - 2) != sign(f, near + 2))
    return digest(found)


def with_flint(method):
    from flint import fmpz_mat

    rows, root = component()
    matrix = fmpz_mat(rows)
    with clock:
        factors = getattr(matrix, method)().factor()[1]
    return with_the_root([f.coeffs() for f, _ in factors], root)


def with_pari(method):
    from cypari import pari

    pari.allocatemem(2**32, silent=True)
    rows, root = component()
    matrix = pari.matrix(len(rows), len(rows), [entry for row in rows for entry in row])
    with clock:
        factors = getattr(matrix, method)().factor()[0]
    return with_the_root([list(f.Vecrev()) for f in factors], root)


def with_sympy(method):
    from sympy import ZZ
    from sympy.polys.matrices import DomainMatrix

    rows, root = component()
    matrix = DomainMatrix.from_list(rows, ZZ)
    with clock:
        factors = getattr(matrix, method)()
    return with_the_root([f[::-1] for f, _ in factors], root)


def with_sage(method):
    import sage.all__sagemath_linbox  # noqa: F401
    from sage.matrix.constructor import matrix
    from sage.rings.integer_ring import ZZ

    rows, root = component()
    layout, name = method.split()
    square = matrix(ZZ, rows, sparse=layout == "sparse")
    with clock:
        factors = getattr(square, name)(algorithm="linbox").factor()
    return with_the_root([f.list() for f, _ in factors], root)


def numpy_eigs(voices, tolerance):
    """λ in floats, the way that NumPy and SciPy allow: windows as base-7 integers, then ARPACK."""
    import numpy as np
    from scipy.sparse import csr_array
    from scipy.sparse.linalg import eigs

    banned = {}
    for i, (t, p, bass) in enumerate(voices):
        for u, q, low in voices[i + 1 :]:
            clash = banned.setdefault(u - t, np.zeros(7, bool))
            clash[[(k + q - p) % 7 for k in [1, 6] + [3] * low + [4] * bass]] = True
    span, windows = voices[-1][0], np.zeros(1, np.int64)
    for length in range(1, span + 1):
        nodes, allowed = windows, np.ones((len(windows), 7), bool)
        for lag in (lag for lag in banned if lag <= length):
            by_note = ~banned[lag][(np.arange(7) - np.arange(7)[:, None]) % 7]
            allowed &= by_note[nodes // 7 ** (lag - 1) % 7]
        parents, notes = np.nonzero(allowed)
        windows = nodes[parents] * 7 + notes
    # The successors of a node share all but their last note, so that part is shifted only once.
    second, stem = nodes // 7 ** (span - 2) % 7, np.zeros_like(nodes)
    for place in range(span - 2, -1, -1):
        stem = stem * 7 + (nodes // 7**place - second) % 7
    targets = np.searchsorted(nodes, stem[parents] * 7 + (notes - second[parents]) % 7)
    starts = np.concatenate(([0], allowed.sum(axis=1).cumsum())).astype(np.int32)
    matrix = csr_array(
        (np.ones(len(targets)), targets.astype(np.int32), starts), shape=(len(nodes),) * 2
    )
    del windows, parents, notes, targets, stem, second, allowed
    if len(nodes) < 30:
        return max(abs(np.linalg.eigvals(matrix.toarray())))
    return abs(eigs(matrix, 1, which="LR", v0=np.ones(len(nodes)), tol=tolerance)[0][0])


def eigs_table():
    import scipy.sparse.linalg  # noqa: F401

    with clock:
        values = [
            numpy_eigs([(0, 0, bass == 1), (t2, 0, bass == 2), (t3, p3, bass == 3)], 1e-6)
            for t3 in range(2, 9)
            for t2 in range(1, t3 // 2 + 1)
            if math.gcd(t2, t3) == 1
            for bass in range(4)
            for p3 in range(7)
        ]
    return digest(f"{value:.3f}" for value in values)


def table():
    import algflex

    algflex.bounds("primi toni"), algflex.bounds("accepit")  # imports, as for the peer
    with clock:
        rows = algflex.table()
    return digest(row["decimal"] for row in rows)


def eigs(span, digits):
    with clock:
        value = numpy_eigs(
            [(0, 0, False), (1, 0, False), (int(span), 0, False)], 10.0 ** -int(digits)
        )
    return f"{value:.{int(digits) - 2}f}"


def bounds(span, digits):
    import algflex

    with clock:
        found = algflex.bounds(f"0,0 1,0 {span},0", int(digits), max_nodes=10**9)
    return f"{float(found.upper):.{int(digits) - 2}f}"


def survey(jobs):
    import algflex

    with algflex.using_jobs(int(jobs)), clock:
        rows = algflex.run_survey(voices=3, max_span=7, exact=True)
    return digest(row["sha256"] for row in rows)
