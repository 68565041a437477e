"""The method, from a graph to its exact spectral radius. `docs/method.md` proves each step."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from flint import fmpz_poly

from algflex import limits, progress
from algflex.algebra.factoring import Factor, factor
from algflex.errors import InputError, LimitError, quote
from algflex.numbers.number import AlgebraicNumber
from algflex.spectral.characteristic import DENSE_UP_TO, dense_charpoly
from algflex.spectral.cyclic import cyclic_classes, first_block, period_of
from algflex.spectral.layout import Layout
from algflex.spectral.lumping import Lumping, lump
from algflex.spectral.matrix import Array, Matrix
from algflex.spectral.memory import Memory
from algflex.spectral.perron import Part, enclosed_parts, isolate_root, overall_enclosure
from algflex.spectral.workload import relative_cost

METHODS = ("auto", "dense", "sparse")
# With more than this share of its entries filled, and weights too heavy for the kernels, the sparse
# method gains nothing until FLINT's time, which grows as the fourth power of the size, takes over.
_CROWDED, _CROWDED_UP_TO = 1 / 8, 600


class Radius(NamedTuple):
    """A spectral radius. Of the graph's `parts`, each that might be the largest has a root."""

    value: AlgebraicNumber
    parts: list[Part]

    def is_dominant(self, part: Part) -> bool:
        """Whether the Perron root of this component is the spectral radius."""
        root = part.root
        return root is not None and (root.value is self.value or root.value == self.value)


def spectral_radius(
    graph: Matrix,
    method: str = "auto",
    memory: Memory | None = None,
    enclosed: list[Part] | None = None,
    max_nodes: int = limits.SOLVE_NODES,
) -> Radius:
    """Solve a graph, which a source has built in step 1. `enclosed` saves steps 2 and 3."""
    memory = memory or Memory()
    # 2, 3. Condense the graph, and enclose the Perron root of each component.
    parts = enclosed_parts(graph) if enclosed is None else enclosed
    floor, _ = overall_enclosure(parts)
    contenders = {part.matrix: part.enclosure for part in parts if part.enclosure.upper >= floor}
    # 4. Merge nodes, keeping the Perron root.
    lumpings = {matrix: _within_limit(lump(matrix), max_nodes) for matrix in contenders}
    unsolved = {
        lumping.matrix.digest(): (lumping.matrix, contenders[matrix])
        for matrix, lumping in lumpings.items()
        if memory.recall(lumping.matrix) is None
    }
    with progress.forecast() as forecast:
        for lumped, enclosure in forecast.each(unsolved.values(), lambda u: relative_cost(u[0])):
            # 5. On one cyclic class, find a monic polynomial that vanishes at the root.
            classes = cyclic_classes(lumped)
            way = _cheaper_method(lumped, classes) if method == "auto" else method
            poly, factors = _factored_polynomial(lumped, classes, way)
            # 6. Of its factors, pick the one that vanishes on the enclosure.
            memory.keep(lumped, isolate_root(poly, factors, enclosure, way, period_of(classes)))
    roots = {matrix: memory.recall(lumping.matrix) for matrix, lumping in lumpings.items()}
    # 7. The largest root is the answer, and refines itself to any digits. No cycle gives 0.
    value = max((root.value for root in roots.values() if root), default=AlgebraicNumber(0))
    solved = [replace(p, lumping=lumpings.get(p.matrix), root=roots.get(p.matrix)) for p in parts]
    return Radius(value, solved)


def require_method(method: str) -> None:
    if method not in METHODS:
        raise InputError(f"no method {quote(method)}: choose one of {', '.join(METHODS)}")


def _within_limit(lumping: Lumping, max_nodes: int) -> Lumping:
    limit = max_nodes if max_nodes > limits.SOLVE_NODES else limits.LUMPED_NODES
    if lumping.matrix.size > limit:
        raise LimitError(
            f"a component has {lumping.matrix.size:,} nodes after lumping, past the limit of "
            f"{limit:,} for exact work; --max-nodes above {limits.SOLVE_NODES:,} raises it, "
            "or algflex bounds gives proved digits"
        )
    return lumping


def _cheaper_method(lumped: Matrix, classes: Array) -> str:
    size = np.count_nonzero(classes == 0)
    crowded = size <= _CROWDED_UP_TO and len(lumped.targets) > _CROWDED * lumped.size**2
    heavy = Layout.is_too_heavy(lumped)
    return "dense" if size <= DENSE_UP_TO or (crowded and heavy) else "sparse"


def _factored_polynomial(
    lumped: Matrix, classes: Array, method: str
) -> tuple[fmpz_poly, list[Factor]]:
    if method == "sparse":
        from algflex.spectral.annihilator import factored_annihilator  # it loads Numba

        return factored_annihilator(lumped, classes)
    block = lumped  # past the dense method's limit it is refused below, with no block written out
    if np.count_nonzero(classes == 0) <= limits.DENSE_NODES:
        block = first_block(lumped, classes)
    poly = dense_charpoly(block).inflate(period_of(classes))
    return poly, factor(poly)
