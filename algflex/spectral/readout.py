"""Horner's rule with a reading taken at every step.

If f(B)·v = 0, then Σ u·Bⁿ·v/x^(n+1) = g/f. The coefficients of g are the products of u with the
vectors that Horner's rule passes through, so the proof of f gives g as well.
"""

from typing import NamedTuple

import numpy as np
from flint import fmpz_poly

from algflex.spectral.horner import RUN, evaluate_and_watch
from algflex.spectral.matrix import Array, Matrix, exact


class Readout(NamedTuple):
    """The `image` f(B)·v, and the `numerator` g."""

    image: Array
    numerator: fmpz_poly


def read_out(poly: fmpz_poly, matrix: Matrix, left: Array, right: Array) -> Readout:
    """Evaluate f = `poly` at B = `matrix`, with u = `left` and v = `right`.

    >>> image, g = read_out(fmpz_poly([-2, 1]), Matrix.from_edges(1, [0], [0], [2]), [3], [5])
    >>> image.tolist(), g
    ([0], 15)
    """
    # The kernel can be watched only between runs. So one more node takes each product, and hands it
    # down a line of nodes that keep those of a whole run.
    size = matrix.size
    line = np.arange(size, size + RUN)
    with_line = Matrix.from_edges(
        size + RUN,
        np.concatenate((matrix.sources, np.full(size, size), line[1:])),
        np.concatenate((matrix.targets, np.arange(size), line[:-1])),
        [*matrix.weights.tolist(), *left, *[1] * (RUN - 1)],
    )
    image, seen = evaluate_and_watch(poly, with_line, exact([*right, *[0] * RUN]), line)
    return Readout(image[:size], fmpz_poly([product for run in reversed(seen) for product in run]))
