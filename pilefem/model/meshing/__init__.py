"""Meshes of shapes in plan: made from an outline, or read from a file."""

from pilefem.model.meshing.automatic import mesh_outline
from pilefem.model.meshing.plan_mesh import PlanMesh
from pilefem.model.meshing.reading import read_plan_mesh

__all__ = ["PlanMesh", "mesh_outline", "read_plan_mesh"]
