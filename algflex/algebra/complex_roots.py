"""All complex roots of an integer polynomial: guessed, separated, and then proved."""

from collections.abc import Iterator

import numpy as np
from flint import acb, arb, fmpq, fmpq_poly, fmpz_poly

from algflex.algebra import aberth, balls, root_discs
from algflex.algebra.newton_polygon import Guess, circles, log_size
from algflex.algebra.root_discs import Disc

_DOUBLES_FROM = 64  # roots; fewer are found in balls before the kernels have loaded
_BAND_BITS = 300  # the range of moduli that one run in doubles takes on


class ComplexRoots:
    """The roots of a polynomial of degree two or more that has no repeated or rational root."""

    def __init__(self, poly: fmpz_poly) -> None:
        self._centre = _centre(poly)
        shifted = fmpq_poly(poly)(fmpq_poly([self._centre, 1])) if self._centre else fmpq_poly(poly)
        self._poly = shifted.numer()
        self._discs = _isolate(self._poly)

    def upper(self, bits: int) -> list[acb]:
        """Disjoint balls around the real roots and those above the axis, of that relative accuracy.

        A real root's imaginary part is exactly zero. The order is the same at every accuracy.
        """
        while True:
            self._discs = root_discs.refine(self._poly, self._discs, bits + self._lost_bits(bits))
            found = [self._shifted_back(disc) for disc in self._discs]
            if min(ball.rel_accuracy_bits() for ball in found) >= bits:
                return found

    def _lost_bits(self, bits: int) -> int:
        """A root near 0 is known to fewer bits than its offset from the centre is."""
        if not self._centre:
            return 0
        accuracies = (
            (disc.ball.rel_accuracy_bits(), self._shifted_back(disc).rel_accuracy_bits())
            for disc in self._discs
        )
        return max(
            (offset - max(root, 0) + 4 for offset, root in accuracies if root < bits), default=0
        )

    def _shifted_back(self, disc: Disc) -> acb:
        if not self._centre:
            return disc.ball
        with balls.precision(64):
            depth = log_size(arb(self._centre)) - log_size(disc.ball)
        with balls.precision(disc.ball.rel_accuracy_bits() + int(max(depth, 0)) + 16):
            return disc.ball + arb(self._centre)


def _centre(poly: fmpz_poly) -> fmpq:
    """The mean of the roots, if they are on the whole much nearer to it than to 0; else 0."""
    degree = poly.degree()
    mean = fmpq(-poly[degree - 1], degree * poly[degree])
    with balls.precision(poly.height_bits() + degree + 64):
        return mean if abs(poly(arb(mean))) < abs(poly[0]) >> degree // 2 else fmpq(0)


def _isolate(poly: fmpz_poly) -> list[Disc]:
    points, doubtful = _guesses(poly)
    margin = root_discs.MARGIN + poly.degree().bit_length() + 2
    while True:
        aberth.separate(poly, points, doubtful, margin)
        if discs := root_discs.prove(poly, points):
            return discs
        doubtful, margin = list(range(len(points))), 2 * margin


def _guesses(poly: fmpz_poly) -> tuple[list[acb], list[int]]:
    """A point for each root, and the indices of those that may not be near one yet."""
    points: list[acb] = []
    doubtful: list[int] = []
    with balls.precision(64):
        sizes = [log_size(arb(c)) for c in poly.coeffs()]
    for band in _bands(circles(sizes)):
        below = len(points)
        if len(band) < _DOUBLES_FROM:
            with balls.precision(64):
                points += [guess.point() for guess in band]
            doubtful += range(below, len(points))
            continue
        from algflex.algebra.secular import secular_roots

        scale = round((band[0].log_radius + band[-1].log_radius) / 2)
        start = np.array([guess.scaled(scale) for guess in band])
        found, in_doubt = secular_roots(poly, start, scale, below)
        with balls.precision(64):
            points += [acb(z) * arb((1, scale)) for z in found.tolist()]
        doubtful += (below + np.flatnonzero(in_doubt)).tolist()
    return points, doubtful


def _bands(rings: list[list[Guess]]) -> Iterator[list[Guess]]:
    """Cut the circles where they are farthest apart, until each band fits into doubles."""
    pending = [rings]
    while pending:
        band = pending.pop()
        radii = np.array([ring[0].log_radius for ring in band])
        if radii[-1] - radii[0] <= _BAND_BITS:
            yield [guess for ring in band for guess in ring]
        else:
            cut = 1 + int(np.diff(radii).argmax())
            pending += [band[cut:], band[:cut]]
