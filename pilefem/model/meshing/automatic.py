"""Meshes any outline, in a frame of its own so that the mesh moves with it."""

import numpy as np
import shapely
from numpy.typing import ArrayLike

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem.model.meshing.grading import strip_depths
from pilefem.model.meshing.grid import grid_mesh
from pilefem.model.meshing.interior import fill
from pilefem.model.meshing.plan_mesh import PlanMesh, compact, corner_sines, cross
from pilefem.model.meshing.strips import boundary_strips

_MOST_CELLS = 500_000


def mesh_outline(
    polygon: shapely.Polygon,
    size: float,
    *,
    edge_size: float | None = None,
    keep: ArrayLike | None = None,
) -> PlanMesh:
    """Divide a polygon, or several, into convex cells of about `size` (m).

    `edge_size` adds strips along every boundary, which grow 2.5-fold from that width. The points
    (n, 2) of `keep` get a node where that makes no small cell.
    """
    depths = strip_depths(size, edge_size)
    if (estimate := _cell_count(polygon, size, depths)) > _MOST_CELLS:
        raise InputError(
            f"a size of {size:g} m would give about {estimate:,.0f} cells, and the limit is "
            f"{_MOST_CELLS:,}; give a larger size (in m), less refinement or a lower frequency",
            "mesh",
        )
    wanted = np.zeros((0, 2)) if keep is None else np.asarray(keep, dtype=float).reshape(-1, 2)
    meshes = [_mesh_part(part, size, depths, wanted) for part in shapely.get_parts(polygon)]
    firsts = np.cumsum([0, *(len(mesh.points) for mesh in meshes)])
    blocks = [b + first for mesh, first in zip(meshes, firsts, strict=False) for b in mesh.cells]
    return compact(np.concatenate([mesh.points for mesh in meshes]), blocks)


def _cell_count(polygon: shapely.Polygon, size: float, depths: Array) -> float:
    return float(polygon.area / size / size + polygon.length / size * (len(depths) - 0.5))


def _mesh_part(polygon: shapely.Polygon, size: float, depths: Array, keep: Array) -> PlanMesh:
    polygon = shapely.orient_polygons(
        shapely.remove_repeated_points(polygon, 1e-9 * polygon.length)
    )
    rings = [_corners(ring) for ring in shapely.get_rings(polygon)]
    origin, axes = shapely.get_coordinates(polygon.centroid)[0], _axes(rings[0])
    # Rounding hides the round-off of a translation or rotation from every later decision.
    digits = 10 - int(np.floor(np.log10(polygon.length) + 0.123))
    *rings, keep = (np.round((each - origin) @ axes.T, digits) + 0.0 for each in (*rings, keep))
    size, depths = float(f"{size:.9g}"), np.round(depths, digits)
    keep = np.unique(keep, axis=0)
    mesh = grid_mesh(rings, size, depths, keep)
    affordable = 2 * _cell_count(polygon, size, depths) + 4 * len(depths) ** 2
    if mesh is None or (len(mesh.cells[0]) > affordable and sum(map(len, rings)) > 4):
        points, strips, segments = boundary_strips(rings, size, depths)
        points, inner = fill(points, segments, size, keep)
        mesh = compact(points, [strips, *inner])
    _check(mesh, polygon)
    return PlanMesh(mesh.points @ axes + origin, mesh.cells)


def _corners(ring: shapely.LinearRing) -> Array:
    """The ring's points, without those that lie on a straight side."""
    points = shapely.get_coordinates(ring)[:-1]
    return points[np.abs(corner_sines(points[None])[0]) > 1e-9]


def _axes(corners: Array) -> Array:
    """Rows along and across the first of the longest sides."""
    sides = np.roll(corners, -1, axis=0) - corners
    lengths = np.linalg.norm(sides, axis=1)
    longest = np.argmax(lengths > lengths.max() * (1 - 1e-7))
    x, y = sides[longest] / lengths[longest]
    return np.array([[x, y], [-y, x]])


def _check(mesh: PlanMesh, polygon: shapely.Polygon) -> None:
    cells = [mesh.points[block] for block in mesh.cells]
    area = sum(cross(each, np.roll(each, -1, axis=1)).sum() / 2 for each in cells)
    if abs(area / polygon.area - 1) > 1e-6 or min(corner_sines(c).min() for c in cells) < 1e-9:
        raise InputError(
            "the outline could not be meshed; remove its very short sides, sharp spikes and "
            "places where it nearly touches itself, or give a mesh file"
        )
