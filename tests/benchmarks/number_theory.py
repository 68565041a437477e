"""Conjugates, a minimal polynomial in a field, and Perron vectors."""

import math
import pickle
import shutil
import subprocess
from pathlib import Path

import algflex
from tests.benchmarks.clock import clock, digest
from tests.benchmarks.timing import measure, report
from tests.oracles import COMMAND


def solved(work):
    """The path of a file with the work's flexibility, so that no job has to solve it."""
    path = Path(f"{work}.pickle")
    if not path.exists():
        path.write_bytes(pickle.dumps(algflex.solve(work).value))
    return path


def opened(path):
    return pickle.loads(Path(path).read_bytes())


def summary(roots):
    real = sum(abs(z.imag) < 1e-9 for z in roots)
    return f"{len(roots)} roots, {real} real, {sum(math.log(max(abs(z), 1)) for z in roots):.4f}"


def our_conjugates(path):
    algflex.AlgebraicNumber("root(x^100-x-1)").conjugates()  # load the kernels
    value = opened(path)
    with algflex.using_jobs(1), clock:
        roots = value.conjugates(15)
    return summary([complex(z) for z in roots])


def mpsolve(path):
    poly = opened(path).minpoly
    header = ["Monomial;", "Real;", "Integer;", f"Degree={poly.degree()};", ""]
    Path("roots.pol").write_text("\n".join([*header, *map(str, poly.coeffs())]) + "\n")
    with clock:
        lines = subprocess.check_output(["mpsolve", "-j1", "-Gi", "-o15", "-Ob", "roots.pol"])
    return summary([complex(*map(float, line.split())) for line in lines.splitlines()])


def our_minpoly(path):
    x = opened(path)
    with algflex.using_jobs(1), clock:
        poly = (x**2 + x).minpoly
    return digest(poly.coeffs())


def pari_minpoly(path):
    from cypari import pari

    pari.allocatemem(2**30, silent=True)
    x = opened(path).to_pari()
    with clock:
        poly = (x**2 + x).minpoly()
    return digest(poly.Vecrev())


def command(*words):
    with clock:
        subprocess.run([*COMMAND, *words], check=True, stdout=subprocess.DEVNULL)
    return "done"


def beside_mpsolve(work):
    path = solved(work)
    ours = report(
        f"All conjugates of {work}, one core", measure("number_theory.our_conjugates", path)
    )
    if shutil.which("mpsolve"):
        report("  MPSolve", measure("number_theory.mpsolve", path), ours)


def conjugates(options):
    algflex.AlgebraicNumber("root(x^100-x-1)").conjugates()  # compile the kernels
    beside_mpsolve("Sicut cervus")


def large_conjugates(options):
    beside_mpsolve("Primi toni")


def field_arithmetic(options):
    path = solved("Sicut cervus")
    name = "The minimal polynomial of λ² + λ, Sicut cervus"
    ours = report(name, measure("number_theory.our_minpoly", path))
    report("  PARI's `minpoly`", measure("number_theory.pari_minpoly", path), ours)


def perron_vectors(options):
    solving = measure("number_theory.command", "solve", "sicut cervus")
    report("`algflex solve` Sicut cervus, whole process", solving)
    vectors = measure("number_theory.command", "eigenvector", "sicut cervus", "--json")
    report("  `algflex eigenvector`, 20 digits", vectors, solving)


PARTS = [conjugates, field_arithmetic, perron_vectors]
LONG_PARTS = [large_conjugates]
