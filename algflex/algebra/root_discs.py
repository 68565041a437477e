"""Proving that guesses stand for all the roots of a real polynomial, and refining them.

At any point z, f'/f = Σ 1/(z - ζ) over the d roots ζ. So with Newton's step h = f/f', some root is
within d·|h| of z, and if d such discs are disjoint, each holds exactly one. One that is centred on
the real axis then holds a real root. The same sum gives that root as z - h/(1 - h·S), where S, the
sum over the other roots, is at most d over their distance from z.
"""

import math
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial

from flint import acb, arb, fmpz_poly

from algflex import progress, workers
from algflex.algebra import balls
from algflex.algebra.newton_polygon import log_size

MARGIN = 8  # a disc's radius is at most 2^-MARGIN of the way to the nearest guess
_WORKERS_FROM = 3 * 10**9  # roots × degree × bits, at which evaluating outlasts starting processes
_FIRST_STEP_BITS = 40  # about what one step can add to the accuracy of a double
_PIECE = 64  # roots for one task of a worker


@dataclass(frozen=True)
class Disc:
    """A `ball` with one root in it. No other root is within `clearance` of its midpoint."""

    ball: acb
    clearance: arb

    @property
    def is_real(self) -> bool:
        return bool(self.ball.imag.is_zero())


class NewtonSteps:
    """f/f' at exact points. Each evaluation starts at about the precision that the last needed."""

    def __init__(self, poly: fmpz_poly) -> None:
        self._poly, self._derivative, self._loss = poly, poly.derivative(), 0

    def at(self, point: acb, accuracy: int, enough: int | None = None) -> acb:
        """The step to a relative `accuracy`, or to `enough` bits of the point if that is less.

        It is not finite where the derivative vanishes.
        """
        argument = point.real if point.imag.is_zero() else point
        least = accuracy + point.bits() if enough is None else enough
        bits = least + self._loss + 32
        while True:
            with balls.precision(bits):
                value, slope = self._poly(argument), self._derivative(argument)
                step = acb(value / slope)
                surplus = step.rel_accuracy_bits() - accuracy
                if enough is not None and step.is_finite():
                    surplus = max(surplus, (point + step).rel_accuracy_bits() - enough)
            if surplus >= 0 or slope.is_zero():
                self._loss = max(bits - least - max(surplus, 0), self._loss - 8, 0)
                return step
            bits += max(64, bits // 2)


def prove(poly: fmpz_poly, points: list[acb]) -> list[Disc] | None:
    """Discs for the real roots and those above the axis; None if the guesses are not good enough.

    The polynomial has no repeated root.
    """
    with balls.precision(64):
        # A guess at a complex root has its mirror image for a neighbour.
        sides = [(z, 4 * abs(z.imag) < gap) for z, gap in zip(points, gaps(points))]
        real = [acb(z.real) for z, on_axis in sides if on_axis]
        upper = [z for z, on_axis in sides if not on_axis and z.imag > 0]
        if len(real) + 2 * len(upper) != poly.degree():
            return None
        distances = gaps([*real, *upper, *(z.conjugate(exact=True) for z in upper)])
    guesses = sorted(map(Disc, real + upper, distances), key=lambda disc: abs(disc.ball).mid())
    found = _in_pieces("Proving conjugates", partial(_proved, poly), guesses, _cost(poly, 64))
    return found if len(found) == len(guesses) else None


def refine(poly: fmpz_poly, discs: list[Disc], bits: int) -> list[Disc]:
    """The same roots, to a relative accuracy of that many bits."""
    coarse = [i for i, disc in enumerate(discs) if disc.ball.rel_accuracy_bits() < bits]
    work = partial(_refined, poly, bits)
    found = _in_pieces("Refining conjugates", work, [discs[i] for i in coarse], _cost(poly, bits))
    finer = dict(zip(coarse, found))
    return [finer.get(i, disc) for i, disc in enumerate(discs)]


def gaps(points: list[acb]) -> list[arb]:
    """For each of two or more exact points, a lower bound on its distance from the others."""
    parts = [[tuple(map(int, part.man_exp())) for part in (z.real, z.imag)] for z in points]
    unit = min(exponent for pair in parts for _, exponent in pair)
    grid = sorted((x << (e - unit), y << (f - unit), i) for i, ((x, e), (y, f)) in enumerate(parts))
    found = {}
    for place, (x, y, i) in enumerate(grid):
        least: float = math.inf
        for side in (range(place + 1, len(grid)), range(place - 1, -1, -1)):
            for other in side:
                u, v, _ = grid[other]
                if abs(u - x) >= least:
                    break
                if abs(v - y) < least:
                    least = max(abs(u - x), abs(v - y))
        found[i] = arb((int(least), unit))
    return [found[i] for i in range(len(points))]


def _proved(poly: fmpz_poly, guesses: list[Disc]) -> list[Disc]:
    """Each guess is an exact point, with its distance from the nearest other guess."""
    newton, found = NewtonSteps(poly), []
    for guess in guesses:
        point = guess.ball
        step = newton.at(point, _FIRST_STEP_BITS)
        with balls.precision(64):
            if not abs(step) * (poly.degree() << MARGIN) < guess.clearance:
                break
            clearance = guess.clearance / 2
        found.append(_stepped(poly, Disc(point, clearance), step))
    return found


def _refined(poly: fmpz_poly, bits: int, discs: list[Disc]) -> list[Disc]:
    newton, found = NewtonSteps(poly), []
    for disc in discs:
        while (known := disc.ball.rel_accuracy_bits()) < bits:
            aim = min(2 * max(known, 32), bits + 8)
            disc = _stepped(poly, disc, newton.at(disc.ball.mid(), aim, enough=aim), aim)
        found.append(disc)
    return found


def _stepped(poly: fmpz_poly, disc: Disc, step: acb, bits: int = 0) -> Disc:
    point = disc.ball.mid()
    depth = 0 if step.mid().is_zero() else int(max(log_size(point) - log_size(step), 0))
    with balls.precision(max(bits, depth + _FIRST_STEP_BITS, point.bits()) + 16):
        reach = arb(0, (poly.degree() / disc.clearance).upper())
        others = acb(reach) if disc.is_real else acb(reach, reach)
        ball = point - step / (1 - step * others)
    with balls.precision(64):
        return Disc(ball, (disc.clearance - abs(ball.mid() - point)).lower())


def _cost(poly: fmpz_poly, bits: int) -> int:
    """Of one root. Cancellation takes about a quarter of the height, in the atlas."""
    return poly.degree() * (bits + poly.height_bits() // 4)


def _in_pieces(
    name: str, work: Callable[[list[Disc]], list[Disc]], discs: list[Disc], cost: int
) -> list[Disc]:
    """Do the work piece by piece, so that it shows progress, on all cores if it is long."""
    pieces = [discs[first : first + _PIECE] for first in range(0, len(discs), _PIECE)]
    shared = len(discs) * cost > _WORKERS_FROM and workers.jobs() > 1
    found: list[Disc] = []
    with ExitStack() as stack:
        advance = stack.enter_context(progress.stage(name, len(discs), last=True))
        each = stack.enter_context(workers.processes(workers.jobs())).map if shared else map
        for done in each(work, pieces):
            found += done
            advance(len(done))
    return found
