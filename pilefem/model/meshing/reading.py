"""Reads a raft's mesh through meshio."""

import contextlib
import io
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from pilefem._core.errors import InputError
from pilefem.model.meshing.plan_mesh import PlanMesh, compact, corner_sines

_IGNORED = ("vertex", "line")  # meshers add these to mark corners and edges


def read_plan_mesh(path: str | Path) -> PlanMesh:
    """Read linear triangles and quadrilaterals in a horizontal plane, in m."""
    try:
        return _plan_mesh(_read(Path(path)))
    except InputError as error:
        raise error.within(file=str(path)) from None


def _read(path: Path) -> Any:
    import meshio

    if not path.is_file():
        raise InputError("there is no such file; check the path")
    try:
        # meshio prints its complaints, and exits when no reader accepts the file.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            return meshio.read(path)
    except (Exception, SystemExit):
        raise InputError(
            "is not a mesh that meshio can read; save it as .vtu, .vtk, .msh or .inp"
        ) from None


def _plan_mesh(source: Any) -> PlanMesh:
    blocks = [block for block in source.cells if block.type not in _IGNORED and len(block.data)]
    kinds = {block.type for block in blocks}
    if not kinds or kinds - {"triangle", "quad"}:
        found = ", ".join(sorted(kinds)) or "no surface"
        raise InputError(f"holds {found} cells; give linear triangles and quadrilaterals only")
    points, cells = np.asarray(source.points, dtype=float), [b.data.astype(int) for b in blocks]
    if any(block.min() < 0 or block.max() >= len(points) for block in cells):
        raise InputError("has cells that name missing points; export it again")
    mesh = compact(points, cells)
    if not np.isfinite(mesh.points).all():
        raise InputError("has coordinates that are not finite; export it again")
    extent = np.ptp(mesh.points, axis=0)
    if extent[2:].sum() > 1e-6 * extent.max():
        raise InputError(f"varies by {extent[2]:g} m in z; draw the raft in the x-y plane")
    # Formats such as STL repeat a point for every cell that uses it.
    places = np.round(mesh.points[:, :2] / (1e-9 * extent.max() or 1)) + 0.0
    _, first, same = np.unique(places, axis=0, return_index=True, return_inverse=True)
    merged = compact(mesh.points[:, :2], [first[same.ravel()][block] for block in mesh.cells])
    return _checked(_oriented(merged))


def _oriented(mesh: PlanMesh) -> PlanMesh:
    blocks = []
    for block in mesh.cells:
        sines = corner_sines(mesh.points[block])
        clockwise = sines.sum(axis=1, keepdims=True) < 0
        if (bad := np.where(clockwise, -sines, sines).min(axis=1) < 1e-9).any():
            x, y = mesh.points[block[bad.argmax()]].mean(axis=0)
            raise InputError(f"the cell at ({x:g}, {y:g}) is flat or not convex; mend the mesh")
        blocks.append(np.where(clockwise, block[:, ::-1], block))
    return PlanMesh(mesh.points, tuple(blocks))


def _checked(mesh: PlanMesh) -> PlanMesh:
    area = sum(shapely.area(shapely.polygons(mesh.points[block])).sum() for block in mesh.cells)
    if area > mesh.polygon.area * (1 + 1e-6):
        raise InputError("has cells that overlap; remove the duplicates")
    if mesh.polygon.geom_type != "Polygon":
        raise InputError("is in several pieces; give one connected raft")
    free = np.linalg.norm(np.diff(mesh.points[mesh.boundary], axis=1), axis=2).sum()
    if free > mesh.polygon.length * (1 + 1e-6):
        raise InputError("has nodes in the middle of a neighbour's side; make the cells conform")
    return mesh
