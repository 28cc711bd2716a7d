"""The flexibility of a large model, in memory and time that grow in step with its size."""

import numpy as np
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem._core.memory import require_memory
from pilefem.ground.flexibility.far_grid import FarGrid
from pilefem.ground.flexibility.kernel import Kernel
from pilefem.ground.flexibility.near_blocks import NearBlocks, close_pairs
from pilefem.ground.flexibility.operator import Flexibility, own_entries, without_rounding
from pilefem.ground.flexibility.splitting import best_reach, grid_spacing, smooth_part

_COPIES_OF_OWN_BLOCKS = 8  # what the preconditioner and its factors hold at their peak


class CompressedFlexibility(Flexibility):
    """Close columns interact through dense blocks, and all others through a grid in plan.

    This is the particle–particle, particle–mesh idea of Hockney and Eastwood, "Computer
    Simulation Using Particles", with a low-rank basis in depth.
    """

    def __init__(self, kernel: Kernel, depth: float) -> None:
        """`depth` (m) is that of the deepest patch."""
        self.size, self.dtype = kernel.size, kernel.table.dtype
        node, entries = best_reach(kernel, depth)
        own = (kernel.columns.sizes.astype(float) ** 2).sum()
        require_memory(
            (entries + _COPIES_OF_OWN_BLOCKS * own) * self.dtype.itemsize,
            f"the ground operator for {self.size:,} unknowns",
            "use fewer piles or a coarser mesh",
        )
        reach, smooth = kernel.grid.radii[node], smooth_part(kernel, node)
        pairs = close_pairs(kernel.columns, reach)
        self._near = NearBlocks(kernel._replace(table=kernel.table - smooth), pairs)
        self._far = FarGrid(kernel._replace(table=smooth), float(grid_spacing(kernel, reach)))
        own_blocks = NearBlocks(kernel, pairs[:0]).entries
        self._local = without_rounding(own_blocks, *own_entries(kernel.columns))

    def __matmul__(self, forces: Array) -> Array:
        if np.iscomplexobj(forces) and self.dtype != complex:
            return self @ forces.real + 1j * (self @ forces.imag)
        columns = forces.reshape(self.size, -1).astype(self.dtype, copy=False)
        return (self._near @ columns + self._far @ columns).reshape(forces.shape)

    def local(self) -> sparse.csr_array:
        return self._local
