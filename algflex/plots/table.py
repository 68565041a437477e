"""The paper's scatter plot of three-voice schemes."""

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
    for name, label in _NAMED.items():
        cell = cell_of(Scheme.parse(find_work(name).notation))
        if cell in sung and cell in values:
            rise = {
                "Non nobis": -62,
                "Sicut cervus": -62,
                "Accepit": 42,
                "Virgo prudentissima": 32,
                "Ad fugam, Pleni": 70,
            }.get(label, 20 if label == "Primi toni" else 0)
            axes.annotate(
                label, place(cell), (10, rise), textcoords="offset points", fontsize=8, va="center",
                arrowprops={"arrowstyle": "-", "color": GREY, "linewidth": 0.6, "relpos": (0, 0.5)},
            )  # fmt: skip
    axes.set_xticks(
        range(len(columns)),
        [f"({t2},{t3})" for t2, t3 in columns],
        rotation=90 * (len(columns) > 14),
    )
    axes.set(xlabel="entry times $(t_2, t_3)$", ylabel="flexibility λ")
    axes.legend(loc="lower right", fontsize=8)
    set_title(axes, f"The flexibility of three-voice canons up to span {max_span}")
