import contextlib
import copy
import hashlib
import sys

import numpy as np
import pytest
import sympy

import algflex
from algflex.proof.checker import failure
from tests.oracles import DATA, FIBONACCI


def altered(certificate, path, value):
    result = place = copy.deepcopy(certificate)
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value(place[path[-1]]) if callable(value) else value
    return result


ROOT = ("components", 0, "root")


@pytest.mark.parametrize(
    ("path", "value", "step"),
    [
        ((*ROOT, "polynomial", 0), "-2", "factor"),
        ((*ROOT, "factor", 0), "-2", "factor"),
        (
            ROOT,
            lambda r: r | {"polynomial": ["-2", "0", "1"], "factor": ["-2", "0", "1"]},
            "annihilation",
        ),
        ((*ROOT, "polynomial"), ["-2", "-2", "2"], "annihilation"),
        ((*ROOT, "polynomial"), [], "annihilation"),
        ((*ROOT, "factor"), ["1"], "isolation"),
        ((*ROOT, "interval"), ["-1", "0"], "interval"),
        ((*ROOT, "interval"), ["-1", "2"], "isolation"),
        ((*ROOT, "witnesses"), [[5, 1]], "irreducibility"),
        ((*ROOT, "witnesses"), [[4, 1]], "irreducibility"),
        (("components", 0, "vector", 0), "0", "vector"),
        (("components", 0, "vector"), ["1", "1"], "interval"),
        (("components", 0, "partitions", 0), [0, 0, 0], "lumping"),
        (("components", 0, "first_node"), 5, "components"),
        (("components",), lambda c: c[:1], "components"),
        (("components", 1), lambda c: {k: v for k, v in c.items() if k != "root"}, "dominance"),
        (("scheme",), "{(0,0),(1,-8),(3,0)}", "components"),
        (("rules", "forbid_above_bass"), [], "components"),
        (("claim", "value", "interval"), ["-1", "0"], "claim"),
        (("claim", "value", "interval"), ["-1", "2"], "claim"),
        (("claim", "value", "interval"), ["2", "3"], "claim"),
        (("claim", "value", "minpoly"), ["0", "-1", "-1", "1"], "claim"),
        (("claim", "value"), {"text": "1.618"}, "claim"),
    ],
)
def test_every_false_field_fails_at_its_step(path, value, step):
    verdict = algflex.verify(altered(algflex.solve(FIBONACCI).certificate(), path, value))
    assert (verdict.valid, verdict.step) == (False, step)


def test_a_reducible_factor_fails():
    good = algflex.solve([[0, 1], [4, 0]], method="dense").certificate()
    root = good["components"][0]["root"]
    assert root["polynomial"] != root["factor"]
    for witnesses in ([], [[2, 9], [3, 9], [5, 9], [7, 9]]):
        bad = altered(good, ROOT, root | {"factor": root["polynomial"], "witnesses": witnesses})
        assert algflex.verify(bad).step == "irreducibility"


def test_a_smaller_component_cannot_be_passed_off():
    good = algflex.solve([[2, 0], [0, 3]]).certificate()
    assert not algflex.verify(altered(good, ("claim", "value"), {"text": "2"}))


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [("version", 3, "newer"), ("format", "x", "not an"), ("claim", None, "malformed")],
)
def test_what_is_no_certificate_is_bad_input(key, value, cause):
    with pytest.raises(algflex.InputError, match=cause):
        algflex.verify(algflex.solve(FIBONACCI).certificate() | {key: value})


def paths(node, path=()):
    keys = node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ()
    for key in keys:
        yield (*path, key)
        yield from paths(node[key], (*path, key))


JUNK = [None, True, -1, 0, 2, 1.5, "", "x", "-3", "1/0", "5/2", [], [[]], {}, ["1"], 10**30]


def test_the_stored_samples_of_each_version_still_open():
    assert algflex.verify(DATA / "certificate-v1.json")
    assert (
        algflex.AlgebraicNumber.from_json((DATA / "number-v1.json").read_text())
        == sympy.GoldenRatio
    )


def forged(rows, value, *components, relation="="):
    edges = [[i, j, str(w)] for i, row in enumerate(rows) for j, w in enumerate(row) if w]
    return {
        "format": "algflex certificate",
        "version": 2,
        "claim": {"relation": relation, "value": {"text": value} if type(value) is str else value},
        "graph": {"nodes": len(rows), "edges": edges},
        "components": list(components),
    }


def component(vector, poly=None, interval=None, factor=None, first=0, partitions=()):
    entry = {"first_node": first, "partitions": list(partitions), "vector": texts(vector)}
    root = poly and {
        "polynomial": texts(poly),
        "factor": texts(factor or poly),
        "interval": texts(interval),
        "witnesses": [],
    }
    return entry | ({"root": root} if root else {})


def texts(numbers):
    return list(map(str, numbers))


def number(minpoly, interval):
    return {"minpoly": texts(minpoly), "interval": texts(interval)}


GOLDEN, PHI, NEAR = [[1, 1], [1, 0]], [-1, -1, 1], ["3/2", 2]  # λ = φ
TRUE_GOLDEN, TWO = component([8, 5], PHI, NEAR), component([1], [-2, 1], [1, 3])
SQUARED = [[2, 1], [1, 1]]  # λ = φ²
APART = [[2, 0], [0, 3]]  # λ = 3
CUBIC, REDUCIBLE = [[0, 1, 0], [0, 0, 1], [1, 2, 0]], [-1, -2, 0, 1]  # (x + 1)(x² - x - 1)

