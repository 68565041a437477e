"""`Automaton`: the object that users hold, and each way to make one."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Self

from algflex import files, limits, markup
from algflex.automata import avoidance, exploration, substitution
from algflex.automata.alphabets import as_alphabet, as_word, read_words, shortened, split_words
from algflex.automata.diagram import Diagram
from algflex.automata.documents import write_document
from algflex.automata.ends import read_vector
from algflex.automata.expressions import read_expression
from algflex.automata.subsets import determinise
from algflex.errors import InputError, LimitError
from algflex.graphs.weights import Weights
from algflex.numerals import plural
from algflex.sources.automaton import AutomatonSource
from algflex.sources.reading import SourceLike, as_source
from algflex.spectral.matrix import exact


class Automaton(markup.Tabular):
    """A graph with start weights u and end weights v, whose counts are V_n = u·Aⁿ·v.

    Every function that takes a source takes one. Its λ is the growth rate of those counts: states
    that no counted walk uses are left out, and a finite language has λ = 0.

    Args:
        graph: A graph, a matrix or a graph file. An automaton, or its file, keeps its own weights
            where no others are given.
        start: u, as a vector with an entry for each node, a map from labels to weights, a set of
            labels, or a text such as `"a,b:2"`. None gives every node the weight 1.
        end: v, likewise.
        max_nodes: The largest graph to read.

    >>> import algflex
    >>> returns = Automaton([[1, 1], [1, 0]], start=[1, 0], end={0: 1})
    >>> algflex.count(returns, 6).counts
    (1, 2, 3, 5, 8, 13)
    """

    def __init__(
        self,
        graph: SourceLike,
        start: Any = None,
        end: Any = None,
        *,
        max_nodes: int = limits.MATRIX_SIZE,
    ) -> None:
        source = as_source(graph)
        if isinstance(source, AutomatonSource):
            if start is None and end is None:
                self._source = source
                return
            given = source.diagram
        else:
            matrix = source.matrix(max_nodes)
            ones = exact([1] * matrix.size)
            given = Diagram(matrix, ones, ones, source.labels(max_nodes))
        read, labels = Weights().read, list(given.labels)
        diagram = Diagram(
            given.matrix,
            given.start if start is None else read_vector(start, labels, "start", read),
            given.end if end is None else read_vector(end, labels, "end", read),
            labels,
        )
        self._source = AutomatonSource(diagram, f"the counted walks in {source}", source.read_as())

    @classmethod
    def _of(cls, diagram: Diagram, name: str) -> Self:
        return cls(AutomatonSource(diagram, name))

    @classmethod
    def avoiding(
        cls,
        words: Iterable[Any] | str | os.PathLike[str],
        alphabet: Iterable[Any],
        *,
        max_nodes: int = limits.BOUNDS_NODES,
    ) -> Self:
        """The words in which no forbidden word occurs as a block of consecutive letters.

        Args:
            words: The forbidden words, each a string or a sequence of letters; or one text such as
                `"11,101"`; or the `pathlib.Path` of a file of them.
            alphabet: The letters, as a string or a list. Each is one character.
            max_nodes: The most states to build. There are no more than letters in all the words.

        Returns:
            The automaton whose V_n counts such words of n letters.

        >>> import algflex
        >>> algflex.count(Automaton.avoiding(["11"], alphabet="01"), 6).counts
        (2, 3, 5, 8, 13, 21)
        """
        letters = as_alphabet(alphabet)
        if isinstance(words, os.PathLike):
            forbidden = read_words(words, letters)
        elif isinstance(words, str):
            forbidden = split_words(words, letters)
        elif isinstance(words, Iterable):
            forbidden = list(map(as_word, words))
        else:
            raise InputError("the forbidden words must be a list of words")
        # Sorted, so that a set of words always gives the same file.
        forbidden = sorted(set(forbidden), key=lambda word: (len(word), word))
        diagram = avoidance.avoiding(forbidden, letters, _node_limit(max_nodes))
        return cls._of(diagram, diagram.description())

    @classmethod
    def from_regex(
        cls,
        pattern: str,
        alphabet: Iterable[Any] | None = None,
        *,
        max_nodes: int = limits.SOLVE_NODES,
    ) -> Self:
        """The words that match a regular expression as a whole. Each is counted once.

        Args:
            pattern: The expression, in the syntax of Python's `re`, without backreferences,
                lookarounds, word boundaries, or atomic and possessive forms.
            alphabet: The letters. It is needed only for `.`, `[^…]` and classes such as `\\d`.
            max_nodes: The number of states at which determinising stops.

        Returns:
            The automaton whose V_n counts such words of n letters.

        >>> import algflex
        >>> algflex.count(Automaton.from_regex(".*11.*", "01"), 5).counts
        (0, 1, 3, 8, 19)
        """
        expression = read_expression(pattern, None if alphabet is None else as_alphabet(alphabet))
        over = "" if alphabet is None else f" over {shortened(expression.alphabet)}"
        diagram = determinise(expression, _node_limit(max_nodes))
        return cls._of(diagram, f"the words{over} that match {shortened(pattern)}")

    @classmethod
    def from_substitution(cls, images: Mapping[Any, Iterable[Any]] | str) -> Self:
        """A substitution, which replaces each letter by a word.

        Args:
            images: A map from each letter to a string or a sequence of letters, or a text such as
                `"a:ab,b:a"`.

        Returns:
            The automaton whose V_n is the length of the first letter's n-th image. Its states are
            the letters, and its `eigenvector` gives their frequencies.

        >>> import algflex
        >>> algflex.count(Automaton.from_substitution({"a": "ab", "b": "a"}), 5).counts
        (2, 3, 5, 8, 13)
        """
        rules = substitution.read_images(images) if isinstance(images, str) else images
        diagram = substitution.substitution(rules)
        spelled = ", ".join(
            f"{letter} → {image if isinstance(image, str) else ' '.join(map(str, image))}"
            for letter, image in rules.items()
        )
        return cls._of(diagram, f"the substitution {shortened(spelled)}")

    @classmethod
    def explore(
        cls,
        starts: Iterable[Any],
        step: Callable[[Any], Iterable[Any]],
        accept: Callable[[Any], object] | None = None,
        *,
        max_nodes: int = limits.SOLVE_NODES,
    ) -> Self:
        """All the states that a step function reaches. A state is anything that can be hashed.

        Args:
            starts: The states to start in, or a map from them to weights.
            step: Given a state, it yields the next states. A repeat is a parallel edge. It may
                instead return a map from next states to weights.
            accept: Given a state, it says whether a walk may end there, or with what weight.
                None accepts every state.
            max_nodes: The number of states at which the search stops.

        Returns:
            The automaton whose V_n counts the ways to take n steps.

        >>> import algflex
        >>> def step(height):
        ...     return [h for h in (height - 1, height + 1) if 0 <= h <= 3]
        >>> algflex.count(Automaton.explore([0], step, lambda height: height == 0), 8).counts
        (0, 1, 0, 2, 0, 5, 0, 13)
        """
        diagram = exploration.explore(starts, step, accept, Weights().read, _node_limit(max_nodes))
        return cls._of(diagram, "the walks of a step function")

    @property
    def states(self) -> list[str]:
        """The labels of the states that counted walks use, in the order of the matrix's rows."""
        return self._source.labels(limits.BOUNDS_NODES)

    def to_json(self) -> dict[str, Any]:
        """The document of an automaton file."""
        return write_document(self._source.diagram, self._source.name)

    def write(self, path: files.FilePath) -> None:
        """Write the automaton to `path` as JSON. Every command takes that file as its source."""
        text = json.dumps(self.to_json(), separators=(",", ":")) + "\n"
        if len(text) > limits.FILE_BYTES:
            raise LimitError(
                f"the automaton takes {len(text):,} bytes, past the limit of "
                f"{limits.FILE_BYTES:,} for a file that can be read again"
            )
        files.write(path, text)

    def _table(self) -> tuple[None, markup.Rows]:
        diagram = self._source.diagram
        graph, unused = diagram.trimmed, diagram.matrix.size - len(diagram.used)
        size = f"{plural(graph.size, 'state')}, {plural(int(graph.weights.sum()), 'edge')}"
        trimmed = f", after trimming {plural(unused, 'state')}" * bool(unused)
        return None, [*self._source.heading(), ("graph", size + trimmed)]


def _node_limit(max_nodes: int) -> int:
    return limits.require("the node limit", max_nodes, 2**32 - 1, least=1)
