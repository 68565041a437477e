"""The sums and products over all pairs of points that finding roots in doubles needs.

The inner loops run over a batch of points, so that they use vector instructions without
reordering any sum. The results therefore do not depend on how the points are divided.
"""

import numpy as np

from algflex.kernels.compiling import Array, kernel

_BATCH = 64
_RESCALE_BITS = 400  # more than one difference can change a product by, and far from overflow


@kernel
def products(nodes: Array, chosen: Array) -> tuple[Array, Array, Array]:
    """For each chosen node, ∏(node - other) as a mantissa and a power of 2, and min |…|."""
    large, small = 2.0**_RESCALE_BITS, 2.0**-_RESCALE_BITS
    x, y = nodes[chosen].real.copy(), nodes[chosen].imag.copy()
    real, imag = np.ones(len(x)), np.zeros(len(x))
    exponents, nearest = np.zeros(len(x), np.int64), np.full(len(x), np.inf)
    for j in range(len(nodes)):
        other = nodes[j]
        for i in range(len(x)):
            own = chosen[i] == j
            dx, dy = 1.0 if own else x[i] - other.real, y[i] - other.imag
            square = np.inf if own else dx * dx + dy * dy
            nearest[i] = square if square < nearest[i] else nearest[i]
            re, im = real[i] * dx - imag[i] * dy, real[i] * dy + imag[i] * dx
            size = abs(re) + abs(im)
            scale = small if size > large else large if size < small else 1.0
            exponents[i] += (np.int64(size > large) - np.int64(size < small)) * _RESCALE_BITS
            real[i], imag[i] = re * scale, im * scale
    return real + 1j * imag, exponents, np.sqrt(nearest)


@kernel
def aberth_steps(
    nodes: Array, weights: Array, constant: float, points: Array, chosen: Array
) -> tuple[Array, Array]:
    """Aberth's corrections to the chosen points, as roots of constant + Σ weight/(x - node).

    The second result is the function's value over the sum of the sizes of its terms. Point i's
    own pole is multiplied out, since the point starts on it.
    """
    steps, residuals = np.empty(len(chosen), np.complex128), np.empty(len(chosen))
    for first in range(0, len(chosen), _BATCH):
        batch = chosen[first : first + _BATCH]
        x, y = points[batch].real.copy(), points[batch].imag.copy()
        sums = np.zeros(7 * _BATCH)
        for j in range(len(nodes)):
            node, weight, point = nodes[j], weights[j], points[j]
            for i in range(len(batch)):
                ax, ay = x[i] - node.real, y[i] - node.imag
                bx, by = x[i] - point.real, y[i] - point.imag
                a = 0.0 if batch[i] == j else 1 / (ax * ax + ay * ay)
                b = 0.0 if batch[i] == j else 1 / (bx * bx + by * by)
                pole_re, pole_im = ax * a, -ay * a
                term_re = weight.real * pole_re - weight.imag * pole_im
                term_im = weight.real * pole_im + weight.imag * pole_re
                sums[i] += term_re
                sums[i + _BATCH] += term_im
                sums[i + 2 * _BATCH] -= term_re * pole_re - term_im * pole_im
                sums[i + 3 * _BATCH] -= term_re * pole_im + term_im * pole_re
                sums[i + 4 * _BATCH] += pole_re - bx * b
                sums[i + 5 * _BATCH] += pole_im + by * b
                sums[i + 6 * _BATCH] += abs(term_re) + abs(term_im)
        for i, own in enumerate(batch):
            rest = constant + complex(sums[i], sums[i + _BATCH])
            slope = complex(sums[i + 2 * _BATCH], sums[i + 3 * _BATCH])
            repulsion = complex(sums[i + 4 * _BATCH], sums[i + 5 * _BATCH])
            away = points[own] - nodes[own]
            value = away * rest + weights[own]
            below = rest + away * slope + value * repulsion
            steps[first + i] = value / below if below != 0 else np.nan
            size = abs(away) * (constant + sums[i + 6 * _BATCH]) + abs(weights[own])
            residuals[first + i] = abs(value) / size
    return steps, residuals
