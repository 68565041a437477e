"""Published problems as automata, and their counts by brute force."""

import itertools

from algflex import Automaton


def words(alphabet, length):
    return map("".join, itertools.product(alphabet, repeat=length))


def without_long_palindromes():
    """OEIS A329824. A longer palindrome has one of length 6 or 7 at its centre."""
    palindromes = [w for length in (6, 7) for w in words("01", length) if w == w[::-1]]
    return Automaton.avoiding(palindromes, "01")


def near_permutations(reach):
    """Permutations with |p(i) - i| ≤ reach. A state marks the used values around the next place."""
    low = 2**reach - 1

    def step(used):
        choices = (used | 1 << k for k in range(2 * reach + 1) if not used >> k & 1)
        return [mask >> 1 for mask in choices if mask & 1]

    return Automaton.explore([low], step, lambda used: used == low)


def few_palindromes(most):
    """Binary words with at most so many distinct palindromes, the empty one included."""

    def step(state):
        end, seen = state
        for word in (end + "0", end + "1"):
            now = seen | {word[k:] for k in range(len(word)) if word[k:] == word[k:][::-1]}
            if len(now) <= most:
                # A palindrome of 2·most letters has too many others nested in it.
                yield word[-2 * most :], now

    return Automaton.explore([("", frozenset([""]))], step)


def minimal_squares(longest_period):
    """The ternary squares that contain no shorter square."""

    def ends_in_a_square(word, periods):
        return any(word[-p:] == word[-2 * p : -p] for p in range(1, periods + 1))

    roots, squares = [""], []
    for period in range(1, longest_period + 1):
        longer = (root + letter for root in roots for letter in "012")
        roots = [root for root in longer if not ends_in_a_square(root, period // 2)]
        for root in roots:
            ends = (root + root[:k] for k in range(1, period + 1))
            if not any(ends_in_a_square(end, min(len(end) // 2, period - 1)) for end in ends):
                squares.append(root + root)
    return squares


def hard_squares(width):
    rows = [row for row in range(2**width) if not row & row >> 1]
    return [[int(not a & b) for b in rows] for a in rows]
