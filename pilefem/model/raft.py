"""Rafts and pile caps."""

from pathlib import Path
from typing import TYPE_CHECKING, ClassVar, Self

import numpy as np
import shapely
from pydantic import StrictBool, model_validator

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.spec import Poisson, Positive
from pilefem.elements.boundary import PatchBoundary
from pilefem.elements.lumped import PointMass
from pilefem.elements.membrane import RaftMembrane
from pilefem.elements.plate import RaftPlate
from pilefem.materials.cautions import material_cautions
from pilefem.materials.limits import Limits
from pilefem.model.builder import Builder
from pilefem.model.component import Order
from pilefem.model.flexible_slab import FlexibleSlab
from pilefem.model.meshing import PlanMesh, read_plan_mesh
from pilefem.model.outline import Outlined
from pilefem.model.piles import Piles
from pilefem.model.raft_mesh import dynamic_size, mesh_raft
from pilefem.model.rigid import slab_inertia
from pilefem.model.slab import RigidSlab

if TYPE_CHECKING:
    from pilefem.model.model import Model


class Raft(Outlined):
    """A slab at ground level, or at the heads of free-standing piles.

    Its shape is a `size`, `diameter` or `outline`, or the triangles and quadrilaterals of a
    `mesh_file` that meshio reads. It is `rigid`, or has a `thickness` (m) and `young` (kPa).
    `contact=False` keeps it clear of the ground. With a `density` (t/m³) and a thickness it has
    mass in dynamic analyses; its weight is always a load to be added.
    """

    order: ClassVar[int] = Order.RAFT

    mesh_file: Path | None = None
    thickness: Positive | None = None
    young: Positive | None = None
    poisson: Poisson = 0.2
    density: Positive | None = None
    rigid: StrictBool = False
    contact: StrictBool = True
    limits: Limits | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key in ("thickness", "young"):
            if not self.rigid and getattr(self, key) is None:
                raise InputError("is missing; give it, or set rigid = true", key)
        if self.density is not None and self.thickness is None:
            raise InputError("is missing; a raft with a density needs it for its mass", "thickness")
        return self

    def _shape_keys(self) -> tuple[str, ...]:
        return (*super()._shape_keys(), "mesh_file")

    def cautions(self) -> list[str]:
        found = material_cautions("a raft", self.young, self.density)
        if self.thickness is not None and self.thickness > 20:
            found.append(f"thickness = {self.thickness:g} is unusual for a raft; the unit is m")
        if (widest := np.max(self.size or self.diameter or 0)) > 1000:
            found.append(f"a raft {widest:g} m wide is unusual; the unit is m")
        return found

    @property
    def polygon(self) -> shapely.Polygon:
        return super().polygon if self.mesh_file is None else self._read_mesh().polygon

    @property
    def acts_sideways(self) -> bool:
        return False

    def tips_over(self, model: "Model") -> bool:
        """Whether it is clear of the ground on one line of piles, which bars cannot hold level."""
        groups = [each.at for each in model.components if isinstance(each, Piles)]
        if self.contact or not groups:
            return False
        heads = np.concatenate(groups)
        spread = np.linalg.svd(heads - heads.mean(axis=0), compute_uv=False)
        return len(heads) < 3 or spread[1] < 0.05 * spread[0]

    def build(self, builder: Builder) -> None:
        if builder.slab is not None:
            raise InputError("a model has one raft; join the outlines, or use two models", "raft")
        outline, level = self.polygon, self._level(builder)
        bearing = outline
        for excavation, _ in builder.excavations:
            bearing = bearing.difference(excavation)
        builder.choices["raft"] = "rigid" if self.rigid else "flexible"
        builder.choices["raft_contact"] = self.contact
        if self.rigid:
            cells = self._build_rigid(builder, outline, bearing, level)
        else:
            cells = self._build_flexible(builder, outline, bearing, level)
        if self.contact:
            patches = [
                PatchBoundary(block, vertical=builder.vertical) for block in cells if len(block)
            ]
            patches = [block.with_limits(self.limits) for block in patches]
            builder.model.ground_model.add_raft_contact(builder, patches)

    def _level(self, builder: Builder) -> float:
        heights = np.zeros(1) if builder.piles is None else builder.piles.head_height
        if np.ptp(heights) > 0.01:
            raise InputError(
                f"puts heads from {heights.min():g} to {heights.max():g} m above the ground; "
                "give all piles under one raft the same height (free_length × cos rake)",
                "piles.free_length",
            )
        if self.contact and heights.max() > 0:
            raise InputError(
                "the piles hold the raft above the ground; set it false", "raft.contact"
            )
        return float(heights.max())

    def _build_rigid(
        self, builder: Builder, outline: shapely.Polygon, bearing: shapely.Polygon, level: float
    ) -> list[Array]:
        builder.slab = slab = RigidSlab.added_to(builder, outline, level)
        cap = slab.node
        if self.density is not None and self.thickness is not None:
            points, rotary = slab_inertia(outline, level + self.thickness / 2, self.thickness)
            mass = self.density * self.thickness * outline.area / len(points)
            builder.link(cap, nodes := builder.add_nodes(points))
            lumps = builder.add(PointMass(nodes[:, None], mass, mass * rotary, part="raft"))
            lumps.cell_type = None
        if not self.contact or bearing.area < 1e-6 * outline.area:
            return []
        mesh = self._mesh(builder, bearing if self.mesh_file is None else outline, None)
        builder.link(cap, nodes := _add_nodes(builder, mesh, level))
        return _bearing_cells(mesh, nodes, bearing)

    def _build_flexible(
        self, builder: Builder, outline: shapely.Polygon, bearing: shapely.Polygon, level: float
    ) -> list[Array]:
        assert self.thickness is not None and self.young is not None
        rigidity = self.young * self.thickness**3 / (12 * (1 - self.poisson**2))
        mesh = self._mesh(builder, outline, rigidity)
        nodes = _add_nodes(builder, mesh, level)
        builder.slab = FlexibleSlab(outline, level, mesh, nodes)
        material = self.thickness, self.young, self.poisson, self.density or 0.0
        for block in mesh.cells:
            builder.add(RaftPlate(nodes[block], *material))
            if not builder.vertical:
                builder.add(RaftMembrane(nodes[block], *material))
        return _bearing_cells(mesh, nodes, bearing)

    def _mesh(self, builder: Builder, area: shapely.Polygon, rigidity: float | None) -> PlanMesh:
        if self.mesh_file is None:
            return mesh_raft(builder, area, rigidity, self.contact)
        mesh = self._read_mesh()
        sides = (mesh.points[block] - mesh.points[np.roll(block, 1, 1)] for block in mesh.cells)
        longest = max(np.linalg.norm(each, axis=2).max() for each in sides)
        if self.contact and longest > 1.5 * (limit := dynamic_size(builder)):
            raise InputError(
                f"has edges of {longest:.3g} m, too long for {builder.max_frequency:g} Hz; "
                f"refine it to {limit:.3g} m, or lower the frequency",
                "raft.mesh_file",
            )
        return mesh

    def _read_mesh(self) -> PlanMesh:
        assert self.mesh_file is not None
        mesh = read_plan_mesh(self.mesh_file)
        if mesh.polygon.geom_type != "Polygon":
            raise InputError("is in several pieces; give one raft", file=str(self.mesh_file))
        return mesh


def _add_nodes(builder: Builder, mesh: PlanMesh, level: float) -> Array:
    return builder.add_nodes(np.column_stack([mesh.points, np.full(len(mesh.points), level)]))


def _bearing_cells(mesh: PlanMesh, nodes: Array, bearing: shapely.Polygon) -> list[Array]:
    return [
        nodes[block[shapely.contains_xy(bearing, *mesh.points[block].mean(axis=1).T)]]
        for block in mesh.cells
    ]
