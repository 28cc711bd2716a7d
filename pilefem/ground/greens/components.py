"""The five functions of distance that make up the tensor in horizontally uniform ground."""

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.memory import require_memory

ZZ, RZ, ZR, MEAN, DEVIATION = range(5)


def components_of(tensors: Array) -> Array:
    """The five components (n, 5) of tensors (n, 3, 3) at receivers along +x from the source."""
    xx, yy = tensors[:, 0, 0], tensors[:, 1, 1]
    parts = tensors[:, 2, 2], tensors[:, 0, 2], tensors[:, 2, 0], (xx + yy) / 2, (xx - yy) / 2
    return np.stack(parts, axis=-1)


def tensors_of(components: Array, offsets: Array) -> Array:
    """Tensors (n, 3, 3) from components (n, 5), at plan offsets (n, 2) from the source."""
    distance = np.hypot(offsets[:, :1], offsets[:, 1:])
    along = offsets / np.where(distance > 0, distance, 1.0)
    twice = 2 * along[:, :, None] * along[:, None, :] - np.eye(2)
    tensors = np.empty((len(components), 3, 3), components.dtype)
    tensors[:, :2, :2] = components[:, DEVIATION, None, None] * twice
    tensors[:, :2, :2] += components[:, MEAN, None, None] * np.eye(2)
    tensors[:, :2, 2] = components[:, RZ, None] * along
    tensors[:, 2, :2] = components[:, ZR, None] * along
    tensors[:, 2, 2] = components[:, ZZ]
    return tensors


def reciprocal_table(upper: Array, count: int) -> Array:
    """The table of `count` bands from its rows (pairs, radii, 5) for np.triu_indices(count)."""
    rows, columns = np.triu_indices(count)
    table = np.empty((count, count, *upper.shape[1:]), upper.dtype)
    table[columns, rows] = upper
    table[columns, rows, :, RZ] = -upper[..., ZR]
    table[rows, columns] = upper
    table[..., ZR] = -table[..., RZ].transpose(1, 0, 2)
    return table


def checked_points(receivers: Array, sources: Array) -> tuple[Array, Array, Array]:
    """Plan offsets (n, 2), receiver depths and source depths of pairs of points in the ground."""
    receivers, sources = np.broadcast_arrays(np.atleast_2d(receivers), np.atleast_2d(sources))
    if receivers.shape[1:] != (3,) or not np.isfinite(receivers + sources).all():
        raise InputError("give finite points (x, y, z), in arrays of shape (n, 3)", "receivers")
    for key, points in (("receivers", receivers), ("sources", sources)):
        if (height := points[:, 2].max(initial=0.0)) > 1e-9:
            raise InputError(f"got z = {height:g}, above the ground; z points up", key)
    if (receivers == sources).all(axis=1).any():
        raise InputError("one lies on its source, where displacement is infinite", "receivers")
    offsets = (receivers - sources)[:, :2].astype(float)
    return offsets, np.maximum(-receivers[:, 2], 0.0), np.maximum(-sources[:, 2], 0.0)


def checked_table(bands: Array, radii: Array, frequency: float) -> tuple[Array, Array]:
    """Bands and radii as float arrays, once they are known to be valid and to fit in memory."""
    bands, radii = np.asarray(bands, float).reshape(-1, 2), np.asarray(radii, float).ravel()
    in_order = (bands[:, 0] > -1e-9) & (bands[:, 0] <= bands[:, 1]) & np.isfinite(bands[:, 1])
    if not len(bands) or not in_order.all():
        raise InputError("give pairs of finite depths with 0 ≤ top ≤ bottom", "bands")
    if not len(radii) or not ((radii > 0) & np.isfinite(radii)).all():
        raise InputError("give finite distances above zero", "radii")
    require_memory(
        len(bands) ** 2 * len(radii) * (160 if frequency else 80),
        f"a Green's function table of {len(bands)} depth bands",
        "use longer pile segments or fewer distinct pile lengths",
    )
    return np.maximum(bands, 0.0), radii
