"""The default element sizes of a raft."""

import numpy as np
import shapely

from pilefem._core.errors import warn
from pilefem.ground.waves import ELEMENTS_PER_WAVELENGTH, shortest_wavelength
from pilefem.model.builder import Builder
from pilefem.model.meshing import PlanMesh, mesh_outline

_ACROSS_RIGID, _ACROSS_FLEXIBLE = 8, 18
_PER_PILE_SPACING = 2
_FINEST_AUTOMATIC = 50  # cells across, however thin the plate
_EDGE_STRIP = 1 / 450  # of the raft's breadth: contact pressure is singular at the edge


def mesh_raft(
    builder: Builder, area: shapely.Polygon, rigidity: float | None, contact: bool
) -> PlanMesh:
    """Mesh a raft of plate rigidity D (kN·m), or a rigid one."""
    mesh, side = builder.model.mesh, np.sqrt(area.area)
    size = side / (_ACROSS_RIGID if rigidity is None else _ACROSS_FLEXIBLE)
    if builder.piles is not None:
        spacing = side / np.sqrt(len(builder.piles))
        # Contact pressure dips around each pile, over a few diameters.
        near_piles = max(3 * builder.piles.diameter.mean(), side / 30) if contact else np.inf
        size = min(size, spacing / _PER_PILE_SPACING, near_piles)
    bending_length = np.inf
    if contact and rigidity is not None:
        bending_length = _bending_length(builder, rigidity)
        size = min(size, max(bending_length / 2, side / _FINEST_AUTOMATIC))
    size = mesh.raft_size or size / mesh.refinement
    if size > 1.5 * bending_length:
        warn(
            f"raft elements of {size:.2g} m are coarse for a plate that bends over "
            f"{bending_length:.2g} m, so moments near piles and point loads are uncertain; "
            "set a smaller mesh raft_size"
        )
    size = min(size, dynamic_size(builder))
    builder.choices["raft_element_size"] = float(size)
    breadth = min(side, 4 * area.area / area.length)
    edge = min(_EDGE_STRIP * breadth / mesh.refinement, size / 8) if contact else None
    joints = [shapely.get_coordinates(outline) for outline, _ in builder.excavations]
    joints += [] if builder.piles is None else [builder.piles.at]
    keep = np.concatenate(joints) if joints and rigidity is not None else None
    return mesh_outline(area, size, edge_size=edge, keep=keep)


def dynamic_size(builder: Builder) -> float:
    """The largest element (m) that resolves the highest frequency."""
    if not builder.max_frequency:
        return np.inf
    return shortest_wavelength(builder.ground, builder.max_frequency) / ELEMENTS_PER_WAVELENGTH


def _bending_length(builder: Builder, rigidity: float) -> float:
    """(2D(1 − ν²)/E)^⅓ of a plate on a half-space, with the soil within that depth."""
    length = 1.0
    for _ in range(4):
        depths = np.linspace(0.1, 0.9, 5) * min(length, builder.ground.interfaces[-1])
        soil = builder.ground.soil_at(depths)
        length = float(np.cbrt(2 * rigidity * np.mean((1 - soil.poisson**2) / soil.young)))
    return length
