"""Pictures of a graph: node by node if it is small, and else its condensation."""

import math
import textwrap
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.patches import Arc, FancyArrowPatch, Patch

from algflex.canon.rules import Rules
from algflex.markup import one_line
from algflex.numerals import abridged, common_rounding, integer_text, plural
from algflex.plots import layout
from algflex.plots.figure import GREY, set_title
from algflex.sources.reading import SourceLike, as_source
from algflex.spectral import perron
from algflex.spectral.components import condense
from algflex.spectral.matrix import Matrix
from algflex.spectral.method import spectral_radius

_SMALL = 40  # nodes; more cannot be told apart on a page
_BOXES = 24  # components in a picture of a condensation
_COLOURS = {"dominant": "#f6b98a", "weaker cycle": "#b5d9ee", "no cycle": "#eeeeee"}


def draw_graph(axes: Any, source: SourceLike, rules: Rules | None, max_nodes: int) -> None:
    subject = as_source(source, rules)
    matrix = subject.matrix(max_nodes)
    parts = perron.enclosed_parts(matrix)
    kinds = _kinds(matrix, parts, max_nodes)
    if matrix.size <= _SMALL:
        by_node = {int(node): kind for part, kind in zip(parts, kinds) for node in part.nodes}
        graph: nx.DiGraph[int] = nx.DiGraph()
        for node, label in enumerate(subject.short_labels(max_nodes)):
            text = textwrap.fill(one_line(label), 9, max_lines=3, placeholder="…")
            graph.add_node(node, label=text, kind=by_node.get(node, "no cycle"))
        graph.add_weighted_edges_from(matrix.edges())
        _draw(axes, graph, layout.side_by_side(graph), "circle")
        set_title(axes, subject.picture_title())
    else:
        graph = _summary(matrix, parts, kinds)
        _draw(axes, graph, layout.layered(graph), "round")
        hidden = f"; the {_BOXES} strongest of {len(parts):,} components" * (len(parts) > _BOXES)
        set_title(axes, f"The condensation of {subject}, {plural(matrix.size, 'node')}{hidden}")


def _kinds(matrix: Matrix, parts: list[perron.Part], max_nodes: int) -> list[str]:
    """Which components dominate. Polynomials are needed only where enclosures tie."""
    floor, _ = perron.overall_enclosure(parts)
    leading = [part.enclosure.upper >= floor for part in parts]
    if sum(leading) > 1:
        radius = spectral_radius(matrix, enclosed=parts, max_nodes=max_nodes)
        leading = list(map(radius.is_dominant, radius.parts))
    return ["dominant" if lead else "weaker cycle" for lead in leading]


def _summary(matrix: Matrix, parts: list[perron.Part], kinds: list[str]) -> "nx.DiGraph[int]":
    """The components with a cycle and which reaches which, beside a box for all other nodes."""
    condensed = condense(matrix)
    ranked = sorted(zip(parts, kinds), key=lambda pair: (pair[1], -pair[0].enclosure.lower))[
        :_BOXES
    ]
    graph: nx.DiGraph[int] = nx.DiGraph()
    for part, kind in ranked:
        ends = part.enclosure.lower, part.enclosure.upper
        root = common_rounding(ends, 3) or common_rounding(ends, 4)
        label = plural(len(part.nodes), "node") + (f"\nρ ≈ {abridged(root)}" if root else "")
        graph.add_node(condensed.graph["mapping"][int(part.nodes[0])], label=label, kind=kind)
    graph.add_edges_from(
        [(a, b) for a in graph for b in nx.descendants(condensed, a) if b in graph]
    )
    graph.remove_edges_from(set(graph.edges) - set(nx.transitive_reduction(graph).edges))
    if passing := matrix.size - sum(len(part.nodes) for part in parts):
        graph.add_node(-1, label=f"{plural(passing, 'node')}\non no cycle", kind="no cycle")
    return graph


def _draw(axes: Any, graph: "nx.DiGraph[int]", places: dict[int, Any], shape: str) -> None:
    points = np.array(list(places.values()) or [(0, 0)])
    low, high = points.min(axis=0) - 1, points.max(axis=0) + 1
    inches = min(1.0, 13 / max(high - low))
    axes.figure.set_size_inches(max(6.5, (high - low)[0] * inches), (high - low)[1] * inches + 1)
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    axes.set_axis_off()
    boxes = {}
    for node, data in graph.nodes(data=True):
        box = {
            "boxstyle": f"{shape},pad=0.4",
            "facecolor": _COLOURS[data["kind"]],
            "edgecolor": GREY,
        }
        text = axes.text(
            *places[node],
            data["label"],
            ha="center",
            va="center",
            fontsize=9,
            bbox=box,
            parse_math=False,
        )
        boxes[node] = text.get_bbox_patch()
    axes.figure.draw_without_rendering()  # gives the boxes their sizes, at which arrows stop
    to_data = axes.transData.inverted()
    extents = {n: box.get_window_extent().transformed(to_data) for n, box in boxes.items()}
    radii = {node: max(extent.size) / 2 for node, extent in extents.items()}
    bends = layout.bends([(a, b) for a, b in graph.edges if a != b], places, radii)
    for a, b, weight in graph.edges(data="weight", default=1):
        style: dict[str, Any] = {
            "arrowstyle": "-|>",
            "mutation_scale": 11,
            "color": "#444444",
            "linewidth": 0.8,
        }
        if a == b:
            away = places[a] - np.mean([places[n] for n in nx.all_neighbors(graph, a)], axis=0)
            angle = math.atan2(away[1], away[0]) if away.any() else math.pi / 2
            middle = places[a] + 0.42 * np.array([math.cos(angle), math.sin(angle)])
            axes.add_patch(Arc(tuple(middle), 0.5, 0.5, color="#444444", linewidth=0.8))
            tip = middle + 0.25 * np.array([math.cos(angle), math.sin(angle)])
            along = 0.07 * np.array([-math.sin(angle), math.cos(angle)])
            axes.add_patch(
                FancyArrowPatch(
                    tuple(tip - along), tuple(tip + along), shrinkA=0, shrinkB=0, **style
                )
            )
            middle = 2 * tip - middle
        else:
            bend = bends[a, b]
            axes.add_patch(
                FancyArrowPatch(
                    places[a],
                    places[b],
                    clip_on=False,
                    patchA=boxes[a],
                    patchB=boxes[b],
                    connectionstyle=f"arc3,rad={bend}",
                    **style,
                )
            )
            curve = layout.arc(places[a], places[b], bend)
            middle = curve[len(curve) // 2]
        if weight > 1:
            axes.text(
                *middle,
                f"×{abridged(integer_text(weight), 24)}",
                ha="center",
                va="center",
                fontsize=8,
                bbox={"facecolor": "white", "edgecolor": "none", "pad": 1},
            )
    present = {data["kind"] for data in graph.nodes.values()}
    handles = [
        Patch(facecolor=c, edgecolor=GREY, label=kind)
        for kind, c in _COLOURS.items()
        if kind in present
    ]
    if handles:
        axes.figure.legend(
            handles=handles, loc="outside lower center", ncols=3, fontsize=8, frameon=False
        )
