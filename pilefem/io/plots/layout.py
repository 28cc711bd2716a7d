"""The plan and the section of a foundation, and its piles' loads in plan."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection, PathCollection, PolyCollection
from matplotlib.patches import Rectangle

from pilefem._core.arrays import Array
from pilefem.io.plots import geometry, marks
from pilefem.io.plots.drawing import (
    COLOURS,
    CONCRETE,
    INK,
    ROUND_OFF,
    Drawing,
    colour_bar,
    label,
    peak,
    to_scale,
)
from pilefem.io.plots.sketch import raft_thickness
from pilefem.results.formatting import shown, shown_together, words
from pilefem.results.result import Result
from pilefem.results.scene import Scene
from pilefem.results.table import Table

_SOILS = ("#f4ecd9", "#e7dabb")
_BASEMENT = "#aebdcd"
_MOST_LABELS = 40
_UNLOADED = ("impedance", "modal", "site-response")


def layout_drawings(scene: Scene, result: Result) -> Iterator[Drawing]:
    given = result.inputs.get("components", [])
    loads = [] if result.analysis in _UNLOADED else given
    marked = marks.of_type(loads, "PointLoad") or marks.of_type(loads, "LineLoad")
    note = "Loads are in red." if marked else ""
    yield Drawing("Plan", partial(_plan, scene, given, loads), note=note)
    yield Drawing("Section", partial(_section, scene, result.inputs, loads))


def pile_drawings(scene: Scene, piles: Table) -> Iterator[Drawing]:
    """Head forces in plan, from the table of piles."""
    forces = [name for name in ("axial", "shear_x", "shear_y") if name in piles]
    if len(piles) < 2 or "x" not in piles or "y" not in piles:
        return
    for name in forces:
        if peak(piles[name]) > ROUND_OFF * max(1, *(peak(piles[n]) for n in forces)):
            span = f"From {shown(piles[name].min())} to {shown(piles[name].max())}"
            draw = partial(_pile_values, scene, piles, name)
            title = f"Pile heads: {words(name)}"
            yield Drawing(title, draw, (name, "piles"), f"{span} {piles.units[name]}.", True)


def draw_outline(axes: Axes, points: Array, cells: Array) -> None:
    sides, outer = geometry.edges(geometry.distinct(geometry.welded(points, cells)))
    _segments(axes, points[sides[outer], :2], INK, 0.9)


def draw_pile_heads(axes: Axes, heads: Array, diameter: Array, **style: Any) -> None:
    if not len(heads):
        return
    place: dict[str, Any] = {"offsets": heads[:, :2], "offset_transform": axes.transData}
    circles = EllipseCollection(diameter, diameter, 0, units="xy", edgecolors=INK, **place, **style)
    circles.set(rasterized=len(heads) > 100, zorder=3)
    axes.add_collection(circles, autolim=False)
    for side in (-1, 1):
        axes.update_datalim(heads[:, :2] + side * diameter[:, None])


def _segments(axes: Axes, segments: Array, colour: str, width: float) -> None:
    if len(segments):
        lines = PathCollection([geometry.as_path(segments)], edgecolors=colour, linewidths=width)
        lines.set(facecolor="none", capstyle="round", rasterized=len(segments) > 3000, zorder=2)
        axes.add_collection(lines, autolim=False)
        axes.update_datalim(segments.reshape(-1, 2))


def _fill(axes: Axes, polygons: Array, colour: str, edge: str = "face") -> None:
    if len(polygons):
        filled = PolyCollection(list(polygons), facecolors=colour, edgecolors=edge, linewidths=0.4)
        filled.set_rasterized(len(polygons) > 300)
        axes.add_collection(filled)


def _plan(scene: Scene, given: list[marks.Given], loads: list[marks.Given], axes: Axes) -> None:
    for part in geometry.surface_parts(scene):
        cells = geometry.distinct(geometry.quadrilaterals(geometry.surfaces(scene, part)))
        if not geometry.is_upright(scene.points, cells):
            _fill(axes, scene.points[cells, :2], _BASEMENT if part == "base" else CONCRETE)
            if len(cells) > 20 and any(block.fields for block in geometry.surfaces(scene, part)):
                _segments(axes, scene.points[geometry.edges(cells)[0], :2], "white", 0.3)
            draw_outline(axes, scene.points, cells)
    heads, tips, diameter = geometry.whole_piles(scene)
    raked = np.hypot(*(heads - tips)[:, :2].T) > 1e-6
    _segments(axes, np.stack([heads, tips], axis=1)[raked, :, :2], COLOURS[0], 1.2)
    draw_pile_heads(axes, heads, diameter, facecolors=COLOURS[0], linewidths=0.4)
    _other_parts(axes, scene, [0, 1])
    marks.number_piles(axes, given)
    marks.loads_in_plan(axes, loads)
    to_scale(axes, "x", "y")


def _pile_values(scene: Scene, piles: Table, name: str, axes: Axes) -> None:
    if rafts := geometry.surfaces(scene, "raft"):
        draw_outline(axes, scene.points, geometry.quadrilaterals(rafts))
    values, size = piles[name], float(np.clip(2e4 / len(piles), 2, 130))
    dots = axes.scatter(piles["x"], piles["y"], size, values, linewidths=0, zorder=3)
    if np.ptp(values) <= ROUND_OFF * peak(values):
        dots.set_clim(*(values[0] + np.array([-0.01, 0.01]) * peak(values)))
    colour_bar(axes, dots, label(name, piles.units[name]))
    if len(piles) <= _MOST_LABELS:
        _label_piles(axes, piles, name)
    axes.margins(0.1)
    to_scale(axes, "x", "y")


def _label_piles(axes: Axes, piles: Table, column: str) -> None:
    values = np.where(np.abs(piles[column]) < 1e-4 * peak(piles[column]), 0, piles[column])
    texts = shown_together(values, piles.units[column])
    for x, y, text in zip(piles["x"], piles["y"], texts, strict=True):
        axes.annotate(text, (x, y), (0, 8), textcoords="offset points", ha="center", size=7)


def _section(scene: Scene, inputs: dict[str, Any], loads: list[marks.Given], axes: Axes) -> None:
    """Everything, seen across the longer side."""
    across = int(np.ptp(scene.points[:, 1]) > 1.001 * np.ptp(scene.points[:, 0]))
    view, thickness = [across, 2], raft_thickness(inputs.get("components", []))
    for part in geometry.surface_parts(scene):
        cells = geometry.quadrilaterals(geometry.surfaces(scene, part))
        corners = scene.points[cells][..., view]
        (left, low), (right, high) = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
        if geometry.is_upright(scene.points, cells):
            _fill(axes, corners, _BASEMENT)
        elif part == "raft" and thickness:
            slab = [[left, low], [right, low], [right, high + thickness], [left, high + thickness]]
            _fill(axes, np.array([slab]), CONCRETE, INK)
        else:
            _segments(axes, np.array([[[left, low], [right, high]]]), INK, 2)
    heads, tips, diameter = geometry.whole_piles(scene)
    half = diameter[:, None] / 2 * [1, 0]
    sides = [
        heads[:, view] - half,
        heads[:, view] + half,
        tips[:, view] + half,
        tips[:, view] - half,
    ]
    _fill(axes, np.unique(np.stack(sides, axis=1), axis=0), COLOURS[0], INK)
    _other_parts(axes, scene, view)
    marks.loads_in_section(axes, loads, across, heads[:, 2].max(initial=0) + thickness)
    extent = np.concatenate([scene.points[:, view], axes.dataLim.get_points()])
    _layers(axes, inputs.get("ground") or {}, extent[np.isfinite(extent).all(axis=1)])
    axes.set(xlabel=f"{'xy'[across]} (m)", ylabel="z (m)")


def _other_parts(axes: Axes, scene: Scene, view: list[int]) -> None:
    """Piers and users' elements."""
    for block in scene.cells:
        ends = scene.points[block.nodes][..., view]
        if block.cell_type == "vertex" and block.part not in ("piles", "tips"):
            axes.plot(*ends[:, 0].T, "s", color=COLOURS[1], zorder=4)
        elif block.cell_type == "line" and (
            block.part != "piles" or "diameter" not in block.fields
        ):
            _segments(axes, ends[:, :2], COLOURS[1], 2)


