"""Writing certificates. `docs/certificates.md` gives the format, and `checker` reads it."""

import json
from collections.abc import Sequence
from typing import Any

from flint import arb, arb_poly

from algflex import files
from algflex.algebra import balls
from algflex.algebra.balls import Interval
from algflex.algebra.polynomials import strings
from algflex.numbers.number import AlgebraicNumber, root_of
from algflex.numerals import integer_text, rational_text
from algflex.sources.source import Source
from algflex.spectral.enclosure import collatz_wielandt, enclose
from algflex.spectral.matrix import Array, Matrix, exact
from algflex.spectral.perron import Part, Root

FORMAT, VERSION = "algflex certificate", 2

Document = dict[str, Any]


def of_value(source: Source, parts: Sequence[Part], value: AlgebraicNumber) -> Document:
    """The certificate that λ is this number."""
    return of_claim(source, parts, "=", number_entry(value))


def number_entry(value: AlgebraicNumber) -> Document:
    return {key: value.to_json()[key] for key in ("minpoly", "interval")}


def of_claim(source: Source, parts: Sequence[Part], relation: str, value: Document) -> Document:
    return {
        "format": FORMAT,
        "version": VERSION,
        "claim": {"relation": relation, "value": value},
        **evidence(source, parts),
    }


def evidence(source: Source, parts: Sequence[Part]) -> Document:
    """What pins down, or at least encloses, the growth rate of one source."""
    return {**source.to_certificate(), "components": [_component(part) for part in parts]}


def write(path: files.FilePath, certificate: Document) -> None:
    files.write(path, json.dumps(certificate, separators=(",", ":")) + "\n")


def _component(part: Part) -> Document:
    entry: Document = {"first_node": int(part.nodes[0]), "partitions": []}
    if part.root is None or part.lumping is None:
        return entry | {"vector": list(map(integer_text, part.enclosure.vector))}
    return entry | {
        "partitions": [classes.tolist() for classes in part.lumping.partitions],
        "vector": list(map(integer_text, _vector_within(part.lumping.matrix, part.root))),
        "root": {
            "polynomial": strings(part.root.annihilator),
            "factor": strings(part.root.value.minpoly),
            "interval": [rational_text(end) for end in part.root.interval],
            "witnesses": [list(witness) for witness in part.root.witnesses],
        },
    }


def _vector_within(matrix: Matrix, root: Root) -> Array:
    """A positive vector whose bounds lie in the root's interval.

    Where doubles cannot give one, the polynomial does: with f(B)·1 = 0 and q = f/(x - ρ), the
    vector q(B)·1 is the Perron vector, and q can be had to any precision.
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
            vector = matrix.times(vector) + coefficient
        vector >>= max(0, int(vector.min()).bit_length() - bits)
    return vector
