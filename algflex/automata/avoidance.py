"""The words that contain none of some forbidden words, by the automaton of Aho and Corasick."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from algflex import limits, progress
from algflex.automata.acceptor import REJECTED, Acceptor
from algflex.automata.alphabets import require_letters, shortened
from algflex.automata.search import past_node_limit
from algflex.errors import LimitError
from algflex.numerals import plural


@dataclass(frozen=True, eq=False)
class Avoider(Acceptor):
    """An acceptor that keeps its `forbidden` words, which define it in far less space."""

    meaning = (
        "Let the state of a word be its longest end with which a forbidden word starts. That state "
        "and the next letter decide whether a forbidden word is completed, and what the next state "
        "is. So the words without one are the walks from the state of the empty word."
    )

    forbidden: tuple[str, ...]

    def description(self) -> str:
        """The alphabet, and the forbidden words or their number."""
        listed = ", ".join(word or "the empty word" for word in self.forbidden)
        is_short = listed and shortened(listed) == listed
        avoided = listed if is_short else plural(len(self.forbidden), "word")
        words = f"the words over {shortened(self.alphabet)}"
        return f"{words} that avoid {avoided}" if self.forbidden else words

    def to_json(self) -> dict[str, Any]:
        """The alphabet and the forbidden words."""
        return {"alphabet": list(self.alphabet), "avoid": list(self.forbidden)}

    def to_certificate(self) -> dict[str, Any]:
        """The same, so that the checker's claim is about the words themselves."""
        return self.to_json()


def avoiding(words: Sequence[str], alphabet: str, max_nodes: int) -> Avoider:
    """The acceptor of the words over `alphabet` that have none of `words` as a factor.

    A state is the longest end of the word so far with which a forbidden word starts. States are
    numbered by length, and then in the order of the alphabet; there may be `max_nodes` of them.
    The time is proportional to the words' total length times the size of the alphabet.

    >>> list(avoiding(["11", "101"], "01", 100).labels)
    ['ε', '1', '10']
    """
    for word in words:
        require_letters(word, alphabet)
    width = len(alphabet)
    with progress.stage("Building the automaton"):
        children, ends_a_word = _trie(words, alphabet)
        # Each state's node in the trie, and the state of its word without the first letter.
        nodes, fallbacks, table = array("q", [0]), array("q", [0]), array("i")
        for state, (node, fallback) in enumerate(zip(nodes, fallbacks)):
            row = table[fallback * width : (fallback + 1) * width] if state else [0] * width
            for letter, child in enumerate(children[node * width : (node + 1) * width]):
                if ends_a_word[child]:
                    row[letter] = REJECTED
                elif child and row[letter] != REJECTED:
                    fallbacks.append(row[letter])
                    row[letter] = len(nodes)
                    nodes.append(child)
            table.extend(row)
            if len(nodes) > max_nodes:
                raise past_node_limit(max_nodes)
        accepting = [not ends_a_word[0]] * len(nodes)  # every word contains the empty one
        transitions = np.array(table).reshape(-1, width)
        return Avoider.of(alphabet, transitions, accepting, tuple(words))


def _trie(words: Sequence[str], alphabet: str) -> tuple["array[int]", bytearray]:
    """Each node's child for each letter, or 0; and whether a word ends at the node."""
    column, width = {letter: k for k, letter in enumerate(alphabet)}, len(alphabet)
    leaf = array("i", [0] * width)
    children, ends_a_word = leaf[:], bytearray(1)
    for word in words:
        node = 0
        for letter in word:
            place = node * width + column[letter]
            node = children[place]
            if not node:
                node = children[place] = len(ends_a_word)
                children += leaf
                ends_a_word.append(False)
                if len(children) > limits.TRANSITIONS:
                    raise LimitError(
                        "the forbidden words' prefixes times the letters are past the limit of "
                        f"{limits.TRANSITIONS:,}"
                    )
        ends_a_word[node] = True
    return children, ends_a_word
