"""A check of a Green's function, for its author's tests."""

from collections.abc import Iterator

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.faults import array_faults, pickling_faults, report
from pilefem.ground.greens.base import GreensFunction
from pilefem.ground.greens.components import components_of, tensors_of
from pilefem.ground.greens.quadrature import band_averages

_TOLERANCE = 1e-3
_NAMES = ("ZZ", "RZ", "ZR", "MEAN", "DEVIATION")


def check_greens_function(
    function: GreensFunction, frequency: float = 0.0, *, depth: float = 10.0
) -> None:
    """Probe the ground down to `depth` (m), and raise AssertionError that lists what is wrong.

    It checks shapes, reciprocity, uniformity in plan, the direction of z, that `tabulate`
    agrees with `displacement`, and that loads do positive work (static) or lose energy.
    """
    if not 0 < depth < np.inf:
        raise InputError(f"got {depth}; give the depth to probe, above zero", "depth")
    random = np.random.default_rng(0)
    receivers, sources = -depth * random.uniform(0, 1, (2, 6, 3))
    receivers[0, 2] = 0.0
    tensors = function.displacement(receivers, sources, frequency)
    report(function, array_faults("the displacement", tensors, (len(sources), 3, 3)))
    if not frequency and np.iscomplexobj(tensors):
        report(function, ["the displacement is complex at frequency 0; return a real array"])
    report(function, _point_faults(function, receivers, sources, frequency))
    faults = [*_table_faults(function, frequency, depth), *pickling_faults(function)]
    report(function, faults or _energy_faults(function, frequency, depth))


def _mismatch(first: Array, second: Array) -> tuple[str, float]:
    """The entry of two sets of tensors that differs most, and by what part of its tensor."""
    error = abs(first - second) / np.maximum(abs(first).max(axis=(1, 2), keepdims=True), 1e-300)
    _, row, column = np.unravel_index(error.argmax(), error.shape)
    return f"G_{'xyz'[row]}{'xyz'[column]}", error.max()


def _point_faults(
    function: GreensFunction, receivers: Array, sources: Array, frequency: float
) -> Iterator[str]:
    tensors = function.displacement(receivers, sources, frequency)
    entry, error = _mismatch(tensors, function.displacement(sources, receivers, frequency).mT)
    if error > _TOLERANCE:
        yield (
            f"it breaks reciprocity: {entry} changes by {error:.1%} when receiver and source "
            "swap both their places and their directions"
        )
    offsets, on_axis = (receivers - sources)[:, :2], sources * [0, 0, 1]
    along_x = receivers * [0, 0, 1] + np.outer(np.hypot(*offsets.T), [1, 0, 0])
    turned = tensors_of(components_of(function.displacement(along_x, on_axis, frequency)), offsets)
    entry, error = _mismatch(tensors, turned)
    if error > _TOLERANCE:
        yield (
            f"it is not uniform in plan: {entry} is off by {error:.1%} when both points are "
            "moved and turned about the vertical"
        )
    # Close to the force every solid follows Kelvin's solution, in which G_xz has the sign of xz.
    close = sources * [1, 1, 0.9] + 1e-4 * sources[:, 2:] * [1, 0, 1]
    near = function.displacement(close, sources * [1, 1, 0.9], frequency).real
    if (near[:, 0, 2] < -_TOLERANCE * abs(near[:, 2, 2])).all():
        yield "G_xz has the wrong sign beside the force; z and the vertical force both point up"


def _table_faults(function: GreensFunction, frequency: float, depth: float) -> Iterator[str]:
    if type(function).tabulate is GreensFunction.tabulate:
        return
    bands, radii = depth * np.array([[0.0, 0.0], [0.5, 0.55]]), depth * np.array([0.3, 1.0])
    table = function.tabulate(bands, radii, frequency)
    if broken := array_faults("the table", table, (2, 2, 2, 5)):
        yield from broken
        return
    rows, columns = [0, 0, 1], [0, 1, 0]
    expected = band_averages(function.displacement, bands[rows], bands[columns], radii, frequency)
    error = abs(table[rows, columns] - expected) / abs(expected).max(axis=2, keepdims=True)
    if error.max() > 10 * _TOLERANCE:
        yield (
            f"tabulate() disagrees with the mean of displacement() over the bands, by "
            f"{error.max():.1%} in {_NAMES[error.max(axis=(0, 1)).argmax()]}"
        )


def _energy_faults(function: GreensFunction, frequency: float, depth: float) -> Iterator[str]:
    """The work of bell-shaped loads on stacked bands, which is an integral over distance.

    The loads are a Gaussian g along z, its gradient, its curl, and g along x.
    """
    edges, width = depth * np.array([0.0, 0.1, 0.3, 0.6, 1.0]), depth / 5
    bands = np.vstack([[0.0, 0.0], np.column_stack([edges[:-1], edges[1:]])])
    ratio = np.geomspace(1e-5, 6, 60)
    table = function.tabulate(bands, width * ratio, frequency)
    zz, rz, zr, mean, deviation = np.moveaxis(table, -1, 0)
    weight, square = ratio**2 * np.exp(-(ratio**2) / 2), ratio**2
    spreading = (2 * mean - square * (mean + deviation)) @ weight
    coupled = [[zz @ weight, zr @ (ratio * weight)], [-rz @ (ratio * weight), spreading]]
    works = {
        "vertical": zz @ weight,
        "horizontal": mean @ weight,
        "twisting": (2 * mean - square * (mean - deviation)) @ weight,
        "combined vertical and radial": np.block(coupled),
    }
    for name, work in works.items():
        lowest = np.linalg.eigvalsh(-work.imag if frequency else work)[0]
        if lowest <= -_TOLERANCE * abs(work).max() or not work.any():
            yield (
                f"it gives off energy under {name} loads; with the time factor exp(+iωt) the "
                "imaginary part of the flexibility is negative"
                if frequency
                else f"it is not positive definite: some {name} loads do no positive work"
            )
            return