# Each claim is false, by the comments above or at a glance, and only the named check stops it.
FORGERIES = {
    ("graph", "out of range"): forged([[2, -1], [-1, 2]], "1", component([1, 1])),
    ("graph", "more than one"): forged([[2]], "2", TWO) | {"scheme": "{(0,0)}"},
    ("components", ""): forged(APART, "2", TWO),
    ("lumping", "equitable"): forged(GOLDEN, "2", component([1], partitions=[[0, 0]])),
    ("vector", ""): forged([[2, 1], [1, 2]], "1", component([1, -1])),
    ("interval", ""): forged(SQUARED, "2-phi", component([8, 5], [1, -3, 1], [0, 1])),
    ("interval", "leave"): forged(
        [[1, 1], [1, 1]], "5", component([1, 1], [10, -7, 1], [4, 6], [-5, 1])
    ),
    ("annihilation", "not zero"): forged(GOLDEN, "√3", component([8, 5], [-3, 0, 1], NEAR)),
    ("factor", ""): forged(GOLDEN, "√3", component([8, 5], PHI, NEAR, [-3, 0, 1])),
    ("isolation", "cofactor"): forged(
        [[2, 1], [1, 2]], "1", component([1, 1], [3, -4, 1], [0, 4], [-1, 1])
    ),
    ("isolation", "several"): forged(SQUARED, "2-phi", component([8, 5], [1, -3, 1], [0, 3])),
    ("irreducibility", ""): forged(
        CUBIC, number(REDUCIBLE, NEAR), component([5, 8, 13], REDUCIBLE, ["3/2", "7/4"])
    ),
    ("dominance", ""): forged(APART, "2", TWO, component([1], first=1)),
    ("claim", "evidence shows"): forged(GOLDEN, "1.618", TRUE_GOLDEN),
    ("claim", "do not decide"): forged(GOLDEN, "phi", component([1, 1]), relation=None),
    ("claim", "reducible"): forged([[2]], number(REDUCIBLE, ["3/2", "7/4"]), TWO, relation=">"),
    ("claim", "one root"): forged([[2]], number([-2, 1], [5, 6]), TWO),
    ("claim", "spell"): forged(GOLDEN, number(PHI, NEAR) | {"text": "1.618"}, TRUE_GOLDEN),
}  # fmt: skip


@pytest.mark.parametrize(("step", "reason"), FORGERIES)
def test_each_check_alone_stops_a_false_claim(step, reason, monkeypatch):
    certificate, require = FORGERIES[step, reason], failure.require
    verdict = algflex.verify(certificate)
    assert (verdict.valid, verdict.step, reason in verdict.reason) == (False, step, True)

    def lenient(holds, *check):
        require(holds or check == (step, verdict.reason), *check)

    for name, module in list(sys.modules.items()):
        if name.startswith("algflex.proof.checker.") and hasattr(module, "require"):
            monkeypatch.setattr(module, "require", lenient)
    assert algflex.verify(certificate).valid


def test_junk_in_any_field_never_proves_a_falsehood():
    """Whatever is still called valid must be true of the graph, by NumPy and SymPy."""
    valid = 0
    for certificate in [*FORGERIES.values(), forged(GOLDEN, "phi", TRUE_GOLDEN)]:
        for path in paths(certificate):
            for junk in JUNK:
                mutant = altered(certificate, path, junk)
                with contextlib.suppress(algflex.AlgflexError):
                    if read := algflex.verify(mutant).value_read:
                        matrix, valid = np.zeros((mutant["graph"]["nodes"],) * 2), valid + 1
                        for i, j, weight in mutant["graph"]["edges"]:
                            matrix[i, j] += int(weight)
                        gap = max(abs(np.linalg.eigvals(matrix)), default=0) - float(
                            read["decimal"]
                        )
                        assert mutant["claim"]["relation"] == "=><"[int(np.sign(round(gap, 9)))]
                        assert sympy.Poly(
                            list(map(int, read["minpoly"][::-1])), sympy.Dummy()
                        ).is_irreducible
    assert valid > 3


def test_verify_shows_the_value_as_it_read_it():
    certificate = forged([[4]], r"\sqrt[4]{2}", component([1]))
    assert algflex.verify(certificate).step == "claim"
    certificate["claim"]["relation"] = ">"
    verdict = algflex.verify(certificate)
    assert verdict.statement.startswith("λ of the matrix [[4]] > 2**(1/4) ≈ 1.189207115")
    assert verdict.to_json()["value_read"] == {
        "minpoly": ["-2", "0", "0", "0", "1"],
        "decimal": "1.18920711500272106672",
    }


def test_verify_names_each_sides_rules_when_they_differ():
    left, right = (
        algflex.solve("0,0 1,0", rules=r).certificate() for r in (None, algflex.Rules(12))
    )
    left["claim"] = {"relation": "<", "value": right}
    verdict = algflex.verify(left)
    assert verdict.statement.count("under [modulus 7") == 1 == verdict.statement.count("modulus 12")
    assert verdict.value_read is None


@pytest.mark.parametrize("size", [4, 5])
def test_verify_tells_graphs_of_one_size_apart(size):
    cycle, loops = np.roll(np.eye(size, dtype=int), 1, axis=1), np.eye(size, dtype=int)
    first, second = (algflex.verify(algflex.solve(m).certificate()) for m in (cycle, loops))
    assert first.statement != second.statement
    digest = hashlib.sha256("".join(f"{i} {i} 1\n" for i in range(size)).encode()).hexdigest()
    assert (digest if size > 4 else str(loops.tolist())) in second.statement
