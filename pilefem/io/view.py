"""A 3D view of a result in one call, with PyVista."""

import importlib.util
import os
import subprocess
import sys
import textwrap
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, suggestion
from pilefem._core.quantity import Quantity
from pilefem.io.atomic import staging
from pilefem.io.vtk import joined_fields, leading_field, scene_of
from pilefem.results.formatting import printable, shown, with_unit, words
from pilefem.results.result import Result
from pilefem.results.scene import Scene

_PROBE = "import pyvista as v; p = v.Plotter(off_screen=True); p.add_mesh(v.Cube()); p.screenshot()"
_INK = "#26323f"
_TEXT = {"color": _INK, "font_size": 10}
_COLOUR_BAR = {
    **{"vertical": True, "position_x": 0.85, "position_y": 0.2, "width": 0.06, "height": 0.6},
    **{"color": _INK, "fmt": " %.4g", "label_font_size": 18, "unconstrained_font_size": True},
}
_VISIBLE_MOTION = 0.04  # of the model's size
_EDGED_CELLS = range(20, 3000)  # fewer only fill an outline; more would hide the colours


def view(
    result: Result,
    field: str | None = None,
    *,
    exaggeration: float | None = None,
    screenshot: str | os.PathLike[str] | None = None,
) -> None:
    """Show the deformed foundation, coloured by a point or cell field (default: settlement).

    A vector shows its magnitude. `exaggeration` multiplies the displacements; by default they
    are made just visible. With `screenshot`, a picture file is written and no window opens.
    """
    scene = scene_of(result)
    fields = joined_fields(scene.cells) | scene.fields
    name = field or leading_field(scene.fields, 1) or leading_field(scene.fields, 2)
    if name is not None and name not in fields:
        raise InputError(f"got {name!r}; {suggestion(str(name), fields)}", "field")
    if screenshot is not None and Path(screenshot).suffix.lower() not in (".png", ".jpg", ".jpeg"):
        raise InputError(f"got '{screenshot}'; end the name in .png or .jpg", "screenshot")
    if exaggeration is not None and not np.isfinite(exaggeration):
        raise InputError(f"got {exaggeration}; give a finite number", "exaggeration")
    _require_rendering()
    import pyvista

    plotter = pyvista.Plotter(off_screen=screenshot is not None or None, window_size=[1200, 760])
    try:
        _compose(plotter, scene, name, fields, exaggeration)
        if screenshot is None:
            _require_screen(plotter)
            plotter.show(title=printable(result.title) or "pilefem")
        else:
            with staging(Path(screenshot).parent) as stage:
                plotter.screenshot(stage / Path(screenshot).name)
    finally:
        if screenshot is not None:
            plotter.close()


def _require_rendering() -> None:
    instead = "or open the file from write_vtk in ParaView, or use plot or write_report"
    if importlib.util.find_spec("pyvista") is None:
        raise ImportError(f"the 3D view needs PyVista: pip install pyvista, {instead}")
    if not _can_render():
        raise RuntimeError(
            "the 3D view needs OpenGL, which does not start on this machine: install EGL or "
            f"OSMesa (Debian and Ubuntu: apt install libosmesa6), {instead}"
        )


@cache
def _can_render() -> bool:
    """VTK ends the whole process where OpenGL is missing, so another process tries first."""
    try:
        probe = subprocess.run(
            [sys.executable, "-P", "-c", _PROBE], capture_output=True, timeout=120
        )
    except (OSError, subprocess.TimeoutExpired):
        return False
    return probe.returncode == 0


def _require_screen(plotter: Any) -> None:
    has_screen = sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys()
    if not (has_screen or plotter.notebook or plotter.off_screen):
        raise RuntimeError('there is no screen to open a window on; pass screenshot="view.png"')


