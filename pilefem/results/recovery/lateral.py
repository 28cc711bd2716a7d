"""How a horizontal load is shared, the twist that it causes, and the centre of rigidity."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.quantity import Quantity
from pilefem.elements.contact import ContactElement
from pilefem.model.flexible_slab import FlexibleSlab
from pilefem.model.slab import RigidSlab
from pilefem.model.system import System
from pilefem.results.recovery.quick_method import tributary_loads
from pilefem.results.recovery.solution import Solution
from pilefem.results.static import StaticResult
from pilefem.results.table import Table

_UNITS = {
    "horizontal_split": "kN",
    "twist": "rad",
    "centre_of_rigidity": "m",
    "eccentricity": "m",
}


class MeanMotion(NamedTuple):
    """`rows` (4, full) give the foundation's mean ux, uy, uz and twist, about `centre` in plan."""

    rows: Array
    centre: Array


def mean_motion(system: System) -> MeanMotion | None:
    """The best rigid fit to the slab, or else to the pile heads; None without either."""
    rows, slab = np.zeros((4, len(system.points), 6)), system.slab
    if isinstance(slab, RigidSlab):
        rows[:, slab.node] = slab.carrying(slab.middle)[0, [0, 1, 2, 5]]
        return MeanMotion(rows.reshape(4, -1), slab.middle[:2])
    nodes, weights = system.pile_heads, np.ones(len(system.pile_heads))
    if isinstance(slab, FlexibleSlab):
        nodes, weights = slab.nodes, slab.node_areas
    if not len(nodes):
        return None
    weights = weights / weights.sum()
    centre = weights @ system.points[nodes, :2]
    arms = system.points[nodes, :2] - centre
    rows[:3, nodes, :3] = np.eye(3)[:, None] * weights[:, None]
    if spread := weights @ (arms**2).sum(axis=1):
        rows[3, nodes, :2] = arms[:, ::-1] * [-1, 1] * weights[:, None] / spread
    else:
        rows[3, nodes, 5] = weights
    return MeanMotion(rows.reshape(4, -1), centre)


def horizontal_resultant(load: Array) -> Array:
    """The x and y sums of a full load vector, or zeros where they are only round-off."""
    forces = load.reshape(-1, 6)[:, :3]
    total = forces[:, :2].sum(axis=0)
    return total * (np.hypot(*total) > 1e-9 * np.abs(forces).sum())


def contact_split(solution: Solution) -> dict[str, Array]:
    """Forces (x, y, z) on the ground from the walls' pressure and friction, and from the bases."""
    split = {name: np.zeros(3) for name in ("wall_pressure", "wall_friction", "base_friction")}
    for element in solution.system.elements:
        if isinstance(element, ContactElement) and element.role in ("raft", "base", "wall"):
            forces = solution.on_ground(element)[:, :3]
            if element.role == "wall":
                normals = element.axes(solution.points(element))[:, 2]
                pressing = np.vecdot(forces, normals) @ normals
                split["wall_pressure"] += pressing
                split["wall_friction"] += forces.sum(axis=0) - pressing
            else:
                split["base_friction"] += forces.sum(axis=0)
    return split


def with_lateral_results(
    result: StaticResult,
    solution: Solution,
    factors: Mapping[str, float],
    solve: Callable[[Array], Array],
) -> StaticResult:
    """Add what a horizontal load calls for; without a slab or such a load, nothing.

    `factors` says which load cases act, and `solve` gives the full elastic displacement under a
    full load vector.
    """
    system, total = solution.system, horizontal_resultant(solution.applied)
    if system.slab is None or not total.any() or (mean := mean_motion(system)) is None:
        return result
    direction, tables = total / np.hypot(*total), dict(result.tables)
    shears = np.zeros(0)
    if system.piles is not None:
        shears = np.column_stack([result.piles["shear_x"], result.piles["shear_y"]]) @ direction
        tables["quick_method"] = _quick_table(system, factors, total, shears)
    split = {"piles": (result.pile_shear_share or 0.0) * float(np.hypot(*total))}
    split |= {name: float(f[:2] @ direction) for name, f in contact_split(solution).items()}
    # By reciprocity, a force through the point that a pure torque turns about causes no twist.
    along_x, along_y, _, turn = mean.rows @ solve(mean.rows[3])
    found: dict[str, Any] = {
        "horizontal_split": split,
        "twist": float(mean.rows[3] @ solution.displacement),
    }
    if turn > 0:
        centre = mean.centre + np.array([-along_y, along_x]) / turn
        arms, loads = system.points[:, :2] - centre, solution.applied.reshape(-1, 6)
        torque = arms[:, 0] @ loads[:, 1] - arms[:, 1] @ loads[:, 0] + loads[:, 5].sum()
        found["centre_of_rigidity"] = centre.tolist()
        found["eccentricity"] = float(abs(torque) / np.hypot(*total))
    summary = {**result.summary, **found}
    return replace(result, summary=summary, units=result.units | _UNITS, tables=tables)


def _quick_table(
    system: System, factors: Mapping[str, float], total: Array, shears: Array
) -> Table:
    assert system.piles is not None
    areas, loads = tributary_loads(system, factors, total)
    quick = loads @ total / np.hypot(*total)
    carries = np.abs(shears) > 1e-9 * np.hypot(*total)
    return Table(
        {
            "pile": Quantity(np.flatnonzero(carries)),
            "x": Quantity(system.piles.at[carries, 0], "m"),
            "y": Quantity(system.piles.at[carries, 1], "m"),
            "tributary_area": Quantity(areas[carries], "m²"),
            "quick_shear": Quantity(quick[carries], "kN"),
            "shear": Quantity(shears[carries], "kN"),
            "ratio": Quantity(quick[carries] / shears[carries]),
        }
    )
