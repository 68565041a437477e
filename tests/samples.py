"""One of every kind of result, and the public surface that they show.

`python -m tests.samples N` records them in `tests/data` for the N-th release.
"""

import base64
import contextlib
import inspect
import json
import pickle
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import typer

import algflex
import algflex.cli.running
from algflex import AlgebraicNumber as N
from algflex.cli.app import app
from tests.oracles import DATA, FIBONACCI

GOLDEN = [[1, 1], [1, 0]]
# The other classes are results, which only algflex makes.
CONSTRUCTED = ("AlgebraicNumber", "Automaton", "Rules", "Scheme", "Store", "Voice")


def numbers():
    root = N("root(x^25 - x - 1)")  # past the degree up to which denominators are cleared
    return {
        "number": N("phi"),
        "rational": N("5/2"),
        "spectral radius": algflex.solve(GOLDEN).value,
        "field element": N("cbrt(2)") ** 2 / 3 + 1,
        "quotient": (root + 2) / (root**2 + 1),
        "minimal polynomial": N("phi").minpoly,
        "rational polynomial": N("sqrt(5)/3").express_in("phi"),
        "sympy root": N("root(x^151 - x - 1)").to_sympy(),
    }


def results():
    """It writes files, so call it in an empty folder."""
    Path("g.csv").write_text("from,to\na,a\na,b\nb,a\n")
    Path("phi.json").write_text(json.dumps(N("phi").to_json()))
    words = algflex.Automaton.avoiding(["11"], "01")
    expression = algflex.Automaton.from_regex("(0|10)*1?")
    substitution = algflex.Automaton.from_substitution("a:ab,b:a")
    canon = algflex.compose("{(0,0),(1,4)}", 20, start="C E D", seed=1)
    score = canon.to_music21()
    return numbers() | {
        "scheme": algflex.Scheme.parse(FIBONACCI),
        "rules": algflex.Rules(no_parallels=True, steps=[0, 1, 6]),
        "graph": algflex.read_graph("g.csv"),
        "words": words,
        "expression": expression,
        "substitution": substitution,
        "walks": algflex.Automaton("g.csv", "a", "b"),
        "solution": algflex.solve("fibonacci"),
        "file solution": algflex.solve("g.csv"),
        "periodic solution": algflex.solve([[0, 2], [1, 0]]),
        "automaton solution": algflex.solve(words),
        "bounds": algflex.bounds(FIBONACCI),
        "charpoly": algflex.charpoly(FIBONACCI),
        "signed charpoly": algflex.charpoly([[1, -1], [-1, 1]]),
        "eigenvectors": algflex.eigenvector("{(0,0),(1,4)}", digits=4),
        "letter frequencies": algflex.eigenvector(substitution, digits=4),
        "counts": algflex.count(FIBONACCI, 5),
        "count": algflex.count(words, at=9),
        "recurrence": algflex.recurrence(FIBONACCI),
        "periodic recurrence": algflex.recurrence([[0, 2], [1, 0]]),
        "conjecture": algflex.prove_recurrence(words, "a(n) = a(n-1) + a(n-2) for n > 2"),
        "refuted conjecture": algflex.prove_recurrence(substitution, [2]),
        "proof": algflex.prove(FIBONACCI, "phi.json"),
        "refutation": algflex.prove(GOLDEN, "1.618"),
        "proof of two": algflex.prove(expression, substitution),
        "verification": algflex.verify(algflex.solve(GOLDEN).certificate()),
        "analysis": algflex.analyze(FIBONACCI),
        "check": algflex.check(FIBONACCI, "B C D E"),
        "canon": algflex.compose("{(0,0),(1,4)B}", 6, seed=1),
        "singable canon": algflex.compose("{(0,0),(1,4)}", 6, seed=1, singable=True),
        "theme": algflex.read_theme(score, bars="1-4"),
        "detection": algflex.detect(score),
        "schemes": algflex.schemes("B E A D", voices=2, max_span=1),
        "equivalence": algflex.equivalent(FIBONACCI, "{(0,0),(1,0)B,(3,3)}"),
        "table": algflex.table(2),
        "repertoire": algflex.repertoire(max_nodes=5),
        "atlas": algflex.atlas("phi"),
        "rounded atlas": algflex.atlas("1.618"),
        "survey": algflex.run_survey([FIBONACCI], exact=True),
        "error": algflex.InputError("bad"),
        "limit error": algflex.LimitError("far"),
        "melody error": algflex.NoMelodyError("none"),
        "warning": algflex.AlgflexWarning("odd"),
    }


