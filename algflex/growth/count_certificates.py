"""Certificates of claims about counts. `docs/automata.md` gives the format."""

from dataclasses import dataclass
from typing import Any, Self

from algflex.algebra.polynomials import strings
from algflex.algebra.recurrences import LinearSequence
from algflex.growth.counts import Tally
from algflex.sources.source import Source
from algflex.spectral.walks import WalkProof

FORMAT, VERSION = "algflex recurrence certificate", 1


@dataclass(frozen=True)
class CountProof:
    """All the counts of a source, and what proves them.

    Attributes:
        source: What is counted.
        counts: V_0, V_1, ….
        walks: How the counts of its graph's walks were proved.
    """

    source: Source
    counts: LinearSequence
    walks: WalkProof

    @classmethod
    def of(cls, source: Source, max_nodes: int) -> Self:
        """Prove the counts of `source`, whose graph may have `max_nodes` nodes."""
        return cls(source, *Tally.of(source, max_nodes).sequence())

    def certificate(self, claim: dict[str, Any]) -> dict[str, Any]:
        """The certificate of a `claim` that follows from the counts."""
        numerator, denominator = map(strings, self.counts.generating_function())
        return {
            "format": FORMAT,
            "version": VERSION,
            "claim": claim,
            **self.source.to_certificate(),
            "partitions": [classes.tolist() for classes in self.walks.partitions],
            "polynomial": strings(self.walks.annihilator),
            "generating_function": {"numerator": numerator, "denominator": denominator},
        }
