"""The flexibility as a full matrix, for models of ordinary size."""

import numpy as np
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem._core.memory import require_memory
from pilefem.ground.flexibility.kernel import Kernel
from pilefem.ground.flexibility.operator import Flexibility, own_entries, without_rounding


class DenseFlexibility(Flexibility):
    """Every patch against every other."""

    matrix: Array

    def __init__(self, kernel: Kernel) -> None:
        self.size, self.dtype, self._columns = kernel.size, kernel.table.dtype, kernel.columns
        require_memory(
            3.5 * self.size**2 * self.dtype.itemsize,
            f"a dense ground matrix of order {self.size:,}",
            'use a coarser mesh, or ground_operator = "compressed"',
        )
        first, second = np.triu_indices(len(kernel.columns.shape))
        pairs = np.column_stack(np.broadcast_arrays(first, second, 0, self.size))
        entries = kernel.integrate(pairs, kernel.columns.unknown, self.size**2, mirror=True)
        self.matrix = entries.reshape(self.size, self.size)

    def __matmul__(self, forces: Array) -> Array:
        return self.matrix @ forces

    def local(self) -> sparse.csr_array:
        rows, columns = own_entries(self._columns)
        return without_rounding(self.matrix[rows, columns], rows, columns)
