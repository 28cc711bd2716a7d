"""Fields on the raft and the basement: floors in plan, walls unrolled."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.ticker import MaxNLocator
from matplotlib.tri import Triangulation

from pilefem._core.arrays import Array
from pilefem._core.quantity import Quantity
from pilefem.io.plots import geometry
from pilefem.io.plots.drawing import (
    COLOURS,
    CONCRETE,
    ROUND_OFF,
    Drawing,
    colour_bar,
    label,
    peak,
    to_scale,
)
from pilefem.io.plots.layout import draw_outline, draw_pile_heads
from pilefem.results.formatting import printable, shown, shown_together, words
from pilefem.results.scene import Scene

_FIRST = ("settlement", "contact_pressure")
_MOST_MARKED_PILES = 150
_TAIL = 0.04  # of the area may lie beyond each end of the scale, if they lie far beyond


def contour_drawings(scene: Scene, layout: Scene) -> Iterator[Drawing]:
    """A panel for each field that is not zero, on each surface, with the layout's piles."""
    heads, _, diameter = geometry.whole_piles(layout)
    for part in geometry.surface_parts(scene):
        marked = part == "raft" and len(heads) <= _MOST_MARKED_PILES
        piles = (heads, diameter) if marked else (heads[:0], diameter[:0])
        fields = sorted(_fields_on(scene, part), key=lambda field: field[0] not in _FIRST)
        for name, cells, (values, unit), at_nodes in fields:
            used = values[cells] if at_nodes else values
            largest = max(peak(other.values) for _, _, other, _ in fields if other.unit == unit)
            if peak(used) <= ROUND_OFF * max(largest, unit.startswith("k")):
                continue
            low, high = shown_together([np.nanmin(used), np.nanmax(used)], unit)
            span = f"From {low} to {high} {printable(unit)}".rstrip()
            yield Drawing(
                f"{words(part).capitalize()}: {words(name)}",
                partial(_draw, scene.points, cells, values, at_nodes, label(name, unit), piles),
                (name, part),
                f"{span}." if values.dtype.kind == "f" else "",
                has_colour_bar=True,
                uniform=low == high,
            )


def _fields_on(scene: Scene, part: str) -> Iterator[tuple[str, Array, Quantity, bool]]:
    """Name, cells, scalar values and whether those belong to nodes rather than cells."""
    blocks = geometry.surfaces(scene, part)
    if part not in ("wall", "base"):  # a basement is rigid: its motion is in the summary
        cells = geometry.distinct(geometry.quadrilaterals(blocks))
        for name, (values, unit) in scene.fields.items():
            if np.ndim(values) == 1:
                yield name, cells, Quantity(np.asarray(values), unit), True
            elif name == "displacement" and "settlement" in scene.fields:
                for axis in range(2):
                    yield f"{name}_{'xyz'[axis]}", cells, Quantity(values[:, axis], unit), True
    for name in dict.fromkeys(name for block in blocks for name in block.fields):
        holders = [block for block in blocks if name in block.fields]
        values = np.concatenate([block.fields[name].values for block in holders])
        cells, unit = geometry.quadrilaterals(holders), holders[0].fields[name].unit
        if values.ndim == 1:
            is_flag = not unit and np.isin(values, (0, 1)).all()
            yield name, cells, Quantity(values.astype(bool) if is_flag else values, unit), False
        else:
            for letter, component in zip("xyz", values.T, strict=False):
                yield f"{name}_{letter}", cells, Quantity(component, unit), False


def _draw(
    points: Array,
    cells: Array,
    values: Array,
    at_nodes: bool,
    text: str,
    piles: tuple[Array, Array],
    axes: Axes,
) -> None:
    by_cell = values[cells].mean(axis=1) if at_nodes else values
    if geometry.is_upright(points, cells):
        corners, (x, y) = geometry.unrolled(points[cells])
        _patches(axes, corners, by_cell, text)
        axes.autoscale_view()
        axes.yaxis.set_inverted(True)
        start = f"({shown(x)}, {shown(y)})"
        axes.set(xlabel=f"along the wall, anticlockwise from {start} (m)", ylabel="depth (m)")
        return
    if values.dtype.kind == "f" and np.isfinite(values).all():
        _contours(axes, points, cells, values, at_nodes, text)
    else:
        _patches(axes, points[cells, :2], by_cell, text)
    draw_outline(axes, points, cells)
    draw_pile_heads(axes, *piles, facecolors="none", linewidths=0.6)
    to_scale(axes, "x", "y")


