"""Stiffness and damping of a soil against shear strain."""

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.spec import NonNegative, Positive, Spec


class StrainCurves(Spec):
    """G/G0 and damping ratio at increasing shear strains; all three are fractions."""

    strain: tuple[Positive, ...]
    modulus_ratio: tuple[Positive, ...]
    damping: tuple[NonNegative, ...]

    def modulus_ratio_at(self, strain: Array) -> Array:
        """G/G0, linear in the logarithm of strain and constant beyond the ends."""
        return np.interp(np.log(np.maximum(strain, 1e-30)), np.log(self.strain), self.modulus_ratio)
