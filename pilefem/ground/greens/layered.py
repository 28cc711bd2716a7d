"""The static and harmonic Green's function of horizontally layered ground."""

from collections.abc import Iterator

import numpy as np
from pydantic import Field

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError, InputError
from pilefem._core.spec import Spec
from pilefem.ground.greens.base import GreensFunction
from pilefem.ground.greens.column import Column, cut_column, largest_shear_wavenumber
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
from pilefem.ground.greens.contour import path_past_poles
from pilefem.ground.greens.hankel import bessel_weights, tail, whole_axis
from pilefem.ground.greens.reflection import band_rows
from pilefem.ground.greens.waves import waves_in
from pilefem.ground.layers import Ground

_SLOWEST_WAVE = 1.15  # Vs over the Rayleigh velocity at poisson = 0
_MOST_WAVELENGTHS = 500
_BLOCK = 256  # wavenumbers at once
_DEPTH_PAIRS, _POINTS = 12, 200  # per table behind `displacement`


class Layered(Spec, GreensFunction):
    """The Green's function of any `Ground`, exact in depth and integrated over wavenumber."""

    ground: Ground = Field(kw_only=False)

    def displacement(self, receivers: Array, sources: Array, frequency: float = 0.0) -> Array:
        offsets, *ends = checked_points(receivers, sources)
        depths = np.column_stack(ends)
        distance = np.maximum(np.hypot(*offsets.T), 1e-7 * abs(ends[0] - ends[1]))
        components = np.empty((len(depths), 5), complex if frequency else float)
        for batch in _batches(depths):
            planes, plane = np.unique(depths[batch], return_inverse=True)
            radii, radius = np.unique(distance[batch], return_inverse=True)
            table = self.tabulate(np.column_stack([planes, planes]), radii, frequency)
            components[batch] = table[*plane.reshape(-1, 2).T, radius]
        return tensors_of(components, offsets)

    def tabulate(self, bands: Array, radii: Array, frequency: float = 0.0) -> Array:
        bands, radii = checked_table(bands, radii, frequency)
        base = self.ground.interfaces[-1]
        if bands.max() > base * (1 + 1e-9):
            raise InputError(
                f"the depth {bands.max():g} m lies inside the rock, which starts at {base:g} m; "
                "end the foundation there, or model the rock as a stiff layer"
            )
        bands = np.where(bands > base * (1 - 1e-12), base, bands)
        reach = max(radii.max(), bands.max())
        self._check_frequency(frequency, reach)
        column = cut_column(self.ground, bands, reach, frequency)
        order = np.lexsort(bands.T[::-1])
        shares = column.shares(bands[order])
        shares = shares[: np.flatnonzero(shares.any(axis=1)).max(initial=0) + 1]
        lower = np.zeros((len(bands), 5, len(bands), len(radii)), column.modulus.dtype)
        for k, weights in self._rules(column, radii, reach, frequency):
            for start in range(0, len(k), _BLOCK):
                some = slice(start, start + _BLOCK)
                _accumulate(lower, column, shares, k[some], weights[..., some])
        table = _with_reciprocal(lower, np.argsort(order))
        if not np.isfinite(table).all():
            raise AnalysisError("the layers' stiffnesses are too far apart to compute with")
        return table

    def _check_frequency(self, frequency: float, reach: float) -> None:
        if not 0 <= frequency < np.inf:
            raise InputError(f"got {frequency:g}; give zero or more, in Hz", "frequency")
        count = frequency and largest_shear_wavenumber(self.ground, frequency) * reach / 2 / np.pi
        if count > _MOST_WAVELENGTHS:
            raise InputError(
                f"at {frequency:g} Hz the model spans {count:,.0f} shear wavelengths, "
                f"and the limit is {_MOST_WAVELENGTHS}; lower it",
                "frequency",
            )

    def _rules(
        self, column: Column, radii: Array, reach: float, frequency: float
    ) -> list[tuple[Array, Array]]:
        """Wavenumbers and Hankel weights for the pieces of the path from 0 to infinity."""
        if not frequency:
            return [whole_axis(radii, max(reach, column.top[-1]))]
        last_pole = _SLOWEST_WAVE * largest_shear_wavenumber(self.ground, frequency)
        path = path_past_poles(column, 1.3 * last_pole, reach)
        near = path.k, bessel_weights(path.k, path.lengths, radii)
        return [near, tail(radii, 1.3 * last_pole, last_pole)]


def _accumulate(lower: Array, column: Column, shares: Array, k: Array, weights: Array) -> None:
    """Add these wavenumbers' part, for receivers below their sources, to (band, 5, band, radii)."""
    j0, j1, j2 = (weights * k / (2 * np.pi)).swapaxes(1, 2)
    transforms = np.stack([j0, -j1, j1, j0 / 2, -j2 / 2]).astype(lower.dtype)
    in_plane, antiplane = (band_rows(waves, column.rock, shares) for waves in waves_in(column, k))
    # Sublayers of the same bands are summed first, and transformed together.
    member = shares > 0
    closes = np.r_[(member[1:] != member[:-1]).any(axis=1), True]
    spectra, opened = np.zeros((5, shares.shape[1], len(k)), lower.dtype), 0
    for cell, (coupled, across) in enumerate(zip(in_plane, antiplane, strict=True)):
        receivers, count = np.flatnonzero(member[cell]), len(coupled)
        if len(receivers):
            along, across = coupled[:, 0, 0], across[:, 0, 0]
            parts = coupled[:, 1, 1], coupled[:, 0, 1], coupled[:, 1, 0]
            for spectrum, part in zip(
                spectra, (*parts, along + across, along - across), strict=True
            ):
                spectrum[:count] += shares[cell, receivers[0]] * part
        if closes[cell] and len(receivers):
            row = spectra[:, :count] @ transforms
            totals = shares[opened : cell + 1, receivers].sum(axis=0)
            for receiver, share in zip(receivers, totals / totals[0], strict=True):
                lower[receiver, :, :count] += share * row
            spectra[:, :count] = 0
        opened = cell + 1 if closes[cell] else opened


def _with_reciprocal(lower: Array, rank: Array) -> Array:
    """The whole table, in the caller's order of bands."""
    table = np.empty((len(rank), len(rank), lower.shape[-1], 5), lower.dtype)
    for part in (ZZ, MEAN, DEVIATION):
        table[..., part] = (lower[:, part] + lower[:, part].swapaxes(0, 1))[np.ix_(rank, rank)]
    table[..., RZ] = (lower[:, RZ] - lower[:, ZR].swapaxes(0, 1))[np.ix_(rank, rank)]
    table[..., ZR] = -table[..., RZ].swapaxes(0, 1)
    return table


def _batches(depths: Array) -> Iterator[Array]:
    """Indices of the point pairs, in groups that share few depths."""
    pair = np.unique(depths, axis=0, return_inverse=True)[1].ravel()
    order = np.argsort(pair)
    for group in np.split(order, np.flatnonzero(np.diff(pair[order] // _DEPTH_PAIRS)) + 1):
        for start in range(0, len(group), _POINTS):
            yield group[start : start + _POINTS]