def surface(given):
    """For each function, class, command and document, the facts that a program may rely on."""
    facts = defaultdict(set)
    for name in algflex.__all__:
        facts["algflex"].add(name)
        _note_parameters(facts, name, getattr(algflex, name))
    for result in given:
        note_attributes(facts, result)
        if hasattr(result, "to_json"):
            facts[f"{type(result).__name__} JSON"] |= set(_keys(result.to_json()))
    for name, command in typer.main.get_command(app).commands.items():
        facts[f"algflex {name}"] = {
            flag + _default(option.name, option.default)
            for option in command.params
            for flag in option.opts
            if flag.startswith("-")
        }
    return facts


def _default(name, value):
    # A limit may rise.
    return "" if name == "max_nodes" or value is inspect.Parameter.empty else f"={value!r}"


def _note_parameters(facts, name, function):
    if inspect.isclass(function) and name not in CONSTRUCTED:
        return
    parameters = inspect.signature(function).parameters.values()
    facts[f"{name}()"].add("needs:" + ",".join(p.name for p in parameters if p.default is p.empty))
    for place, p in enumerate(parameters):
        position = "" if p.kind is p.KEYWORD_ONLY else f"{place}:"
        facts[f"{name}()"].add(position + p.name + _default(p.name, p.default))


def note_attributes(facts, result):
    """Those of the result and of all that it holds. This fills every cached property."""
    kind = type(result)
    if isinstance(result, list | tuple):
        for item in result[:2]:
            note_attributes(facts, item)
    if not kind.__module__.startswith("algflex") or (kind is N and kind.__name__ in facts):
        return
    foreign = [base for base in kind.__mro__ if not base.__module__.startswith("algflex")]
    owner = "Shares" if kind.__name__.endswith("Shares") else kind.__name__
    for name in dir(result):
        if name.startswith("_") or any(hasattr(base, name) for base in foreign):
            continue
        facts[owner].add(name)
        value = getattr(result, name)
        if inspect.ismethod(value) or inspect.isfunction(value):
            _note_parameters(facts, f"{owner}.{name}", value)
        else:
            note_attributes(facts, value)


def _keys(document, path=""):
    if isinstance(document, dict):
        for key, value in document.items():
            yield from _keys(value, f"{path}.{key}")
    elif isinstance(document, list):
        yield f"{path}[]"
        for item in document:
            yield from _keys(item, f"{path}[]")
    else:
        yield path
        if document is not None:
            yield f"{path}:{type(document).__name__}"


def recorded_surface():
    facts = defaultdict(set)
    for path in DATA.glob("surface-v*.txt"):
        for line in path.read_text().splitlines():
            owner, _, listed = line.partition(": ")
            facts[owner] |= set(listed.split())
    return facts


def write_surface(path, facts):
    """Only what no earlier release has recorded."""
    path.unlink(missing_ok=True)
    known = recorded_surface()
    added = {owner: sorted(facts[owner] - known[owner]) for owner in sorted(facts)}
    path.write_text("".join(f"{owner}: {' '.join(new)}\n" for owner, new in added.items() if new))


def write_pickles(path, named):
    """Each with its JSON, and with its certificate if it has one."""

    def sample(result):
        entry = {"type": type(result).__name__, "json": None}
        for key, method in (("json", "to_json"), ("certificate", "certificate")):
            if hasattr(result, method):
                entry[key] = getattr(result, method)()
        entry["pickle"] = base64.b64encode(pickle.dumps(result, 4)).decode()
        return json.dumps(entry, separators=(",", ":"))

    lines = (f"{json.dumps(name)}: {sample(result)}" for name, result in named.items())
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        made = results()
    write_surface(DATA / f"surface-v{sys.argv[1]}.txt", surface(made.values()))
    for name in ("eigenvectors", "letter frequencies"):
        vectors = made[name].components[0]
        list(vectors.right), list(vectors.frequencies)  # their exact entries are cached too
    write_pickles(DATA / f"pickles-v{sys.argv[1]}.json", made)
