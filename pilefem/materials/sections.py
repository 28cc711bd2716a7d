"""Cross-sections of piles and columns."""

from typing import NamedTuple

import numpy as np

from pilefem._core.arrays import Array


class CircularSection(NamedTuple):
    """Outer and inner diameter in m; the bore of a solid section is 0."""

    diameter: Array
    bore: Array

    @property
    def area(self) -> Array:
        return np.pi / 4 * (self.diameter**2 - self.bore**2)

    @property
    def inertia(self) -> Array:
        """Second moment of area (m⁴); the torsion constant is twice this."""
        return np.pi / 64 * (self.diameter**4 - self.bore**4)

    def shear_area(self, poisson: Array) -> Array:
        """κA (m²), from Cowper, "The Shear Coefficient in Timoshenko's Beam Theory"."""
        squared = (self.bore / self.diameter) ** 2
        solid = (1 + squared) ** 2
        divisor = (7 + 6 * poisson) * solid + (20 + 12 * poisson) * squared
        return self.area * 6 * (1 + poisson) * solid / divisor
