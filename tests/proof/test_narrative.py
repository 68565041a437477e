"""Written proofs, read back and checked line by line."""

import random
import re
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from flint import fmpz, fmpz_poly

import algflex
from algflex.algebra.polynomials import polynomial_text
from algflex.algebra.witnesses import Inflation, NonResidue, Traces
from algflex.canon.cells import cells
from algflex.proof import computed
from algflex.proof.by_hand import perron_root
from algflex.proof.by_hand.irreducibility import irreducibility_step
from algflex.proof.claims import Evidence
from algflex.prose.text import step_text
from algflex.sources.reading import as_source
from algflex.spectral.memory import Memory
from tests.oracles import FIBONACCI, NO_CYCLE
from tests.proof.referee import Referee, arrays, integers, numbers, polynomial, radius, steps_of

CUBIC = "{(0,0),(1,0)B,(3,1)}"
MACHINERY = "FLINT|computer|certificate|ball|[Ii]nterval arithmetic"


def rows_of(source):
    matrix = as_source(source).matrix(1_000)
    rows = np.zeros((matrix.size, matrix.size), object)
    rows[matrix.sources, matrix.targets] = matrix.weights.tolist()
    return rows


def refereed(source, value):
    """The referee's reading of a proof, whose conclusion NumPy confirms; None if it is computed."""
    proof, rows = algflex.prove(source, value), rows_of(source)
    latex = proof.to_latex()
    if re.search("A search|Listing", latex):
        return None
    referee = Referee(latex, rows)
    if referee.g is not None:
        assert max(referee.roots().real) == pytest.approx(radius(rows))
    elif referee.integer is not None:
        assert referee.integer == pytest.approx(radius(rows))
    else:
        assert not proof.holds
    assert not re.search(MACHINERY, latex) or referee.titles[-1] == "A change of sign"
    return referee


def titles(source, value, **options):
    return [step["step"] for step in algflex.prove(source, value, **options).to_json()["steps"]]


def said_in(source, value):
    return " ".join(str(algflex.prove(source, value)).split())


def cycle(size, weight=1):
    graph = nx.cycle_graph(size, nx.DiGraph)
    graph[0][1]["weight"] = weight
    return graph


@pytest.mark.parametrize(
    ("source", "value", "argument"),
    [
        (FIBONACCI, "phi", "Graph, Merging, Determinant, Irreducibility"),
        ("{(0,0)B,(1,0),(2,2)}", "1+√3", "Graph, Merging, Determinant, Irreducibility"),
        ("{(0,0),(1,4)}", 5, "Counting"),
        (
            CUBIC,
            "1+2cos(2π/7)",
            "Graph, Components, Merging, Eigenvector, The value, Irreducibility",
        ),
        (nx.path_graph(4), "phi", "Graph, Merging, Determinant, Irreducibility"),
        (nx.path_graph(6), "2cos(π/7)", "Graph, Merging, Eigenvector, The value, Irreducibility"),
        (cycle(3, 2), "2^(1/3)", "Graph, Eigenvector, The value, Irreducibility"),
        ("gia fu", 3, "Strands, Graph, Row sums"),
        ([[1, 2], [2, 1]], 3, "Graph, Row sums"),
        ([[1, 1], [2, 2]], 3, "Graph, Column sums"),
        ([[0, 4], [1, 0]], 2, "Graph, Eigenvector"),
        ([[4]], 4, "Graph, One entry"),
        ([[2, 1], [0, 3]], 3, "Graph, Components"),
        ([[0, 1], [0, 0]], 0, "Graph, No cycle"),
        (FIBONACCI, "1.618", "Graph, Merging, A vector"),
        (FIBONACCI, "sqrt(3)", "Graph, Merging, A vector"),
        (FIBONACCI, "5/3", "Graph, Merging, A vector"),
        (FIBONACCI, "10^70", "Graph, Row sums"),
        (FIBONACCI, 0, "Graph, Row sums"),
        (FIBONACCI, "(1-√5)/2", "Sign"),
        ("accepit", -1, "Sign"),
        (FIBONACCI, "1.618034", "Graph, Merging, Determinant, A change of sign"),
        (FIBONACCI, "1.618033", "Graph, Merging, Determinant, A change of sign"),
        (CUBIC, "2.24698", "Graph, Components, Merging, Eigenvector, A change of sign"),
        (CUBIC, "2.25", "Graph, Components, Merging, A vector"),
        (CUBIC, "2.2", "Graph, Components, Merging, A vector"),
    ],
)
def test_a_small_case_takes_the_shortest_way_and_needs_no_computer(source, value, argument):
    assert algflex.prove(source, value).by_hand
    if value != "10^70":  # which is shown by its two ends
        assert refereed(source, value)
    found = [title for title in titles(source, value) if title not in ("Definitions", "Rules")]
    assert ", ".join(found) == argument


