"""The paper's bound on the degree of a flexibility."""

from dataclasses import dataclass


@dataclass(frozen=True)
class DegreeBound:
    """The paper's theorem: degree ≤ `nodes` = V_span / 7 ≤ `cap` = 7^(span - 1)."""

    span: int
    nodes: int
    cap: int
    holds: bool


def describe_bound(bound: DegreeBound, degree: int, unit: int) -> str:
    """`unit` is what the times were divided by: the counts of a dilated scheme are larger."""
    if not bound.holds:
        return "does not apply: the graph is empty, and 0 has degree 1"
    cap = f" = {bound.cap:,}" if bound.span < 20 else ""
    scope = f", for the scheme with its times divided by {unit:,}" * (unit > 1)
    return f"{degree:,} ≤ V_{bound.span}/7 = {bound.nodes:,} ≤ 7^{bound.span - 1}{cap}{scope}"
