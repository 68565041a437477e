import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import algflex
from tests.oracles import EMPTY, FIBONACCI, NO_CYCLE


@pytest.mark.parametrize(
    ("suffix", "magic"), [("png", b"\x89PNG"), ("SVG", b"<?xml"), ("pdf", b"%PDF")]
)
def test_the_table_has_a_point_for_each_cell(suffix, magic):
    figure = algflex.plot("table", output=f"t.{suffix}", max_span=3)
    assert sum(len(points.get_offsets()) for points in figure.axes[0].collections) == 56
    assert Path(f"t.{suffix}").read_bytes().startswith(magic)


def test_nodes_are_named_by_intervals():
    labels = {text.get_text() for text in algflex.plot("graph", FIBONACCI).axes[0].texts}
    assert labels == {"↑3 ↑3", "↑3 ↑1", "↑1 ↑3", "↓3 ↓3", "↓3 ↓1", "↓1 ↓3"}


def test_a_large_graph_is_condensed():
    assert "255 nodes\nρ ≈ 3.118" in {
        text.get_text() for text in algflex.plot("graph", "accepit").axes[0].texts
    }


def test_conjugates_and_growth():
    points = algflex.plot("conjugates", FIBONACCI).axes[0].collections[0].get_offsets()
    assert sorted(points[:, 0]) == pytest.approx([-0.618034, 1.618034])
    assert list(algflex.plot("growth", FIBONACCI, up_to=3).axes[0].lines[1].get_ydata()) == [
        4,
        1.5,
        70 / 42,
    ]


@pytest.mark.parametrize("kind", ["graph", "conjugates", "growth"])
@pytest.mark.parametrize(
    "source", [EMPTY, NO_CYCLE, "{(0,0)}", nx.DiGraph([(r"$\bad$", r"$\bad$")])], ids=range(4)
)
def test_odd_sources_and_labels_still_draw(kind, source):
    algflex.plot(kind, source, "p.png")
    assert Path("p.png").stat().st_size > 1_000


def test_a_missing_extra_names_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(algflex.InputError, match="pip install matplotlib"):
        algflex.plot("table", output="t.png")


@pytest.mark.parametrize("max_span", [2, 3, 5])
def test_the_tables_labels_stay_inside_the_frame_and_apart(max_span):
    figure = algflex.plot("table", max_span=max_span)
    figure.draw_without_rendering()
    frame = figure.axes[0].get_window_extent()
    boxes = [text.get_window_extent() for text in figure.axes[0].texts if text.get_text()]
    assert len(boxes) >= 2
    assert all(frame.contains(*box.min) and frame.contains(*box.max) for box in boxes)
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)


def test_no_edge_runs_behind_a_node():
    figure = algflex.plot("graph", "ad fugam pleni")
    figure.draw_without_rendering()
    axes = figure.axes[0]
    discs = [text.get_bbox_patch().get_window_extent() for text in axes.texts]
    arrows = [patch for patch in axes.patches if getattr(patch, "patchA", None)]
    assert len(arrows) == 38  # 40 edges, of which two are loops
    for arrow in arrows:
        points = [
            point
            for curve, _ in axes.transData.transform_path(arrow.get_path()).iter_bezier()
            for point in curve(np.linspace(0, 1, 50))
        ]
        for disc in discs:
            assert np.linalg.norm(points - (disc.min + disc.max) / 2, axis=1).min() > disc.width / 2


def test_growth_keeps_the_lengths_after_counts_of_zero():
    figure = algflex.plot("growth", algflex.Automaton.from_regex(".*111.*", "01"), up_to=6)
    assert list(figure.axes[0].lines[1].get_xdata()) == [3, 4, 5, 6]


@pytest.mark.parametrize(("size", "boxes"), [(40, 40), (41, 1)])
def test_a_graph_is_drawn_node_by_node_up_to_40(size, boxes):
    assert len(algflex.plot("graph", nx.cycle_graph(size, nx.DiGraph)).axes[0].texts) == boxes


@pytest.mark.parametrize("pairs", [24, 25])
def test_a_condensation_says_when_it_leaves_components_out(pairs):
    axes = algflex.plot("graph", nx.Graph((2 * i, 2 * i + 1) for i in range(pairs))).axes[0]
    assert (len(axes.texts), "strongest" in axes.get_title()) == (24, pairs > 24)
