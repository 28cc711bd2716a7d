"""Supports and linear ties, reduced to maps from the independent degrees of freedom."""

import numpy as np
from scipy import sparse

from pilefem._core.arrays import DOFS, Array
from pilefem._core.errors import InputError, place

_LONGEST_CHAIN = 6  # doublings: 64 ties in a row


def dof_name(index: int, points: Array) -> str:
    """A full index (6·node + component) in words."""
    return f"{DOFS[index % 6]} of node {index // 6} at {place(points[index // 6])}"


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
        claims = np.bincount(tied, minlength=size)
        if claims.max(initial=0) > 1:
            raise InputError(
                f"{dof_name(int(claims.argmax()), points)} follows two links; remove one"
            )
        is_tied = claims > 0
        own = np.flatnonzero(~is_tied)
        terms = [(np.ones(len(own)), own, own), *self._terms]
        weights, rows, columns = (np.concatenate(part) for part in zip(*terms, strict=True))
        mapping = sparse.csr_array((weights, (rows, columns)), shape=(size, size))
        for _ in range(_LONGEST_CHAIN + 1):
            if not is_tied[mapping.indices].any():
                for index in fixed[is_tied[fixed]]:
                    mapping = _support_through_link(mapping, index, fixed, points)
                return mapping, fixed
            mapping = mapping @ mapping
        looped = mapping.indices[is_tied[mapping.indices]][0]
        raise InputError(f"links form a loop through {dof_name(looped, points)}; remove one")


def _support_through_link(
    mapping: sparse.csr_array, index: int, fixed: Array, points: Array
) -> sparse.csr_array:
    """Make a tied, supported entry independent, by solving its tie for one of its masters."""
    row = mapping[[index]].toarray().ravel()
    free = np.abs(row)
    free[fixed] = 0
    if free.max() < 1e-9:
        raise InputError(
            f"{dof_name(index, points)} is already held by other supports through a rigid body, "
            "so its reaction is indeterminate; remove the support"
        )
    same_kind = free * (np.arange(len(row)) % 6 == index % 6)
    master = (same_kind if same_kind.max() > 1e-9 else free).argmax()
    change = -row / row[master]
    change[index] = 1 / row[master]
    updated = sparse.csr_array(mapping + mapping[:, [master]] @ sparse.csr_array(change[None]))
    updated.data[np.abs(updated.data) < 1e-14] = 0
    updated.eliminate_zeros()
    return updated
