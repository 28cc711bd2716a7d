"""Supports and linear ties, reduced to maps from the independent degrees of freedom."""

import numpy as np
from scipy import sparse

from pilefem._core.arrays import DOFS, Array
from pilefem._core.errors import InputError

_LONGEST_CHAIN = 6  # doublings: 64 ties in a row


def dof_name(index: int, points: Array) -> str:
    """A full index (6·node + component) in words."""
    x, y, z = points[index // 6] + 0.0
    return f"{DOFS[index % 6]} of node {index // 6} at ({x:.6g}, {y:.6g}, {z:.6g})"


class Constraints:
    """Collects u[tied] = Σ weight·u[master] and u[fixed] = given, by full index."""

    def __init__(self) -> None:
        self.fixed: list[Array] = [np.zeros(0, int)]
        self._tied: list[Array] = [np.zeros(0, int)]
        self._terms: list[tuple[Array, Array, Array]] = []

    def tie(self, tied: Array, masters: Array, weights: Array) -> None:
        rows = np.broadcast_to(tied[:, None], weights.shape)
        used = weights != 0
        self._tied.append(tied)
        self._terms.append((weights[used], rows[used], np.broadcast_to(masters, used.shape)[used]))

    def resolve(self, points: Array) -> tuple[sparse.csr_array, Array]:
        """The square map from independent to all degrees of freedom, and the fixed ones."""
        size = 6 * len(points)
        tied, fixed = np.concatenate(self._tied), np.unique(np.concatenate(self.fixed))
        claims = np.bincount(np.concatenate([tied, fixed]), minlength=size)
        if claims.max(initial=0) > 1:
            raise InputError(
                f"{dof_name(int(claims.argmax()), points)} is held by two links or supports; "
                "remove one, or support the node that it is linked to"
            )
        is_tied = np.bincount(tied, minlength=size) > 0
        own = np.flatnonzero(~is_tied)
        terms = [(np.ones(len(own)), own, own), *self._terms]
        weights, rows, columns = (np.concatenate(part) for part in zip(*terms, strict=True))
        mapping = sparse.csr_array((weights, (rows, columns)), shape=(size, size))
        for _ in range(_LONGEST_CHAIN + 1):
            if not is_tied[mapping.indices].any():
                return mapping, fixed
            mapping = mapping @ mapping
        looped = mapping.indices[is_tied[mapping.indices]][0]
        raise InputError(f"links form a loop through {dof_name(looped, points)}; remove one")
