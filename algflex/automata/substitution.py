"""A substitution, which replaces each letter by a word."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from algflex.automata.diagram import Diagram
from algflex.automata.exploration import label_of
from algflex.errors import InputError, quote
from algflex.spectral.matrix import Matrix, exact

_RULE = re.compile(r"(\S)\s*(?::|->|→|↦|=)\s*(\S*)")


@dataclass(frozen=True, eq=False)
class Substitution(Diagram):
    """A diagram with an edge from each letter to each letter of its image.

    A walk of n edges from a letter is one place in that letter's n-th image.
    """

    states_are_letters = True
    meaning = (
        "The states are the letters, with an edge from each to every letter of its image. So the "
        "length of the first letter's $n$-th image is the number of walks of $n$ edges from it."
    )

    def to_json(self) -> dict[str, Any]:
        """The diagram, marked as a substitution."""
        return {"substitution": True, **super().to_json()}


def substitution(images: Mapping[Any, Iterable[Any]]) -> Substitution:
    """The diagram whose counts are the lengths of the first letter's images.

    `images` maps each letter to a string or a sequence of letters.

    >>> list(substitution({"a": "aab", "b": "a"}).matrix.edges())
    [(0, 0, 2), (0, 1, 1), (1, 0, 1)]
    """
    if not isinstance(images, Mapping) or not images:
        raise InputError("a substitution maps each letter to its image, as in a:ab,b:a")
    numbers = {label_of(letter): number for number, letter in enumerate(images)}
    if len(numbers) < len(images):
        raise InputError("two letters of the substitution have the same name")
    sources, targets = [], []
    for name, image in zip(numbers, images.values()):
        if not isinstance(image, Iterable) or isinstance(image, Mapping):
            raise InputError(f"the image of {quote(name)} is not a word")
        for letter in map(label_of, image):
            if letter not in numbers:
                raise InputError(
                    f"the letter {quote(letter)} in the image of {quote(name)} is not in the "
                    "alphabet: it has no image of its own"
                )
            sources.append(numbers[name])
            targets.append(numbers[letter])
    size = len(numbers)
    matrix = Matrix.from_edges(size, sources, targets, [1] * len(sources))
    return Substitution(matrix, exact([1] + [0] * (size - 1)), exact([1] * size), list(numbers))


def read_images(text: str) -> dict[str, str]:
    """Each letter's image, from `text` with a rule between commas for each.

    >>> read_images("a:ab, b -> a")
    {'a': 'ab', 'b': 'a'}
    """
    images: dict[str, str] = {}
    for rule in filter(None, map(str.strip, re.split("[,;\n]", text))):
        if not (match := _RULE.fullmatch(rule)):
            raise InputError(f"{quote(rule)} is not a letter and its image, such as a:ab")
        if match[1] in images:
            raise InputError(f"the letter {quote(match[1])} has two images")
        images[match[1]] = match[2]
    return images
