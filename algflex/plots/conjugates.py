"""The conjugates of a number, in the complex plane."""

from typing import Any

import numpy as np
from matplotlib.patches import Circle

from algflex.canon.rules import Rules
from algflex.growth.solution import solve
from algflex.numbers.number import AlgebraicNumber
from algflex.numerals import plural
from algflex.plots.figure import BLUE, GREY, RED, require_drawable, set_title
from algflex.sources.reading import SourceLike, as_source

_DIGITS = 8
_INK = 9_000  # square points for all the dots together, so that thousands of them stay apart
_BLACK = "#000000"


def draw_conjugates(
    axes: Any, source: SourceLike | AlgebraicNumber, rules: Rules | None, max_nodes: int
) -> None:
    if isinstance(source, AlgebraicNumber):
        number, name = source, "the value"
    else:
        solution = solve(source, rules=rules, max_nodes=max_nodes)
        number, name = solution.value, f"λ for {as_source(solution)}"
    roots = number.conjugates(_DIGITS)
    points = np.array([complex(z.mid()) for z in roots])
    is_real = np.array([z.imag.is_zero() for z in roots])
    reach = max(1.0, *map(abs, points)) * 1.12
    require_drawable(reach)
    value = float(number)
    for radius, style, label in ((1, "-", "unit circle"), (abs(value), "--", "radius λ")):
        circle = Circle((0, 0), radius, fill=False, color=GREY, linestyle=style, label=label)
        axes.add_patch(circle)
    area = float(np.clip(_INK / number.degree, 1, 30))
    for chosen, colour, kind in ((~is_real, BLUE, "complex"), (is_real, _BLACK, "real")):
        if chosen.any():
            x, y, label = points[chosen].real, points[chosen].imag, f"{chosen.sum():,} {kind}"
            axes.scatter(x, y, area, colour, label=label, linewidths=0, zorder=3)
    axes.scatter([value], [0], 110, RED, marker="*", label=f"λ ≈ {value:.7g}", zorder=4)
    axes.set(
        xlim=(-reach, reach),
        ylim=(-reach, reach),
        aspect="equal",
        xlabel="real part",
        ylabel="imaginary part",
    )
    axes.figure.set_size_inches(6.4, 6.6)
    legend = axes.figure.legend(loc="outside lower center", ncols=5, fontsize=8, frameon=False)
    for handle in legend.legend_handles[2:-1]:
        handle.set_sizes([30])
    set_title(axes, f"The {plural(number.degree, 'conjugate')} of {name}")
