"""A deterministic automaton of words. Each word has one walk, so walks count words."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from algflex.automata.diagram import Diagram
from algflex.spectral.matrix import Array, Matrix, exact

REJECTED = -1  # the transition of a letter after which no word is accepted
_LABEL_LETTERS = 64  # whole words as labels could take space quadratic in the number of states


@dataclass(frozen=True, eq=False)
class Acceptor(Diagram):
    """A diagram that starts in state 0, and has at most one edge for each state and letter.

    Attributes:
        alphabet: The letters.
        transitions: For each state and letter, the next state or `REJECTED`.

    >>> no_11 = Acceptor.of("01", np.array([[0, 1], [0, REJECTED]]), [True, True])
    >>> list(no_11.labels), list(no_11.matrix.edges())
    (['ε', '1'], [(0, 0, 1), (0, 1, 1), (1, 0, 1)])
    """

    meaning = (
        "The automaton is deterministic, so each word that it accepts is one walk from its first "
        "state to an accepting one. A state is labelled by a shortest word that leads to it."
    )

    alphabet: str
    transitions: Array

    @classmethod
    def of(cls, alphabet: str, transitions: Array, accepting: Sequence[bool], *more: Any) -> Self:
        """From `alphabet`, `transitions` and which states are `accepting`.

        `more` are the further fields of a subclass.
        """
        start = exact([1] + [0] * (len(transitions) - 1))
        labels = _ShortestWords(alphabet, transitions)
        end = exact(map(int, accepting))
        return cls(_edges(transitions), start, end, labels, alphabet, transitions, *more)

    def edges_by_letter(self) -> dict[str, Matrix]:
        """For each letter, the trimmed matrix of the edges that spell it."""
        return {
            letter: self.trim(_edges(self.transitions[:, [column]]))
            for column, letter in enumerate(self.alphabet)
        }

    def to_json(self) -> dict[str, Any]:
        """The alphabet, the transitions and the accepting states."""
        rows = self.transitions.tolist()
        return {
            "alphabet": list(self.alphabet),
            "transitions": [[None if to == REJECTED else to for to in row] for row in rows],
            "accepting": np.flatnonzero(self.end).tolist(),
        }


def _edges(transitions: Array) -> Matrix:
    sources, letters = np.nonzero(transitions != REJECTED)
    targets = transitions[sources, letters]
    return Matrix.from_edges(len(transitions), sources, targets, np.ones(len(sources), np.int64))


class _ShortestWords(Sequence[str]):
    """Each state's label, found on demand: the first word that leads to it, or else its number."""

    def __init__(self, alphabet: str, transitions: Array) -> None:
        self._alphabet, self._transitions = alphabet, transitions

    def __len__(self) -> int:
        return len(self._transitions)

    def __getitem__(self, index: Any) -> Any:
        return self._labels[index]

    @cached_property
    def _labels(self) -> list[str]:
        words, queue = {0: ""}, [0]
        for state in queue:
            if len(words[state]) == _LABEL_LETTERS:
                break
            for letter, to in zip(self._alphabet, self._transitions[state].tolist()):
                if to != REJECTED and to not in words:
                    words[to] = words[state] + letter
                    queue.append(to)
        words[0] = "(empty)" if "ε" in self._alphabet else "ε"
        return [words.get(state, f"state {state}") for state in range(len(self))]
