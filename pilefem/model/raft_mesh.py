"""The default element sizes of a raft."""

import numpy as np
import shapely

from pilefem._core.errors import warn
from pilefem._core.memory import require_memory
from pilefem.ground.waves import ELEMENTS_PER_WAVELENGTH, shortest_wavelength
from pilefem.model.builder import Builder
from pilefem.model.meshing import PlanMesh, mesh_outline
from pilefem.model.raft_refinement import refine_around

_ACROSS_RIGID, _ACROSS_FLEXIBLE = 12, 18
_PER_PILE_SPACING = 2
_FINEST_AUTOMATIC = 50  # cells across, however thin the plate
_BYTES_PER_CELL = {True: 6e4, False: 9e4}  # measured, by whether interaction is vertical
_RING_CELLS = 2000  # the most that are added around piles and columns
# Of the raft's breadth. Contact pressure is singular at the edge, most of all when it is rigid.
_EDGE_RIGID, _EDGE_FLEXIBLE = 1 / 450, 1 / 190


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
    require_memory(
        (cells := area.area / size / size) * _BYTES_PER_CELL[builder.vertical],
        f"a raft of about {cells:,.0f} cells of {size:.2g} m",
        "give a larger mesh raft_size (in m), less refinement or a lower frequency",
    )
    builder.choices["raft_element_size"] = float(size)
    breadth = min(side, 4 * area.area / area.length)
    strip = _EDGE_RIGID if rigidity is None else _EDGE_FLEXIBLE
    edge = min(strip * breadth / mesh.refinement, size / 8) if contact else None
    if rigidity is None:
        return mesh_outline(area, size, edge_size=edge)
    return _mesh_plate(builder, area, size, edge)


def _mesh_plate(
    builder: Builder, area: shapely.Polygon, size: float, edge: float | None
) -> PlanMesh:
    """Nodes at walls, piles and columns, and small cells around the last two."""
    model = builder.model
    footprints = np.concatenate([np.reshape(each.stands_at, (-1, 3)) for each in model.components])
    corners = [shapely.get_coordinates(outline) for outline, _ in builder.excavations]
    keep = np.concatenate([*corners, footprints[:, :2], model.nodes[:, :2]])
    plain = mesh_outline(area, size, edge_size=edge, keep=keep)
    # A column over a pile is one place, which the narrower of the two decides.
    wide = footprints[footprints[:, 2] > 0]
    wide = wide[np.argsort(wide[:, 2], kind="stable")]
    wide = wide[np.unique(wide[:, :2].round(6), axis=0, return_index=True)[1]]
    wide[:, 2] /= max(model.mesh.refinement, 1)
    refined, missed = refine_around(plain, wide, _RING_CELLS * model.mesh.refinement**2)
    if missed and model.mesh.refinement >= 1:
        warn(
            f"the raft's cells are wider than {missed:,} of its piles and columns, so its moments "
            "and shears there fall short of the peaks; settlements and pile loads hardly change. "
            f"For those peaks set mesh raft_size to {wide[:, 2].min() / 2:.2g}"
        )
    return refined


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