def _add_cells(plotter: Any, scene: Scene, points: Array, field: Quantity, on_points: bool) -> None:
    """Cells that do not have the field are grey."""
    values = _magnitude(field.values)
    per_block = np.split(values, np.cumsum([len(block.nodes) for block in scene.cells])[:-1])
    drawn = values[np.concatenate([b.nodes.ravel() for b in scene.cells])] if on_points else values
    for block, cell_values in zip(scene.cells, per_block, strict=True):
        own = values if on_points else cell_values
        flat = block.cell_type in ("triangle", "quad")
        colours: dict[str, Any] = {"color": "#c9ced4"}
        if np.isfinite(own).any():
            colours = {"scalars": "shown", "clim": _limits(drawn), "cmap": "viridis"}
        plotter.add_mesh(
            _body(points, block, own, on_points),
            **colours,
            show_scalar_bar=False,
            show_edges=flat and len(block.nodes) in _EDGED_CELLS,
            edge_color="white",
            edge_opacity=0.3,
            smooth_shading=not flat and "diameter" in block.fields,
            line_width=1 if flat else 5,
            point_size=12,
            ambient=0.3,
            diffuse=0.85,
            specular=0 if flat else 0.3,
            specular_power=15,
        )
        if "scalars" in colours and not plotter.scalar_bars:
            plotter.add_scalar_bar(**_COLOUR_BAR)


def _limits(values: Array) -> Array:
    limits = np.array([np.nanmin(values), np.nanmax(values)])
    if np.ptp(limits) > 1e-6 * abs(limits[0]):
        return limits
    return limits[0] + np.array([-0.01, 0.01]) * (abs(limits[0]) or 1)


def _compose(
    plotter: Any, scene: Scene, name: str | None, fields: dict[str, Quantity], factor: float | None
) -> None:
    points, factor = _deformed(scene, factor)
    field = fields[name] if name else Quantity(np.full(len(points), np.nan))
    _add_cells(plotter, scene, points, field, name is None or name in scene.fields)
    captions = {0.84: with_unit(words(name or ""), printable(field.unit))}
    captions[0.1] = f"displacements × {shown(factor)}" if factor else ""
    for height, caption in captions.items():
        plotter.add_text(textwrap.fill(caption, 22), position=(0.8, height), viewport=True, **_TEXT)
    plotter.set_background("white")
    plotter.add_axes(color=_INK)
    plotter.view_vector((0.66, -1, 0.5))
    plotter.camera.zoom(1.12)
    plotter.camera.SetWindowCenter(0.12, -0.06)  # room for the colour bar
    plotter.enable_anti_aliasing("ssaa")


def _deformed(scene: Scene, factor: float | None) -> tuple[Array, float]:
    motion = scene.fields.get("displacement", Quantity(np.zeros(0))).values
    if np.shape(motion) != scene.points.shape or not np.abs(motion).max() > 0:
        return scene.points, 0.0
    if factor is None:
        # What the eye can see is the motion of one part against another.
        visible = max(np.ptp(motion, axis=0).max(), 0.1 * np.abs(motion).max())
        factor = float(f"{_VISIBLE_MOTION * np.ptp(scene.points, axis=0).max() / visible:.0e}")
    return scene.points + factor * motion, factor


def _magnitude(values: Array) -> Array:
    values = np.asarray(values, dtype=float)
    return values if values.ndim == 1 else np.linalg.norm(values, axis=1)


def _body(points: Array, block: Any, values: Array, on_points: bool) -> Any:
    """One block as a surface; lines with a diameter become tubes."""
    import meshio
    import pyvista

    grid = pyvista.from_meshio(meshio.Mesh(points, [(block.cell_type, block.nodes)]))
    (grid.point_data if on_points else grid.cell_data)["shown"] = values
    if block.cell_type != "line" or "diameter" not in block.fields:
        return grid
    lines = pyvista.PolyData(points, lines=grid.cells)
    (lines.point_data if on_points else lines.cell_data)["shown"] = values
    radius = np.zeros(len(points))
    radius[block.nodes] = np.asarray(block.fields["diameter"].values)[:, None] / 2
    lines.point_data["radius"] = radius
    return lines.tube(scalars="radius", absolute=True, n_sides=20 if len(radius) < 5000 else 8)
