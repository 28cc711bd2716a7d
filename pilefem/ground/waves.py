"""The shortest waves in the ground, which set element sizes in a dynamic analysis."""

import numpy as np

from pilefem.ground.layers import Ground

ELEMENTS_PER_WAVELENGTH = 8


def shortest_wavelength(ground: Ground, frequency: float) -> float:
    """Vs/f in m for the softest layer, which a graded layer takes at most 1 m below its top."""
    if not frequency:
        return np.inf
    tops = ground.interfaces
    depths = tops[:-1] + np.minimum(np.diff(tops) / 2, 1.0)
    return float(ground.soil_at(depths).shear_wave_velocity.min() / frequency)
