"""A rigid basement, embedded in the ground."""

from dataclasses import replace
from itertools import pairwise
from typing import ClassVar

import numpy as np
import shapely

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.spec import Positive
from pilefem.elements.basement import ExcavatedMass, ExcavatedSoil, WallBoundary
from pilefem.elements.boundary import PatchBoundary
from pilefem.ground.layers import Ground
from pilefem.materials.limits import Limits
from pilefem.model.builder import Builder
from pilefem.model.component import Order
from pilefem.model.meshing import PlanMesh, mesh_outline
from pilefem.model.meshing.grading import graded_line, strip_depths
from pilefem.model.outline import Outlined
from pilefem.model.slab import RigidSlab

_PANELS_PER_WAVELENGTH = 6
_SOIL_CELLS_PER_WAVELENGTH = 4
_EDGE = 0.3  # width of the panels along edges, over the others'
_MOST_PANELS = 100_000


class Basement(Outlined):
    """A rigid, massless box from the ground surface down to `depth` (m).

    It is joined to the raft if there is one. Piles inside its outline start at its floor. Walls
    and floor are bonded to the ground unless it or the layers have `limits`.
    """

    order: ClassVar[int] = Order.BASEMENT

    depth: Positive
    limits: Limits | None = None

    @property
    def excavation(self) -> tuple[shapely.Polygon, float]:
        """The outline and depth of the soil removed."""
        return self.polygon, self.depth

    def build(self, builder: Builder) -> None:
        ground = self._checked_ground(builder)
        node = self._join(builder)
        wavelength = self._wavelength(ground, builder.max_frequency)
        size = self._panel_size(builder, wavelength)
        plan = mesh_outline(self.polygon, size, edge_size=_EDGE * size)
        height = min(size, self.depth / 2 / builder.model.mesh.refinement)
        depths = _levels(ground, self.depth, height, strip_depths(height, _EDGE * height))
        self._add_panels(builder, node, plan, depths)
        if builder.max_frequency:
            self._add_soil(
                builder, ground, node, min(wavelength / _SOIL_CELLS_PER_WAVELENGTH, 3 * size)
            )
        builder.choices["basement_size"] = size

    def _checked_ground(self, builder: Builder) -> Ground:
        ground = builder.ground
        if "basement" in builder.named_nodes:
            raise InputError("there are two; give one, with an outline around both", "basement")
        if self.depth >= ground.interfaces[-1] * (1 - 1e-6):
            raise InputError(
                f"got {self.depth:g}, but rigid rock begins at {ground.interfaces[-1]:g} m; "
                "end above it, or model the rock as a stiff layer",
                "basement.depth",
            )
        return ground

    def _join(self, builder: Builder) -> int:
        """The node that the box moves with."""
        slab, polygon = builder.slab, self.polygon
        if slab is None:
            builder.slab = top = RigidSlab.added_to(builder, polygon, 0.0)
            node = top.node
        elif isinstance(slab, RigidSlab):
            if (whole := slab.outline.union(polygon)).geom_type != "Polygon":
                raise InputError("does not reach the raft; move or enlarge one", "basement")
            builder.slab, node = replace(slab, outline=whole), slab.node
        else:
            if (outside := polygon.difference(slab.outline).area) > 1e-3 * polygon.area:
                raise InputError(
                    f"{outside:.3g} m² is not under the flexible raft; extend the raft over it",
                    "basement",
                )
            node = int(builder.add_nodes([polygon.centroid.x, polygon.centroid.y, 0])[0])
            slab.clamp(builder, polygon, node)
        builder.named_nodes["basement"] = node
        return node

    def _wavelength(self, ground: Ground, frequency: float) -> float:
        speed = ground.soil_at(np.linspace(0.05, 1, 20) * self.depth).shear_wave_velocity.min()
        return float(speed / frequency) if frequency else np.inf

    def _panel_size(self, builder: Builder, wavelength: float) -> float:
        mesh, polygon = builder.model.mesh, self.polygon
        surface = polygon.area + polygon.length * self.depth
        natural = min(np.sqrt(surface) / 10, 2 * polygon.area / polygon.length)
        resolving = wavelength / _PANELS_PER_WAVELENGTH
        size = min(mesh.basement_size or natural / mesh.refinement, resolving / mesh.refinement)
        if surface / size / size > _MOST_PANELS:
            raise InputError(
                f"panels of {size:.3g} m would number about {surface / size / size:,.0f}; "
                "give a larger size, or a lower frequency",
                "mesh.basement_size",
            )
        return float(size)

    def _add_panels(self, builder: Builder, node: int, plan: PlanMesh, depths: Array) -> None:
        edges = plan.boundary
        rim = np.unique(edges)
        nodes = np.zeros((len(depths), len(plan.points)), int)
        for level, depth in enumerate(depths):
            used = rim if level < len(depths) - 1 else np.arange(len(plan.points))
            places = np.column_stack([plan.points[used], np.full(len(used), -depth)])
            nodes[level, used] = builder.add_nodes(places)
            builder.link(node, nodes[level, used])
        panels = np.concatenate([nodes[1:, edges], nodes[:-1, edges[:, ::-1]]], axis=2)
        builder.add(WallBoundary(panels.reshape(-1, 4), builder.vertical).with_limits(self.limits))
        for cells in plan.cells:
            floor = PatchBoundary(nodes[-1, cells], vertical=builder.vertical).with_limits(
                self.limits
            )
            floor.part = floor.role = "base"
            builder.add(floor)

    def _add_soil(self, builder: Builder, ground: Ground, node: int, size: float) -> None:
        plan, depths = (
            mesh_outline(self.polygon, size),
            _levels(ground, self.depth, size, np.zeros(1)),
        )
        bands = np.array([(0.0, 0.0), *pairwise(depths)])
        for cells in plan.cells:
            band = np.repeat(bands, len(cells), axis=0)
            corners = np.tile(plan.points[cells], (len(bands), 1, 1))
            density = ground.soil_at(band.mean(axis=1)).density
            builder.add(ExcavatedSoil(node, corners, band, builder.vertical))
            builder.add(ExcavatedMass(node, corners, band, density, builder.vertical))


def _levels(ground: Ground, depth: float, size: float, strips: Array) -> Array:
    """Depths of the panels' borders: graded at the top and the floor, and at each layer's top."""
    inner = ground.interfaces[
        (ground.interfaces > 0.02 * size) & (ground.interfaces < depth - 0.02 * size)
    ]
    spans = [
        graded_line(top, bottom, size, strips, (top == 0, bottom == depth), np.zeros(0))[:-1]
        for top, bottom in pairwise([0.0, *inner, depth])
    ]
    return np.concatenate([*spans, [depth]])
