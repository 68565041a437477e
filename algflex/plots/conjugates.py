"""The conjugates of a number, in the complex plane."""

from typing import Any

from matplotlib.patches import Circle

from algflex.canon.rules import Rules
from algflex.growth.solution import solve
from algflex.numbers.number import AlgebraicNumber
from algflex.plots.figure import BLUE, GREY, RED, require_drawable, set_title
from algflex.sources.reading import SourceLike, as_source


def draw_conjugates(
    axes: Any, source: SourceLike | AlgebraicNumber, rules: Rules | None, max_nodes: int
) -> None:
    if isinstance(source, AlgebraicNumber):
        number, name = source, "the value"
    else:
        solution = solve(source, rules=rules, max_nodes=max_nodes)
        number, name = solution.value, f"λ for {as_source(solution)}"
    points = [complex(z.mid()) for z in number.conjugates(8)]
    reach = max(1.0, *map(abs, points)) * 1.12
    require_drawable(reach)
    value = float(number)
    for radius, style, label in ((1, "-", "unit circle"), (abs(value), "--", "radius λ")):
        axes.add_patch(Circle((0, 0), radius, fill=False, color=GREY, linestyle=style, label=label))
    size = 30 if number.degree < 40 else 9
    axes.scatter(
        [z.real for z in points], [z.imag for z in points], size, BLUE, label="conjugates", zorder=3
    )
    axes.scatter([value], [0], 110, RED, marker="*", label=f"λ ≈ {value:.7g}", zorder=4)
    axes.set(
        xlim=(-reach, reach),
        ylim=(-reach, reach),
        aspect="equal",
        xlabel="real part",
        ylabel="imaginary part",
    )
    axes.figure.set_size_inches(6.4, 6.6)
    axes.figure.legend(loc="outside lower center", ncols=4, fontsize=8, frameon=False)
    set_title(axes, f"The {number.degree} conjugates of {name}")