def _layers(axes: Axes, ground: dict[str, Any], points: Array) -> None:
    """Set the view to scale, with room on the right to name the layers, and shade them."""
    (left, bottom), (right, top) = points.min(axis=0), np.maximum(points.max(axis=0), [-np.inf, 0])
    height = max(1.3 * (top - bottom), 1.25 * (right - left), 1.0)
    width, top = 1.35 * height, top + 0.11 * height
    middle = (left + right) / 2 + (0.15 * width if ground else 0)
    axes.set(xlim=(middle - width / 2, middle + width / 2), ylim=(top - height, top), aspect=1)
    rock: list[dict[str, Any]] = [{}] if ground.get("base") == "rock" else []
    level = 0.0
    for number, layer in enumerate(ground.get("layers", []) + rock):
        thickness = min(layer.get("thickness") or np.inf, level - (top - height))
        if thickness <= 0:
            break
        colour = _SOILS[number % 2] if layer else "#b9b4ab"
        corner = (middle - width / 2, level - thickness)
        axes.add_artist(Rectangle(corner, width, thickness, color=colour, linewidth=0, zorder=0))
        if thickness > 0.04 * height:
            place = (middle + 0.485 * width, level - thickness / 2)
            axes.text(*place, _stiffness(layer), ha="right", va="center", size=7.5)
        level -= thickness


def _stiffness(layer: dict[str, Any]) -> str:
    graded = "+" if layer.get("young_gradient") or layer.get("velocity_gradient") else ""
    if "young" in layer:
        return f"E = {shown(layer['young'])}{graded} kPa"
    velocity = layer.get("shear_wave_velocity")
    return f"Vs = {shown(velocity, 3)}{graded} m/s" if velocity else "rock"