def _contours(
    axes: Axes, points: Array, cells: Array, values: Array, at_nodes: bool, text: str
) -> None:
    levels, colours, extend = (
        _scale(values[cells]) if at_nodes else _scale(values, _areas(points[cells, :2]))
    )
    if not at_nodes:
        cells = geometry.welded(points, cells)
        uses = np.bincount(cells.ravel(), minlength=len(points))
        values = np.bincount(cells.ravel(), np.repeat(values, 4), len(points)) / np.maximum(uses, 1)
    cells = geometry.distinct(cells)
    triangles = np.concatenate([cells[:, :3], cells[cells[:, 2] != cells[:, 3]][:, [0, 2, 3]]])
    used, renumbered = np.unique(triangles, return_inverse=True)
    mesh = Triangulation(points[used, 0], points[used, 1], renumbered.reshape(-1, 3))
    filled = axes.tricontourf(mesh, values[used], levels, extend=extend, **colours)
    filled.sticky_edges.x[:] = filled.sticky_edges.y[:] = []
    filled.set_rasterized(len(cells) > 1000)  # as paths, every cell would add to the file
    colour_bar(axes, filled, text)


def _patches(axes: Axes, corners: Array, values: Array, text: str) -> None:
    patches = PolyCollection(list(corners), array=values.astype(float), edgecolors="face")
    patches.set(linewidth=0.2, rasterized=len(corners) > 300)
    axes.add_collection(patches)
    if values.dtype.kind == "f" or int(values.max()) - int(values.min()) >= len(COLOURS):
        known = np.isfinite(values)
        _, colours, extend = _scale(values[known], _areas(corners[known]))
        patches.set(**colours)
        colour_bar(axes, patches, text, extend=extend)
        return
    states = np.arange(min(int(values.min()), 0), int(values.max()) + 1)
    patches.set_cmap(ListedColormap([CONCRETE, *COLOURS[1:], COLOURS[0]][: len(states)]))
    patches.set_clim(states[0] - 0.5, states[-1] + 0.5)
    bar = colour_bar(axes, patches, text, ticks=states)
    if values.dtype == bool:
        bar.set_ticks([0, 1], labels=["no", "yes"])


def _scale(values: Array, areas: Array | None = None) -> tuple[Array, dict[str, Any], Any]:
    """Levels, colours and open ends; values of both signs have white at zero.

    Given the cells' areas, the scale leaves out a narrow peak, such as that of the contact
    pressure at a raft's edge, which would hide all else.
    """
    low, high = float(values.min()), float(values.max())
    if high - low <= ROUND_OFF * peak(values):
        low, high = low + np.array([-1e-3, 1e-3]) * (abs(low) or 1)
        return np.array([low, high]), {"cmap": "viridis", "norm": Normalize(low, high)}, "neither"
    if areas is not None:
        inner = np.quantile(values, [_TAIL, 1 - _TAIL], weights=areas, method="inverted_cdf")
        if ROUND_OFF * (high - low) < np.ptp(inner) < 0.25 * (high - low):
            low, high = inner
    levels = np.asarray(MaxNLocator(14, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high))
    colours = {"cmap": "viridis", "norm": Normalize(levels[0], levels[-1])}
    if min(-low, high) > 0.1 * (high - low):
        colours = {"cmap": "RdBu_r", "norm": Normalize(-peak(levels), peak(levels))}
    beyond = (values.min() < levels[0]) + 2 * (values.max() > levels[-1])
    return levels, colours, ("neither", "min", "max", "both")[beyond]


def _areas(corners: Array) -> Array:
    """Of cells (n, 4, 2) as drawn."""
    return shapely.area(shapely.polygons(corners))
