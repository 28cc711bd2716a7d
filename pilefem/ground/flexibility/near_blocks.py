"""The short-range part of the flexibility: one dense block for each pair of close columns."""

import numpy as np
from scipy.spatial import KDTree

from pilefem._core.arrays import Array
from pilefem.ground.flexibility.columns import Columns
from pilefem.ground.flexibility.kernel import Kernel
from pilefem.ground.flexibility.plan_rules import compiled


def close_pairs(columns: Columns, reach: float) -> Array:
    """Pairs (earlier, later) of different columns that come within a distance (m)."""
    tree = KDTree(columns.centre)
    pairs = tree.query_pairs(reach + 2 * columns.radius.max(), output_type="ndarray")
    distance = np.linalg.norm(np.subtract(*columns.centre[pairs.T]), axis=1)
    pairs = pairs[distance < reach + columns.radius[pairs].sum(axis=1)]
    return pairs[np.lexsort(pairs.T[::-1])]


class NearBlocks:
    """Each column's block with itself, followed by the blocks of the given pairs."""

    def __init__(self, kernel: Kernel, pairs: Array) -> None:
        columns, sizes = kernel.columns, kernel.columns.sizes
        own = np.arange(len(sizes))
        self._pairs = np.concatenate([np.column_stack([own, own]), pairs])
        self._first = np.concatenate([[0], np.cumsum(sizes)])
        self._order = columns.unknowns_in_order()
        counts = sizes[self._pairs].prod(axis=1)
        layout = np.column_stack(
            [self._pairs, np.cumsum(counts) - counts, sizes[self._pairs[:, 1]]]
        )
        owner = columns.owner
        place = (np.arange(len(owner)) - columns.first[owner]) * columns.modes[owner]
        self.entries = kernel.integrate(layout, place, int(counts.sum()), mirror=False)

    def __matmul__(self, forces: Array) -> Array:
        ordered = np.ascontiguousarray(forces[self._order].T)
        product = np.zeros_like(ordered)
        _multiply(self.entries, self._pairs, self._first, ordered, product)
        motions = np.empty_like(forces)
        motions[self._order] = product.T
        return motions


@compiled
def _multiply(entries: Array, pairs: Array, first: Array, forces: Array, motions: Array) -> None:
    start = 0
    for pair in range(len(pairs)):
        a, b = pairs[pair, 0], pairs[pair, 1]
        width = first[b + 1] - first[b]
        for case in range(len(forces)):
            across = forces[case, first[b] : first[b + 1]]
            mirrored = motions[case, first[b] : first[b + 1]]
            at = start
            for row in range(first[a], first[a + 1]):
                values, total = entries[at : at + width], 0 * forces[case, row]
                force = forces[case, row] if a != b else 0 * total
                for column in range(width):
                    total += values[column] * across[column]
                    mirrored[column] += values[column] * force
                motions[case, row] += total
                at += width
        start += (first[a + 1] - first[a]) * width
