"""The cyclic classes of a component.

In a component of period k, each edge leads from a class c to the class c + 1 modulo k. The block
M of Bᵏ on class 0 is irreducible with the Perron root ρᵏ, and has at most a k-th of the nodes.
"""

from typing import Any

import numpy as np

from algflex.spectral.matrix import Array, Matrix


def cyclic_classes(component: Matrix) -> Array:
    """Each node's class. Class 0 is a smallest one."""
    if (component.sources == component.targets).any():
        return np.zeros(component.size, np.int64)
    starts, targets = component.starts.tolist(), component.targets.tolist()
    found, queue = [0] + [-1] * (component.size - 1), [0]
    for node in queue:
        for target in targets[starts[node] : starts[node + 1]]:
            if found[target] < 0:
                found[target] = found[node] + 1
                queue.append(target)
    depths = np.array(found)
    period = np.gcd.reduce(depths[component.sources] + 1 - depths[component.targets])
    classes: Array = (depths - np.bincount(depths % period).argmin()) % period
    return classes


def period_of(classes: Array | None) -> int:
    return 1 if classes is None else int(classes.max()) + 1


def round_trip(component: Matrix, classes: Array, entries: list[Any]) -> list[Any]:
    """M times the entries of class 0, which are integers or rows of integers. It needs k > 1."""
    starts, targets = component.starts.tolist(), component.targets.tolist()
    weights, order = component.weights.tolist(), np.argsort(classes, kind="stable")
    members = [nodes.tolist() for nodes in np.split(order, np.bincount(classes).cumsum()[:-1])]
    known = dict(zip(members[0], entries))
    for nodes in reversed(members):
        known = {
            i: sum(weights[e] * known[targets[e]] for e in range(starts[i], starts[i + 1]))
            for i in nodes
        }
    return list(known.values())


def first_block(component: Matrix, classes: Array) -> Matrix:
    """M itself. It is often full, so only a small one is written out."""
    if period_of(classes) == 1:
        return component
    size = int(np.count_nonzero(classes == 0))
    rows = round_trip(component, classes, list(np.identity(size, object)))
    sources, targets = np.indices((size, size))
    return Matrix.from_edges(size, sources.ravel(), targets.ravel(), np.concatenate(rows))
