"""Horizontally layered ground."""

from typing import Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.spec import NonNegative, Poisson, Positive, Spec
from pilefem.ground.curves import StrainCurves
from pilefem.materials.limits import Limits


class Layer(Spec):
    """One layer of ground.

    Give `young` (kPa) or `shear_wave_velocity` (m/s) at its top; `young_gradient` (kPa/m) or
    `velocity_gradient` (1/s) makes it grow with depth. `thickness` is in m and `density` in
    t/m³. `damping` is the hysteretic ratio in G(1 + 2i·damping). `soil`, `blow_count` (SPT N),
    `friction_angle` (degrees) and `cohesion` (kPa) serve the highway-bridge springs.
    """

    thickness: Positive | None = None
    young: Positive | None = None
    shear_wave_velocity: Positive | None = None
    young_gradient: NonNegative = 0.0
    velocity_gradient: NonNegative = 0.0
    poisson: Poisson = 0.3
    density: Positive = 1.8
    damping: NonNegative = 0.0
    curves: StrainCurves | None = None
    limits: Limits | None = None
    soil: Literal["sand", "clay"] | None = None
    blow_count: Positive | None = None
    friction_angle: NonNegative | None = None
    cohesion: NonNegative | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._exactly_one("young", "shear_wave_velocity")
        if self.young_gradient and self.young is None:
            raise InputError("goes with young; use velocity_gradient", "young_gradient")
        if self.velocity_gradient and self.young is not None:
            raise InputError(
                "goes with shear_wave_velocity; use young_gradient", "velocity_gradient"
            )
        if self.damping > 0.5:
            raise InputError(f"got {self.damping:g}; give a fraction, 0.05 for 5%", "damping")
        return self

    def cautions(self) -> list[str]:
        found = []
        if self.young is not None and not 300 <= self.young + self.young_gradient <= 9e6:
            found.append(f"young = {self.young:g} is unusual for ground; the unit is kPa")
        if self.shear_wave_velocity is not None and not 20 <= self.shear_wave_velocity <= 4000:
            found.append(
                f"shear_wave_velocity = {self.shear_wave_velocity:g} is unusual; the unit is m/s"
            )
        if not 0.5 <= self.density <= 4:
            found.append(f"density = {self.density:g} is unusual for ground; the unit is t/m³")
        return found

    @property
    def graded(self) -> bool:
        """Whether stiffness grows with depth inside the layer."""
        return bool(self.young_gradient or self.velocity_gradient)

    def shear_modulus(self, below_top: ArrayLike = 0.0) -> Array:
        """G in kPa at a distance (m) below the top of the layer."""
        below = np.asarray(below_top, dtype=float)
        if self.young is not None:
            return (self.young + self.young_gradient * below) / (2 * (1 + self.poisson))
        assert self.shear_wave_velocity is not None
        return self.density * (self.shear_wave_velocity + self.velocity_gradient * below) ** 2


class Soil(NamedTuple):
    """Properties at some depths: kPa, 1, t/m³ and 1."""

    shear_modulus: Array
    poisson: Array
    density: Array
    damping: Array

    @property
    def young(self) -> Array:
        return 2 * self.shear_modulus * (1 + self.poisson)

    @property
    def shear_wave_velocity(self) -> Array:
        return np.sqrt(self.shear_modulus / self.density)


class Ground(Spec):
    """Layers from the surface down. The last is a half-space, or rests on rigid rock.

    `water_depth` (m) places the water table, for effective stresses; the default is dry.
    """

    layers: tuple[Layer, ...] = Field(kw_only=False)
    base: Literal["half-space", "rock"] = "half-space"
    water_depth: NonNegative | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.layers:
            raise InputError("is empty; give at least one layer", "layers")
        for index, layer in enumerate(self.layers):
            key = f"layers[{index}].thickness"
            endless = self.base == "half-space" and index == len(self.layers) - 1
            if endless and layer.thickness is not None:
                raise InputError(
                    f"got {layer.thickness:g}, but the last layer is a half-space; "
                    'remove the thickness, add a layer below, or set base = "rock"',
                    key,
                )
            if not endless and layer.thickness is None:
                raise InputError("is missing; only a half-space has no thickness", key)
        return self

    @property
    def interfaces(self) -> Array:
        """Depth (m) of each layer's top, then of the last one's bottom (inf for a half-space)."""
        return np.cumsum([0.0, *(layer.thickness or np.inf for layer in self.layers)])

    def layer_at(self, depth: ArrayLike) -> Array:
        """Index of the layer at each depth; an interface belongs to the layer below it."""
        return np.searchsorted(self.interfaces[1:-1], np.asarray(depth) + 1e-9, side="right")

    def soil_at(self, depth: ArrayLike) -> Soil:
        """Elastic properties at each depth (m)."""
        depths = np.asarray(depth, dtype=float)
        index, tops = self.layer_at(depths), self.interfaces
        modulus = np.empty(depths.shape)
        for number in np.unique(index):
            inside = index == number
            modulus[inside] = self.layers[number].shear_modulus(depths[inside] - tops[number])
        others = np.array([(layer.poisson, layer.density, layer.damping) for layer in self.layers])
        return Soil(modulus, *np.moveaxis(others[index], -1, 0))
