import sys
from pathlib import Path

import networkx as nx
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
    with pytest.raises(algflex.InputError, match=r'pip install "\.\[plot\]"'):
        algflex.plot("table", output="t.png")
