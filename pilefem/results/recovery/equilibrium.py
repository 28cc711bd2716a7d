"""The equilibrium check."""

import numpy as np

from pilefem._core.arrays import Array
from pilefem.elements.boundary import BoundaryElement
from pilefem.results.recovery.solution import Solution


def equilibrium_error(solution: Solution) -> float:
    """The larger of the whole foundation's and the worst node's imbalance, over the forces at play.

    The whole-body sum takes each contact force at its patch's centre, so it does not rest on the
    matrices that were solved.
    """
    system = solution.system
    actions = [
        (system.points, solution.applied.reshape(-1, 6)),
        (system.points, solution.reactions),
    ]
    for element in system.elements:
        if isinstance(element, BoundaryElement):
            actions.append(
                (element.centres(solution.points(element)), -solution.on_ground(element))
            )
        elif element.part != "raft" and element not in system.pile_elements:
            # Other elements may be springs to a fixed point, whose net force is a reaction.
            actions.append((system.points, -solution.full_forces(element).reshape(-1, 6)))
    points, forces = (np.concatenate(part) for part in zip(*actions, strict=True))
    reach = max(float(np.linalg.norm(np.ptp(system.points, axis=0))), 1.0)
    units = np.repeat([1, 1 / reach], 3)
    whole = resultant(points - system.points.mean(axis=0), forces) * units
    nodal = (system.expansion.T @ solution.residual) * units[system.unknowns % 6]
    at_play = np.abs(forces * units).sum() / 2
    # Ground that moves as a rigid body leaves only rounding to compare with.
    rounding = (
        1e-6 * np.abs(system.stiffness.data).max(initial=0) * np.abs(solution.displacement).max()
    )
    scale = max(at_play, solution.earlier_load, rounding if not solution.applied.any() else 0)
    return float(np.abs(np.concatenate([whole, nodal])).max() / scale) if scale else 0.0


def resultant(points: Array, forces: Array) -> Array:
    """The six resultants about the origin of forces and moments (n, 6) at points."""
    moments = forces[:, 3:] + np.cross(points, forces[:, :3])
    return np.concatenate([forces[:, :3].sum(axis=0), moments.sum(axis=0)])