def test_the_fibonacci_proof_shows_what_the_paper_says_of_its_melodies():
    graph = dict(steps_of(algflex.prove(FIBONACCI, "phi").to_latex()))["Graph"]
    # Steps of 1 and 3, up or down, where a step of 1 is followed by one of 3.
    for melody in ("0 1 4", "0 3 4", "0 3 6", "0 6 3", "0 4 3", "0 4 1"):
        assert f"& {melody} &" in graph
    assert refereed(FIBONACCI, "phi").matrix.tolist() == [[1, 1], [1, 0]]


def test_the_referee_notices_each_altered_entry():
    latex, rows = algflex.prove(CUBIC, "1+2cos(2π/7)").to_latex(), rows_of(CUBIC)
    displays = list(re.finditer(r"(?s)\{c+\}\n(.*?)\\end\{array", latex))
    assert len(displays) == 4
    for display in displays:
        for digit in re.finditer("[0-9]", display[1]):
            place = display.start(1) + digit.start()
            with pytest.raises(AssertionError):
                Referee(latex[:place] + str(int(digit[0]) + 1) + latex[place + 1 :], rows)


def claims(value, rng):
    near = value.decimal(rng.choice([0, 1, 2, 4, 7, 20]))
    return value, near, rng.choice(["sqrt(7)", "7/3", "1/3", "root(x^5-x-1)"])


@pytest.mark.parametrize("seed", range(4))
def test_random_graphs(seed):
    rng, checked = random.Random(seed), 0
    for _ in range(12):
        size = rng.randint(1, 9)
        weights = [0] * (2 * size) + [1, 1, 1, 2, 3]
        rows = [[rng.choice(weights) for _ in range(size)] for _ in range(size)]
        for value in claims(algflex.solve(rows).value, rng):
            checked += bool(refereed(rows, value))
    assert checked > 24


def test_the_cells_of_the_papers_table_up_to_span_3():
    rng, checked = random.Random(0), 0
    for cell in cells(3)[::2]:
        for value in claims(algflex.solve(cell.scheme).value, rng)[:2]:
            checked += bool(refereed(cell.scheme, value))
    assert checked > 30


def beside(*blocks):
    graphs = (nx.from_numpy_array(np.array(block), create_using=nx.DiGraph) for block in blocks)
    return nx.disjoint_union_all(graphs)


@pytest.mark.parametrize(
    ("graph", "said"),
    [
        (beside([[1, 1], [1, 0]], [[0, 1], [1, 0]]), "adds up to more than 1"),
        (beside([[2, 1], [1, 0]], [[0, 3], [1, 0]]), "less than 2 times"),
        (beside([[2, 1], [1, 0]], [[0, 5], [1, 0]]), "less than 2.4 times"),
        (beside([[1, 1], [1, 0]], [[1, 1], [1, 0]], [[0]]), "block diagonal"),
        (beside([[1, 1, 1], [1, 0, 0], [0, 1, 0]], [[0, 3], [1, 0]]), "between 1.8 and 1.9"),
        (beside([[0, 4], [1, 0]], [[2]]), "Eigenvector"),
        (beside([[1, 1], [1, 0]], [[0, 1, 0], [0, 0, 1], [1, 2, 0]]), "Eigenvector"),
    ],
)
def test_other_components(graph, said):
    value = algflex.solve(graph).value
    assert said in " ".join(str(algflex.prove(graph, value)).split())
    assert refereed(graph, value)


