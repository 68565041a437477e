"""How a source's counts come from walks."""

from dataclasses import dataclass

from algflex.spectral.matrix import Matrix


@dataclass(frozen=True)
class Counting:
    """Undilated, the counts are the `short` ones and then `scale` times the walks in `graph`.

    A melody of a scheme dilated by `unit` interleaves that many undilated ones.
    """

    graph: Matrix
    short: tuple[int, ...] = ()
    scale: int = 1
    unit: int = 1
