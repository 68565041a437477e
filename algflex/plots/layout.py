"""Where the nodes of a picture go, and how each edge bends to get past them."""

import math
from typing import Any

import networkx as nx
import numpy as np

from algflex.spectral.matrix import Array

_ROOM = 1.7  # between the middles of two nodes, so that edges can pass
_USUAL_BEND = 0.06
_BENDS = sorted(np.linspace(-0.9, 0.9, 61), key=lambda bend: abs(bend - _USUAL_BEND))
_ALONG = np.linspace(0, 1, 41)[:, None]


def layered(graph: "nx.DiGraph[int]") -> dict[int, Any]:
    layers = list(nx.topological_generations(graph))
    rows = [layer[i : i + 6] for layer in layers for i in range(0, len(layer), 6)]
    return {
        n: np.array([1.6 * (x - len(row) / 2), -1.2 * y])
        for y, row in enumerate(rows)
        for x, n in enumerate(row)
    }


def side_by_side(graph: "nx.DiGraph[int]") -> dict[int, Any]:
    """Lay out each connected piece, with its nodes well apart, and set them in rows."""
    places: dict[int, Any] = {}
    left = top = height = 0.0
    for piece in sorted(nx.weakly_connected_components(graph), key=len, reverse=True):
        nodes = sorted(piece)
        layout = nx.kamada_kawai_layout(nx.Graph(graph.subgraph(nodes)), weight="none")
        points = np.array([layout[node] for node in nodes]) * math.sqrt(len(nodes))
        for _ in range(200):  # push apart any two nodes that would touch
            gaps = points[:, None] - points[None]
            distances = np.linalg.norm(gaps, axis=2, keepdims=True) + 1e-9
            points += (gaps / distances * np.clip(_ROOM - distances, 0, None)).sum(axis=1) / 4
        points -= points.min(axis=0)
        if left > 2 * math.sqrt(len(graph)) + 2:
            left, top, height = 0.0, top - height - 1.5, 0.0
        places |= {node: np.array([left + x, top - y]) for node, (x, y) in zip(nodes, points)}
        left, height = left + points[:, 0].max() + 2, max(height, points[:, 1].max())
    return places


def arc(start: Array, end: Array, bend: float) -> Array:
    """Points along the curve that matplotlib calls `arc3`."""
    across = np.array([end[1] - start[1], start[0] - end[0]])
    points: Array = start + _ALONG * (end - start) + 2 * _ALONG * (1 - _ALONG) * bend * across
    return points


def bends(
    edges: list[tuple[int, int]], places: dict[int, Any], radii: dict[int, float]
) -> dict[tuple[int, int], float]:
    """For each edge, a slight bend that clears the other nodes and keeps off the earlier edges."""
    nodes = list(places)
    middles, sizes = np.array([places[n] for n in nodes]), np.array([radii[n] for n in nodes])
    ports: dict[int, list[Array]] = {node: [] for node in nodes}  # where edges leave each node

    def port(points: Array, node: int) -> Array:
        outside = np.linalg.norm(points - places[node], axis=1) > radii[node] + 0.15
        direction: Array = points[outside.argmax()] - places[node]
        return direction / max(float(np.linalg.norm(direction)), 1e-9)

    def cost(a: int, b: int, bend: float) -> float:
        points, others = arc(places[a], places[b], bend), ~np.isin(nodes, (a, b))
        gaps = np.linalg.norm(points[:, None] - middles[others], axis=2).min(axis=0) - sizes[others]
        ends = ((a, port(points, a)), (b, port(points[::-1], b)))
        near = [np.linalg.norm(np.array(ports[n]) - p, axis=1) for n, p in ends if ports[n]]
        crowding = sum(np.clip(0.25 - distances, 0, None).sum() for distances in near)
        return float(
            100 * np.clip(0.15 - gaps, 0, None).sum() + 3 * crowding + abs(bend - _USUAL_BEND)
        )

    chosen = {}
    for a, b in sorted(edges, key=lambda e: np.linalg.norm(places[e[0]] - places[e[1]])):
        best = (math.inf, 0.0)
        for bend in _BENDS:
            if abs(bend - _USUAL_BEND) < best[0]:  # the bend alone costs that much
                best = min(best, (cost(a, b, bend), bend))
        chosen[a, b], points = best[1], arc(places[a], places[b], best[1])
        ports[a].append(port(points, a))
        ports[b].append(port(points[::-1], b))
    return chosen
