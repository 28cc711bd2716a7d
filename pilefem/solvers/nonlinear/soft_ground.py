"""Equivalent-linear ground: slices whose stiffness follows their strain."""

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.quantity import Quantity
from pilefem.ground.layers import Ground, Layer
from pilefem.model.basement import Basement
from pilefem.model.boundary import medium_of
from pilefem.model.system import System
from pilefem.results.table import Table
from pilefem.solvers.nonlinear.strains import slice_strains

_GROWTH = 1.8


class Slices:
    """The ground that a foundation strains, cut finer near the surface and below the toe."""

    def __init__(self, system: System) -> None:
        ground, boundary = system.ground, system.boundary
        if ground is None or not any(layer.curves for layer in ground.layers):
            raise InputError(
                "no layer has curves; give them, or leave this out", "strain_dependent"
            )
        if boundary is None or boundary.near_field.nnz or system.model.greens_function:
            raise InputError(
                "needs the default ground model and Green's function; for springs, give limits "
                'with law = "hyperbolic" instead',
                "strain_dependent",
            )
        self._ground, patches = ground, boundary.footprints
        toe, breadth = patches.band.max(), np.ptp(patches.centres[:, :2], axis=0).max()
        diameter = np.inf if system.piles is None else system.piles.diameter.min()
        breadth = max(breadth, 0.0 if system.piles is None else diameter)
        first = min(breadth / 8, 1.5 * diameter) if system.slab else diameter
        below = toe + _growing(max(first, breadth / 8), 2.5 * breadth + toe / 4)
        cuts = np.concatenate([_growing(first, toe), below])
        fixed = np.append(ground.interfaces[ground.interfaces <= cuts[-1]], toe)
        fixed = np.unique(np.minimum(fixed, ground.interfaces[-1]).round(9))
        apart = np.abs(cuts[:, None] - np.union1d(fixed, ground.interfaces)).min(axis=1) > first / 2
        self.depths = np.union1d(fixed, cuts[apart & (cuts < ground.interfaces[-1])])
        if self.depths[-1] < ground.interfaces[-1] <= cuts[-1] + first:
            self.depths = np.append(self.depths, ground.interfaces[-1])
        self._layers = ground.layer_at((self.depths[1:] + self.depths[:-1]) / 2)

    def strains(self, system: System, sources: list[Array]) -> Array:
        """Each slice's largest strain under several sets of boundary forces."""
        assert system.boundary is not None
        patches, medium = system.boundary.footprints, medium_of(system.model, vertical=False)
        used = np.arange(6) < patches.modes(vertical=False)[:, None]
        pits = [each.excavation for each in system.model.components if isinstance(each, Basement)]
        found = [
            slice_strains(
                medium, patches, system.boundary.resultants(forces)[used], self.depths, pits
            )
            for forces in sources
        ]
        return np.max(found, axis=0)

    def ratios(self, strains: Array) -> Array:
        """G/G0 of each slice."""
        curves = [self._ground.layers[index].curves for index in self._layers]
        return np.array(
            [
                1.0 if c is None else c.modulus_ratio_at(s)
                for c, s in zip(curves, strains, strict=True)
            ]
        )

    def beyond_curves(self, strains: Array) -> bool:
        curves = [self._ground.layers[index].curves for index in self._layers]
        return any(c is not None and s > c.strain[-1] for c, s in zip(curves, strains, strict=True))

    def ground(self, ratios: Array) -> Ground:
        """The ground with each slice softened, and as it was below them."""
        ground, layers = self._ground, []
        for index, layer in enumerate(ground.layers):
            top, bottom = ground.interfaces[index : index + 2]
            own = np.flatnonzero(self._layers == index) if layer.curves else np.zeros(0, int)
            below = self.depths - top
            layers += [_part(layer, below[i], below[i + 1], ratios[i]) for i in own]
            if (reached := self.depths[own[-1] + 1] if len(own) else top) < bottom - 1e-6:
                layers.append(_part(layer, reached - top, bottom - top, 1.0))
        return ground.model_copy(update={"layers": tuple(layers)})

    def table(self, strains: Array, ratios: Array) -> Table:
        return Table(
            {
                "top": Quantity(self.depths[:-1], "m"),
                "bottom": Quantity(self.depths[1:], "m"),
                "strain": Quantity(strains),
                "modulus_ratio": Quantity(ratios),
            }
        )


def _growing(first: float, reach: float) -> Array:
    """Depths from 0 to `reach`, with a first step of at most `first`."""
    count = max(1, int(np.ceil(np.log(1 + (_GROWTH - 1) * reach / first) / np.log(_GROWTH))))
    return reach * (_GROWTH ** np.arange(count + 1) - 1) / (_GROWTH**count - 1)


def _part(layer: Layer, top: float, bottom: float, ratio: float) -> Layer:
    """The layer between two distances below its top, with its shear modulus times `ratio`."""
    key, gradient, factor = "young", "young_gradient", ratio
    if layer.young is None:
        key, gradient, factor = "shear_wave_velocity", "velocity_gradient", np.sqrt(ratio)
    changes = {
        "thickness": float(bottom - top) if np.isfinite(bottom) else None,
        key: float(factor * (getattr(layer, key) + getattr(layer, gradient) * top)),
        gradient: float(factor * getattr(layer, gradient)),
    }
    return layer.model_copy(update=changes)
