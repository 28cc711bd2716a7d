"""Mindlin's solution for a force inside a uniform half-space."""

from typing import Any

import numpy as np
from pydantic import Field

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.spec import Poisson, Positive, Spec
from pilefem.ground.greens.base import GreensFunction
from pilefem.ground.greens.components import (
    DEVIATION,
    MEAN,
    RZ,
    ZR,
    ZZ,
    checked_points,
    checked_table,
    tensors_of,
)
from pilefem.ground.greens.mindlin_kernel import mindlin_kernel
from pilefem.ground.greens.quadrature import band_averages

_BLOCK = 12_000  # values per temporary array, so that they stay in the processor's cache
_LARGEST_CANCELLATION = 2e9  # leaves six digits


class Mindlin(Spec, GreensFunction):
    """The static Green's function of a uniform half-space; `young` is in kPa.

    Mindlin, "Force at a point in the interior of a semi-infinite solid".
    """

    young: Positive = Field(kw_only=False)
    poisson: Poisson = Field(kw_only=False)

    def displacement(self, receivers: Array, sources: Array, frequency: float = 0.0) -> Array:
        _require_static(frequency)
        offsets, depth, source_depth = checked_points(receivers, sources)
        distance = np.hypot(*offsets.T)
        zz, rz, mean, deviation = mindlin_kernel(distance, depth, source_depth, self.poisson)
        zr = -mindlin_kernel(distance, source_depth, depth, self.poisson)[1]
        return tensors_of(self._scale * np.stack([zz, rz, zr, mean, deviation], axis=-1), offsets)

    def tabulate(self, bands: Array, radii: Array, frequency: float = 0.0) -> Array:
        _require_static(frequency)
        bands, radii = checked_table(bands, radii, frequency)
        table = np.empty((len(bands), len(bands), len(radii), 5))
        thick = bands[:, 1] > bands[:, 0]
        groups = [group for group in map(np.flatnonzero, (thick, ~thick)) if len(group)]
        for rows in groups:
            for columns in groups:
                self._fill(table, bands, radii, rows, columns)
        self._mend_slivers(table, bands, radii)
        rows, columns = np.triu_indices(len(bands), 1)
        table[..., ZR] = -table[..., RZ].transpose(1, 0, 2)
        for part in (ZZ, MEAN, DEVIATION):
            table[columns, rows, :, part] = table[rows, columns, :, part]
        return table

    @property
    def _scale(self) -> float:
        return (1 + self.poisson) / (8 * np.pi * self.young * (1 - self.poisson))

    def _fill(self, table: Array, bands: Array, radii: Array, rows: Array, columns: Array) -> None:
        """Differences of antiderivatives, for bands that are all intervals or all planes."""
        depths, row_ends, row_order = _edges(bands[rows])
        source_depths, column_ends, column_order = _edges(bands[columns])
        weight = self._scale / np.outer(
            np.diff(bands[rows]) ** row_order, np.diff(bands[columns]) ** column_order
        )
        step = max(1, _BLOCK // (len(depths) * len(source_depths)))
        for start in range(0, len(radii), step):
            some = slice(start, start + step)
            points = radii[some, None, None], depths[:, None], source_depths
            values: Any = np.stack(mindlin_kernel(*points, self.poisson, row_order, column_order))
            values = _across(values, row_ends, row_order, axis=2)
            values = _across(values, column_ends, column_order, axis=3) * weight
            for part, value in zip((ZZ, RZ, MEAN, DEVIATION), values, strict=True):
                table[rows[:, None], columns, some, part] = value.transpose(1, 2, 0)

    def _mend_slivers(self, table: Array, bands: Array, radii: Array) -> None:
        """Integrate numerically where bands are so thin that the differences lose their digits."""
        thickness = np.diff(bands)[:, 0]
        reach = np.hypot(radii.max(), 2 * bands.max())
        loss = reach / np.where(thickness > 0, thickness, reach)
        rows, columns = np.nonzero(np.outer(loss, loss) > _LARGEST_CANCELLATION)
        if len(rows):
            averages = band_averages(self.displacement, bands[rows], bands[columns], radii)
            table[rows, columns] = averages


def _edges(bands: Array) -> tuple[Array, Array, int]:
    """Distinct depths, the indices of each band's ends among them, and 1 for intervals."""
    depths, ends = np.unique(bands, return_inverse=True)
    return depths, ends.reshape(-1, 2), int(bands[0, 1] > bands[0, 0])


def _across(values: Array, ends: Array, order: int, axis: int) -> Array:
    at_bottom = values.take(ends[:, 1], axis)
    return at_bottom - values.take(ends[:, 0], axis) if order else at_bottom


def _require_static(frequency: float) -> None:
    if frequency != 0:
        raise InputError(
            f"got {frequency:g}, but Mindlin's solution is static; use Layered", "frequency"
        )
