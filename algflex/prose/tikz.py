"""A small graph as a TikZ picture.

Each connected piece stands on a circle, or on a line if it is a path, so that no edge passes
through a node. Loops point outward.
"""

import cmath
import math
from itertools import combinations

import networkx as nx

from algflex.markup import to_latex
from algflex.prose.blocks import Drawing

_SPACING = 1.4  # centimetres between neighbouring nodes
_ROOMY = 6  # nodes; on a fuller circle, an edge that bends much would touch a node
_WIDTH = 12  # centimetres, after which the pieces go on in a new row
_STYLE = (
    r"[baseline=(current bounding box.center), >=stealth, font=\small," "\n"
    r"  vertex/.style={draw, circle, inner sep=1pt, minimum size=5.5mm},"
    r" weight/.style={auto, inner sep=1pt, font=\scriptsize}]"
)  # fmt: skip


def picture(drawing: Drawing) -> str:
    """The `tikzpicture` of a graph. An edge shows its weight unless that is 1."""
    places, outward = _layout(drawing)
    lines = [
        rf"\node[vertex] (n{node}) at ({place.real:.2f}, {place.imag:.2f}) "
        f"{{{to_latex(drawing.names[node])}}};"
        for node, place in sorted(places.items())
    ]
    arcs = {(source, target) for source, target, _ in drawing.edges}
    bend = 14 if len(places) <= _ROOMY else 7  # degrees
    for source, target, weight in drawing.edges:
        route = f"[bend left={bend}]" if (target, source) in arcs else ""
        if source == target:
            route = f"[out={outward[source] + 25}, in={outward[source] - 25}, looseness=7]"
        label = f" node[weight] {{{weight}}}" if weight != 1 else ""
        lines.append(rf"\draw[->] (n{source}) to{route}{label} (n{target});")
    return "\n".join([rf"\begin{{tikzpicture}}{_STYLE}", *lines, r"\end{tikzpicture}"])


def _layout(drawing: Drawing) -> tuple[dict[int, complex], dict[int, int]]:
    """Each node's place, and the direction in degrees in which its loop has room."""
    graph: nx.Graph[int] = nx.Graph()
    graph.add_nodes_from(range(len(drawing.names)))
    graph.add_edges_from((i, j) for i, j, _ in drawing.edges if i != j)
    places, outward = {}, {}
    left = top = depth = 0.0
    for nodes in sorted(map(sorted, nx.connected_components(graph))):
        piece = _piece(graph.subgraph(nodes))
        xs, ys = zip(*((place.real, place.imag) for place, _ in piece.values()))
        if left and left + max(xs) - min(xs) > _WIDTH:
            left, top, depth = 0.0, top - depth - _SPACING, 0.0
        for node, (place, direction) in piece.items():
            places[node] = place + complex(left - min(xs), top - max(ys))
            outward[node] = direction
        left += max(xs) - min(xs) + 1.3 * _SPACING
        depth = max(depth, max(ys) - min(ys))
    return places, outward


def _piece(graph: "nx.Graph[int]") -> dict[int, tuple[complex, int]]:
    degrees = dict(graph.degree)
    if nx.is_tree(graph) and max(degrees.values()) <= 2:
        end = min(node for node in graph if degrees[node] <= 1)
        distances = nx.single_source_shortest_path_length(graph, end)
        return {node: (complex(_SPACING * steps), 90) for node, steps in distances.items()}
    radius = _SPACING / 2 / math.sin(math.pi / len(graph))
    angles = (math.pi / 2 - 2 * math.pi * k / len(graph) for k in range(len(graph)))
    return {
        node: (cmath.rect(radius, angle), round(math.degrees(angle)))
        for node, angle in zip(_around(graph), angles)
    }


def _around(graph: "nx.Graph[int]") -> list[int]:
    """An order on a circle in which no exchange of two nodes leaves fewer crossings."""

    def crossings(order: list[int]) -> int:
        chords = sorted(sorted(map(order.index, edge)) for edge in graph.edges)
        return sum(a < c < b < d for (a, b), (c, d) in combinations(chords, 2))

    def exchanged(i: int, j: int) -> list[int]:
        return [order[{i: j, j: i}.get(k, k)] for k in range(len(order))]

    order = list(nx.dfs_preorder_nodes(graph, min(graph)))
    while True:
        best = min((exchanged(i, j) for i, j in combinations(range(len(order)), 2)), key=crossings)
        if crossings(best) >= crossings(order):
            return order
        order = best