@pytest.mark.parametrize(
    ("coefficients", "said"),
    [
        ([-1, -1, 1], "discriminant 5"),
        ([-6, -1, -1, 1], "divides 6"),
        ([-12, -3, -2, 1], "modulo 5"),
        ([2, 0, -4, 0, 1], "Eisenstein"),
        ([-1, -1, 0, 0, 1], "modulo 2"),
        ([-1, 1, 0, 0, 0, -3, 1], "modulo"),
        ([-3, -12, -3, -1, 1], "linear factor"),
        ([1, 0, -10, 0, 1], None),  # it splits modulo every prime
        ([-(2**32) - 1, 0, 1], None),
    ],
)
def test_reasons_for_irreducibility(coefficients, said):
    step = irreducibility_step(fmpz_poly(coefficients))
    assert (step is None) if said is None else (said in step_text(step))
    if step:
        referee = Referee("", [])
        referee.g = fmpz_poly(coefficients)
        referee.irreducibility(
            "".join(p if isinstance(p, str) else f"${p.tex}$" for p in step.blocks[0])
        )


def test_a_minimal_polynomial_is_claimed_only_where_it_is_proved():
    proof = algflex.prove(nx.path_graph(11), "2cos(π/12)")  # x^4 - 4x^2 + 1
    assert proof.by_hand and "minimal" not in str(proof)
    assert "minimal" in algflex.prove(nx.path_graph(7), "2cos(π/8)").to_json()["theorem"]


