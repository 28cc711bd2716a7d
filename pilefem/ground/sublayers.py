"""Thin uniform sublayers for site response."""

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, warn
from pilefem.ground.layers import Ground, Layer

_MOST_SUBLAYERS = 2000
_VELOCITY_STEP = 0.03  # the relative change of Vs across a sublayer of a graded layer


class Sublayers:
    """Layers with curves are cut to a quarter wavelength at `frequency` (Hz); graded ones too.

    The arrays end with the base, which stays linear. For rock, that entry is a placeholder.
    """

    def __init__(self, ground: Ground, frequency: float) -> None:
        self.source, self.rock = ground, ground.base == "rock"
        edges = ground.interfaces[np.isfinite(ground.interfaces)]
        cuts = [
            top + _cuts(layer, frequency)
            for top, layer in zip(edges[:-1], ground.layers, strict=False)
        ]
        self.tops = np.concatenate([*cuts, edges[-1:]])
        if not self.rock and ground.layers[-1].graded:
            warn(
                f"site response takes the half-space below {edges[-1]:g} m as uniform; "
                "give its graded part a thickness and add a layer below"
            )
        samples = np.r_[(self.tops[:-1] + self.tops[1:]) / 2, edges[-1]]
        self.soil, self.layer = ground.soil_at(samples), ground.layer_at(samples)

    def __len__(self) -> int:
        return len(self.tops) - 1

    def properties(self, strain: Array) -> tuple[Array, Array]:
        """Shear modulus (kPa) and damping at an effective strain in each sublayer."""
        modulus, damping = self.soil.shear_modulus.copy(), self.soil.damping.copy()
        for index, layer in enumerate(self.source.layers):
            if layer.curves is not None:
                inside = np.flatnonzero(self.layer[:-1] == index)
                modulus[inside] *= layer.curves.modulus_ratio_at(strain[inside])
                damping[inside] = layer.curves.damping_at(strain[inside])
        return modulus, damping

    def as_ground(self, modulus: Array, damping: Array) -> Ground:
        """Linear ground with these properties."""
        young = 2 * modulus * (1 + self.soil.poisson)
        uniform = {"shear_wave_velocity": None, "young_gradient": 0.0, "velocity_gradient": 0.0}
        layers = [
            self.source.layers[self.layer[index]].model_copy(
                update={
                    "thickness": float(thickness),
                    "young": float(young[index]),
                    "damping": float(damping[index]),
                    "curves": None,
                    **uniform,
                }
            )
            for index, thickness in enumerate(np.diff(self.tops))
        ]
        return self.source.replace(
            layers=layers if self.rock else [*layers, self.source.layers[-1]]
        )


def _cuts(layer: Layer, frequency: float) -> Array:
    """The top of each sublayer, from the top of the layer."""
    assert layer.thickness is not None
    if layer.curves is None and not layer.graded:
        return np.zeros(1)
    below = layer.thickness * np.linspace(0, 1, 200) ** 2
    speed = np.sqrt(layer.shear_modulus(below) / layer.density)
    quarter_waves = 8 * frequency * np.diff(below) / (speed[:-1] + speed[1:])
    needed = np.maximum(quarter_waves, np.diff(np.log(speed)) / _VELOCITY_STEP)
    total = np.r_[0, np.cumsum(needed)]
    if total[-1] > _MOST_SUBLAYERS:
        raise InputError(
            f"a layer {layer.thickness:g} m thick would need {total[-1]:.0f} sublayers, over the "
            f"limit of {_MOST_SUBLAYERS}; check its units"
        )
    return np.interp(
        np.linspace(0, total[-1], int(np.ceil(total[-1])), endpoint=False), total, below
    )
