"""The method, from a graph to its exact spectral radius. `docs/method.md` proves each step."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from flint import fmpz_poly

from algflex.algebra.factoring import factor
from algflex.errors import InputError, quote
from algflex.numbers.number import AlgebraicNumber
from algflex.spectral.characteristic import DENSE_UP_TO, dense_charpoly
from algflex.spectral.lumping import lump
from algflex.spectral.matrix import Matrix
from algflex.spectral.memory import Memory
from algflex.spectral.perron import Part, enclosed_parts, isolate_root, overall_enclosure

METHODS = ("auto", "dense", "sparse")
# With more than this share of its entries filled, the sparse method gains nothing on a matrix
# until FLINT's time, which grows as the fourth power of the size, takes over.
_CROWDED, _CROWDED_UP_TO = 1 / 8, 600


class Radius(NamedTuple):
    """A spectral radius. Of the graph's `parts`, each that might be the largest has a root."""

    value: AlgebraicNumber
    parts: list[Part]

    def is_dominant(self, part: Part) -> bool:
        return part.root is not None and part.root.value == self.value


def spectral_radius(
    graph: Matrix,
    method: str = "auto",
    memory: Memory | None = None,
    enclosed: list[Part] | None = None,
) -> Radius:
    """Solve a graph, which a source has built in step 1. `enclosed` saves steps 2 and 3."""
    memory = memory or Memory()
    # 2, 3. Condense the graph, and enclose the Perron root of each component.
    parts = enclosed_parts(graph) if enclosed is None else list(enclosed)
    floor, _ = overall_enclosure(parts)
    roots = []
    for index, part in enumerate(parts):
        if part.enclosure.upper < floor:
            continue
        # 4. Merge nodes, keeping the Perron root.
        lumping = lump(part.matrix)
        root = memory.recall(lumping.matrix)
        if root is None:
            # 5. Find a monic polynomial that vanishes at the root.
            way = _cheaper_method(lumping.matrix) if method == "auto" else method
            poly = _polynomial(lumping.matrix, way)
            # 6. Factor it, and pick the factor that vanishes on the enclosure.
            root = isolate_root(poly, factor(poly), part.enclosure, way)
            memory.keep(lumping.matrix, root)
        parts[index] = replace(part, lumping=lumping, root=root)
        roots.append(root.value)
    # 7. The largest root is the answer, and refines itself to any digits. No cycle gives 0.
    return Radius(max(roots, default=AlgebraicNumber(0)), parts)


def require_method(method: str) -> None:
    if method not in METHODS:
        raise InputError(f"no method {quote(method)}: choose one of {', '.join(METHODS)}")


def _cheaper_method(lumped: Matrix) -> str:
    crowded = lumped.size <= _CROWDED_UP_TO and len(lumped.targets) > _CROWDED * lumped.size**2
    return "dense" if lumped.size <= DENSE_UP_TO or crowded else "sparse"


def _polynomial(lumped: Matrix, method: str) -> fmpz_poly:
    if method == "dense":
        return dense_charpoly(lumped)
    from algflex.spectral.annihilator import annihilator

    return annihilator(lumped, np.ones(lumped.size, np.int64))
