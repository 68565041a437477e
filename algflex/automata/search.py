"""Numbering the states that a search meets, under the node limit."""

import sys
from collections.abc import Hashable
from typing import Generic, TypeVar

from algflex import limits
from algflex.errors import InputError, LimitError, quote

State = TypeVar("State", bound=Hashable)

# States that grow without end would fill the memory long before they reach the node limit.
_BYTES_A_NODE = 1_000


class Numbering(Generic[State]):
    """Gives at most `max_nodes` states the numbers 0, 1, 2, … as they appear.

    Attributes:
        states: Those met so far. A loop over this list also reaches the ones that it adds.

    >>> numbering = Numbering(10)
    >>> [numbering.number(state) for state in "abac"]
    [0, 1, 0, 2]
    """

    def __init__(self, max_nodes: int) -> None:
        self.states: list[State] = []
        self._numbers: dict[State, int] = {}
        self._max_nodes = max_nodes
        self._bytes, self._max_bytes = 0, _BYTES_A_NODE * max(max_nodes, limits.SOLVE_NODES)

    def number(self, state: State) -> int:
        """The number of `state`, which is a new one if it has not appeared before."""
        try:
            number = self._numbers.setdefault(state, len(self.states))
        except TypeError as error:
            raise InputError(
                f"the state {quote(state)} cannot be hashed: use tuples and frozensets, "
                "not lists, sets or dicts"
            ) from error
        if number == len(self.states):
            self.states.append(state)
            self._bytes += sys.getsizeof(state)
            if number == self._max_nodes:
                raise past_node_limit(self._max_nodes)
            if self._bytes > self._max_bytes:
                raise LimitError(
                    f"the automaton's first {number:,} states are past the limit of "
                    f"{self._max_bytes:,} bytes; --max-nodes raises it"
                )
        return number


def past_node_limit(max_nodes: int) -> LimitError:
    """The error for an automaton that has grown past `max_nodes` states."""
    return LimitError(
        f"the automaton is past the limit of {max_nodes:,} nodes; --max-nodes raises it"
    )