def circulant(size, edges):
    rows = np.zeros((size, size), int)
    for k in range(edges):
        rows[k % size, (k % size + 1 + k // size) % size] = 1
    return rows


@pytest.mark.parametrize(
    ("small", "large"),
    [
        (cycle(20), cycle(21)),
        (circulant(16, 64), circulant(16, 65)),
        ([[0, 999], [1, 0]], [[0, 1_000], [1, 0]]),
        (cycle(8, 2), cycle(9, 2)),  # the rows of the last matrix
    ],
)
def test_both_sides_of_small(small, large):
    assert refereed(small, algflex.solve(small).value)
    proof = algflex.prove(large, algflex.solve(large).value)
    assert not proof.by_hand and "algflex verify" in str(proof)


def test_a_matrix_of_ten_rows_is_shown_and_drawn_and_a_larger_one_is_listed():
    ten, eleven = (algflex.prove(cycle(n), 1).to_latex(document=True) for n in (10, 11))
    assert len(arrays(steps_of(ten)[0][1])) == 1 and ten.count(r"\draw[") == 10
    assert not arrays(steps_of(eleven)[0][1]) and r"\draw[" not in eleven
    assert r"\draw[" in algflex.prove(circulant(8, 30), 0).to_latex(document=True)
    assert r"\draw[" not in algflex.prove(circulant(8, 31), 0).to_latex(document=True)


def test_long_arithmetic_is_not_called_handwork():
    close = Fraction(int(fmpz.fib_ui(61)), int(fmpz.fib_ui(60)))
    assert refereed(FIBONACCI, close).titles[-1] == "A change of sign"
    for value in (close, "phi+1e-30", "phi+1e-100"):
        proof = algflex.prove(FIBONACCI, value)
        assert not proof.by_hand and "by computer" in " ".join(str(proof).split())


@pytest.mark.parametrize(
    ("first", "second", "ending"),
    [
        (FIBONACCI, nx.path_graph(4), "same polynomial g, so λ = μ."),
        ("gia fu", [[3]], "Both are 3, so λ = μ."),
        (FIBONACCI, CUBIC, "λ < 2 < μ."),
        ("accepit", FIBONACCI, "λ > 2 > μ."),
        (NO_CYCLE, FIBONACCI, "λ < 1 < μ."),
    ],
)
def test_two_sources(first, second, ending):
    proof = algflex.prove(first, second)
    assert proof.to_json()["steps"][-1]["text"].count(ending) == 1
    if proof.by_hand:
        for steps, source in zip(both_sides(proof), (first, second)):
            Referee("".join(rf"\textbf{{1. {t}.}}{text}" for t, text in steps), rows_of(source))


def both_sides(proof):
    """The steps about each source, with those that are only cited written out again."""
    *steps, _ = steps_of(proof.to_latex())
    turn = [title for title, _ in steps].index("The second source")
    second = []
    for title, text in steps[turn + 1 :]:
        cited = re.findall("[0-9]+", text) if title == "As before" else []
        second += [steps[int(number) - 1] for number in cited] or [(title, text)]
    return steps[:turn], second


def test_a_second_source_repeats_no_step():
    turn = titles(FIBONACCI, CUBIC).index("The second source")
    assert titles(FIBONACCI, CUBIC)[turn + 1 : turn + 3] == ["As before", "Rules"]
    assert titles(CUBIC, CUBIC)[-3:] == ["The second source", "As before", "Conclusion"]
    first, second = both_sides(algflex.prove(CUBIC, CUBIC))
    assert first == second


def test_long_polynomials_are_not_compared_by_their_ends():
    assert "every coefficient" in said_in(nx.path_graph(30), nx.path_graph(30))
    assert "every coefficient" not in said_in(FIBONACCI, nx.path_graph(4))


@pytest.mark.parametrize(
    ("source", "value", "uses"),
    [
        (FIBONACCI, "phi", True),
        (FIBONACCI, nx.path_graph(4), True),
        ([[10**30]], 10**30, True),
        ("accepit", 3, True),
        ([[1, 1], [1, 0]], "phi", False),
        ([[0, 1], [0, 0]], 0, False),
    ],
)
def test_rho_is_defined_once_before_its_use_and_only_if_it_is_used(source, value, uses):
    text = said_in(source, value)
    assert text.count("Write ρ for the spectral radius") == uses == ("ρ(" in text)
    assert "ρ" not in text.partition("Write ρ")[0]


def test_a_proof_says_why_it_counts_more_edges_than_a_file_lists():
    weighted, undirected = "counts as w edges", "once in each direction"
    for graph, expected in [
        (cycle(3), (False, False)),
        (cycle(3, 2), (True, False)),
        (nx.path_graph(3), (False, True)),
        (nx.path_graph(30), (False, True)),
        ([[0, 2], [1, 0]], (True, False)),
        ([[1, 0], [0, 1]], (False, False)),
    ]:
        text = said_in(graph, 5)
        assert (weighted in text, undirected in text) == expected


@pytest.mark.parametrize(
    ("rows", "shown"),
    [
        ([[1_000, 1], [1, 998]], True),
        ([[1, 10**48], [1, 0]], True),
        ([[1, 10**49], [1, 0]], False),
        ([[10**5_000]], False),
        (rows_of(cycle(10, 1_000)).tolist(), True),
        (rows_of(cycle(11, 1_000)).tolist(), False),
    ],
    ids=range(6),
)
def test_a_heavy_matrix_is_shown_if_it_fits(rows, shown):
    found = arrays(dict(steps_of(algflex.prove(rows, 0).to_latex()))["Graph"])
    assert [integers(matrix).tolist() for matrix in found] == [rows] * shown


def test_three_mergings_are_shown_and_four_are_computed():
    # Each comes from a matrix of two rows, by splitting a node's edges in and out by turns.
    three = [[0, 1, 0, 0, 3], [1, 1, 1, 1, 0], [1, 0, 0, 0, 1], [0, 1, 0, 0, 1], [2, 1, 0, 0, 1]]
    four = [
        [1, 1, 1, 2, 1, 1],
        [0, 1, 1, 0, 1, 1],
        [0, 1, 0, 0, 0, 0],
        [0, 1, 0, 0, 0, 1],
        [1, 0, 0, 0, 0, 0],
        [1, 1, 1, 2, 1, 1],
    ]
    value = algflex.solve(three).value
    merging = dict(steps_of(algflex.prove(three, value).to_latex()))["Merging"]
    assert [len(matrix) for matrix in arrays(merging)] == [4, 3, 2] and refereed(three, value)
    proof = algflex.prove(four, algflex.solve(four).value)
    assert not proof.by_hand and len(proof.certificate()["components"][0]["partitions"]) == 4


def eigenvector_shown(rows):
    value = algflex.solve(rows).value
    proof = algflex.prove(rows, value)
    assert proof.by_hand == bool(refereed(rows, value))
    if not proof.by_hand:
        return None
    vector, _ = arrays(dict(steps_of(proof.to_latex()))["Eigenvector"])
    return [polynomial(entry) for (entry,) in vector]


def test_both_sides_of_an_eigenvectors_largest_coefficient():
    # Both have the radius 100, and the second has the eigenvector (1, 100, 10000).
    assert eigenvector_shown([[0, 1, 0], [1, 0, 1], [199, 98, 99]]) == [1, 100, 9_999]
    assert eigenvector_shown([[0, 1, 0], [0, 0, 1], [200, 98, 99]]) is None


def test_both_sides_of_an_eigenvectors_widest_entry(monkeypatch):
    fits = [
        [1, 0, 1, 1, 1, 1],
        [1, 1, 1, 2, 2, 0],
        [1, 1, 1, 0, 0, 2],
        [2, 3, 1, 1, 1, 3],
        [2, 3, 1, 3, 1, 1],
        [1, 1, 1, 0, 2, 1],
    ]
    wider = [[3, 0, 1, 0, 2], [0, 3, 1, 1, 1], [2, 0, 3, 3, 0], [3, 2, 0, 2, 3], [3, 1, 2, 1, 1]]
    assert max(len(polynomial_text(entry)) for entry in eigenvector_shown(fits)) == 36
    assert eigenvector_shown(wider) is None
    monkeypatch.setattr(perron_root, "_ENTRY_WIDTH", 37)
    assert eigenvector_shown(wider)


def test_a_rational_of_eight_digits_is_multiplied_and_a_longer_one_is_replaced():
    short, long = (Fraction(top, 60_000_001) for top in (10**8 - 1, 10**8))
    assert f"= {short}·v" in said_in(FIBONACCI, short)
    (bound,) = re.findall(r"= ([0-9.]+)·v", said_in(FIBONACCI, long))
    assert Fraction("1.619") < Fraction(bound) < long and len(bound) < 5
    assert refereed(FIBONACCI, short) and refereed(FIBONACCI, long)


@pytest.mark.parametrize(
    ("source", "value", "by_hand"),
    [
        (FIBONACCI, "63245986/39088169", True),  # Fibonacci numbers on each side of 10^8
        (FIBONACCI, "102334155/63245986", False),
        (CUBIC, "484096/215443", True),  # denominators whose cubes are on each side of 10^16
        (CUBIC, "484105/215447", False),
    ],
)
def test_both_sides_of_a_rational_at_which_a_reader_evaluates(source, value, by_hand):
    assert refereed(source, value).titles[-1] == "A change of sign"
    assert algflex.prove(source, value).by_hand == by_hand == ("we find" in said_in(source, value))


def test_a_decimal_of_sixty_places_is_spelt_and_a_longer_one_is_a_fraction():
    assert f"μ = 0.{'0' * 59}1." in algflex.prove(FIBONACCI, "1e-60").to_json()["theorem"]
    assert "μ = 1/1000" in algflex.prove(FIBONACCI, "1e-61").to_json()["theorem"]


def test_a_large_case_gives_the_figures_of_its_certificate():
    solution = algflex.solve("accepit")
    proof = algflex.prove(solution, solution.value)
    steps, components = dict(steps_of(proof.to_latex())), proof.certificate()["components"]
    (best,) = (component for component in components if "root" in component)
    assert f"{solution.nodes} nodes and {solution.edges:,} edges" in steps["Graph"]
    assert f"{len(components)} component" in steps["Components"]
    low, high = numbers(r"# \\le \\lambda \\le #", steps["Components"])
    assert low < solution.value < high < low + Fraction(1, 10**9)
    assert f"{len(best['partitions'][0])} nodes" in steps["Merging"]
    assert f"{len(best['vector'])} rows" in steps["Merging"]
    assert f"degree {len(best['root']['polynomial']) - 1}," in steps["Polynomial"]
    assert numbers(r"\[#, #\]", steps["Isolation"]) == [*map(Fraction, best["root"]["interval"])]


@pytest.mark.parametrize("digits", [3, 30, 100])
def test_a_large_refutation_shows_bounds_that_decide_it(digits):
    value = algflex.solve("accepit").value
    claim = Fraction(value.decimal(digits))
    title, text = steps_of(algflex.prove("accepit", claim).to_latex())[-1]
    assert title == ("Components" if digits == 3 else "Digits")
    if digits < 100:
        low, high = numbers(r"# \\le \\lambda \\le #", text)
        assert low < value < high and not low <= claim <= high


def test_a_claim_just_outside_the_bounds_needs_no_polynomial():
    _, upper = Evidence.of(as_source("accepit"), 1_000).enclosure
    assert titles("accepit", upper + Fraction(1, 10**80))[-1] == "Components"


def test_a_large_graph_that_merges_well_ends_by_hand():
    graph = nx.complete_bipartite_graph(10, 20)
    proof = algflex.prove(graph, "sqrt(200)")
    assert "Determinant" in titles(graph, "sqrt(200)") and "FLINT" not in str(proof)


def test_huge_numbers_keep_their_meaning():
    proof = algflex.prove([[1, 10**400], [1, 0]], "(1+sqrt(1+4*10^400))/2")
    text = " ".join(str(proof).split())
    assert "about 1.0000000000…×10^200" in text
    assert not re.search("[0-9]{61}", text) and not re.search(r"digits\), [0-9]+…", text)


TRACES = Traces(7, 22, 1, (fmpz_poly([1, 1]),) * 3)


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({}, "FLINT's exact factorisation"),
        ({"witnesses": ((2, 5), (3, 5))}, "Modulo 2 and 3"),
        ({"traces": TRACES}, "Modulo 7^22, g is a product of 3"),
        ({"traces": replace(TRACES, powers=2)}, "first 2 powers"),
        ({"traces": replace(TRACES, factors=TRACES.factors[:1])}, "Modulo 7, g is irreducible"),
        ({"inflation": Inflation(4, (NonResidue(2, 5, 2),))}, "2 modulo 5 for the exponent 2"),
        ({"method": "dense"}, "FLINT computes the characteristic polynomial f of M"),
        ({"method": "sparse"}, "f(M)u = 0"),
        ({"method": "sparse", "period": 3}, "F(N)u = 0"),
    ],
)
def test_a_large_case_names_the_argument_that_its_root_rests_on(fields, said):
    evidence = Evidence.of(as_source("{(0,0),(1,0),(4,0)}"), 1_000).solved(Memory(), 1_000)
    plain = {"traces": None, "inflation": None, "witnesses": ()}
    parts = [replace(p, root=p.root and replace(p.root, **plain | fields)) for p in evidence.parts]
    assert said in " ".join(map(step_text, computed.exactly(replace(evidence, parts=parts), "λ")))


