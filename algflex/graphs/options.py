"""What a user may say about how to read a graph file."""

from dataclasses import dataclass

from algflex import limits
from algflex.errors import InputError, LimitError, quote

REPEATS = ("add", "merge")


@dataclass(frozen=True)
class Options:
    """The arguments of `read_graph`, which describes each."""

    format: str | None = None
    undirected: bool = False
    directed: bool = False
    weight: str | None = None
    repeats: str | None = None
    signed: bool = False
    max_nodes: int = limits.MATRIX_SIZE

    def __post_init__(self) -> None:
        limits.require("the node limit", self.max_nodes, 2**32 - 1, least=1)
        if self.undirected and self.directed:
            raise InputError("choose one of --directed and --undirected")
        if self.weight is not None and not (isinstance(self.weight, str) and self.weight):
            raise InputError(f"--weight takes a name or none, not {quote(self.weight)}")
        if self.repeats not in (None, *REPEATS):
            raise InputError(f"--repeats takes add or merge, not {quote(self.repeats)}")

    @property
    def unweighted(self) -> bool:
        """Whether every edge is to count once, whatever weight the file gives it."""
        return self.weight is not None and self.weight.lower() == "none"

    @property
    def weight_name(self) -> str | None:
        """The column or attribute that was named as the weight, if one was."""
        return None if self.unweighted else self.weight

    def require_nodes(self, count: int, *, so_far: bool = False) -> None:
        """Refuse a graph of `count` nodes, or of that many `so_far`, if it is past the limit."""
        limit = min(self.max_nodes, limits.MATRIX_SIZE)
        if count > limit:
            size = f"at least {count:,}" if so_far else f"{count:,}"
            remedy = "; --max-nodes raises it" * (count <= limits.MATRIX_SIZE)
            raise LimitError(
                f"the graph has {size} nodes, past the limit of {limit:,} nodes{remedy}"
            )
