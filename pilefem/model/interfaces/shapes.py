"""The mechanisms of each kind of contact: where their springs sit, and how stiff they are.

An elastic-plastic spring's stiffness only shares a patch's force among its points. Any other law
gets the stiffness of the load-transfer spring, which sets how soon its curve bends.
"""

from collections.abc import Iterator

import numpy as np

from pilefem._core.arrays import Array
from pilefem.elements.contact import ContactElement, ShaftContact, TipContact
from pilefem.elements.ground_springs import GroundSpring
from pilefem.ground.layers import Ground
from pilefem.materials.laws import ElasticPlastic, Hyperbolic
from pilefem.materials.limits import LawMaker
from pilefem.materials.sliders import LimitedLaws
from pilefem.model.interfaces.mechanisms import Mechanism, Ploughing, Surface
from pilefem.model.interfaces.strength import SHEAR_OVER_PRESSURE, Strength
from pilefem.model.rigid import rigid_motion

_BUILT_IN: dict[str, LawMaker] = {"elastic-plastic": ElasticPlastic, "hyperbolic": Hyperbolic}
_SPOKES = 12


def mechanisms_of(
    element: ContactElement,
    points: Array,
    ground: Ground | None,
    strength: Strength,
    laws: list[str | LawMaker],
    width: float,
) -> Iterator[tuple[Array, Mechanism]]:
    """Each mechanism with the patches that it serves. `width` (m) is that of the whole contact."""
    makers = [_BUILT_IN[law] if isinstance(law, str) else law for law in laws]
    areas, moduli = element.areas(points), _moduli(element, points, ground, width)
    shear, normal = moduli.T
    rows = np.flatnonzero(np.isfinite(strength.ploughing))
    if len(rows) and isinstance(element, ShaftContact | TipContact):
        # A shaft bears on its projected area; a tip counts as a short piece of shaft.
        share = 1 / np.pi if isinstance(element, ShaftContact) else SHEAR_OVER_PRESSURE
        at = strength.take(rows)
        lateral = LimitedLaws(shear[rows] / share, at.ploughing, makers, at.law)
        levers = SHEAR_OVER_PRESSURE * element.diameter[rows]
        yield rows, Ploughing(levers, share * areas[rows], lateral)
    if isinstance(element, ShaftContact):
        # G/r in shear and 2G/r in pressure reproduce the softening of a disc that separates.
        shear, normal = np.where(strength.law == 0, 4, 1) * normal, 8 * normal
    if len(rows := np.flatnonzero(strength.surface_limited)):
        sampling = _sampling(element, rows)
        each = np.repeat(rows, sampling.shape[1])
        at = strength.take(each)
        friction = LimitedLaws(shear[each], at.friction, makers, at.law)
        pressure = LimitedLaws(normal[each], at.pressure, makers, at.law)
        yield rows, Surface(sampling, areas[rows], friction, pressure, at)


def _moduli(element: ContactElement, points: Array, ground: Ground | None, width: float) -> Array:
    """Stiffness per contact area (kN/m³) across and along each patch's principal axis."""
    depths = -element.centres(points)[:, 2]
    if ground is None:
        moduli = np.ones((len(element), 2))  # springs bring their own, and nothing else can exist
    elif isinstance(element, ShaftContact):
        soil = ground.soil_at(depths)
        moduli = np.column_stack([1.2 * soil.young / np.pi, soil.shear_modulus / 2])
        moduli /= element.diameter[:, None]
    else:
        # A rigid disc as wide as the whole contact, on the ground a little below it.
        diameter = (
            element.diameter if isinstance(element, TipContact) else np.full(len(depths), width)
        )
        soil = ground.soil_at(depths + (element.role in ("raft", "base")) * diameter / 4)
        moduli = np.column_stack([2 / (2 - soil.poisson), 1 / (1 - soil.poisson)])
        moduli *= (8 * soil.shear_modulus / (np.pi * diameter))[:, None]
    if isinstance(element, GroundSpring):
        own = element.moduli[:, [0, 2]]
        return np.where(own > 0, own, moduli)
    return moduli


def _sampling(element: ContactElement, rows: Array) -> Array:
    """From a patch's modes in local axes to two slips and the penetration at each point."""
    if not isinstance(element, ShaftContact | TipContact):
        return np.tile(np.eye(3), (len(rows), 1, 1, 1))
    angles = 2 * np.pi * (np.arange(_SPOKES) + 0.5) / _SPOKES
    outward = np.column_stack([np.cos(angles), np.sin(angles), np.zeros(_SPOKES)])
    axial = np.tile([0.0, 0.0, 1.0], (_SPOKES, 1))
    if isinstance(element, TipContact):
        radius = np.hypot(element.diameter, element.bore)[rows] / np.sqrt(8)
        directions = np.stack([outward, np.cross(axial, outward), axial], axis=1)
    else:
        radius = element.diameter[rows] / 2
        directions = np.stack([np.cross(axial, outward), axial, outward], axis=1)
    motion = rigid_motion((radius[:, None, None] * outward).reshape(-1, 3))[:, :3]
    return directions @ motion.reshape(len(rows), _SPOKES, 3, 6)