def fan(*weights):
    """A hub that returns to itself along paths of 1, 2, 3, … edges, with these weights."""
    rows = np.eye(len(weights), k=-1, dtype=int)
    rows[0] = weights
    return rows


@pytest.mark.parametrize(
    ("graph", "by_hand"),
    [
        (beside([[2, 1], [1, 0]], [[1]], [[2]], [[0, 1], [1, 0]]), True),
        (beside([[0, 101], [100, 0]], [[0, 200], [50, 0]]), True),  # radii 100.49… and 100
        (beside([[0, 301], [300, 0]], [[0, 711], [127, 0]]), False),  # too near for a short vector
        (fan(1, 1, 999), True),
        ([[1, 900, 7], [800, 2, 11], [13, 700, 3]], False),  # the eigenvector is too long
    ],
)
def test_what_is_too_hard_by_hand_is_computed(graph, by_hand):
    value = algflex.solve(graph).value
    assert algflex.prove(graph, value).by_hand == by_hand == bool(refereed(graph, value))


@pytest.mark.parametrize(
    ("graph", "value", "last"),
    [
        (nx.path_graph(21, nx.DiGraph), 0, "No cycle"),
        (nx.complete_graph(21), 20, "Components"),  # whose bounds meet
        (nx.complete_bipartite_graph(4, 25), 10, "Eigenvector"),
        (cycle(10, 2**10), 2, "Isolation"),
    ],
)
def test_a_large_graph_with_an_integer_radius(graph, value, last):
    step = algflex.prove(graph, value).to_json()["steps"][-1]
    assert step["step"] == last and step["text"].endswith(f"λ = {value}.")


def test_a_refuted_root_is_told_from_its_conjugates():
    degree = 8
    theorem = algflex.prove(FIBONACCI, f"root(x^{degree}-x-1)").to_json()["theorem"]
    low, high = map(Fraction, re.search(r"\[(.*), (.*)\]", theorem).groups())
    assert 1 < low < high and low**degree - low - 1 < 0 < high**degree - high - 1
    nearer = algflex.prove(FIBONACCI, "phi+1e-100").to_json()["theorem"]
    assert "in an interval of width at most 2^{-" in nearer
