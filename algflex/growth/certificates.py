"""Writing certificates. `docs/certificates.md` gives the format, and `checker` reads it."""

import json
from collections.abc import Sequence
from copy import deepcopy
from typing import Any

import numpy as np
from flint import arb, arb_poly

from algflex import files
from algflex.algebra import balls
from algflex.algebra.balls import Interval
from algflex.algebra.polynomials import strings
from algflex.numbers.number import AlgebraicNumber, root_of
from algflex.numerals import integer_text, rational_text
from algflex.sources.source import Source
from algflex.spectral.cyclic import cyclic_classes
from algflex.spectral.enclosure import collatz_wielandt, enclose
from algflex.spectral.matrix import Array, Matrix, exact
from algflex.spectral.perron import Part, Root

FORMAT, VERSION = "algflex certificate", 2

Document = dict[str, Any]


def of_value(source: Source, parts: Sequence[Part], value: AlgebraicNumber) -> Document:
    """The certificate that λ is this number."""
    return of_claim(source, parts, "=", number_entry(value))


def number_entry(value: AlgebraicNumber) -> Document:
    """A number as a claim holds it."""
    return {key: value.to_json()[key] for key in ("minpoly", "interval")}


def of_claim(source: Source, parts: Sequence[Part], relation: str, value: Document) -> Document:
    """The certificate that λ stands in this relation to a number or to another source's λ."""
    return {
        "format": FORMAT,
        "version": VERSION,
        "claim": {"relation": relation, "value": value},
        **evidence(source, parts),
    }


def evidence(source: Source, parts: Sequence[Part]) -> Document:
    """What pins down, or at least encloses, the growth rate of one source."""
    distinct = {part.matrix: part for part in parts}
    shared = {matrix: _component(part) for matrix, part in distinct.items()}
    # Equal components are worked out once, but share no list that a caller might change.
    entries = [{"first_node": int(p.nodes[0]), **deepcopy(shared[p.matrix])} for p in parts]
    return {**source.to_certificate(), "components": entries}


def write(path: files.FilePath, certificate: Document) -> None:
    """Write a certificate as one line of JSON."""
    files.write(path, json.dumps(certificate, separators=(",", ":")) + "\n")


def _component(part: Part) -> Document:
    if part.root is None or part.lumping is None:
        return {"partitions": [], "vector": list(map(integer_text, part.enclosure.vector))}
    lumped, root = part.lumping.matrix, part.root
    classes = cyclic_classes(lumped) if root.period > 1 else np.zeros(lumped.size, np.int64)
    return {
        "partitions": [partition.tolist() for partition in part.lumping.partitions],
        "vector": list(map(integer_text, _vector_within(lumped, root, exact(classes == 0)))),
        "root": {
            "polynomial": strings(root.annihilator),
            "factor": strings(root.value.minpoly),
            "interval": [rational_text(end) for end in root.interval],
            **root.irreducibility(),
            **({"classes": classes.tolist()} if root.period > 1 else {}),
        },
    }


def _vector_within(matrix: Matrix, root: Root, start: Array) -> Array:
    """A positive vector whose bounds lie in the root's interval.

    Where doubles cannot give one, the polynomial does: with f(B)·v = 0 for v = `start`, and
    q = f/(x - ρ), the vector q(B)·v is the Perron vector, to any precision.
    """

    def inside(vector: Array, interval: Interval = root.interval) -> bool:
        if vector.min() <= 0:
            return False
        found = collatz_wielandt(matrix, vector)
        return interval[0] <= found.lower and found.upper <= interval[1]

    vector, precisions = enclose(matrix).vector, balls.doubling(128)
    while not inside(vector):
        bits, poly = next(precisions), root.annihilator
        working = bits + poly.height_bits() + poly.degree() * matrix.largest_row_sum().bit_length()
        with balls.precision(working):
            quotient = arb_poly(poly) // arb_poly([-root_of(root.value).ball(working), arb(1)])
            scaled = [int(balls.ends(c * 2**bits)[0]) for c in quotient.coeffs()]
        vector = exact([0] * matrix.size)
        for coefficient in reversed(scaled):
            vector = matrix.times(vector) + coefficient * start
        vector >>= max(0, int(vector.min()).bit_length() - bits)
    return vector
