"""Fields on the raft and the basement: floors in plan, walls unrolled."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import BoundaryNorm, ListedColormap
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
from pilefem.results.formatting import printable, shown, words
from pilefem.results.scene import Scene

_TAIL = 0.02  # of the cells may lie beyond each end of the scale, if they lie far beyond


def contour_drawings(scene: Scene) -> Iterator[Drawing]:
    """A panel for each field that varies, or is not zero, on each surface."""
    heads, _, diameter = geometry.whole_piles(scene)
    for part in dict.fromkeys(block.part for block in geometry.surfaces(scene)):
        piles = (heads, diameter) if part == "raft" else (heads[:0], diameter[:0])
        fields = list(_fields_on(scene, part))
        for name, cells, (values, unit), at_nodes in fields:
            used = values[cells] if at_nodes else values
            largest = max(peak(other.values) for _, _, other, _ in fields if other.unit == unit)
            if peak(used) <= ROUND_OFF * max(largest, unit.startswith("k")):
                continue
            low, high = np.nanmin(used), np.nanmax(used)
            span = f"From {shown(low)} to {shown(high)} {printable(unit)}".rstrip()
            yield Drawing(
                f"{words(part).capitalize()}: {words(name)}",
                partial(_draw, scene.points, cells, values, at_nodes, label(name, unit), piles),
                (name, part),
                f"{span}." if values.dtype.kind == "f" else "",
                has_colour_bar=True,
            )


def _fields_on(scene: Scene, part: str) -> Iterator[tuple[str, Array, Quantity, bool]]:
    """Name, cells, scalar values and whether those belong to nodes rather than cells."""
    blocks = geometry.surfaces(scene, part)
    if part not in ("wall", "base"):  # a basement is rigid: its motion is in the summary
        cells = geometry.distinct(geometry.quadrilaterals(blocks))
        for name, (values, unit) in scene.fields.items():
            if np.ndim(values) == 1:
                yield name, cells, Quantity(np.asarray(values), unit), True
            elif name == "displacement":
                for axis in range(2 if "settlement" in scene.fields else 3):
                    yield f"{name}_{'xyz'[axis]}", cells, Quantity(values[:, axis], unit), True
    for name in dict.fromkeys(name for block in blocks for name in block.fields):
        holders = [block for block in blocks if name in block.fields]
        values = np.concatenate([block.fields[name].values for block in holders])
        cells, unit = geometry.quadrilaterals(holders), holders[0].fields[name].unit
        if values.ndim == 1:
            yield name, cells, Quantity(values, unit), False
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
    upright = geometry.is_upright(points, cells)
    if upright or values.dtype.kind != "f" or not np.isfinite(values).all():
        corners = _unrolled(points[cells]) if upright else points[cells, :2]
        _patches(axes, corners, values[cells].mean(axis=1) if at_nodes else values, text)
    else:
        _contours(axes, points, cells, values, at_nodes, text)
    if upright:
        axes.autoscale_view()
        axes.yaxis.set_inverted(True)
        axes.set(xlabel="distance along the wall (m)", ylabel="depth (m)")
    else:
        draw_outline(axes, points, cells)
        draw_pile_heads(axes, *piles, facecolors="none", linewidths=0.6)
        to_scale(axes, "x", "y")


def _contours(
    axes: Axes, points: Array, cells: Array, values: Array, at_nodes: bool, text: str
) -> None:
    levels, colours, extend = _scale(values[np.unique(cells)] if at_nodes else values, at_nodes)
    if not at_nodes:
        cells = geometry.welded(points, cells)
        uses = np.bincount(cells.ravel(), minlength=len(points))
        values = np.bincount(cells.ravel(), np.repeat(values, 4), len(points)) / np.maximum(uses, 1)
    cells = geometry.distinct(cells)
    triangles = np.concatenate([cells[:, :3], cells[cells[:, 2] != cells[:, 3]][:, [0, 2, 3]]])
    used, renumbered = np.unique(triangles, return_inverse=True)
    mesh = Triangulation(points[used, 0], points[used, 1], renumbered.reshape(-1, 3))
    filled = axes.tricontourf(mesh, values[used], levels, cmap=colours, extend=extend)
    filled.sticky_edges.x[:] = filled.sticky_edges.y[:] = []
    colour_bar(axes, filled, text)


def _patches(axes: Axes, corners: Array, values: Array, text: str) -> None:
    patches = PolyCollection(list(corners), array=values.astype(float), edgecolors="face")
    patches.set(linewidth=0.2, rasterized=len(corners) > 300)
    axes.add_collection(patches)
    if values.dtype.kind == "f" or int(values.max()) - int(values.min()) >= len(COLOURS):
        levels, colours, extend = _scale(values[np.isfinite(values)], False)
        patches.set(cmap=colours, norm=BoundaryNorm(levels, 256, extend=extend))
        colour_bar(axes, patches, text)
        return
    states = np.arange(min(int(values.min()), 0), int(values.max()) + 1)
    patches.set_cmap(ListedColormap([CONCRETE, *COLOURS[1:], COLOURS[0]][: len(states)]))
    patches.set_clim(states[0] - 0.5, states[-1] + 0.5)
    bar = colour_bar(axes, patches, text, ticks=states)
    if values.dtype == bool:
        bar.set_ticks([0, 1], labels=["no", "yes"])


def _scale(values: Array, whole: bool) -> tuple[Array, str, Any]:
    """Levels, colour map and open ends. The peak at a raft's edge would hide all else."""
    low, high = float(values.min()), float(values.max())
    inner = np.quantile(values, [_TAIL, 1 - _TAIL])
    if high - low <= 1e-6 * peak(values):
        return low + np.array([-1e-3, 1e-3]) * (abs(low) or 1), "viridis", "neither"
    if not whole and 1e-6 * (high - low) < np.ptp(inner) < 0.6 * (high - low):
        low, high = inner
    signed = min(-low, high) > 0.15 * (high - low)
    if signed:
        low, high = -max(-low, high), max(-low, high)
    levels = np.asarray(MaxNLocator(12).tick_values(low, high))
    beyond = (values.min() < levels[0]) + 2 * (values.max() > levels[-1])
    return levels, "RdBu_r" if signed else "viridis", ("neither", "min", "max", "both")[beyond]


def _unrolled(corners: Array) -> Array:
    """Distance along the wall and depth, for the corners (n, 4, 3) of its cells."""
    plan = corners[..., :2].round(6)
    reach = np.linalg.norm(plan - plan[:, :1], axis=-1)
    ends = np.stack([plan[:, 0], plan[np.arange(len(plan)), reach.argmax(axis=1)]], axis=1)
    wall = shapely.line_merge(shapely.union_all(shapely.linestrings(ends)))
    middle = ends.mean(axis=1)
    at_middle = shapely.line_locate_point(wall, shapely.points(middle))
    # Corners are placed from their cell's middle, so that none wraps round the wall's start.
    ahead = shapely.line_locate_point(wall, shapely.points(0.9 * middle + 0.1 * ends[:, 1]))
    along = (reach - reach.max(axis=1, keepdims=True) / 2) * np.sign(ahead - at_middle)[:, None]
    return np.stack([at_middle[:, None] + along, -corners[..., 2]], axis=-1)
