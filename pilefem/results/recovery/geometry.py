"""What is drawn of a solved system, and how its ground was modelled."""

import numpy as np
import shapely

from pilefem._core.arrays import Array
from pilefem.model.slab import RigidSlab
from pilefem.model.system import System
from pilefem.results.recovery.cells import element_cells
from pilefem.results.recovery.piles import PileForces
from pilefem.results.recovery.solution import Solution
from pilefem.results.scene import Cells, Scene


def ground_choices(system: System, frequency: float = 0.0) -> dict[str, str]:
    """Which Green's function and ground operator a system uses."""
    if (boundary := system.boundary) is None:
        return {}
    return {
        "greens_function": type(boundary.medium(frequency).greens_function).__name__,
        "ground_operator": "compressed" if boundary.compressed else "dense",
    }


def is_raft(cells: Cells) -> bool:
    return cells.part == "raft" and cells.cell_type in ("triangle", "quad")


def drawn_geometry(solution: Solution) -> tuple[Array, Array, list[Cells]]:
    """Points, their six displacements, and all cells but the piles'."""
    points, motion, cells = solution.system.points, solution.by_node, element_cells(solution)
    slab = solution.system.slab
    if not isinstance(slab, RigidSlab) or any(map(is_raft, cells)):
        return points, motion, cells
    # A rigid slab off the ground has no mesh, so its outline is drawn with points of its own.
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(slab.outline))
    corners = shapely.get_coordinates(shapely.orient_polygons(triangles)).reshape(-1, 4, 2)[:, :3]
    plan, nodes = np.unique(corners.reshape(-1, 2), axis=0, return_inverse=True)
    extra = np.column_stack([plan, np.full(len(plan), slab.level)])
    cap = Cells("raft", "triangle", len(points) + nodes.reshape(-1, 3))
    extra_motion = slab.carrying(extra) @ solution.by_node[slab.node]
    return np.vstack([points, extra]), np.vstack([motion, extra_motion]), [*cells, cap]


def outline_scene(system: System) -> Scene:
    """The model's shape, with no results on it."""
    still = np.zeros(system.full_size)
    solution = Solution(
        system, still, np.zeros(system.boundary.size if system.boundary else 0), still
    )
    points, _, cells = drawn_geometry(solution)
    shapes = [Cells(each.part, each.cell_type, each.nodes) for each in cells]
    if system.piles is not None:
        piles = PileForces(solution, system.piles).cells()
        fields = {name: piles.fields[name] for name in ("pile", "diameter")}
        shapes.append(Cells(piles.part, piles.cell_type, piles.nodes, fields))
    return Scene(points, tuple(shapes))
