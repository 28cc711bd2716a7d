"""A Green's function, tabulated for one set of patches at one frequency."""

from typing import NamedTuple

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError
from pilefem._core.memory import require_memory
from pilefem._core.progress import progress
from pilefem._core.threads import in_threads
from pilefem.ground.flexibility.columns import Columns, group_in_columns
from pilefem.ground.flexibility.footprints import Footprints
from pilefem.ground.flexibility.galerkin import integrate_pairs
from pilefem.ground.flexibility.radial import RadialGrid
from pilefem.ground.greens.base import GreensFunction

_PAIRS_AT_ONCE = 4000
_FINEST = 1e-4  # the first radius, over the smallest dimension of any patch


class Medium(NamedTuple):
    """The ground as the integration sees it; `wavelength` (m) is that of its shortest wave."""

    greens_function: GreensFunction
    vertical: bool
    frequency: float = 0.0
    wavelength: float = np.inf


class Kernel(NamedTuple):
    """Columns of patches and `table`, of shape (band, band, radius, component)."""

    columns: Columns
    grid: RadialGrid
    table: Array

    @property
    def size(self) -> int:
        return int(self.columns.sizes.sum())

    def integrate(self, pairs: Array, place: Array, entries: int, mirror: bool) -> Array:
        """The flat array that `integrate_pairs` fills."""
        table = self.table
        parts = (
            np.stack([table.real, table.imag], 2) if table.dtype == complex else table[:, :, None]
        )
        extended = np.concatenate([parts, self.grid.disc_integral() @ parts], axis=3)
        extended = np.ascontiguousarray(extended)
        out = np.zeros((entries, parts.shape[2]))
        pairs = _repeats_together(self.columns, pairs)
        pairs[::_PAIRS_AT_ONCE, 4] = False

        def batch(start: int) -> None:
            some = pairs[start : start + _PAIRS_AT_ONCE]
            integrate_pairs(self.columns, self.grid, extended, some, place, mirror, out)

        with progress("Integrating the ground", len(pairs)) as report:
            for start in in_threads(batch, range(0, len(pairs), _PAIRS_AT_ONCE)):
                report(start)
        return out.view(table.dtype).ravel()


def tabulate(medium: Medium, footprints: Footprints, margin: bool = False) -> Kernel:
    """Tabulate over every distance and pair of depths that the patches need.

    A `margin` reaches further, for a grid that overhangs the patches.
    """
    columns, bands = group_in_columns(footprints, medium.vertical)
    dimensions = np.concatenate([columns.width, bands[:, 1] - bands[:, 0]])
    extent = np.hypot(*np.ptp(columns.centre, axis=0)) + 2 * columns.radius.max()
    if margin:
        extent += 8 * columns.radius.max() + min(extent, 2 * medium.wavelength)
    grid = RadialGrid.spanning(
        _FINEST * dimensions[dimensions > 0].min(), extent, medium.wavelength
    )
    require_memory(
        len(bands) ** 2 * grid.size * 5 * 8 * (8 if medium.frequency else 4),
        f"tabulating the ground between {len(bands):,} depths",
        "use longer pile segments, or round the pile lengths to fewer values",
    )
    table = np.asarray(medium.greens_function.tabulate(bands, grid.radii, medium.frequency))
    if not np.isfinite(table).all():
        name = type(medium.greens_function).__name__
        raise AnalysisError(f"{name} gave NaN or infinity at {medium.frequency:g} Hz")
    table = table[..., :1] if medium.vertical else table
    return Kernel(
        columns, grid, np.asarray(table, complex) if medium.frequency else table.real.copy()
    )


def _repeats_together(columns: Columns, pairs: Array) -> Array:
    """Sort the costly, close pairs so that equal ones follow each other, and flag the repeats."""
    first, second = pairs[:, 0], pairs[:, 1]
    x, y = (np.take(axis, second) - np.take(axis, first) for axis in columns.centre.T)
    is_close = x * x + y * y < (3 * (columns.radius[first] + columns.radius[second])) ** 2
    close, kinds = np.flatnonzero(is_close), columns.kinds()
    keys = np.array([kinds[first[close]], kinds[second[close]], x[close], y[close]]).round(9)
    order = np.lexsort(keys)
    flagged = np.zeros((len(pairs), 5), np.int64)
    flagged[: len(close), :4], flagged[len(close) :, :4] = pairs[close[order]], pairs[~is_close]
    flagged[1 : max(len(close), 1), 4] = (np.diff(keys[:, order]) == 0).all(axis=0)
    return flagged
