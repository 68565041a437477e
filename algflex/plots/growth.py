"""The ratios of successive counts, beside their limit."""

from fractions import Fraction
from itertools import pairwise
from typing import Any

from algflex import limits
from algflex.canon.rules import Rules
from algflex.growth.bounds import Narrowing
from algflex.growth.counts import Tally
from algflex.numbers.number import AlgebraicNumber
from algflex.plots.figure import BLUE, RED, require_drawable, set_title
from algflex.sources.reading import SourceLike, as_source


def draw_growth(
    axes: Any, source: SourceLike, rules: Rules | None, up_to: int, max_nodes: int
) -> None:
    limits.require("the length", up_to, limits.MELODY_LENGTH, least=2)
    subject = as_source(source, rules)
    counts = Tally.of(subject, max_nodes).up_to(up_to + 1)[1:]
    pairs = enumerate(pairwise(counts), 1)
    ratios = {n: Fraction(after, before) for n, (before, after) in pairs if before}
    growth = Narrowing(subject, max_nodes).rounded(6)["decimal"]
    require_drawable(max([AlgebraicNumber(growth).interval[0], *ratios.values()]))
    axes.axhline(
        float(growth),
        color=RED,
        linestyle="--",
        label=f"λ ≈ {growth if len(growth) < 16 else f'{float(growth):.6g}'}",
    )
    axes.plot(
        list(ratios),
        list(map(float, ratios.values())),
        "o-",
        color=BLUE,
        markersize=3,
        linewidth=1,
        label="$V_{n+1}/V_n$",
    )
    axes.set(xlabel="n", ylabel="ratio of successive counts")
    axes.legend()
    set_title(axes, f"Growth of the counts of {subject}")
