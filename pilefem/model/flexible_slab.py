"""Joints and loads on a meshed plate, anywhere in plan."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem.elements.shape_functions import corner_weights
from pilefem.ground.flexibility.footprints import area_and_centroid
from pilefem.model.builder import Builder, dof_indices
from pilefem.model.meshing import PlanMesh
from pilefem.model.rigid import rigid_motion
from pilefem.model.slab import Slab

_POINT_RADIUS = 1e-4  # m


@dataclass(frozen=True, eq=False)
class FlexibleSlab(Slab):
    """A plate whose mesh points are the nodes `nodes`."""

    mesh: PlanMesh
    nodes: Array

    def attach(self, builder: Builder, nodes: Array, radii: Array, dofs: Sequence[str]) -> None:
        # A mean over the footprint converges with the mesh; a point on a thick plate does not.
        points = builder.points[nodes]
        self.require_on(points[:, :2], "the point")
        gaps = shapely.distance(self.outline, shapely.points(points[:, :2]))
        shares = self._shares(self._discs(points[:, :2], np.maximum(radii, _POINT_RADIUS) + gaps))
        shares = sparse.csr_array(shares / shares.sum(axis=1)[:, None])
        counts = np.diff(shares.indptr)
        slots = np.arange(counts.max()) < counts[:, None]
        masters, weights = np.zeros(slots.shape, int), np.zeros(slots.shape)
        masters[slots], weights[slots] = self.nodes[shares.indices], shares.data
        arms = ((points[:, None] - builder.points[masters]) * weights[..., None]).sum(axis=1)
        motion = rigid_motion(arms * (np.abs(arms) > 1e-12))[:, dof_indices(0, dofs)]
        builder.constraints.tie(
            dof_indices(nodes, dofs).ravel(),
            np.repeat(dof_indices(masters).reshape(len(nodes), -1), len(dofs), axis=0),
            (motion[:, :, None] * weights[:, None, :, None]).reshape(-1, 6 * slots.shape[1]),
        )

    def spread(self, builder: Builder, region: shapely.Geometry, load: Array, case: str) -> None:
        if region.area:
            amounts = self._shares(np.array([region])).sum(axis=0)
        else:
            step = np.sqrt(np.median(shapely.area(self._cells.geometries))) / 8
            ends = shapely.get_coordinates(shapely.segmentize(region, step))
            middles = (ends[1:] + ends[:-1]) / 2
            cells = self._cells.nearest(shapely.points(middles))
            amounts = np.hypot(*np.diff(ends, axis=0).T) @ self._interpolation(cells, middles)
        builder.add_forces(self.nodes, np.outer(amounts, [*load, 0, 0, 0]), case)

    def clamp(self, builder: Builder, region: shapely.Polygon, node: int) -> None:
        inside = shapely.dwithin(region, shapely.points(self.mesh.points), 1e-6)
        builder.link(node, self.nodes[inside])

    @cached_property
    def node_areas(self) -> Array:
        """The area (m²) that each node stands for."""
        areas = np.zeros(len(self.nodes))
        for block in self.mesh.cells:
            cell_areas = area_and_centroid(self.mesh.points[block])[0]
            np.add.at(areas, block, cell_areas[:, None] / block.shape[1])
        return areas

    @cached_property
    def _cells(self) -> shapely.STRtree:
        shapes = [shapely.polygons(self.mesh.points[block]) for block in self.mesh.cells]
        return shapely.STRtree(np.concatenate(shapes))

    def _discs(self, centres: Array, radii: Array) -> Array:
        """Polygons turned with the outline, so that they turn with the model."""
        start, following = np.array(self.outline.exterior.coords[:2])
        angles = np.arctan2(*(following - start)[::-1]) + np.arange(16) * np.pi / 8
        unit = np.column_stack([np.cos(angles), np.sin(angles)])
        return shapely.polygons(centres[:, None] + radii[:, None, None] * unit)

    def _shares(self, regions: Array) -> sparse.csr_array:
        """The area (m²) of each region that each mesh point carries."""
        region, cell = self._cells.query(regions, predicate="intersects")
        pieces = self._cells.geometries[cell]
        shapely.prepare(regions)
        cut = ~shapely.covers(regions[region], pieces)
        pieces[cut] = shapely.intersection(regions[region[cut]], pieces[cut])
        areas = shapely.area(pieces)
        kept = np.flatnonzero(areas > 0)
        centroids = shapely.get_coordinates(shapely.centroid(pieces[kept]))
        gather = sparse.csr_array(
            (areas[kept], (region[kept], np.arange(len(kept)))), shape=(len(regions), len(kept))
        )
        return gather @ self._interpolation(cell[kept], centroids)

    def _interpolation(self, cells: Array, at: Array) -> sparse.csr_array:
        """Weights (points, mesh points) for points in known cells."""
        terms, first = [], 0
        for block in self.mesh.cells:
            rows = np.flatnonzero((cells >= first) & (cells < first + len(block)))
            corners = block[cells[rows] - first]
            weights = corner_weights(self.mesh.points[corners], at[rows])
            terms.append((weights.ravel(), np.repeat(rows, block.shape[1]), corners.ravel()))
            first += len(block)
        values, rows, columns = (np.concatenate(part) for part in zip(*terms, strict=True))
        return sparse.csr_array((values, (rows, columns)), shape=(len(at), len(self.nodes)))
