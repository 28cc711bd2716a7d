"""The free field of a vertically incident shear wave."""

import numpy as np

from pilefem._core.arrays import Array
from pilefem.ground.layers import Ground
from pilefem.ground.shear_waves import ShearWaves
from pilefem.ground.sublayers import Sublayers


def incident_wave(ground: Ground | None, frequency: float, axis: int, points: Array) -> Array:
    """Complex displacement (n, 3) along x (axis 0) or y (1), for 1 m at the surface."""
    displacement = np.zeros(points.shape, complex if frequency else float)
    if not frequency or ground is None:
        displacement[:, axis] = 1
        return displacement
    depths = -points[:, 2]
    column = Sublayers(_closed_below(ground, depths.max()), frequency)
    modulus = column.soil.shear_modulus * (1 + 2j * column.soil.damping)
    omega = np.array([2 * np.pi * frequency])
    waves = ShearWaves(column.tops, modulus, column.soil.density, column.rock, omega)
    displacement[:, axis] = waves.motion(depths)[:, 0]
    return displacement


def _closed_below(ground: Ground, depth: float) -> Ground:
    """A graded half-space ends on rock below `depth`, which changes nothing above that."""
    last = ground.layers[-1]
    if ground.base == "rock" or not last.graded:
        return ground
    finite = last.model_copy(update={"thickness": max(depth - ground.interfaces[-2], 0) + 1.0})
    return ground.model_copy(update={"layers": (*ground.layers[:-1], finite), "base": "rock"})
