"""The ground cut into uniform cells, at interfaces, at band edges and through graded layers."""

from typing import NamedTuple

import numpy as np

from pilefem._core.arrays import Array
from pilefem.ground.layers import Ground, Layer

LEAST_DAMPING = 1e-6  # takes the poles off the real axis, to the side that radiation picks
_STEP = 0.08  # growth of ln G over one sublayer
_THINNEST = 1e-3  # m, ends the sublayering where the stiffness starts from almost nothing
_PER_WAVELENGTH = 12
_AROUND_PLANES = np.array([-0.4, -0.1, -0.025, 0.025, 0.1, 0.4])  # of the sublayer there


class Column(NamedTuple):
    """Uniform cells from the surface down. A plane is a cell without thickness.

    `modulus` is G(1 + 2i·damping), `squared_ratio` is (Vs/Vp)² and `inertia` is ρω².
    Unless there is `rock`, the last cell's material goes on for ever.
    """

    top: Array
    thickness: Array
    modulus: Array
    squared_ratio: Array
    inertia: Array
    rock: bool

    def merged(self) -> "Column":
        """The same ground in the fewest cells."""
        materials = np.array([self.modulus, self.squared_ratio, self.inertia])
        first = np.flatnonzero(np.r_[True, np.diff(materials).any(axis=0)])
        return Column(
            self.top[first],
            np.add.reduceat(self.thickness, first),
            self.modulus[first],
            self.squared_ratio[first],
            self.inertia[first],
            self.rock,
        )

    def shares(self, bands: Array) -> Array:
        """The fraction of each band (columns) that lies in each cell (rows)."""
        top, thickness = self.top[:, None], self.thickness[:, None]
        height = bands[:, 1] - bands[:, 0]
        inside = (top >= bands[:, 0]) & (top < bands[:, 1])
        level = (top == bands[:, 0]) & (thickness == 0) & (height == 0)
        return inside * thickness / np.where(height > 0, height, 1.0) + level


def cut_column(ground: Ground, bands: Array, reach: float, frequency: float) -> Column:
    """Cells for bands that interact over `reach` (m) in plan. A plane on rock gets none."""
    planes = np.unique(bands[bands[:, 0] == bands[:, 1], 0])
    interfaces, omega, rock = ground.interfaces, 2 * np.pi * frequency, ground.base == "rock"
    cuts = [bands.ravel(), interfaces[np.isfinite(interfaces)]]
    for layer, top in zip(ground.layers, interfaces, strict=False):
        if layer.graded:
            edges = top + _sublayers(layer, max(bands.max() - top, 0.0), reach, omega)
            cuts += [edges, _around(planes, edges)]
    edges = np.unique(np.concatenate(cuts))
    tops = edges[:-1] if rock else edges
    thickness = np.diff(edges, append=edges[-1])[: len(tops)]
    index = np.searchsorted(interfaces, tops, side="right") - 1
    modulus = np.empty(len(tops))
    for number in np.unique(index):
        inside = index == number
        below = tops[inside] - interfaces[number]
        modulus[inside] = _harmonic_mean(ground.layers[number], below, below + thickness[inside])
    constants = np.array([(layer.poisson, layer.density, layer.damping) for layer in ground.layers])
    poisson, density, damping = constants[index].T
    if frequency:
        modulus = modulus * (1 + 2j * np.maximum(damping, LEAST_DAMPING))
    cell = np.repeat(np.arange(len(tops)), 1 + (np.isin(tops, planes) & (thickness > 0)))
    plane = np.r_[np.diff(cell) == 0, False]
    ratio = (1 - 2 * poisson) / (2 - 2 * poisson)
    heights = np.where(plane, 0.0, thickness[cell])
    return Column(tops[cell], heights, modulus[cell], ratio[cell], density[cell] * omega**2, rock)


def largest_shear_wavenumber(ground: Ground, frequency: float) -> float:
    """ω/Vs of the slowest soil that is thick enough to carry a wave."""
    scale = 2 * np.pi * frequency * np.sqrt(max(layer.density for layer in ground.layers))
    wavenumbers = []
    for layer in ground.layers:
        # A wave of wavenumber k feels a depth of 1/k, so a far thinner soft skin does not count.
        depths = np.r_[0.0, np.geomspace(1e-9, 1, 100) * (layer.thickness or 1e4)]
        local = scale / np.sqrt(layer.shear_modulus(depths))
        wavenumbers.append(local[local * depths < 0.3][-1])
    return float(max(wavenumbers))


def _sublayers(layer: Layer, loaded: float, reach: float, omega: float) -> Array:
    """Edges below the top of a graded layer that is loaded down to `loaded`."""
    near = loaded + reach
    end = layer.thickness or 50 * near
    edges, wavelengths = [0.0], 0.0
    while (depth := edges[-1]) < end:
        modulus, deeper = layer.shear_modulus([depth, depth + _THINNEST])
        growth = max(np.log(deeper / modulus) / _THINNEST, 1e-12)
        # A slow gradient matters at the scale of the depth, so steps stay below that too.
        step = min(
            _STEP * np.sqrt(max(1.0, depth / near)) / growth, 0.3 * depth + _STEP / 50 / growth
        )
        if omega:
            wavelength = 2 * np.pi * np.sqrt(modulus / layer.density) / omega
            step = min(step, wavelength / _PER_WAVELENGTH)
            wavelengths += (depth > loaded + reach / 2) * max(step, _THINNEST) / wavelength
            if wavelengths > 4 and layer.thickness is None:
                break  # rays that go deeper do not come back within reach
        edges.append(min(depth + max(step, _THINNEST), end))
    return np.array(edges)


def _around(planes: Array, edges: Array) -> Array:
    """Thin sublayers beside each plane, so that its near field sees the modulus at its depth."""
    planes = planes[(planes >= edges[0]) & (planes <= edges[-1])]
    steps = np.diff(edges)[np.maximum(np.searchsorted(edges, planes) - 1, 0)]
    offsets = np.outer(steps, _AROUND_PLANES)
    cuts = (planes[:, None] + offsets)[abs(offsets) >= _THINNEST]
    return cuts[(cuts > edges[0]) & (cuts < edges[-1])]


def _harmonic_mean(layer: Layer, top: Array, bottom: Array) -> Array:
    """The modulus that keeps the compliance between two depths below the layer's top."""
    upper, lower = layer.shear_modulus(top), layer.shear_modulus(bottom)
    if layer.velocity_gradient:
        return np.sqrt(upper * lower)
    growth = np.maximum(lower / upper - 1, 1e-300)
    return upper * (growth / np.log1p(growth))
