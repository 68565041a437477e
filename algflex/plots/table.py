"""The paper's scatter plot of three-voice schemes."""

from itertools import product
from typing import Any

from algflex.canon.cells import Cell, cell_of
from algflex.canon.rules import PAPER, Rules
from algflex.canon.scheme import Scheme
from algflex.canon.works import find_work, works
from algflex.paper.table import table
from algflex.plots.figure import BLUE, GREY, RED, set_title

_NAMED = {
    "Papae Marcelli": "stacked canons", "Hercules": "Hercules", "Fibonacci": "Fibonacci",
    "fugam Pleni": "Ad fugam, Pleni", "Non nobis": "Non nobis", "Accepit": "Accepit",
    "Primi toni": "Primi toni", "Sicut": "Sicut cervus", "prima pars": "Virgo prudentissima",
}  # fmt: skip
_RISES = sorted(range(-120, 121, 6), key=abs)  # in typographic points

Point = tuple[float, float]


def draw_table(axes: Any, max_span: int, rules: Rules | None) -> None:
    rows = table(max_span, rules=rules)
    values = {Cell(*map(row.get, Cell._fields)): float(row["decimal"]) for row in rows}  # type: ignore[arg-type]
    columns = list(dict.fromkeys(cell[:2] for cell in values))
    schemes = [Scheme.parse(work.notation) for work in works() if work.notation]
    sung = set(map(cell_of, schemes)) if rows.rules == PAPER else set()

    def place(cell: Cell) -> tuple[float, float]:
        return columns.index(cell[:2]) + (-0.1 if cell.bass == "none" else 0.1), values[cell]

    for with_bass, marker, colour in ((False, "D", BLUE), (True, "^", RED)):
        for found in (False, True):
            cells = [c for c in values if (c.bass != "none") == with_bass and (c in sung) == found]
            label = ("with a bass" if with_bass else "no bass") + ", in the repertoire" * found
            style = (
                {"facecolors": colour, "edgecolors": "black", "s": 55}
                if found
                else {"facecolors": "none", "edgecolors": colour, "s": 24}
            )
            if cells:
                axes.scatter(
                    *zip(*map(place, cells)), marker=marker, label=label, linewidths=0.7, **style
                )
    axes.set_xticks(
        range(len(columns)),
        [f"({t2},{t3})" for t2, t3 in columns],
        rotation=90 * (len(columns) > 14),
    )
    axes.set(xlim=(-0.5, len(columns) - 0.4))
    axes.set(xlabel="entry times $(t_2, t_3)$", ylabel="flexibility λ")
    axes.legend(loc="lower right", fontsize=8)
    set_title(axes, f"The flexibility of three-voice canons up to span {max_span}")
    named = {cell_of(Scheme.parse(find_work(name).notation)): text for name, text in _NAMED.items()}
    labels = {text: place(cell) for cell, text in named.items() if cell in sung and cell in values}
    _label(axes, labels, list(map(place, values)))


def _label(axes: Any, labels: dict[str, Point], points: list[Point]) -> None:
    """Set each label as near to its point as it can be, inside the frame and over nothing else."""
    axes.figure.draw_without_rendering()
    frame, taken = axes.get_window_extent(), [axes.get_legend().get_window_extent()]
    marks, pixels = axes.transData.transform(points), axes.figure.dpi / 72
    line = {"arrowstyle": "-", "color": GREY, "linewidth": 0.6, "shrinkA": 1, "shrinkB": 4}
    for text, point in labels.items():
        label = axes.annotate(
            text, point, (0, 0), textcoords="offset points", fontsize=8, ha="center", va="center"
        )
        centred = label.get_window_extent().padded(5 * pixels)
        for rise, side in product(_RISES, (1, -1)):
            offset = side * (centred.width / 2 / pixels + 5), rise
            box = centred.translated(offset[0] * pixels, offset[1] * pixels)
            inside = frame.contains(*box.min) and frame.contains(*box.max)
            if inside and not box.count_contains(marks) and not box.count_overlaps(taken):
                break
        label.xyann = offset
        taken.append(box)
        beside = side * 10, rise
        axes.annotate("", point, beside, textcoords="offset points", arrowprops=line)
