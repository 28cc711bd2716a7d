"""The result of one static load case."""

from typing import Any

import numpy as np

from pilefem._core.arrays import DOFS, Array
from pilefem._core.quantity import Quantity
from pilefem.model.slab import RigidSlab
from pilefem.model.system import System
from pilefem.results.chart import Chart
from pilefem.results.ground_field import ground_arrays
from pilefem.results.recovery.cells import part_tables
from pilefem.results.recovery.distortion import add_distortion
from pilefem.results.recovery.equilibrium import equilibrium_error
from pilefem.results.recovery.geometry import drawn_geometry, ground_choices, is_raft
from pilefem.results.recovery.piles import PileForces
from pilefem.results.recovery.solution import Solution
from pilefem.results.scene import Cells, Scene
from pilefem.results.static import StaticResult
from pilefem.results.table import Table

_HEAD_KEYS = ("x", "y", "settlement", "axial", "shear_x", "shear_y")
_UNITS = {
    **dict.fromkeys(("settlement", "cap.displacement", "piles.x", "piles.y"), "m"),
    **dict.fromkeys(("tilt", "angular_distortion", "cap.rotation"), "rad"),
    **dict.fromkeys(("load", "piles.axial", "piles.shear_x", "piles.shear_y"), "kN"),
    "piles.settlement": "m",
}


def static_result(solution: Solution, case: str) -> StaticResult:
    """Recover everything from a solved state."""
    system, contact_forces = solution.system, solution.contact
    piles = None if system.piles is None else PileForces(solution, system.piles)
    points, motion, cells = drawn_geometry(solution)
    settlement = 0.0 - motion[:, 2]
    raft = [each for each in cells if is_raft(each)]
    tilt, distortion = add_distortion(points, settlement, raft) if raft else (None, None)
    top = _top_nodes(system, raft, len(points))
    tables = _pile_tables(piles) | part_tables(points, cells) | _reaction_table(solution)
    summary = {
        "settlement": {"max": float(settlement[top].max()), "min": float(settlement[top].min())},
        "tilt": tilt,
        "angular_distortion": distortion,
        **_load_sharing(solution, piles),
        **_cap(solution),
        "piles": _records(tables["piles"]) if piles else [],
        "equilibrium_error": equilibrium_error(solution),
        "unknowns": system.size + len(contact_forces),
    }
    fields = {
        "displacement": Quantity(motion[:, :3], "m"),
        "rotation": Quantity(motion[:, 3:], "rad"),
        "settlement": Quantity(settlement, "m"),
    }
    return StaticResult(
        analysis="static",
        summary=summary,
        units=dict(_UNITS),
        tables=tables,
        arrays={"top_nodes": Quantity(top), **ground_arrays(system, contact_forces)},
        scene=Scene(points, (*cells, *([piles.cells()] if piles else [])), fields),
        charts=_charts(system.vertical) if piles else (),
        choices={**system.choices, **ground_choices(system), "load_case": case},
        greens_function=system.model.greens_function,
    )


def _top_nodes(system: System, raft: list[Cells], count: int) -> Array:
    """Where the foundation's settlement is read: the raft and pile heads, or else all nodes."""
    top = np.unique(np.concatenate([system.pile_heads, *(each.nodes.ravel() for each in raft)]))
    return top if len(top) else np.arange(count)


def _load_sharing(solution: Solution, piles: PileForces | None) -> dict[str, Any]:
    applied = solution.applied.reshape(-1, 6)[:, :3]
    total = applied.sum(axis=0)
    total[np.abs(total) <= 1e-9 * np.abs(applied).sum()] = 0
    carried = piles.head_forces[:, :3].sum(axis=0) if piles else np.zeros(3)
    sideways = total[:2] @ total[:2]
    return {
        "pile_load_share": float(carried[2] / total[2]) + 0.0 if total[2] else None,
        "pile_shear_share": float(carried[:2] @ total[:2] / sideways) if sideways else None,
        "load": {"vertical": 0.0 - float(total[2]), "horizontal": total[:2].tolist()},
    }


def _cap(solution: Solution) -> dict[str, Any]:
    if not isinstance(slab := solution.system.slab, RigidSlab):
        return {}
    motion = (slab.carrying([0, 0, 0])[0] @ solution.by_node[slab.node]).tolist()
    return {"cap": {"displacement": motion[:3], "rotation": motion[3:]}}


def _pile_tables(piles: PileForces | None) -> dict[str, Table]:
    if piles is None:
        return {}
    return {
        "piles": piles.head_table(),
        "pile_profiles": piles.profile_table(),
        "pile_shafts": piles.shaft_table(),
    }


def _reaction_table(solution: Solution) -> dict[str, Table]:
    """The user's supports; the ground nodes of springs are left out."""
    system = solution.system
    nodes = np.unique(system.supported // 6)
    for element in system.elements:
        if element.part.endswith("springs") and element.nodes.shape[1] > 1:
            nodes = nodes[~np.isin(nodes, element.nodes[:, -1]) | (nodes < len(system.model.nodes))]
    if not len(nodes):
        return {}
    columns = {"node": Quantity(nodes)}
    columns |= {axis: Quantity(system.points[nodes, i], "m") for i, axis in enumerate("xyz")}
    for index, name in enumerate(DOFS):
        kind, unit = ("force", "kN") if index < 3 else ("moment", "kN·m")
        columns[f"{kind}_{name[1]}"] = Quantity(solution.reactions[nodes, index], unit)
    return {"reactions": Table(columns)}


def _records(table: Table) -> list[dict[str, float]]:
    rows = zip(*(table[key].tolist() for key in _HEAD_KEYS), strict=True)
    return [dict(zip(_HEAD_KEYS, row, strict=True)) for row in rows]


def _charts(vertical: bool) -> tuple[Chart, ...]:
    def profile(title: str, table: str, *values: str) -> Chart:
        return Chart(title, table, "depth", values, "profile", group="pile")

    charts = [
        profile("Settlement and axial force", "pile_profiles", "settlement", "axial"),
        profile("Shaft friction", "pile_shafts", "shaft_friction"),
    ]
    if not vertical:
        charts += [
            profile("Bending toward x", "pile_profiles", "deflection_x", "shear_x", "moment_y"),
            profile("Bending toward y", "pile_profiles", "deflection_y", "shear_y", "moment_x"),
        ]
    return tuple(charts)
