"""Determinising by the subset construction, so that each word is counted once."""

from array import array
from collections.abc import Iterable

import numpy as np

from algflex import limits, progress
from algflex.automata.acceptor import REJECTED, Acceptor
from algflex.automata.expressions import Expression, Node
from algflex.automata.search import Numbering
from algflex.errors import LimitError

Subset = tuple[int, ...]  # the nodes that can read a letter next, and node 0 if the word may end


def determinise(expression: Expression, max_nodes: int) -> Acceptor:
    """The acceptor, of at most `max_nodes` states, of the words that match `expression`.

    >>> from algflex.automata.expressions import read_expression
    >>> list(determinise(read_expression("(0|10)*1?", None), 10).labels)
    ['ε', '1']
    """
    nodes, alphabet = expression.nodes, expression.alphabet
    numbering, table = Numbering[Subset](max_nodes), array("i")
    numbering.number(_closure(nodes, [expression.first], "^"))
    with progress.stage("Determinising") as advance:
        for subset in numbering.states:
            moves: dict[str, list[int]] = {}
            for node in subset:
                for letter in nodes[node].letters or ():
                    moves.setdefault(letter, []).append(nodes[node].targets[0])
            # Letters of one class lead to the same nodes, and share the search from there.
            arrivals = {(): REJECTED, **dict[Subset, int]()}
            for letter in alphabet:
                targets = tuple(moves.get(letter, ()))
                if targets not in arrivals:
                    arrivals[targets] = numbering.number(_closure(nodes, targets, ""))
                table.append(arrivals[targets])
            if len(table) > limits.TRANSITIONS:
                raise LimitError(
                    "the automaton's states times its letters are past the limit of "
                    f"{limits.TRANSITIONS:,}"
                )
            advance(1)
    accepting = [subset[:1] == (0,) for subset in numbering.states]
    return Acceptor.of(alphabet, np.array(table).reshape(len(accepting), len(alphabet)), accepting)


def _closure(nodes: list[Node], seeds: Iterable[int], anchors: str) -> Subset:
    reached = _by_empty_moves(nodes, seeds, anchors)
    subset = {node for node in reached if nodes[node].letters}
    waiting = [node for node in reached if nodes[node].anchor == "$"]
    if 0 in reached or 0 in _by_empty_moves(nodes, waiting, anchors + "$"):
        subset.add(0)
    return tuple(sorted(subset))


def _by_empty_moves(nodes: list[Node], seeds: Iterable[int], anchors: str) -> set[int]:
    """The nodes that the seeds lead to without a letter, where these anchors hold."""
    reached, stack = set[int](), list(seeds)
    while stack:
        if (number := stack.pop()) not in reached:
            reached.add(number)
            node = nodes[number]
            if node.letters is None and node.anchor in anchors:
                stack += node.targets
    return reached
