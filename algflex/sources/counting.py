"""How a source's counts come from walks."""

from dataclasses import dataclass

from algflex.spectral.matrix import Array, Matrix


@dataclass(frozen=True)
class Counting:
    """Undilated, the counts are the `short` ones and then `scale` times u·Aⁿ·v for n = 0, 1, ….

    Attributes:
        graph: The matrix A.
        short: The counts that come before those of walks.
        scale: How many things one walk stands for.
        unit: A melody of a scheme dilated by this many interleaves as many undilated ones.
        ends: u and v, in Python integers; None makes both all ones. Every node must lie on a walk
            that they count, so that the counts grow as the spectral radius of A.
    """

    graph: Matrix
    short: tuple[int, ...] = ()
    scale: int = 1
    unit: int = 1
    ends: tuple[Array, Array] | None = None
