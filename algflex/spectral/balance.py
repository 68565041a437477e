"""The linear system of a Newton step toward a Perron vector. It is in floats, and only guides."""

from typing import Any

import numpy as np

from algflex.spectral.matrix import Array, Matrix

_SWEEPS = 1_500
# Exact LU fills in unless there are at most so many nodes, or so many more edges than nodes.
_LU_UP_TO = 1_000
_THIN = 1.5  # edges a node, up to which relaxation is slow
_DAMPING = 2.0**-40  # keeps the system regular when the graph nearly falls apart


def balance(component: Matrix, shares: Array, residual: Array) -> Array:
    """Solve δ - Pδ = residual - constant, where P has these `shares` on the component's edges."""
    from scipy.sparse import csr_array

    size = component.size
    chain = csr_array((shares, component.targets, component.starts), shape=(size, size))
    residual = _centred(_centred(residual))  # the first mean can dwarf what is left
    step = None
    if size > _LU_UP_TO and len(shares) > _THIN * size:
        step = _by_relaxation(chain, residual)
    if step is None and min(size, len(shares) - size) > _LU_UP_TO:
        step = _by_gmres(chain, residual)
    return _by_lu(chain, residual) if step is None else step


def _by_relaxation(chain: Any, residual: Array) -> Array | None:
    step, enough = np.zeros(len(residual)), np.ptp(residual) * 1e-12
    for _ in range(_SWEEPS):
        change = chain @ step + residual - step
        step += 0.8 * _centred(change)
        if np.ptp(change) <= enough:
            return step
    return None


def _by_gmres(chain: Any, residual: Array) -> Array | None:
    """An incomplete LU takes care of the long paths, which relaxation crosses too slowly."""
    from scipy.sparse.linalg import LinearOperator, gmres, spilu

    # A rough factorisation needs more damping. Its diagonal dominates, so it needs no pivoting.
    rough = spilu(_system(chain, 1e-6), drop_tol=0.1, diag_pivot_thresh=0)
    system = _system(chain, _DAMPING)
    product = LinearOperator(chain.shape, lambda y: _centred(system @ _centred(rough.solve(y))))
    solved, _ = gmres(product, residual, rtol=1e-11, restart=40, maxiter=3)
    # A step that is right to six digits still serves Newton's method.
    settled = np.ptp(product @ solved - residual) <= 1e-6 * np.ptp(residual)
    return _centred(rough.solve(solved)) if settled else None


def _by_lu(chain: Any, residual: Array) -> Array:
    from scipy.sparse.linalg import splu

    factored = splu(_system(chain, _DAMPING))
    constant = _DAMPING * factored.solve(residual).mean()
    solved: Array = np.nan_to_num(factored.solve(residual - constant))
    return solved


def _system(chain: Any, damping: float) -> Any:
    from scipy.sparse import eye_array

    return (eye_array(chain.shape[0]) * (1 + damping) - chain).tocsc()


def _centred(vector: Array) -> Array:
    return np.asarray(vector - vector.mean())
