"""Elastic springs that stand for the ground next to a pile or under a raft."""

import numpy as np

from pilefem._core.arrays import Array
from pilefem.elements.boundary import BoundaryElement, ShaftBoundary, TipBoundary
from pilefem.elements.ground_springs import GroundSpring, RaftSpring, ShaftSpring, TipSpring
from pilefem.ground.flexibility.footprints import disc_footprints
from pilefem.ground.layers import Soil
from pilefem.model.builder import Builder

_JUST_BELOW = 1e-3  # m: a tip this near a layer stands on it


def shaft_springs(builder: Builder, shaft: ShaftBoundary) -> GroundSpring:
    """Axial k_s = E/(4d(1 + ν)) (Osawa's eq. 2), lateral 1.2·E per length, and torsion 4G/d.

    The lateral value is from Makris and Gazetas, "Dynamic pile-soil-pile interaction. Part II".
    """
    nodes, depth = _with_ground_nodes(builder, shaft)
    soil, diameter = builder.ground.soil_at(depth), shaft.diameter
    axial = soil.shear_modulus / (2 * diameter)
    springs = ShaftSpring(nodes, diameter, axial)
    if not builder.vertical:
        lateral = 1.2 * soil.young / (np.pi * diameter)
        springs.in_all_directions(lateral, axial * diameter**2 / 8, soil.shear_modulus * diameter)
    return springs.with_limits(shaft.limits)


def tip_springs(builder: Builder, tip: TipBoundary, rock: Soil | None = None) -> GroundSpring:
    """A rigid punch on the soil below the tip; vertically k_b = 4E/(π(1 − ν²)d) (Osawa's eq. 4).

    An open tip takes Goto and Katsumi's share of that.
    """
    nodes, depth = _with_ground_nodes(builder, tip)
    soil, diameter = rock or builder.ground.soil_at(depth + _JUST_BELOW), tip.diameter
    scale = soil.shear_modulus * diameter / tip.areas(builder.points[tip.nodes])
    if (is_open := tip.bore > 0).any():
        from pilefem.formulas import open_tip_ratio

        scale[is_open] *= open_tip_ratio(diameter[is_open], (diameter - tip.bore)[is_open] / 2)
    springs = TipSpring(nodes, diameter, 2 * scale / (1 - soil.poisson), tip.bore)
    springs.direction = tip.direction
    if not builder.vertical:
        rocking = scale * diameter**2 / (3 - 3 * soil.poisson)
        torsion = 2 * scale * diameter**2 / 3
        springs.in_all_directions(4 * scale / (2 - soil.poisson), rocking, torsion)
    return springs.with_limits(tip.limits)


def raft_springs(builder: Builder, patches: BoundaryElement, area: float) -> GroundSpring:
    """Even springs that add up to the stiffness of a rigid disc of the raft's contact area."""
    from pilefem.ground.flexibility.dense import DenseFlexibility
    from pilefem.ground.flexibility.kernel import tabulate
    from pilefem.model.boundary import medium_of

    disc = disc_footprints(np.zeros((1, 3)), np.sqrt([area / np.pi]), np.zeros(1))
    flexibility = DenseFlexibility(tabulate(medium_of(builder.model, vertical=False), disc))
    lateral, _, vertical = 1 / (area * np.diag(flexibility.matrix)[:3])
    springs = RaftSpring(_with_ground_nodes(builder, patches)[0], vertical)
    if not builder.vertical:
        none = np.zeros(len(springs))
        springs.in_all_directions(none + lateral, none, none)
    return springs.with_limits(patches.limits)


def _with_ground_nodes(builder: Builder, surface: BoundaryElement) -> tuple[Array, Array]:
    centres = surface.centres(builder.points[surface.nodes])
    return np.column_stack([surface.nodes, builder.add_nodes(centres)]), -centres[:, 2]
