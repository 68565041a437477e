"""Aberth's iteration at any precision, for the roots that doubles cannot tell apart or hold.

It closes in on a cluster of roots by less than a bit a step. So the points of a cluster are set
down again around its centre, which Newton's method finds with quadratic convergence. Nothing here
is believed: `root_discs` proves the result.
"""

import math
from collections.abc import Iterable
from itertools import count

import networkx as nx
from flint import acb, arb, fmpz_poly

from algflex import progress
from algflex.algebra import balls
from algflex.algebra.newton_polygon import circles, log_size
from algflex.algebra.root_discs import NewtonSteps

_STEP_BITS = 40  # the accuracy of a step; more would not make the iteration converge sooner
_RESTART_EVERY = 4  # sweeps; looking for clusters costs about as much as one
_TIGHTER = 4  # bits by which a cluster must be smaller than its surroundings, or a restart than it


def separate(poly: fmpz_poly, points: list[acb], doubtful: Iterable[int], margin: int) -> None:
    """Move the doubtful points until each is 2^margin times nearer to a root than to another."""
    newton, moving = NewtonSteps(poly), sorted(doubtful)
    with progress.stage("Separating conjugates", len(moving)) as advance, balls.precision(64):
        for sweep in count(1):
            reaches = {}
            for i in moving:
                log_step, log_gap = _move(newton, points, i)
                if log_step + margin > log_gap:
                    reaches[i] = log_step + math.log2(len(points))
                else:
                    advance(1)
                advance(0)
            if not (moving := list(reaches)):
                return
            if sweep % _RESTART_EVERY == 0:
                for cluster in _clusters(points, reaches):
                    _restart(poly, points, cluster)


def _move(newton: NewtonSteps, points: list[acb], i: int) -> tuple[float, float]:
    """One step. The result is log₂ of Newton's step, and of the way to the nearest point."""
    point = points[i]
    differences = [point - other for other in points[:i] + points[i + 1 :]]
    log_gap = log_size(min(map(acb.abs_lower, differences)))
    correction = newton.at(point, _STEP_BITS).mid()
    step = correction / (1 - correction * sum(1 / d for d in differences if not d.is_zero()))
    if not step.is_finite():  # the derivative vanishes here, so any other place is better
        correction = step = (acb(1, 2) if point.is_zero() else point * acb(1, 2)) / 1024
    points[i] = _plus(point, -step)
    return log_size(correction), log_gap


def _plus(point: acb, step: acb) -> acb:
    """The sum, with as many bits as it takes to keep the step's."""
    if step.mid().is_zero():
        return point
    with balls.precision(64 + int(max(0, log_size(point) - log_size(step)))):
        return (point + step).mid()


def _clusters(points: list[acb], reaches: dict[int, float]) -> list[list[int]]:
    """Groups of points that may be after the same roots, and are far from all other points."""
    graph: nx.Graph[int] = nx.Graph()
    for i, reach in reaches.items():
        radius = arb((2, math.ceil(reach)))
        graph.add_edges_from((i, j) for j in reaches if abs(points[i] - points[j]) < radius)
    groups = []
    for group in nx.connected_components(graph):
        distances = [(point - points[min(group)]).abs_upper() for point in points]
        outside = [distance for i, distance in enumerate(distances) if i not in group]
        width = max(distances[i] for i in group) * 2**_TIGHTER
        if len(group) > 1 and all(width < distance for distance in outside):
            groups.append(sorted(group))
    return groups


def _restart(poly: fmpz_poly, points: list[acb], cluster: list[int]) -> None:
    """A cluster of m roots has its centre near a simple root of the (m - 1)-th derivative."""
    size, first = len(cluster), points[cluster[0]]
    log_width = max(log_size(points[i] - first) for i in cluster)
    centre = _plus(first, sum((points[i] - first for i in cluster), acb(0)) / size)
    taylor = [poly]
    for k in range(1, size + 1):
        taylor.append(taylor[-1].derivative() // k)
    log_radius = math.inf
    while True:
        terms = [_value(term, centre) for term in taylor]
        if terms[0].is_zero() or terms[-1].is_zero():
            return
        guesses = [guess for circle in circles(list(map(log_size, terms))) for guess in circle]
        if guesses[-1].log_radius > log_radius - 1:
            break
        log_radius = guesses[-1].log_radius
        accuracy = 64 + int(max(0, log_size(centre) - log_radius))
        with balls.precision(2 * accuracy):
            slope = size * _value(taylor[-1], centre, accuracy)
            centre = (centre - _value(taylor[-2], centre, accuracy) / slope).mid()
    if max(guesses[-1].log_radius + _TIGHTER, log_size(centre - first) - 2) < log_width:
        for i, guess in zip(cluster, guesses):
            points[i] = _plus(centre, guess.point())


def _value(poly: fmpz_poly, point: acb, accuracy: int = _STEP_BITS) -> acb:
    """The value to that relative accuracy. The point is dyadic, so a zero comes out exactly."""
    precisions = balls.doubling(point.bits() + accuracy + 64)
    while True:
        with balls.precision(next(precisions)):
            value: acb = poly(point)
        if value.rel_accuracy_bits() >= accuracy:
            return value
