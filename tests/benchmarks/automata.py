"""Recurrences beside `solve`, and building automata from forbidden words."""

import random

import algflex
from tests.automata import published
from tests.benchmarks.clock import clock, digest
from tests.benchmarks.timing import measure, report


def _source(name):
    algflex.recurrence("{(0,0),(1,0),(6,0)}")  # load the kernels
    return published.hard_squares(14) if name == "hard squares" else name


def solve(name):
    source = _source(name)
    with clock:
        value = algflex.solve(source).value
    return digest(value.minpoly.coeffs())


def recurrence(name):
    source = _source(name)
    with clock:
        found = algflex.recurrence(source)
    return digest(found.leading_term.growth.minpoly.coeffs())


def avoiding(count, length):
    rng = random.Random(0)
    words = ["".join(rng.choices("ACGT", k=int(length))) for _ in range(int(count))]
    with clock:
        algflex.Automaton.avoiding(words, "ACGT")
    return "built"


def _beside_solve(name, title, target):
    ours = report(f"`solve` {title}", measure("automata.solve", name))
    report(f"  `recurrence`; the target is {target}", measure("automata.recurrence", name), ours)


def recurrences(options):
    _beside_solve("hard squares", "hard squares of width 14", 1.5)


def forbidden_words(options):
    ours = report("`avoiding` 25,000 words of 20 letters", measure("automata.avoiding", 25_000, 20))
    for count, length in ((100_000, 20), (25_000, 80), (1, 2_000_000)):
        run = measure("automata.avoiding", count, length)
        report(f"  {count:,} of {length:,} letters", run, ours)


def long_recurrence(options):
    _beside_solve("primi toni", "Primi toni", 3)


PARTS = [recurrences, forbidden_words]
LONG_PARTS = [long_recurrence]
