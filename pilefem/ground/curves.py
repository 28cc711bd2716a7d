"""Stiffness and damping of a soil against shear strain."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import model_validator

from pilefem._core import checks
from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, suggestion
from pilefem._core.spec import NonNegative, Positive, Spec

PLASTICITY_INDEX = {"sand": 0.0, "clay": 30.0}
_ATMOSPHERE = 101.325  # kPa
_CURVATURE = 0.919


class StrainCurves(Spec):
    """G/G0 and damping ratio at increasing shear strains; all three are fractions.

    Wherever curves are asked for, "sand" and "clay" stand for Darendeli's at 100 kPa, with a
    plasticity index of 0 and 30.
    """

    strain: tuple[Positive, ...]
    modulus_ratio: tuple[Positive, ...]
    damping: tuple[NonNegative, ...]

    @model_validator(mode="before")
    @classmethod
    def _named(cls, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        if value not in PLASTICITY_INDEX:
            raise InputError(f"got '{value}'; {suggestion(value, PLASTICITY_INDEX)}")
        return dict(cls.darendeli(PLASTICITY_INDEX[value]))

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.strain) < 2 or min(np.diff(self.strain)) <= 0:
            raise InputError(f"got {self.strain}; give two or more increasing values", "strain")
        for key, most in (("strain", 0.5), ("modulus_ratio", 1.05), ("damping", 0.5)):
            values = getattr(self, key)
            if len(values) != len(self.strain):
                raise InputError(f"has {len(values)} values; give one for each strain", key)
            if max(values) > most:
                raise InputError(f"got {max(values):g}; give fractions, 0.01 for 1%", key)
        if max(np.diff(self.modulus_ratio)) > 0.02:
            raise InputError("rises with strain; check its order", "modulus_ratio")
        return self

    @classmethod
    def darendeli(cls, plasticity_index: float = 0.0, mean_stress: float = 100.0) -> Self:
        """Curves for a plasticity index (%) and a mean effective stress (kPa).

        From Darendeli, "Development of a New Family of Normalized Modulus Reduction and Material
        Damping Curves", for normally consolidated soil, 1 Hz and ten cycles:
        G/G0 = 1/(1 + (γ/γr)^0.919), with adjusted Masing damping added to a minimum. They end
        at a strain of 1%: the formula was not fitted beyond, and there implies too low a strength.
        """
        name = "plasticity_index"
        index = checks.one(name, checks.between(name, plasticity_index, 0, 300))
        stress = checks.one("mean_stress", checks.between("mean_stress", mean_stress, 1, 1e5))
        strain = np.geomspace(1e-6, 1e-2, 33)
        relative = strain / ((0.0352 + 0.001 * index) / 100 * (stress / _ATMOSPHERE) ** 0.3483)
        ratio = 1 / (1 + relative**_CURVATURE)
        least = (0.8005 + 0.0129 * index) * (stress / _ATMOSPHERE) ** -0.2889
        added = (0.6329 - 0.00566 * np.log(10)) * ratio**0.1 * _masing_damping(relative)
        damping = (least + np.maximum.accumulate(added)) / 100
        return cls(strain=strain.tolist(), modulus_ratio=ratio.tolist(), damping=damping.tolist())

    def modulus_ratio_at(self, strain: ArrayLike) -> Array:
        """G/G0, linear in the logarithm of strain and constant beyond the ends."""
        return self._at(strain, self.modulus_ratio)

    def damping_at(self, strain: ArrayLike) -> Array:
        """The damping ratio, interpolated in the same way."""
        return self._at(strain, self.damping)

    def _at(self, strain: ArrayLike, values: tuple[float, ...]) -> Array:
        return np.interp(np.log(np.maximum(np.abs(strain), 1e-30)), np.log(self.strain), values)


def _masing_damping(relative: Array) -> Array:
    """Per cent, at γ/γr: that of a true hyperbola, corrected for the curvature."""
    hyperbola = (
        100 / np.pi * (4 * (relative - np.log1p(relative)) * (1 + relative) / relative**2 - 2)
    )
    fits = [(-1.1143, 1.8618, 0.2523), (0.0805, -0.0710, -0.0095), (-0.0005, 0.0002, 0.0003)]
    first, second, third = (np.polyval(fit, _CURVATURE) for fit in fits)
    return first * hyperbola + second * hyperbola**2 + third * hyperbola**3
