"""What a result keeps in order to give the ground's displacement later, even after loading."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.quantity import Quantity
from pilefem.ground.flexibility.footprints import Footprints
from pilefem.ground.greens.base import GreensFunction
from pilefem.ground.layers import Ground, Layer
from pilefem.model.system import System

_LAYER_KEYS = (
    "thickness",
    "young",
    "shear_wave_velocity",
    "young_gradient",
    "velocity_gradient",
    "poisson",
    "density",
)


def ground_arrays(system: System, contact_forces: Array) -> dict[str, Quantity]:
    """The loaded patches, their forces, and the layers (0 stands for a value not given)."""
    boundary, ground = system.boundary, system.ground
    if boundary is None or ground is None:
        return {}
    layers = [[getattr(layer, key) or 0.0 for key in _LAYER_KEYS] for layer in ground.layers]
    return {
        "ground_layers": Quantity(np.array(layers)),
        "patch_shape": Quantity(boundary.footprints.shape),
        "patch_plan": Quantity(boundary.footprints.plan, "m"),
        "patch_band": Quantity(boundary.footprints.band, "m"),
        "patch_forces": Quantity(contact_forces, "kN, kN·m"),
    }


def ground_displacement(
    arrays: Mapping[str, Quantity], points: ArrayLike, greens_function: GreensFunction | None
) -> Array:
    """Displacement (n, 3) at rows of x, y, or of x, y and depth."""
    from pilefem.ground.flexibility.field import displacement_at
    from pilefem.ground.flexibility.kernel import Medium
    from pilefem.ground.greens.choice import greens_function_for

    if "patch_forces" not in arrays:
        raise InputError("springs give no movement of the ground; use boundary elements")
    ground = _ground_from(arrays["ground_layers"].values)
    patches = Footprints(*(arrays[f"patch_{name}"].values for name in Footprints._fields))
    forces = arrays["patch_forces"].values
    medium = Medium(
        greens_function or greens_function_for(ground), len(forces) == len(patches.shape)
    )
    return displacement_at(medium, patches, forces, _in_ground(points, ground))


def _ground_from(rows: Array) -> Ground:
    layers = []
    for row in rows.tolist():
        given = {key: v for key, v in zip(_LAYER_KEYS, row, strict=True) if v or key == "poisson"}
        layers.append(Layer.model_construct(**given))
    return Ground.model_construct(
        layers=tuple(layers), base="rock" if rows[-1, 0] else "half-space"
    )


def _in_ground(points: ArrayLike, ground: Ground) -> Array:
    rows = np.atleast_2d(np.asarray(points, dtype=float))
    if rows.ndim != 2 or rows.shape[1] not in (2, 3) or not np.isfinite(rows).all():
        raise InputError(f"got shape {rows.shape}; give finite rows of x, y and depth", "points")
    depth = rows[:, 2] if rows.shape[1] == 3 else np.zeros(len(rows))
    if (depth < 0).any():
        raise InputError(f"got depth {depth.min():g}; depth is positive downward", "points")
    return np.column_stack([rows[:, :2], -np.minimum(depth, ground.interfaces[-1])])
