"""Fills a boundary with Delaunay triangles, and pairs them into quadrilaterals."""

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree

from pilefem._core.arrays import Array
from pilefem.model.meshing.grading import divisions
from pilefem.model.meshing.plan_mesh import corner_sines, cross


def fill(points: Array, segments: Array, size: float, keep: Array) -> tuple[Array, list[Array]]:
    """The points with those added inside the segments, and the cells there."""
    region = _enclosed(points, segments)
    added = _inner_points(region, size, keep)
    active = np.concatenate([segments[:, 0], len(points) + np.arange(len(added))])
    points = np.concatenate([points, added])
    # A far frame keeps the boundary's collinear points off the hull, where they give slivers.
    frame = 4 * np.abs(points).max() * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
    triangles = Delaunay(np.concatenate([points[active], frame])).simplices
    triangles = active[triangles[(triangles < len(active)).all(axis=1)]]
    triangles = triangles[shapely.contains_xy(region, *points[triangles].mean(axis=1).T)]
    triangles = _with_boundary(points, _counter_clockwise(points, triangles), segments)
    return points, _paired(points, triangles)


def _enclosed(points: Array, segments: Array) -> shapely.Geometry:
    return shapely.build_area(shapely.multilinestrings(points[segments]))


def _inner_points(region: shapely.Geometry, size: float, keep: Array) -> Array:
    """A square lattice, which gives way to those kept points that stand well apart."""

    def clear_of_edge(candidates: Array, gap: float) -> Array:
        inside = candidates[shapely.contains_xy(region, *candidates.T)]
        return inside[shapely.distance(region.boundary, shapely.points(inside)) > gap]

    reach = np.abs(np.reshape(region.bounds, (2, 2))).max(axis=0)
    steps = [size * np.arange(-count, count + 1) for count in divisions(reach, size)]
    lattice = np.stack(np.meshgrid(*steps, indexing="ij"), axis=-1).reshape(-1, 2)
    lattice, keep = clear_of_edge(lattice, 0.5501 * size), clear_of_edge(keep, 0.4001 * size)
    if len(keep):
        keep = keep[KDTree(keep).query(keep, k=2)[0][:, 1] > 0.7001 * size]
    if len(keep):
        lattice = lattice[KDTree(keep).query(lattice)[0] > 0.6501 * size]
    if len(lattice) + len(keep) == 0:
        return clear_of_edge(np.zeros((1, 2)), 0.5 * np.sqrt(region.area / np.pi))
    return np.concatenate([lattice, keep])


def _counter_clockwise(points: Array, triangles: Array) -> Array:
    clockwise = corner_sines(points[triangles]).sum(axis=1) < 0
    return np.where(clockwise[:, None], triangles[:, ::-1], triangles)


def _sides(triangles: Array) -> Array:
    return np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=-1).reshape(-1, 2)


def _with_boundary(points: Array, triangles: Array, segments: Array) -> Array:
    """Recover boundary segments that Delaunay lost, by refilling the triangles across them."""
    code = [len(points), 1]
    lost = segments[~np.isin(segments @ code, _sides(triangles) @ code)]
    if not len(lost):
        return triangles
    tree = shapely.STRtree(shapely.polygons(points[triangles]))
    crossed = tree.query(shapely.linestrings(points[lost]), predicate="crosses")[1]
    triangles = np.delete(triangles, crossed, axis=0)
    edges = np.sort(np.concatenate([segments, _sides(triangles)]), axis=1)
    edges, uses = np.unique(edges, axis=0, return_counts=True)
    faces = shapely.get_parts(shapely.polygonize(shapely.linestrings(points[edges[uses == 1]])))
    probes = shapely.point_on_surface(faces)
    empty = shapely.contains(_enclosed(points, segments), probes)
    empty[shapely.STRtree(shapely.polygons(points[triangles])).query(probes, "intersects")[0]] = (
        False
    )
    gaps = faces[empty]
    corners = shapely.get_coordinates(shapely.constrained_delaunay_triangles(gaps))
    patch = KDTree(points).query(corners)[1].reshape(-1, 4)[:, :3]
    return np.concatenate([triangles, _counter_clockwise(points, patch)])


def _paired(points: Array, triangles: Array) -> list[Array]:
    """Join triangles that are each other's clear best match, so that symmetry survives."""
    sides, apex = _sides(triangles), np.roll(triangles, 1, axis=1).ravel()
    codes = np.sort(sides, axis=1) @ [len(points), 1]
    order = np.argsort(codes, kind="stable")
    shared = np.flatnonzero(np.diff(codes[order]) == 0)
    one, other = order[shared], order[shared + 1]
    quads = np.column_stack([sides[one, 0], apex[other], sides[one, 1], apex[one]])
    sines = corner_sines(points[quads])
    # Four points on a circle have no preferred diagonal: always join those.
    ahead, behind = (np.roll(points[quads], turn, axis=1) - points[quads] for turn in (-1, 1))
    angles = np.arctan2(cross(ahead, behind), (ahead * behind).sum(axis=2))
    cyclic = np.abs(angles[:, 1] + angles[:, 3] - np.pi) < 1e-6
    score = np.where(sines.min(axis=1) > 0.05, sines.min(axis=1) + cyclic, 0)
    owners, free, joined = np.column_stack([one, other]) // 3, np.ones(len(triangles), bool), []
    for _ in range(3):
        score = score * free[owners].all(axis=1)
        offers = np.zeros(3 * len(triangles))
        offers[one] = offers[other] = score
        runner_up = np.sort(offers.reshape(-1, 3), axis=1)[:, 1]
        chosen = (score > 0.6) & (score > runner_up[owners].max(axis=1) + 1e-6)
        free[owners[chosen]] = False
        joined.append(quads[chosen])
    return [triangles[free], *joined]
