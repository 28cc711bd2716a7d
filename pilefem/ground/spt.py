"""Soil properties from the blow count N of the standard penetration test."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core import checks
from pilefem._core.arrays import GRAVITY, Array
from pilefem._core.errors import InputError, suggestion, warn
from pilefem.ground.curves import PLASTICITY_INDEX, StrainCurves
from pilefem.ground.layers import Ground, Layer

_VELOCITY = {"sand": 80.0, "clay": 100.0}  # m/s, times N^⅓
_DENSITY = {"sand": 1.9, "clay": 1.7}
_SOFTEST = 50.0  # m/s, for N = 0


def spt_layer(
    soil: Literal["sand", "clay"], blow_count: float, thickness: float | None = None, **keys: Any
) -> Layer:
    """A layer from its blow count. Any other key of `Layer` overrides what N suggests.

    Vs = 80·N^⅓ in sand and 100·N^⅓ in clay (m/s), as in the Japanese highway-bridge
    specifications. Sand gets φ = 15 + √(15·N) degrees, at most 45; clay gets c = 6.25·N kPa.
    """
    if not isinstance(soil, str) or soil not in _VELOCITY:
        raise InputError(f"got {soil!r}; {suggestion(str(soil), _VELOCITY)}", "soil")
    count = checks.one("blow_count", checks.between("blow_count", blow_count, 0, 1000))
    if count == 0:
        count = (_SOFTEST / _VELOCITY[soil]) ** 3
        warn(f"blow_count = 0 in {soil} is taken as {count:.2g}, for which Vs = {_SOFTEST:g} m/s")
    values: dict[str, Any] = {"density": _DENSITY[soil], "damping": 0.02, "curves": soil}
    values["friction_angle"], values["cohesion"] = _strength(soil, count)
    if keys.get("young") is None:
        values["shear_wave_velocity"] = _VELOCITY[soil] * count ** (1 / 3)
    return Layer(soil=soil, blow_count=count, thickness=thickness, **{**values, **keys})


def strength(layer: Layer) -> tuple[float, float]:
    """Friction angle (degrees) and cohesion (kPa): the layer's own, or else from N."""
    assert layer.blow_count is not None
    angle, cohesion = _strength(layer.soil, layer.blow_count)
    return (
        angle if layer.friction_angle is None else layer.friction_angle,
        cohesion if layer.cohesion is None else layer.cohesion,
    )


def _strength(soil: str | None, blow_count: float) -> tuple[float, float]:
    if soil == "sand":
        return min(15 + (15 * blow_count) ** 0.5, 45.0), 0.0
    return 0.0, 6.25 * blow_count


def effective_stress(ground: Ground, depth: ArrayLike) -> Array:
    """Vertical effective stress (kPa) at depths (m), with still water below `water_depth`."""
    depths = checks.non_negative("depth", depth)
    inside = np.clip(depths[..., None] - ground.interfaces[:-1], 0, np.diff(ground.interfaces))
    mass = inside @ [layer.density for layer in ground.layers]
    water = 0 if ground.water_depth is None else np.maximum(depths - ground.water_depth, 0)
    return GRAVITY * np.maximum(mass - water, 0)


def with_curves_for_depth(ground: Ground) -> Ground:
    """Give each layer Darendeli's curves for the mean stress at its middle, with K0 = 0.5."""
    layers = []
    for top, layer in zip(ground.interfaces, ground.layers, strict=False):
        assert layer.soil is not None
        stress = 2 / 3 * float(effective_stress(ground, top + (layer.thickness or 0) / 2))
        curves = StrainCurves.darendeli(PLASTICITY_INDEX[layer.soil], min(max(stress, 10), 1e4))
        layers.append(layer.replace(curves=curves))
    return ground.replace(layers=layers)
