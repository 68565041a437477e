"""From a small graph to the smallest matrix with its spectral radius: components, then merging."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from algflex.numbers.number import AlgebraicNumber
from algflex.proof.by_hand.vectors import Rows, bounding_vector, image
from algflex.proof.notation import numeral
from algflex.prose.blocks import Block, Step, equation, matrix
from algflex.prose.formulas import Math, Sentence, formula, say, series
from algflex.sources.listing import dense, node_set, numbers
from algflex.spectral.lumping import lump, quotient
from algflex.spectral.matrix import Matrix
from algflex.spectral.method import Radius
from algflex.spectral.perron import Part

LARGEST = 8  # rows of a matrix that a reader will multiply by a vector
_DISPLAYED = 10  # rows of a matrix on the way there
_LETTERS = "MNP"  # one for each merging; a longer chain is no longer a short argument
_CEILING_PLACES = 2  # decimals in the bound on a smaller component


class Reduced(NamedTuple):
    """The matrix `rows`, called `letter`. No component left out has a radius above `ceiling`."""

    steps: list[Step]
    letter: str
    rows: Rows
    ceiling: Fraction


def reduce(
    graph: Matrix, names: Sequence[str], radius: Radius, symbol: str, relation: str = "="
) -> Reduced | None:
    """Reduce a graph that has a cycle, to show that `symbol` stands in a `relation` to a number.

    A lower bound needs only one dominant component.
    """
    dominant = [part for part in radius.parts if radius.is_dominant(part)]
    steps, letter, ceiling = [], "A", Fraction(0)
    if sum(len(part.matrix.targets) for part in dominant) < len(graph.targets) or (
        sum(len(part.nodes) for part in dominant) < graph.size
    ):
        if relation == ">":
            dominant = [min(dominant, key=lambda part: len(part.nodes))]
            text = _one_block(dominant[0], names, symbol)
        else:
            found = _components(graph, names, radius, symbol)
            if found is None:
                return None
            text, ceiling = found
            if not ceiling:
                text += say(f" Then ${symbol} = ρ(C)$.")
            elif relation == "=":
                text += say(f" If $ρ(C) ≥ @$, then ${symbol} = ρ(C)$.", numeral(ceiling))
        graph, letter = _side_by_side(dominant), "C"
        names = [names[node] for part in dominant for node in part.nodes]
        steps.append(Step("Components", [text]))
    merged = _merge(graph, names, letter)
    if merged is None or len(merged.rows) > LARGEST:
        return None
    if letter == "C" and not merged.steps and graph.size > 1:
        shown = equation(formula("C = "), matrix(merged.rows), formula("."))
        steps = [Step("Components", [text + say(" With the nodes in that order,"), shown])]
    return Reduced(steps + merged.steps, merged.letter, merged.rows, ceiling)


def _nodes(part: Part, names: Sequence[str]) -> Math:
    return node_set(names[node] for node in part.nodes)


def _one_block(part: Part, names: Sequence[str], symbol: str) -> Sentence:
    return say(
        f"Let $C$ be the submatrix of $A$ on the nodes @. Its walks are walks of the whole graph, "
        f"so ${symbol} ≥ ρ(C)$.",
        _nodes(part, names),
    )


def _components(
    graph: Matrix, names: Sequence[str], radius: Radius, symbol: str
) -> tuple[Sentence, Fraction] | None:
    """Sets aside all but the dominant components, and gives a bound on what is set aside."""
    parts = radius.parts
    dominant = [part for part in parts if radius.is_dominant(part)]
    text = say(
        "Ordered by strongly connected components, $A$ is block triangular, so "
        f"${symbol}$ is the largest spectral radius of a diagonal block. "
        + ("The components with a cycle are @." if parts[1:] else "Only @ has a cycle."),
        series(_nodes(part, names) for part in parts),
    )
    smaller = _smaller([part for part in parts if part not in dominant], names, radius.value)
    if smaller is None:
        return None
    text, ceiling = text + smaller[0], smaller[1]
    kept = series(_nodes(part, names) for part in dominant)
    text += say(
        " Let $C$ be the block diagonal matrix of the blocks of @."
        if dominant[1:]
        else " Let $C$ be the block of @.",
        kept,
    )
    return text, ceiling


def _smaller(
    parts: list[Part], names: Sequence[str], value: AlgebraicNumber
) -> tuple[Sentence, Fraction] | None:
    """A bound on these components that does not exceed the `value` of the graph."""
    light = [part for part in parts if part.matrix.largest_row_sum() <= value]
    widest = max((part.matrix.largest_row_sum() for part in light), default=0)
    text, ceiling = say(""), Fraction(widest)
    if len(light) == 1 and light[0].matrix.size == 1:
        text = say(f" The block of @ is $({widest})$.", _nodes(light[0], names))
    elif light:
        text = say(
            f" No row in the block{'s' * (len(light) > 1)} of @ adds up to more than {widest}, "
            "which bounds the radius.",
            series(_nodes(part, names) for part in light),
        )
    for part in parts:
        if part not in light:
            found = _by_a_vector(dense(part.matrix), _nodes(part, names), value)
            if found is None:
                return None
            text, ceiling = text + found[0], max(ceiling, found[1])
    return text, ceiling


def _by_a_vector(
    rows: Rows, name: Math, value: AlgebraicNumber
) -> tuple[Sentence, Fraction] | None:
    for count in range(_CEILING_PLACES + 1):
        bound = Fraction(int(value * 10**count), 10**count)
        vector = bounding_vector(rows, "<", bound) if len(rows) <= LARGEST else None
        if vector:
            text = (
                " The block of @ takes the positive vector $@$ to $@$, which is less than $@$ "
                "times as much in each entry, so its radius is below $@$."
            )
            shown = _row(vector), _row(image(rows, vector)), numeral(bound), numeral(bound)
            return say(text, name, *shown), bound
    return None


def _row(vector: list[int]) -> Math:
    return formula(f"({', '.join(map(str, vector))})")


def _side_by_side(parts: list[Part]) -> Matrix:
    """The block diagonal matrix of some components."""
    offsets = np.cumsum([0, *(part.matrix.size for part in parts)]).tolist()
    edges = [
        (i + offset, j + offset, weight)
        for part, offset in zip(parts, offsets)
        for i, j, weight in part.matrix.edges()
    ]
    return Matrix.from_edges(offsets[-1], *zip(*edges))


def _merge(graph: Matrix, names: Sequence[str], letter: str) -> Reduced | None:
    """Take the quotients that `lump` takes, but show each matrix the right way round."""
    blocks: list[Block] = []
    letters = iter(_LETTERS)
    for turn, classes in enumerate(lump(graph).partitions):
        by_columns = turn % 2 == 1
        smaller = quotient(graph.transpose() if by_columns else graph, classes)
        assert smaller is not None
        if smaller.size == graph.size:
            continue
        new = next(letters, None)
        if new is None or smaller.size > _DISPLAYED:
            return None
        graph = smaller.transpose() if by_columns else smaller
        lines = "column" if by_columns else "row"
        if graph.size == 1:
            total = graph.largest_row_sum()
            text = f"Every {lines} of ${letter}$ adds up to {total}, so $ρ({letter}) = {total}$."
            step = Step("Merging" if blocks else f"{lines.capitalize()} sums", [*blocks, say(text)])
            return Reduced([step], letter, [[total]], Fraction(0))
        groups = [[name for name, c in zip(names, classes) if c == k] for k in range(graph.size)]
        blocks += [
            _merging(groups, letter, new, by_columns=by_columns, again=bool(blocks)),
            equation(formula(f"{new} = "), matrix(dense(graph)), formula(".")),
        ]
        letter, names = new, numbers(graph)
    return Reduced([Step("Merging", blocks)] if blocks else [], letter, dense(graph), Fraction(0))


def _merging(
    groups: list[list[str]], old: str, new: str, *, by_columns: bool, again: bool
) -> Sentence:
    classes = series(map(node_set, groups))
    nodes = (
        f"Read ${old}$ as a graph on nodes 1, 2, …, and group them" if again else "Group the nodes"
    )
    alike = (
        f"Every node of class $j$ has the same number ${new}_{{ij}}$ of edges from class $i$"
        if by_columns
        else f"Every node of class $i$ has the same number ${new}_{{ij}}$ of edges into class $j$"
    )
    within = " within $C$" * (old == "C")
    lines = "column" if by_columns else "row"
    return say(
        f"{nodes} into the classes @, in this order. {alike}{within}. By induction ${old}^n$ and "
        f"${new}^n$ have the same {lines} sums, up to repetition, so $ρ({old}) = ρ({new})$, where",
        classes,
    )
